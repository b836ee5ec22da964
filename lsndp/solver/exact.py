"""The exact flow: column generation with HiGHS as the master and the pricing in Rust."""

from dataclasses import dataclass, field

import highspy
import numpy as np

from lsndp import _core
from lsndp.problem import LsndpError, Network

_DEVEX = 1


def solve(problem: _core.Problem, network: Network) -> _core.Account:
    """Find the most profitable flow."""
    master = _core.Master(problem, network.services)
    return master.account(Programme.solved(master, master.capacity_ffe()).path_ffe)


@dataclass
class Programme:
    """The linear programme over the paths that ``master`` knows, and its last solution.

    Its first rows are the legs. It is optimal once no path gains at its leg prices, which a
    shortest-path search per origin proves. A leg with no capacity is closed to that search.
    """

    master: _core.Master
    capacity_ffe: np.ndarray
    highs: highspy.Highs
    path_ffe: list[float] = field(default_factory=list)

    @classmethod
    def solved(cls, master: _core.Master, capacity_ffe: np.ndarray) -> "Programme":
        """Solve it, starting from the paths of the priced flow."""
        programme = cls(master, capacity_ffe, _new_highs())
        programme.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        legs = len(capacity_ffe)
        _add_rows(programme.highs, capacity_ffe, np.zeros(legs, np.int32), np.zeros(0, np.int32))
        programme._extend(master.start())
        programme._optimise()
        return programme

    def copy(self) -> "Programme":
        """Another programme, which goes on from the same paths and basis."""
        highs = _new_highs()
        # Steepest-edge weights are not part of a basis, and cost more to find than they save.
        highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        highs.passModel(self.highs.getLp())
        if self.path_ffe:
            highs.setBasis(self.highs.getBasis())
        return Programme(self.master.copy(), self.capacity_ffe, highs, self.path_ffe)

    def solve_with(self, capacity_ffe: np.ndarray) -> None:
        """Solve it again with other capacities, from the last solution."""
        legs = np.flatnonzero(capacity_ffe != self.capacity_ffe).astype(np.int32)
        least = np.full(len(legs), -highspy.kHighsInf)
        self.highs.changeRowsBounds(len(legs), legs, least, capacity_ffe[legs])
        self.capacity_ffe = capacity_ffe
        self._optimise()

    def _optimise(self) -> None:
        closed = self.capacity_ffe == 0
        while True:
            leg_usd = self._run() if self.highs.getNumCol() else 0.0
            if not self._extend(self.master.price(np.where(closed, np.inf, leg_usd).tolist())):
                return

    def _run(self) -> list[float]:
        """Share the capacity among the known paths, and return the price of each leg."""
        self.highs.run()
        if (status := self.highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise LsndpError(f"the exact flow failed: {self.highs.modelStatusToString(status)}")
        solution = self.highs.getSolution()
        self.path_ffe = solution.col_value
        return solution.row_dual[: len(self.capacity_ffe)]

    def _extend(self, extension: "_core._Extension") -> bool:
        """Add new paths, and say whether there were any."""
        worth_usd, (most_ffe, start, index), rows = extension
        if count := len(worth_usd):
            least, ones = np.zeros(count), np.ones(len(index))
            self.highs.addCols(count, worth_usd, least, most_ffe, len(index), start, index, ones)
            _add_rows(self.highs, *rows)
        return count > 0


def _new_highs() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    return highs


def _add_rows(highs: highspy.Highs, most: np.ndarray, start: np.ndarray, index: np.ndarray) -> None:
    least = np.full(len(most), -highspy.kHighsInf)
    highs.addRows(len(most), least, most, len(index), start, index, np.ones(len(index)))
