"""Weeks of demand that a search has not seen: drawn around a forecast, or held out of it."""

from dataclasses import replace

import numpy as np

from lsndp.forecasting.arithmetic import over
from lsndp.forecasting.forecast import Forecast
from lsndp.forecasting.levels import Levels
from lsndp.problem import Instance
from lsndp.problem.arrays import Floats
from lsndp.problem.demand import Demands

_LEAST_WEEKS_TO_HOLD_OUT = 12
_RECENT_WEEKS, _HELD_OUT_EVERY, _MOST_HELD_OUT = 4, 4, 6


def drawn_pair(own: Levels, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Two weeks' figures, with lognormal errors of the levels and lognormal noise.

    Each is as far above the forecast as the other is below, which cancels most of the chance in
    their mean (antithetic variates). A lane is empty as often as it has been.
    """
    common = sum(each.noise[each.group] ** 2 for each in own.shared)
    variance = np.log1p((own.size_noise**2 - common).clip(0) + own.error**2)
    logs = np.sqrt(variance) * rng.standard_normal(len(variance))
    # Several groupings may see the same common noise, which must not add up to more than a lane's.
    share = np.sqrt(over(own.size_noise**2, np.asarray(common), 1).clip(max=1))
    for each in own.shared:
        shared = np.log1p(each.noise**2 + each.error**2)
        logs += share * (np.sqrt(shared) * rng.standard_normal(len(shared)))[each.group]
        variance += share**2 * shared[each.group]
    size, luck = over(own.level, own.chance, 0) * np.exp(-variance / 2), rng.random(len(logs))
    return size * np.exp(logs) * (luck < own.chance), size * np.exp(-logs) * (
        1 - luck <= own.chance
    )


def drawn_week(expected: Forecast, rng: np.random.Generator) -> Demands:
    """One week's quantities and rates."""
    (ffe, _), (rates_usd, _) = drawn_pair(expected._ffe, rng), drawn_pair(expected._rate, rng)
    return replace(expected.instance.demands, ffe_per_week=ffe, revenue_usd_per_ffe=rates_usd)


def held_out(expected: Forecast) -> tuple[Instance, list[Floats]]:
    """The instance to search on, and the quantities of the weeks that its demand leaves out.

    A short history has none to spare, and the latest weeks are never spared. The weeks are brought
    to today's level, and a lane that one of them says nothing of has its level.
    """
    own = expected._ffe
    known = ~np.isnan(own.weeks)
    telling = np.flatnonzero(known.mean(axis=1) > 0.5)
    if len(telling) < _LEAST_WEEKS_TO_HOLD_OUT:
        return expected.instance, []
    held = telling[:-_RECENT_WEEKS][::-_HELD_OUT_EVERY][:_MOST_HELD_OUT]
    weeks = np.where(known[held], own.weeks[held], own.level)
    rest = (known.sum(axis=0) - known[held].sum(axis=0)).clip(1)
    level = (own.level + (own.level - weeks).sum(axis=0) / rest).clip(0)
    demands = replace(expected.instance.demands, ffe_per_week=level)
    return replace(expected.instance, demands=demands), list(weeks * (own.level > 0))


def level_variance(expected: Forecast, usd_per_ffe: Floats, carried_ffe: Floats) -> float:
    """What the errors of the levels add to the variance of a weekly gain.

    The arguments are the gain's slopes in each lane's quantity and in its rate.
    """
    return _variance(expected._ffe, usd_per_ffe) + _variance(expected._rate, carried_ffe)


def _variance(own: Levels, slopes: Floats) -> float:
    usd = slopes * own.level
    parts = [usd * own.error, *(np.bincount(each.group, usd) * each.error for each in own.shared)]
    return float(sum(part @ part for part in parts))
