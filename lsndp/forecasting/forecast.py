"""Each lane's level and spread."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from lsndp.forecasting.arithmetic import Mask, over
from lsndp.forecasting.levels import LEAST_WEEKS, Levels, levels
from lsndp.forecasting.panel import Panel
from lsndp.forecasting.presence import presence
from lsndp.problem import Instance
from lsndp.problem.arrays import Floats, Indices
from lsndp.problem.checks import check_type
from lsndp.problem.history import History
from lsndp.problem.markup import counted

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Forecast:
    """The demand to expect in the weeks to come. Get it from `forecast`.

    Attributes
    ----------
    instance
        The instance with each lane's levels as its demand. A lane that has ended is left out.
    weeks
        How many weeks it rests on.
    """

    instance: Instance
    weeks: int
    _ffe: Levels
    _rate: Levels
    _empty_share: float

    @property
    def table(self) -> "DataFrame":
        """A row for each lane: the columns of a feed, which hold its levels, and four more.

        ``spread_ffe`` and ``spread_usd_per_ffe`` are the standard deviations of one week's quantity
        and rate. ``error_ffe`` and ``error_usd_per_ffe`` are those of the two levels themselves.
        """
        import pandas as pd

        return pd.DataFrame(self._columns())

    def _columns(self) -> dict[str, list[Any]]:
        codes, demands = np.array(list(self.instance.port_index)), self.instance.demands
        columns = demands._columns() | {
            "origin": codes[demands.origin],
            "destination": codes[demands.destination],
        }
        for unit, own in (("ffe", self._ffe), ("usd_per_ffe", self._rate)):
            shared = sum(each.error[each.group] ** 2 for each in own.shared)
            columns[f"spread_{unit}"] = own.level * own.noise
            columns[f"error_{unit}"] = own.level * np.sqrt(own.error**2 + shared)
        return {name: values.tolist() for name, values in columns.items()}

    @property
    def noise(self) -> float:
        """The lanes' spreads of quantity, added up, as a share of their cargo."""
        level = self._ffe.level
        return float(level @ self._ffe.noise / level.sum()) if level.any() else 0.0

    def summary(self) -> str:
        """Say how much cargo is expected, how noisy it is, and how far it has shifted."""
        level = self._ffe.level
        moved = level - over(level, self._ffe.shift, 0)
        shifts = [
            f"{verb} {abs(own.sum()):,.0f} FFE {link} {counted(len(own), 'lane')}"
            for verb, link, own in (
                ("added", "to", moved[moved > 0]),
                ("taken", "from", moved[moved < 0]),
            )
            if abs(own.sum()) >= 1
        ]
        return (
            f"From {counted(self.weeks, 'week')}, the forecast is {level.sum():,.0f} FFE a week on "
            f"{counted(len(level), 'lane')}. A lane varies by {self.noise:.0%} a week on average."
        ) + f" Lasting shifts have {' and '.join(shifts)}." * bool(shifts)

    def __repr__(self) -> str:
        demands = self.instance.demands
        return (
            f"<Forecast of {self.instance.name} from {counted(self.weeks, 'week')}: "
            f"{counted(len(demands), 'lane')}, {demands.ffe_per_week.sum():,.0f} FFE a week>"
        )


def forecast(instance: Instance) -> Forecast:
    """Estimate each lane's level and spread, for its quantity and its rate.

    A week that stands apart is left out, and so are the lanes that have ended. A lasting shift of a
    lane, a port, a country, a region or the whole market is followed from its second week.

    Parameters
    ----------
    instance
        One whose feed has a column ``week``. Any other has a history of one week. With fewer than
        three, the parameter ``demand_noise`` gives the spread. If that parameter is 0, the latest
        week is a plan, and is the forecast.

    Returns
    -------
    Forecast

    Examples
    --------
    >>> import lsndp
    >>> lsndp.forecast(lsndp.read_instance("example"))
    <Forecast of example from 1 week: 50 lanes, 8,750 FFE a week>
    """
    check_type("instance", instance, Instance)
    history = instance.history or History(instance.demands, np.zeros(len(instance.demands), int))
    prior = instance.parameters.demand_noise
    since = (history.new_level or 0) if prior else history.weeks[-1]
    if prior and sum(week < since for week in history.weeks) >= LEAST_WEEKS:
        earlier = replace(history.between(0, since - 1), new_level=None)
        prior = float(np.median(forecast(replace(instance, history=earlier))._ffe.noise))
    panel = Panel.of(history.between(since, history.weeks[-1]))
    regions, lanes = regions_of(instance), panel.latest
    groupings = groupings_of(regions, lanes.origin, lanes.destination)
    found = presence(panel.ffe, groupings, lanes.customer != "")
    # An instance needs a row of demand, so if every lane has ended they stay, with no cargo.
    live = np.flatnonzero(found.is_live | ~found.is_live.any())
    lanes, rates_usd, has_cargo = lanes._rows(live), panel.rate_usd[:, live], panel.ffe[:, live] > 0
    groupings = groupings_of(regions, lanes.origin, lanes.destination)
    sizes = levels(panel.ffe[:, live], has_cargo, groupings, prior)
    ffe = _with_gaps(sizes, (found.chance * found.is_live)[live], found.counted[:, live], has_cargo)
    # A row with no cargo often has no true rate either.
    quoted = np.where(has_cargo.any(axis=0), has_cargo, rates_usd >= 0)
    rate = levels(rates_usd, quoted, groupings, 0, np.where(has_cargo, panel.ffe[:, live], 1))
    demands = replace(lanes, ffe_per_week=ffe.level, revenue_usd_per_ffe=rate.level)
    expected = instance._edited(lambda each: replace(each, demands=demands, history=None))
    # Of the cargo, that whose lane is empty in a typical week, whether or not it was a spike.
    empty_share = np.median(~has_cargo @ ffe.level) / max(ffe.level.sum(), 1)
    return Forecast(expected, len(panel.weeks), ffe, rate, float(empty_share))


def with_levels(instance: Instance) -> Instance:
    """If the instance has a history, make its forecast the instance's demand."""
    if instance.history is None:
        return instance
    return replace(instance, demands=forecast(instance).instance.demands)


def _with_gaps(sizes: Levels, chance: Floats, counted: Mask, has_cargo: Mask) -> Levels:
    """From the weeks in which a lane has cargo to all its weeks."""
    of_gaps = over(1 - chance, chance, 0)
    return replace(
        sizes,
        level=sizes.level * chance,
        chance=chance,
        noise=np.sqrt(sizes.noise**2 + of_gaps * (1 + sizes.noise**2)),
        error=np.sqrt(sizes.error**2 + over(of_gaps, counted.sum(axis=0), 0)),
        weeks=np.where(counted & ~has_cargo & np.isfinite(sizes.weeks).any(), 0, sizes.weeks),
    )


def regions_of(instance: Instance) -> dict[str, str]:
    """Each port's region, by its code."""
    return {port.code: port.region for port in instance.ports}


def groupings_of(
    regions: Mapping[str, str], origin: Indices, destination: Indices
) -> list[Indices]:
    """Each lane's group in the market, and by region, country and port at each of its ends."""
    kinds = [(region, code[:2], code) for code, region in regions.items()]
    labels = [
        np.zeros(len(origin)),
        *(kind[end] for kind in np.array(kinds).T for end in (origin, destination)),
    ]
    found = {}
    for own in labels:
        _, first, group = np.unique(own, return_index=True, return_inverse=True)
        found[first[group].tobytes()] = group  # two that part the lanes alike are one
    return list(found.values())
