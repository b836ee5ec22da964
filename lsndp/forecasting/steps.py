"""The spikes and lasting steps of many weekly series at once.

A *spike* is one week that stands apart from the weeks on both sides of it. The last week is a spike
too if it stands apart from those before, until another week bears it out. The other weeks are cut
into stretches of constant level by optimal partitioning (Jackson and others, "An algorithm for
optimal partitioning of data on an interval", 2005). A step costs what a Bayesian would charge for
it, so it costs less in a week in which many of the series step.

Arrays have a row for each week and a column for each series.
"""

import numpy as np

from lsndp.forecasting.arithmetic import Mask
from lsndp.problem.arrays import Floats, Indices

_SPIKE_DEVIATIONS = 4.0
_WEEKS_PER_LANE_SPIKE, _WEEKS_PER_GROUP_SPIKE = 20, 8
_STEP_CHANCE = 0.002
_STEP_SIZE = 0.4
_SHORTEST_WEEKS = 2
_ROUNDS = 4


def spikes(values: Floats, usable: Mask, deviation: Floats, of_lanes: bool) -> tuple[Mask, Mask]:
    """Which weeks are spikes, and which series have so many that they are a habit, and none.

    ``deviation`` is each series' weekly standard deviation. Groups are allowed more than lanes.
    """
    if len(values) <= _SHORTEST_WEEKS:
        return np.zeros_like(usable), np.zeros(values.shape[1], bool)
    known = np.where(usable, values, np.nan)
    # At either end, the two nearest weeks stand for the two sides.
    before, after = np.vstack([known[2], known[:-1]]), np.vstack([known[1:], known[-3]])
    apart = known - before, known - after
    size = np.where(apart[0] * apart[1] > 0, np.minimum(*map(abs, apart)), 0)
    odd = size > _SPIKE_DEVIATIONS * deviation
    alike = odd | (odd.any(axis=0) & (size > size.max(axis=0) / 2))
    most = (
        1 + len(values) // _WEEKS_PER_LANE_SPIKE
        if of_lanes
        else max(2, len(values) // _WEEKS_PER_GROUP_SPIKE)
    )
    habitual = alike.sum(axis=0) > most
    return odd & ~habitual, habitual


def stretches(
    values: Floats, usable: Mask, deviation: Floats, least_chance: Floats | None = None
) -> tuple[Indices, Floats]:
    """The first week of the stretch in which each week lies, and each week's chance of a step."""
    least = chance = np.full(len(values), _STEP_CHANCE) if least_chance is None else least_chance
    for _ in range(_ROUNDS):
        first = _partition(values, usable, deviation, chance)
        steps = (np.diff(first, axis=0, prepend=0) > 0).sum(axis=1)
        # One series' step says nothing of the others.
        before, chance = chance, np.clip((steps - 1) / values.shape[1], least, 0.5)
        if (before == chance).all():
            break
    return first, chance


def _partition(values: Floats, usable: Mask, deviation: Floats, chance: Floats) -> Indices:
    weeks, series = values.shape
    scaled, each = np.where(usable, values, 0) / deviation, np.arange(series)
    counts, sums = (np.cumsum(np.vstack([0 * each, own]), axis=0) for own in (usable, scaled))
    odds, sharpness = np.log((1 - chance) / chance)[:, None], (_STEP_SIZE / deviation) ** 2
    # The least cost of the weeks before each, and where the last of their stretches begins.
    cost, begins = np.zeros((weeks + 1, series)), np.zeros((weeks + 1, series), np.int64)
    for end in range(1, weeks + 1):
        count, total = counts[end] - counts[:end], sums[end] - sums[:end]
        costs = cost[:end] - total**2 / (2 * count.clip(1)) + np.log1p(count * sharpness) / 2
        costs[1:] += odds[1:end]
        is_short = np.minimum(count, counts[:end]) < _SHORTEST_WEEKS
        costs[1:][is_short[1:] | ~usable[1:end]] = np.inf
        begins[end] = costs.argmin(axis=0)
        cost[end] = costs[begins[end], each]
    first = np.empty((weeks, series), np.int64)
    current = begins[weeks]
    for week in reversed(range(weeks)):
        current = np.where(week < current, begins[week + 1], current)
        first[week] = current
    return first


def stretch_sums(values: Floats, first: Indices) -> Floats:
    """For each week, the sum of the values over its stretch."""
    key = first * values.shape[1] + np.arange(values.shape[1])
    return np.bincount(key.ravel(), values.ravel(), values.size)[key]
