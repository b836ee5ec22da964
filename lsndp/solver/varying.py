"""The exact flow of one network over many weeks of demand, each solved from the last."""

from typing import NamedTuple

import numpy as np

from lsndp import _core
from lsndp.problem import Flow, Instance, Network
from lsndp.problem.arrays import Floats
from lsndp.solver.bridge import core_problem
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.exact import Programme
from lsndp.solver.scoring import evaluate_batch


class Week(NamedTuple):
    """``margin_usd`` is what one more FFE of each demand would earn over rejecting it."""

    profit_usd: float
    cash_usd: float
    carried_ffe: Floats
    margin_usd: Floats


class VaryingFlow:
    """A feasible network's master programme. Only its bounds depend on the quantities.

    With delays on, the profits are expected ones. An FFE of a demand is taken to be as late in any
    week as it is at the instance's own quantities.
    """

    def __init__(self, instance: Instance, network: Network) -> None:
        master = _core.Master(core_problem(instance), network, keyed=False)
        self._programme, self._penalty_usd = Programme(master), instance._rejection_usd
        empty = master.account([0.0] * len(master.demands()[0]), [0.0] * self._programme.rows)
        self._sailing_usd = -empty.profit_usd() - empty.costs()["penalty_usd"]
        self._late_usd = np.zeros(len(instance.demands))
        if instance._has_delays:
            (usual,) = evaluate_batch(instance, [network], Flow.EXACT, threads=1)
            self._sailing_usd += usual.recovery_fuel_usd
            self._late_usd = _lateness_usd_per_ffe(usual)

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
        worth_usd -= float(self._late_usd @ carried_ffe)
        margin_usd -= self._late_usd * (margin_usd > 0)
        profit_usd = worth_usd - self._sailing_usd - float(self._penalty_usd @ ffe)
        cash_usd = worth_usd - self._sailing_usd - float(self._penalty_usd @ carried_ffe)
        return Week(float(profit_usd), float(cash_usd), carried_ffe, margin_usd)


def _lateness_usd_per_ffe(found: Evaluation) -> Floats:
    """Per demand. One that is not carried has the mean of the others."""
    assert found.delays
    carried_ffe, usd = found.carried_ffe, np.zeros(len(found.carried_ffe))
    for path, delay in zip(found.paths, found.delays.paths, strict=True):
        usd[path.demand] += delay.lateness_usd
    mean_usd = np.full(len(usd), usd.sum() / (carried_ffe.sum() or 1))
    return np.divide(usd, carried_ffe, out=mean_usd, where=carried_ffe > 0)
