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
from lsndp.forecasting.lanes import kinds_of, lanes_of
from lsndp.problem import Demands, Instance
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

    If the week has more ports than the forecast, ``codes`` are the forecast's and then those. Rows
    that differ only in their rates and transit limits are one lane here. Cargo that stays on its
    lane under other terms has moved too.
    """
    old, every = expected.instance.demands, dict.fromkeys(codes, "") | regions_of(expected.instance)
    both = Demands._joined([old, week])
    lane, first = lanes_of(both, np.repeat([0, 1], [len(old), len(week)]))
    _, rows, lane = np.unique(kinds_of(both)[first[lane]], return_index=True, return_inverse=True)
    old_lane, new_lane = np.split(lane, [len(old)])

    def by_lane(weeks: Floats, of: Indices) -> Floats:
        return np.array([np.bincount(of, each, len(rows)) for each in weeks])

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
    altered = _altered_shares(expected.instance, both, lane)
    groupings = groupings_of(every, both.origin[rows], both.destination[rows])
    groupings.append(np.arange(len(rows)))

    def shares(was: Floats, now: Floats) -> Floats:
        moved = np.array([abs(now - was[0]).sum(), _beyond_noise(was, now, groupings)])
        found: Floats = (moved + np.minimum(was[0], now) @ altered) / max(was[0].sum(), 1.0)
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


def _altered_shares(instance: Instance, both: Demands, lane: Indices) -> Floats:
    """For each lane, the share of its FFE whose terms have changed. The forecast's rows are first.

    A tighter limit counts in full, since a design often leaves nothing to spare. A penalty counts
    by its change, as a share of the rate and the penalty together.
    """
    is_new, usual = np.arange(len(both)) >= len(instance.demands), instance.parameters
    part = 2 * lane + is_new
    shares = over(both.ffe_per_week, by_group(both.ffe_per_week[None], part)[0, part], 0)
    signed, most = np.where(is_new, shares, -shares), both.max_transshipments
    if usual.max_transshipments is not None:
        most = np.nan_to_num(most, nan=usual.max_transshipments)
    limits = [both.transit_days] * instance.rules.limits_transit
    limits += [most] * ("max_transshipments" in both._columns())
    limits += [np.where(both.reefer, 0, np.nan)] * bool(both.reefer.any())
    own_usd = np.nan_to_num(both.rejection_usd_per_ffe - usual.rejection_usd_per_ffe)
    worth_usd = np.zeros(lane.max() + 1)
    np.maximum.at(worth_usd, lane, both.revenue_usd_per_ffe + usual.rejection_usd_per_ffe + own_usd)
    repriced = over(abs(by_group((signed * own_usd)[None], lane)[0]), worth_usd, 0)
    found: Floats = np.max([repriced, *(_tightened(each, lane, signed) for each in limits)], axis=0)
    return found


def _tightened(limits: Floats, lane: Indices, signed_shares: Floats) -> Floats:
    """For each lane, the largest rise in the share of its FFE whose limit is at most so much."""
    rises = [defaultdict[float, float](float) for _ in range(lane.max() + 1)]
    for at, limit, share in zip(lane, limits.tolist(), signed_shares, strict=True):
        if not math.isnan(limit):
            rises[at][limit] += share
    return np.array([np.cumsum([0, *map(own.__getitem__, sorted(own))]).max() for own in rises])
