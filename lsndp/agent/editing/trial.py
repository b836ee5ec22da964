"""A trial: searches with the challenger and with the champion, on shocks that neither has seen."""

import math
import time
from collections.abc import Iterable
from statistics import fmean, stdev

from lsndp.agent.deadline import Deadline
from lsndp.agent.editing.edit_checkpoint import PolicyTrial
from lsndp.agent.editing.shocks import Shock, ShockResult
from lsndp.solver.edit_policy import EditPolicy

MOST_SHOCKS, _FEWEST_SHOCKS = 32, 3


def trial_size(updates: int, played_s: float, deadline: Deadline) -> tuple[int, float]:
    """The number of shocks, and the seconds of each search, for a trial after so much training.

    A trial always goes by the clock, since a move that is drawn takes less time with a policy.
    """
    if math.isfinite(deadline.at):
        return MOST_SHOCKS, deadline.remaining_s / (2 * MOST_SHOCKS)
    return min(max(updates, _FEWEST_SHOCKS), MOST_SHOCKS), played_s / updates


def hold_trial(
    challenger: EditPolicy,
    champion: EditPolicy | None,
    shocks: Iterable[Shock],
    seconds: float,
    threads: int | None,
    deadline: Deadline,
) -> PolicyTrial | None:
    """Search each shock with both, for so many ``seconds`` and from the same seed.

    With no ``champion``, the other search has no policy. None if there is time for too few shocks.
    """
    pairs, pair_s = list[tuple[ShockResult, ShockResult]](), 2 * seconds
    for shock in shocks:
        if deadline.remaining_s < pair_s * max(1, _FEWEST_SHOCKS - len(pairs)):
            break
        # Chance decides which goes first, since the second finds the instance prepared.
        began, order = time.monotonic(), 1 if shock.seed % 2 else -1
        results = [shock.search(each, seconds, threads) for each in (champion, challenger)[::order]]
        theirs, ours = results[::order]
        pairs.append((theirs, ours))
        pair_s = time.monotonic() - began
    if len(pairs) < _FEWEST_SHOCKS:
        return None
    gains = [ours.profit_usd - theirs.profit_usd for theirs, ours in pairs]
    return PolicyTrial(
        shocks=len(gains),
        rival_profit_usd=fmean(theirs.profit_usd for theirs, _ in pairs),
        gain_usd=fmean(gains),
        standard_error_usd=stdev(gains) / math.sqrt(len(gains)),
        gain_before_penalty_usd=fmean(
            ours.profit_before_penalty_usd - theirs.profit_before_penalty_usd
            for theirs, ours in pairs
        ),
        gains_usd=tuple(gains),
    )
