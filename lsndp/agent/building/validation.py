"""Measuring a policy on instances that it does not train on."""

import time
from dataclasses import dataclass

import numpy as np

from lsndp.agent.deadline import Deadline
from lsndp.agent.draws import Draws, Use
from lsndp.agent.episodes import Episodes
from lsndp.agent.finalists import finish
from lsndp.agent.policies.base import Policy
from lsndp.problem import Flow, Instance
from lsndp.solver.construct import State


@dataclass(frozen=True)
class HeldOutSet:
    """Fixed instances, each sampled a few times. Every policy meets the same random numbers.

    A policy's figure is the mean, over the instances, of the best sample's profit by the instance's
    own rules. The first instance of `Use.VALIDATION` is the unperturbed one.
    """

    draws: Draws
    use: Use
    samples: int
    flow: Flow
    threads: int | None

    def measure(self, policy: Policy, count: int, deadline: Deadline) -> float | None:
        """The figure on ``count`` instances, in USD per week; None if the deadline comes first."""
        profits: list[float] = []
        for numbers in (range(1), range(1, count)):
            if (part := self._play(policy, numbers, deadline)) is None:
                return None
            profits += part
        return float(np.mean(profits))

    def calibrate(self, policy: Policy, most: int, deadline: Deadline) -> tuple[int, float | None]:
        """Measure on one instance, and on more if a third of the time allows; say on how many."""
        started, third = time.monotonic(), deadline.share(1 / 3)
        if (first := self._play(policy, range(1), deadline)) is None:
            return 0, None
        fits = max(0.0, third.remaining_s) / (time.monotonic() - started)
        rest = self._play(policy, range(1, 1 + int(min(fits, most - 1))), deadline) or []
        return 1 + len(rest), float(np.mean(first + rest))

    def _play(self, policy: Policy, numbers: range, deadline: Deadline) -> list[float] | None:
        instances = [self._instance(number) for number in numbers]
        starts = [start for each in instances for start in [State.empty(each)] * self.samples]
        episodes = Episodes(starts, self.flow, self.threads, deadline)
        policy.play(episodes, self.draws.rng(self.use, 2 * numbers.start + 1))
        if episodes.truncated:
            return None
        profits = []
        for at, instance in enumerate(instances):
            sampled = episodes.best[at * self.samples : (at + 1) * self.samples]
            best = max(sampled, key=lambda state: state.profit_usd)
            if best.instance is instance:
                profits.append(best.profit_usd)
            elif deadline.passed:
                return None
            else:
                profits.append(finish(instance, best.network, self.flow).profit_usd)
        return profits

    def _instance(self, number: int) -> Instance:
        own = number == 0 and self.use is Use.VALIDATION
        return self.draws.instance if own else self.draws.draw(self.draws.rng(self.use, 2 * number))
