"""What the rounds of a run's searches hand on to each other."""

import math
from collections.abc import Sequence
from dataclasses import replace

from lsndp.planning.turns import Turn
from lsndp.store.database.candidates import Candidate
from lsndp.store.database.runs import Run


def last_round(run: Run, found: Sequence[Candidate], before: float = math.inf) -> list[Candidate]:
    """The candidates of the latest round that left any, among those before a given one."""
    rounds = [Turn.of(each.seed, run.seed).round for each in found]
    last = max((each for each in rounds if each < before), default=None)
    return [each for each, its in zip(found, rounds, strict=True) if its == last]


def descended(new: Candidate, shared: Sequence[Candidate]) -> Candidate:
    """A later round's candidate, which came about as the best that it was given did.

    Its iterations and seconds include that one's.
    """
    if not shared:
        return new
    same = [each for each in shared if each.network == new.network]
    own, parent = new.provenance, max(same or shared, key=lambda each: each.profit_usd).provenance
    provenance = replace(
        own,
        source=parent.source if same else own.source,
        origin=parent.origin,
        model_id=own.model_id or parent.model_id,
        policy_profit_usd=parent.policy_profit_usd,
        search_iterations=parent.search_iterations + own.search_iterations,
        design_seconds=parent.design_seconds + own.design_seconds,
    )
    return replace(new, provenance=provenance)
