"""The linear programme whose duals are the relaxation's prices.

The ports are grouped into areas, whose rows are added up. That restricts the prices, which loosens
the bound, and makes the programme small enough to solve for hundreds of ports.
"""

import highspy
import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array, vstack

from lsndp.problem.arrays import Floats, Indices
from lsndp.problem.week import WEEK_HOURS
from lsndp.solver.bound.relaxation import Columns, Fleet, Relaxation

_MISSED_CALL_USD = 1e8
"""A required call may be missed at this price, so that there is always a solution."""
_LEAST_GAIN_USD = 1e-3
_LEAST_ENTRY = 1e-9
_LEGS_PER_AREA = 4
_PRIMAL = 4
"""HiGHS's number for the simplex method that can go on from a basis once columns are added."""


class Master:
    """Its rows are the relaxation's that can bind, by area, and then one for each bundle."""

    def __init__(self, relaxation: Relaxation, areas: Indices, bundles: int) -> None:
        self._relaxation, self._areas, self._bundles = relaxation, areas, bundles
        self._sums, self._is_equation = _sums(relaxation, areas)
        self._columns: list[Columns] = []
        self.prices, self._bundle_usd = relaxation.first_prices, np.zeros(bundles + 1)
        self.earned_usd = -np.inf
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_strategy", _PRIMAL)
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        most = np.append(self._sums @ relaxation.most, np.ones(bundles))
        least = np.append(np.where(self._is_equation, 0, -np.inf), np.full(bundles, -np.inf))
        none = np.zeros(0, np.int32)
        highs.addRows(len(most), least, most, 0, none, none, most[:0])
        slacks = [
            (each.vessel_usd, each.vessels - each.owned_vessels) for each in relaxation.layers
        ]
        slacks += [(_MISSED_CALL_USD, np.inf)] * int((most < 0).sum())
        for row, (usd, limit) in enumerate(slacks):
            highs.addCol(-usd, 0, limit, 1, np.array([row], np.int32), -np.ones(1))

    def add(self, columns: Columns) -> int:
        """Add and count those that gain at the present prices, or all before there are any."""
        gain_usd = columns.usd - self.prices @ columns.entries - self._bundle_usd[columns.bundle]
        kept = columns[np.flatnonzero((gain_usd > _LEAST_GAIN_USD) | np.isinf(self.earned_usd))]
        count, at = len(kept.usd), np.flatnonzero(kept.bundle >= 0)
        shares = coo_array((np.ones(len(at)), (kept.bundle[at], at)), (self._bundles, count))
        matrix = csc_array(vstack([self._sums @ kept.entries, shares]))
        matrix.data[abs(matrix.data) <= _LEAST_ENTRY] = 0
        matrix.eliminate_zeros()
        entries = matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
        self._highs.addCols(count, kept.usd, np.zeros(count), np.full(count, np.inf), *entries)
        self._columns.append(kept)
        return count

    def add_empty(self, fleet: Fleet) -> int:
        """The same for the cheapest sailings from each area, and to each."""
        relaxation, found = self._relaxation, []
        for at, layer in enumerate(relaxation.layers):
            legs = _cheapest_legs(fleet.sailing_usd[at], self._areas[layer.ports])
            found.append(relaxation.empty(fleet, at, legs))
        return self.add(Columns.joined(found))

    def solve(self, seconds: float) -> bool:
        """Say whether it found the optimum in time."""
        highs = self._highs
        highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 0))
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return False
        own, bundle_usd = np.split(highs.getSolution().row_dual, [len(self._is_equation)])
        self.prices = np.where(self._is_equation, own, own.clip(min=0)) @ self._sums
        self._bundle_usd, self.earned_usd = np.append(bundle_usd, 0), highs.getObjectiveValue()
        return True

    def in_use(self) -> Columns:
        """The columns of the solution."""
        columns = Columns.joined(self._columns)
        return columns[np.flatnonzero(self._highs.getSolution().col_value[-len(columns.usd) :])]


def _sums(relaxation: Relaxation, areas: Indices) -> tuple[csr_array, np.ndarray]:
    """The relaxation's rows that each row adds up, and whether it is an equation.

    The weeks come first, and then the required calls. Where a port's exports or imports fill a
    vessel, the slots that they take already imply their row.
    """
    required = relaxation.required[relaxation.most[relaxation.required] < 0]
    parts = [(rows, rows, np.ones(len(rows))) for rows in (relaxation.weeks, required)]
    for at, layer in enumerate(relaxation.layers):
        balances = relaxation.balance[at, layer.ports]
        parts.append((balances, areas[layer.ports], np.ones(len(balances))))
        # An area's ports then price their calls in proportion to what the cheapest ones cost.
        charter_usd = layer.stay_hours * layer.vessel_usd / WEEK_HOURS
        call_usd = layer.cheapest(0).usd.min(axis=0) + charter_usd
        call_usd = np.nan_to_num(call_usd, posinf=0).clip(min=1)
        for rows, ffe in relaxation.ends:
            is_thin = (ffe[layer.ports] > 0) & (ffe[layer.ports] < layer.capacity_ffe.max(axis=0))
            ports = layer.ports[is_thin]
            parts.append((rows[at, ports], areas[ports], (call_usd / call_usd.mean())[is_thin]))
    blocks = []
    for rows, keys, weights in parts:
        distinct, sums = np.unique(keys, return_inverse=True)
        shape = len(distinct), len(relaxation.most)
        blocks.append(coo_array((weights, (sums, rows)), shape))
    matrix = csr_array(vstack(blocks))
    return matrix, matrix[:, relaxation.balance.ravel()].sum(axis=1) > 0


def _cheapest_legs(usd: Floats, areas: Indices) -> tuple[Indices, Indices]:
    """The cheapest leg between two areas, for the few cheapest pairs of which each is an end."""
    order = np.argsort(areas, kind="stable")
    _, firsts = np.unique(areas[order], return_index=True)
    _, areas = np.unique(areas, return_inverse=True)
    least = np.minimum.reduceat(np.minimum.reduceat(usd[order], firsts)[:, order], firsts, axis=1)
    few = min(_LEGS_PER_AREA, len(least)) - 1
    outward, inward = (np.partition(each, few)[:, few] for each in (least, least.T))
    least[np.isinf(least) | (least > np.maximum.outer(outward, inward))] = np.nan
    start, end = np.nonzero(usd == least[np.ix_(areas, areas)])
    return start, end
