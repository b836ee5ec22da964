"""The exact flow: column generation with HiGHS as the master and the pricing in Rust."""

from typing import Self

import highspy
import numpy as np

from lsndp import _core
from lsndp.problem import LsndpError, Network, Rules
from lsndp.problem.arrays import Floats

_FIRST_OVERLOAD_USD = 10_000.0
_ROUNDING_FFE = 1e-9
_LEAST_ESTIMATE_USD = 1.0
_FEW_COLUMNS_PER_ROW = 0.5
_DUAL, _PRIMAL = 1, 4
"""HiGHS's numbers for its simplex methods."""


def solve(problem: _core.Problem, network: Network) -> _core.Account:
    """Find the most profitable flow."""
    return Programme.of(problem, network).solved()


def usual_seconds(rows: int, rules: Rules) -> float:
    """About how long one core takes for a searched network, with so many rows of demand.

    It is a rough fit to a few timings of up to 50,000 rows, and may be out by two times or more.
    """
    return float((1.2e-5 if rules.limits_transit else 2e-6) * rows**1.25)


class Programme:
    """The master programme, whose first rows are the cargo model's.

    It starts from the priced flow. It is optimal once no path gains at its prices, which a
    shortest-path search per origin proves.

    The simplex starts from duals of zero. So each column is charged for its rows at the priced
    flow's estimates, and the duals only correct those. A row with an estimate must be filled, by
    cargo or by a column of empty room that pays too, which keeps the optimum where it was. The
    priced flow overloads rows a little, and the known paths may not relieve them all. So the first
    columns allow an overload, at a price that rises until none is left.
    """

    def __init__(self, master: _core.Master) -> None:
        self.master, self.highs = master, highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("presolve", "off")
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        room_ffe, estimates_usd = master.room_ffe(), master.row_usd()
        priced = estimates_usd >= _LEAST_ESTIMATE_USD
        self.rows, self._estimates_usd = len(room_ffe), estimates_usd * priced
        self.charged_usd = float(self._estimates_usd @ room_ffe)
        """What the objective lacks of the columns' worth."""
        self.own_columns, self._overload_usd = 2 * self.rows, _FIRST_OVERLOAD_USD
        each, ones = np.arange(self.rows, dtype=np.int32), np.ones(self.rows)
        least_ffe = np.where(priced, room_ffe, -np.inf)
        self.highs.addRows(self.rows, least_ffe, room_ffe, 0, 0 * each, each[:0], ones[:0])
        for entry, usd, most_ffe in (
            (-ones, self._estimates_usd - self._overload_usd, np.inf * ones),
            (ones, -self._estimates_usd, np.where(priced, np.inf, 0)),
        ):
            self.highs.addCols(self.rows, usd, 0 * ones, most_ffe, self.rows, each, each, entry)
        self._add(master.start())
        self._add(master.price(self._estimates_usd.tolist()))

    @classmethod
    def of(cls, problem: _core.Problem, network: Network) -> Self:
        """That of a feasible network."""
        return cls(_core.Master(problem, network, keyed=True))

    def solved(self) -> _core.Account:
        """The account of the optimum."""
        if not self.rows:
            return self.master.account([], [])
        while not self.improve():
            pass
        ffe = self.highs.getSolution().col_value[self.own_columns :]
        return self.master.account(ffe, self._penalties_usd())

    def improve(self) -> bool:
        """Solve from the last basis and add what gains. Say whether that was the optimum."""
        self.highs.run()
        if (status := self.highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise LsndpError(f"the exact flow failed: {self.highs.modelStatusToString(status)}")
        solution = self.highs.getSolution()
        row_usd = self._estimates_usd + solution.row_dual[: self.rows]
        count = self._add(self.master.price(row_usd.tolist()))
        is_overloaded = max(solution.col_value[: self.rows]) > _ROUNDING_FFE
        if is_overloaded and not count:
            self._overload_usd *= 10
            each = np.arange(self.rows, dtype=np.int32)
            self.highs.changeColsCost(self.rows, each, self._estimates_usd - self._overload_usd)
        is_optimal = not (count or is_overloaded)
        # The last basis is still feasible, and a few new columns take the primal method few pivots.
        few = not is_optimal and count < _FEW_COLUMNS_PER_ROW * self.rows
        self.highs.setOptionValue("simplex_strategy", _PRIMAL if few else _DUAL)
        return is_optimal

    def _add(self, extension: "_core._Extension") -> int:
        """Add new columns and the rows that they need, and count the columns."""
        worth_usd, (most_ffe, start, index, entry), rows = extension
        if count := len(worth_usd):
            column = np.repeat(np.arange(count), np.diff(start, append=len(index)))
            charges_usd = np.append(self._estimates_usd, 0)[index.clip(max=self.rows)] * entry
            net_usd, least = worth_usd - np.bincount(column, charges_usd, count), np.zeros(count)
            self.highs.addCols(count, net_usd, least, most_ffe, len(index), start, index, entry)
            most_ffe, start, index, entry = rows
            least, index = np.full(len(start), -np.inf), index + self.own_columns
            self.highs.addRows(len(start), least, most_ffe, len(index), start, index, entry)
        return count

    def _penalties_usd(self) -> list[float]:
        """The part of each row's price that is rejection penalty.

        These are the duals that the optimal basis would give if only the penalties counted.
        """
        saved_usd: Floats = np.append(np.zeros(self.own_columns), self.master.penalties_usd())
        if not saved_usd.any():
            return [0.0] * self.rows
        _, basic = self.highs.getBasicVariables()  # type: ignore[attr-defined]
        basic_usd = np.where(basic >= 0, saved_usd[basic.clip(min=0)], 0.0)
        status, duals = self.highs.getBasisTransposeSolve(basic_usd)  # type: ignore[attr-defined]
        if status != highspy.HighsStatus.kOk:
            raise LsndpError("the exact flow failed: its solution has no basis")
        return duals[: self.rows].tolist()
