"""Whether a new edit policy adds to a search's result, on shocks that it has not trained on."""

import math
import time
from collections.abc import Iterable
from statistics import fmean, stdev

from lsndp.agent.deadline import Deadline
from lsndp.agent.editing.checkpoint import Trial
from lsndp.agent.editing.episodes import Episode
from lsndp.solver.edit_policy import EditPolicy

MOST_SHOCKS, FEWEST_SHOCKS = 16, 3


def hold_trial(
    policy: EditPolicy,
    rival: EditPolicy | None,
    episodes: Iterable[Episode],
    seconds: float,
    deadline: Deadline,
) -> Trial | None:
    """Search each shock with both, for so many ``seconds`` and from the same seed.

    With no ``rival``, the other search has no policy. None if there is time for too few shocks.
    """
    theirs, gains, pair_s = list[float](), list[float](), 2 * seconds
    for episode in episodes:
        if deadline.remaining_s < pair_s * max(1, FEWEST_SHOCKS - len(gains)):
            break
        began = time.monotonic()
        theirs.append(episode.play(rival, seconds))
        gains.append(episode.play(policy, seconds) - theirs[-1])
        pair_s = time.monotonic() - began
    if len(gains) < FEWEST_SHOCKS:
        return None
    return Trial(
        shocks=len(gains),
        rival_profit_usd=fmean(theirs),
        gain_usd=fmean(gains),
        standard_error_usd=stdev(gains) / math.sqrt(len(gains)),
    )


def is_won(trial: Trial | None) -> bool:
    """A mean gain within its own standard error is too likely to be luck."""
    return trial is not None and trial.gain_usd > trial.standard_error_usd
