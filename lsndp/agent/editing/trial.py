"""Whether a new edit policy adds to a search's result, on shocks that it has not trained on."""

import math
import time
from collections.abc import Iterable
from statistics import fmean, stdev

from lsndp.agent.deadline import Deadline
from lsndp.agent.editing.edit_checkpoint import PolicyTrial
from lsndp.agent.editing.shocks import Episode, ShockResult
from lsndp.solver.edit_policy import EditPolicy

_MOST_SHOCKS, _FEWEST_SHOCKS = 16, 3


def trial_size(episodes: int, played_s: float, deadline: Deadline) -> tuple[int, float]:
    """The number of shocks, and the seconds of each search, for a trial after so much training.

    A trial always goes by the clock, since a move that is drawn takes less time with a policy.
    """
    if math.isfinite(deadline.at):
        return _MOST_SHOCKS, deadline.remaining_s / (2 * _MOST_SHOCKS)
    return min(max(episodes, _FEWEST_SHOCKS), _MOST_SHOCKS), played_s / episodes


def hold_trial(
    policy: EditPolicy,
    rival: EditPolicy | None,
    episodes: Iterable[Episode],
    seconds: float,
    deadline: Deadline,
) -> PolicyTrial | None:
    """Search each shock with both, for so many ``seconds`` and from the same seed.

    With no ``rival``, the other search has no policy. None if there is time for too few shocks.
    """
    pairs, pair_s = list[tuple[ShockResult, ShockResult]](), 2 * seconds
    for episode in episodes:
        if deadline.remaining_s < pair_s * max(1, _FEWEST_SHOCKS - len(pairs)):
            break
        began = time.monotonic()
        pairs.append((episode.play(rival, seconds), episode.play(policy, seconds)))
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
    )


def is_won(trial: PolicyTrial | None) -> bool:
    """A mean gain within its own standard error is too likely to be luck."""
    return trial is not None and trial.gain_usd > trial.standard_error_usd
