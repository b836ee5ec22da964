"""Generated histories of demand, whose true levels are known."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from lsndp.problem import Demands, Instance
from lsndp.problem.arrays import Floats
from lsndp.problem.history import History, week_of

FIRST_WEEK = week_of(date(2026, 1, 5))
SHIFT = 0.4


@dataclass(frozen=True)
class Generated:
    """``levels`` has the true quantity of each week and lane."""

    instance: Instance
    levels: Floats


def lognormal(rng: np.random.Generator, spread: float, size: int | tuple[int, ...]) -> Floats:
    """Factors with a mean of 1, whose logarithms have this standard deviation."""
    return rng.lognormal(-(spread**2) / 2, spread, size)


def generate(
    base: Instance, weeks: int, noise: float, shift_week: int | None, seed: int
) -> Generated:
    """Noise on each lane each week, and from ``shift_week`` on a lasting factor for each origin."""
    rng, demands = np.random.default_rng(seed), base.demands
    levels = np.tile(demands.ffe_per_week, (weeks, 1))
    factors = lognormal(rng, SHIFT, len(base.ports))
    if shift_week is not None:
        levels[shift_week:] *= factors[demands.origin]
    return Generated(with_weeks(base, levels * lognormal(rng, noise, levels.shape)), levels)


def with_weeks(base: Instance, ffe: Floats, rates_usd: Floats | None = None) -> Instance:
    """The instance with a history of these quantities, by week and lane. A NaN is no row."""
    columns = {name: np.tile(values, len(ffe)) for name, values in vars(base.demands).items()}
    columns["ffe_per_week"] = ffe.ravel()
    if rates_usd is not None:
        columns["revenue_usd_per_ffe"] = rates_usd.ravel()
    kept, week = ~np.isnan(ffe.ravel()), FIRST_WEEK + np.repeat(np.arange(len(ffe)), ffe.shape[1])
    rows = Demands(**{name: values[kept] for name, values in columns.items()})
    return replace(base, history=History(rows, week[kept]))
