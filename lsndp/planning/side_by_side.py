"""Redesigning one network under several scenarios, so that the results can be compared.

Separate searches differ by luck, and often by more than the scenarios do. So each may use what
the others have found.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

from lsndp.problem import Flow, Limits, Network
from lsndp.solver import Evaluation, SearchRequest, evaluate_batch, improve, violations
from lsndp.solver.changes import change_penalty_usd
from lsndp.solver.rewriting import written_like
from lsndp.solver.timetables import CENT_USD


@dataclass(frozen=True)
class Redesign:
    """The network in service as one scenario leaves it, and the limits on changing it."""

    today: Evaluation
    limits: Limits

    def search(
        self,
        earlier: Sequence[Evaluation],
        time_limit_s: float | None,
        iterations: int | None,
        seed: int,
        threads: int | None,
    ) -> Evaluation:
        """Start from the best of today's network and those found under ``earlier`` scenarios."""
        found = improve(
            self.today.instance,
            SearchRequest(
                [self.today.network, *self.allowed(earlier).values()],
                time_limit_s=time_limit_s,
                iterations=iterations,
                limits=self.limits,
                redesign=True,
                seed=seed,
                threads=threads,
            ),
        )
        if found.interrupted:
            # A search that was cut short would make its scenario look worse than the others.
            raise KeyboardInterrupt
        return found.evaluation

    def allowed(self, found: Sequence[Evaluation]) -> dict[int, Network]:
        """Those networks that are feasible here and within the limits, by their positions."""
        instance, old = self.today.instance, self.today.network
        feasible = {
            at: written_like(instance, old, each.network, self.limits.locked)
            for at, each in enumerate(found)
            if not violations(instance, each.network)
        }
        return {
            at: network
            for at, network in feasible.items()
            if math.isfinite(change_penalty_usd(self.limits, old, network))
        }

    def net_usd(self, found: Evaluation) -> float:
        """The profit less the cost of the changes."""
        return found._merit_usd - change_penalty_usd(self.limits, self.today.network, found.network)


def best_of_all(
    redesigns: Sequence[Redesign], found: Sequence[Evaluation], threads: int | None
) -> list[Evaluation]:
    """Give each scenario the best for it of the networks that were ``found``, one under each.

    A scenario then never shows less than another whose network would earn as much under it.
    """
    scored: list[dict[int, Evaluation]] = []
    chosen: list[int] = []
    for own, redesign in enumerate(redesigns):
        others = {at: each for at, each in redesign.allowed(found).items() if at != own}
        there = evaluate_batch(redesign.today.instance, list(others.values()), Flow.EXACT, threads)
        options = {own: found[own]} | dict(zip(others, there, strict=True))
        net_usd = {at: redesign.net_usd(each) for at, each in options.items()}
        most_usd = max(net_usd.values())
        least_usd = min(redesign.today._merit_usd, net_usd[own]) - CENT_USD
        scored.append({at: each for at, each in options.items() if net_usd[at] >= least_usd})
        chosen.append(next(at for at, usd in net_usd.items() if usd >= most_usd - CENT_USD))

    def could_match(one: int, other: int) -> bool:
        shown_usd, other_usd = (scored[at][chosen[at]]._merit_usd for at in (one, other))
        same = scored[one].get(chosen[other])
        return (
            same is not None and shown_usd + CENT_USD < other_usd <= same._merit_usd + CENT_USD / 2
        )

    # Where changes have a cost, the best network may have fewer of them, and show a lower profit.
    pairs = list(permutations(range(len(redesigns)), 2))
    while behind := next((pair for pair in pairs if could_match(*pair)), None):
        chosen[behind[0]] = chosen[behind[1]]
    return [options[at] for options, at in zip(scored, chosen, strict=True)]
