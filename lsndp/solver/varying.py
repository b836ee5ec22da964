"""The exact flow of one network over many weeks of demand, each solved from the last."""

from typing import NamedTuple

import numpy as np

from lsndp import _core
from lsndp.problem import Instance, Network
from lsndp.problem.arrays import Floats
from lsndp.solver.bridge import core_problem
from lsndp.solver.exact import Programme


class Week(NamedTuple):
    """``margin_usd`` is what one more FFE of each demand would earn over rejecting it."""

    profit_usd: float
    cash_usd: float
    carried_ffe: Floats
    margin_usd: Floats


class VaryingFlow:
    """A feasible network's master programme. Only its bounds depend on the quantities."""

    def __init__(self, instance: Instance, network: Network) -> None:
        master = _core.Master(core_problem(instance), network, keyed=False)
        self._programme, self._penalty_usd = Programme(master), instance._rejection_usd
        empty = master.account([0.0] * len(master.demands()[0]), [0.0] * self._programme.rows)
        self._sailing_usd = -empty.profit_usd() - empty.costs()["penalty_usd"]

    def week(self, ffe: Floats) -> Week:
        """Route these quantities. A demand of which the instance has none must have none here."""
        programme, highs, worth_usd = self._programme, self._programme.highs, 0.0
        carried_ffe, margin_usd = np.zeros(len(ffe)), np.zeros(len(ffe))
        while programme.rows:
            of_column, of_row = programme.master.demands()
            laden = np.flatnonzero(of_column >= 0)
            columns, of_column = programme.own_columns + laden, of_column[laden]
            highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), ffe[of_column])
            rows, least = programme.rows + np.arange(len(of_row)), np.full(len(of_row), -np.inf)
            highs.changeRowsBounds(len(rows), rows, least, ffe[of_row])  # type: ignore[attr-defined]
            if programme.improve():
                solution = highs.getSolution()
                worth_usd = highs.getObjectiveValue() + programme.charged_usd
                np.add.at(carried_ffe, of_column, np.array(solution.col_value)[columns])
                np.maximum.at(margin_usd, of_column, np.array(solution.col_dual)[columns])
                margin_usd[of_row] += solution.row_dual[programme.rows :]
                break
        profit_usd = worth_usd - self._sailing_usd - float(self._penalty_usd @ ffe)
        cash_usd = worth_usd - self._sailing_usd - float(self._penalty_usd @ carried_ffe)
        return Week(float(profit_usd), float(cash_usd), carried_ffe, margin_usd)
