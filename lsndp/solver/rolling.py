"""Weeks on end by the exact flow, with the cargo that is left on the quay offered again."""

from collections import deque
from typing import NamedTuple

import numpy as np

from lsndp.problem import Instance, Network
from lsndp.problem.arrays import Floats
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.varying import VaryingFlow


class RolledWeek(NamedTuple):
    """The penalty is for what is offered that week, less what is carried, rolled or not."""

    cash_usd: float
    penalty_usd: float
    carried_ffe: float
    rolled_ffe: float
    """The part of what is carried that had waited."""


class Quay:
    """Only cargo that is carried in a usual week is booked, and only that waits, oldest first."""

    def __init__(self, usual: Evaluation, roll_weeks: int) -> None:
        self._usual = usual
        self._waiting: deque[Floats] = deque(maxlen=roll_weeks)
        self._flows: dict[tuple[Instance, Network], VaryingFlow] = {}

    def disrupted(self, instance: Instance, network: Network) -> RolledWeek:
        """Sail one week. The instance has the usual demand's rows."""
        booked_ffe = np.minimum(instance.demands.ffe_per_week, self._usual.carried_ffe)
        return self._week(instance, network, booked_ffe, 0 * booked_ffe)

    def cleared(self) -> list[RolledWeek]:
        """Sail usual weeks for as long as cargo waits. No more begins to wait.

        A row's own bookings then go first. Other rows' cargo that it displaces is lost.
        """
        usual, weeks = self._usual, []
        while sum(each.sum() for each in self._waiting) > 1e-6:
            first_ffe = usual.carried_ffe
            weeks.append(self._week(usual.instance, usual.network, 0 * first_ffe, first_ffe))
        return weeks

    def _week(
        self, instance: Instance, network: Network, booked_ffe: Floats, first_ffe: Floats
    ) -> RolledWeek:
        if (instance, network) not in self._flows:
            self._flows[instance, network] = VaryingFlow(instance, network)
        offered_ffe = instance.demands.ffe_per_week
        week = self._flows[instance, network].week(offered_ffe + sum(self._waiting))
        fresh_ffe = week.carried_ffe.copy()
        for waiting_ffe in self._waiting:
            taken_ffe = np.minimum(waiting_ffe, (fresh_ffe - first_ffe).clip(min=0))
            waiting_ffe -= taken_ffe
            fresh_ffe -= taken_ffe
        self._waiting.append((booked_ffe - fresh_ffe).clip(min=0))
        penalty_usd = float(instance._rejection_usd @ (offered_ffe - week.carried_ffe))
        carried_ffe = week.carried_ffe.sum()
        return RolledWeek(week.cash_usd, penalty_usd, carried_ffe, carried_ffe - fresh_ffe.sum())
