"""How far one week's demand is from a forecast, and how much of that noise cannot explain.

The noise is that of weeks drawn from the forecast. A lane is often too noisy to stand out alone, so
the lanes are also added up by port, country and region, and over the whole market.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from lsndp.forecasting.arithmetic import by_group, over
from lsndp.forecasting.draws import drawn_pair
from lsndp.forecasting.forecast import Forecast, groupings_of, regions_of
from lsndp.problem import Demands
from lsndp.problem.arrays import Floats, Indices

SHOCK = 0.1
"""The drift beyond noise that makes a shock, unless the settings name another."""
_DEVIATIONS = 3.5
_PAIRS = 100


class Drift(NamedTuple):
    """Both are shares of the forecast's total."""

    total: float
    beyond_noise: float


def drift(expected: Forecast, week: Demands, codes: Sequence[str] = ()) -> Drift:
    """The sum over lanes of ``|week - forecast|``, for the FFE or the revenue, whichever is larger.

    If the week has more ports than the forecast, ``codes`` are the forecast's and then those. If
    the rules refuse late cargo, cargo that stays on its lane under a shorter limit has moved too.
    It counts in full, since a design often leaves no hour to spare.
    """
    old, every = expected.instance.demands, dict.fromkeys(codes, "") | regions_of(expected.instance)
    ends = np.append(old.origin, week.origin), np.append(old.destination, week.destination)
    pairs, lane = np.unique(ends[0] * len(every) + ends[1], return_inverse=True)
    old_lane, new_lane = np.split(lane, [len(old)])

    def by_lane(rows: Floats, of: Indices) -> Floats:
        return np.array([np.bincount(of, each, len(pairs)) for each in rows])

    # Where lanes are often empty, so may one be that has not been yet.
    rng, chance = np.random.default_rng(0), expected._ffe.chance.clip(max=1 - expected._empty_share)
    ffe, rates = (
        np.array([own.level, *chain.from_iterable(drawn_pair(own, rng) for _ in range(_PAIRS))])
        for own in (replace(expected._ffe, chance=chance), expected._rate)
    )
    # Each has the forecast in its first row, and then the draws.
    was_ffe, was_usd, by_rate = (by_lane(x, old_lane) for x in (ffe, ffe * rates, ffe[0] * rates))
    offered = np.array([week.ffe_per_week, week.ffe_per_week * week.revenue_usd_per_ffe])
    now_ffe, now_usd = by_lane(offered, new_lane)
    repriced_usd = np.where(now_ffe > 0, was_ffe[0] * over(now_usd, now_ffe, 0), was_usd[0])
    limited = expected.instance.rules.limits_transit
    tightened = _tightened_shares(old, old_lane, week, new_lane, len(pairs)) * limited
    groupings = [*groupings_of(every, *divmod(pairs, len(every))), pairs.argsort()]

    def shares(was: Floats, now: Floats) -> Floats:
        moved = np.array([abs(now - was[0]).sum(), _beyond_noise(was, now, groupings)])
        found: Floats = (moved + np.minimum(was[0], now) @ tightened) / max(was[0].sum(), 1.0)
        return found

    total, beyond = np.maximum(shares(was_ffe, now_ffe), shares(was_usd, now_usd))
    return Drift(float(total), float(min(total, max(beyond, shares(by_rate, repriced_usd)[1]))))


def _beyond_noise(was: Floats, now: Floats, groupings: Sequence[Indices]) -> float:
    """The most that the groups which stand out have moved, or else the lanes all together."""
    moved, by_chance = abs(now - was[0]).sum(), abs(was[1:] - was[0]).sum(axis=1)
    stands_out = moved > by_chance.mean() + _DEVIATIONS * by_chance.std()
    found = [math.sqrt(moved**2 - by_chance.mean() ** 2) if stands_out else 0.0]
    for group in groupings:
        # Noise is skewed, so a rise is judged by its logarithm. A fall may reach zero.
        sums, total = by_group(was, group), np.bincount(group, now)
        logs, roots = np.log1p(sums[1:]), np.cbrt(sums[1:])
        risen = np.log1p(total) > logs.mean(axis=0) + _DEVIATIONS * logs.std(axis=0)
        fallen = np.cbrt(total) < roots.mean(axis=0) - _DEVIATIONS * roots.std(axis=0)
        outside = (total < sums[1:].min(axis=0)) | (total > sums[1:].max(axis=0))
        found.append(abs(total - sums[0]) @ (outside & (risen | fallen)))
    return max(found)


def _tightened_shares(
    old: Demands, old_lane: Indices, new: Demands, new_lane: Indices, lanes: int
) -> Floats:
    """For each lane, the largest rise in the share of its FFE that is due within so many days."""
    rises = [defaultdict[float, float](float) for _ in range(lanes)]
    for sign, rows, lane in ((-1, old, old_lane), (1, new, new_lane)):
        shares = over(rows.ffe_per_week, by_group(rows.ffe_per_week[None], lane)[0, lane], 0)
        for at, days, share in zip(lane, rows.transit_days.tolist(), shares, strict=True):
            if not math.isnan(days):
                rises[at][days] += sign * share
    return np.array([np.cumsum([0, *map(own.__getitem__, sorted(own))]).max() for own in rises])
