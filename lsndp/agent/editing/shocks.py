"""An episode of the edit policy: a shock, and a search from the network in service."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lsndp.agent.draws import Draws
from lsndp.problem import InfeasibleNetworkError, Instance, Limits, Network
from lsndp.solver import SearchRequest, improve
from lsndp.solver.changes import change_penalty_usd
from lsndp.solver.edit_policy import EditPolicy, Tries
from lsndp.solver.repair import repair

_ITERATIONS = 20_000
"""The length of a search in a run with no time limit."""


class ShockResult(NamedTuple):
    """What a search earns, and gains on the unchanged network, less the cost of its changes."""

    profit_usd: float
    gain_usd: float
    profit_before_penalty_usd: float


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

    def play(
        self,
        policy: EditPolicy | None,
        seconds: float | None,
        on_tries: Callable[[Tries], None] | None = None,
    ) -> ShockResult:
        """Search for so many ``seconds``, or with None for a fixed number of iterations."""
        found = improve(
            self.instance,
            SearchRequest(
                [self.network],
                time_limit_s=seconds,
                iterations=_ITERATIONS if seconds is None else None,
                limits=self.limits,
                policy=policy,
                seed=self.seed,
                threads=self.threads,
            ),
            on_tries=on_tries,
        )
        if found.interrupted:
            raise KeyboardInterrupt
        best = found.evaluation
        changes_usd = change_penalty_usd(self.limits, self.network, best.network)
        return ShockResult(
            best.expected_profit_usd - changes_usd,
            found.gain_usd,
            best.profit_before_penalty_usd - changes_usd,
        )
