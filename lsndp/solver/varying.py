"""The exact flow of one network over many weeks of demand, each solved from the last."""

from typing import NamedTuple

import numpy as np

from lsndp import _core
from lsndp.problem import Instance, Network
from lsndp.problem.arrays import Floats
from lsndp.solver.bridge import core_problem
from lsndp.solver.exact import extend, new_master, optimum


class Week(NamedTuple):
    """``margin_usd`` is what one more FFE of each demand would earn over rejecting it."""

    profit_usd: float
    cash_usd: float
    carried_ffe: Floats
    margin_usd: Floats


class VaryingFlow:
    """A feasible network's master programme. Only its bounds depend on the quantities."""

    def __init__(self, instance: Instance, network: Network) -> None:
        self._master = _core.Master(core_problem(instance), network.services)
        self._penalty_usd = instance.parameters.rejection_usd_per_ffe
        capacity_ffe = self._master.capacity_ffe()
        self._legs, self._highs = len(capacity_ffe), new_master(capacity_ffe)
        for paths in (self._master.start(), self._master.price([0.0] * self._legs)):
            extend(self._highs, paths)
        empty = self._master.account([0.0] * self._highs.getNumCol())
        self._sailing_usd = -empty.profit_usd() - empty.costs()["penalty_usd"]

    def week(self, ffe: Floats) -> Week:
        """Route these quantities. A demand of which the instance has none must have none here."""
        highs, worth_usd = self._highs, 0.0
        carried_ffe, margin_usd = np.zeros(len(ffe)), np.zeros(len(ffe))
        while highs.getNumCol():
            of_column, of_row = self._master.demands()
            columns, rows = np.arange(len(of_column)), self._legs + np.arange(len(of_row))
            highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), ffe[of_column])
            least = np.full(len(rows), -np.inf)
            highs.changeRowsBounds(len(rows), rows, least, ffe[of_row])  # type: ignore[attr-defined]
            solution = optimum(highs)
            row_usd = solution.row_dual
            if not extend(highs, self._master.price(row_usd[: self._legs])):
                worth_usd = highs.getObjectiveValue()
                np.add.at(carried_ffe, of_column, solution.col_value)
                np.maximum.at(margin_usd, of_column, solution.col_dual)
                margin_usd[of_row] += row_usd[self._legs :]
                break
        profit_usd = worth_usd - self._sailing_usd - self._penalty_usd * ffe.sum()
        cash_usd = worth_usd - self._sailing_usd - self._penalty_usd * carried_ffe.sum()
        return Week(profit_usd, cash_usd, carried_ffe, margin_usd)
