"""Putting a run's changes, and any that wait for approval, to the test on unseen demand."""

import math
from dataclasses import dataclass
from functools import cached_property

from lsndp.forecasting.draws import held_out
from lsndp.forecasting.forecast import Forecast
from lsndp.pipeline.jobs.latitude import Latitude
from lsndp.planning.budget import Budget
from lsndp.planning.gain_test import GainTest
from lsndp.planning.parts import Verdict, margin_over, passing
from lsndp.planning.resting import PastChange
from lsndp.problem import Instance, Network
from lsndp.problem.arrays import Floats
from lsndp.problem.terms import Terms
from lsndp.solver import Evaluation, evaluate, violations
from lsndp.solver.bridge import thread_count
from lsndp.solver.changes import change_penalty_usd


@dataclass
class Tester:
    """The test of a network may take ``seconds``."""

    expected: Forecast
    terms: Terms
    seed: int
    threads: int | None
    seconds: float

    @property
    def searched(self) -> Instance:
        """The forecast without the weeks that are held out for the test."""
        return self._split[0]

    def pending(self, before: Evaluation, room: Latitude) -> Verdict | None:
        """What is left of the pending proposal, if any of it can be sailed and still passes."""
        network = room.pending
        if network is None or violations(before.instance, network):
            return None
        if math.isinf(change_penalty_usd(room.limits, before.network, network)):
            return None
        verdict = self._passing(before, network, room)
        return None if verdict.network == before.network else verdict

    def choose(self, before: Evaluation, found: Network, room: Latitude) -> Verdict:
        """A pending proposal gives way only to a network that improves it, and clearly gains more.

        After a shock, the network need not be related to it.
        """
        standing, old = self.pending(before, room), before.network
        new = self._passing(before, found, room)
        if standing is None:
            return new
        if new.network in (old, standing.network) or not (
            room.is_shaken
            or PastChange(old, new.network).improves(PastChange(old, standing.network))
        ):
            return standing
        costs_usd = [change_penalty_usd(room.limits, old, each.network) for each in (standing, new)]
        bar_usd = costs_usd[1] - costs_usd[0]
        more = self._test.gain(standing.network, new.network, bar_usd)
        least_usd = min(more.low_usd, more.usd - margin_over(before, self.terms))
        return new if least_usd > bar_usd else standing

    def _passing(self, before: Evaluation, network: Network, room: Latitude) -> Verdict:
        self._test.budget = Budget(self.seconds)
        best, margin_usd = evaluate(before.instance, network), margin_over(before, self.terms)
        return passing(before, best, room.limits, margin_usd, self._test, room.refused)

    @cached_property
    def _split(self) -> tuple[Instance, list[Floats]]:
        return held_out(self.expected)

    @cached_property
    def _test(self) -> GainTest:
        return GainTest(self.expected, self._split[1], self.seed, thread_count(self.threads))
