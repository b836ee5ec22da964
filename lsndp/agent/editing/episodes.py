"""An episode of the edit policy: a shock, and a search from the network in service."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lsndp.agent.draws import Draws
from lsndp.problem import InfeasibleNetworkError, Instance, Limits, Network
from lsndp.solver import evaluate, improve
from lsndp.solver.changes import change_penalty_usd
from lsndp.solver.edit_policy import EditPolicy, Tries
from lsndp.solver.repair import repair

_ITERATIONS = 20_000
"""The length of a search in a run with no time limit."""


@dataclass(frozen=True)
class Episode:
    """A drawn instance, with the network in service repaired to fit it.

    Networks are scored by the exact flow, as the job scores them.
    """

    instance: Instance
    network: Network
    limits: Limits
    seed: int
    threads: int | None

    @classmethod
    def drawn(
        cls,
        draws: Draws,
        network: Network,
        limits: Limits,
        rng: np.random.Generator,
        threads: int | None,
    ) -> "Episode":
        """A disruption from which the network cannot be repaired gives way to perturbed demand."""
        try:
            repaired = repair(instance := draws.draw(rng), network, limits.locked)
        except InfeasibleNetworkError:
            instance = replace(draws, disruptions=0.0).draw(rng)
            repaired = repair(instance, network, limits.locked)
        limits = replace(limits, locked=repaired.renumbered(limits.locked))
        return cls(instance, repaired.network, limits, int(rng.integers(2**63)), threads)

    def unchanged_usd(self) -> float:
        return evaluate(self.instance, self.network).profit_usd

    def play(
        self,
        policy: EditPolicy | None,
        seconds: float | None,
        on_tries: Callable[[Tries], None] | None = None,
    ) -> float:
        """Search, and return the profit less the cost of the changes, in USD a week."""
        found = improve(
            self.instance,
            [self.network],
            time_limit_s=seconds,
            iterations=_ITERATIONS if seconds is None else None,
            limits=self.limits,
            policy=policy,
            seed=self.seed,
            threads=self.threads,
            on_tries=on_tries,
        )
        if found.interrupted:
            raise KeyboardInterrupt
        best = found.evaluation
        return best.profit_usd - change_penalty_usd(self.limits, self.network, best.network)
