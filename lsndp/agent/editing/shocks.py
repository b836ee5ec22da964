"""A shock to the instance, and a search after it from the network in service."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from lsndp.agent.draws import Draws
from lsndp.problem import InfeasibleNetworkError, Instance, Limits, Network
from lsndp.solver import SearchRequest, improve
from lsndp.solver.changes import change_penalty_usd
from lsndp.solver.edit_policy import EditPolicy
from lsndp.solver.repair import repair


class ShockResult(NamedTuple):
    """What a search earns, less the cost of its changes."""

    profit_usd: float
    profit_before_penalty_usd: float


@dataclass(frozen=True)
class Shock:
    """A drawn instance, with the network in service repaired to fit it."""

    instance: Instance
    network: Network
    limits: Limits
    seed: int

    @classmethod
    def drawn(
        cls, draws: Draws, network: Network, limits: Limits, rng: np.random.Generator
    ) -> "Shock":
        """A disruption from which the network cannot be repaired gives way to perturbed demand."""
        try:
            repaired = repair(instance := draws.draw(rng), network, limits.locked)
        except InfeasibleNetworkError:
            instance = replace(draws, disruptions=0.0).draw(rng)
            repaired = repair(instance, network, limits.locked)
        limits = replace(limits, locked=repaired.renumbered(limits.locked))
        return cls(instance, repaired.network, limits, int(rng.integers(2**63)))

    def request(self, **options: Any) -> SearchRequest:
        """With these of its options: the effort, the policy, the threads and the flow."""
        return SearchRequest([self.network], limits=self.limits, seed=self.seed, **options)

    def search(self, policy: EditPolicy | None, seconds: float, threads: int | None) -> ShockResult:
        """The result is scored by the exact flow, as the job scores it."""
        found = improve(
            self.instance, self.request(time_limit_s=seconds, policy=policy, threads=threads)
        )
        if found.interrupted:
            raise KeyboardInterrupt
        best = found.evaluation
        changes_usd = change_penalty_usd(self.limits, self.network, best.network)
        return ShockResult(
            best.expected_profit_usd - changes_usd,
            best.profit_before_penalty_usd - changes_usd,
        )
