"""Timetables as planners type them: a weekday and a time for each arrival and departure."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cached_property

from lsndp.formats.clocks import hours_ahead, stated_clock, time_zone, unclear_clock
from lsndp.formats.tables.cells import Plain, dates_in, hours_in, text_of
from lsndp.formats.tables.table import Table
from lsndp.problem import VIAS, InputError, Instance, Service
from lsndp.problem.markup import counted
from lsndp.problem.week import DAY_HOURS, DAY_PATTERN, DAYS, WEEK_HOURS, hour_text

_CLOCK = r"(\d{1,2})(?:[:.h]?([0-5]\d)(?::00)?|(?= ?[ap]m)) ?([ap]m)? ?(utc|gmt|z)?"
_WEEKLY = re.compile(rf"(?:{DAY_PATTERN})?[,/]? ?(?:{_CLOCK})?", re.ASCII)
_A_MONDAY = datetime(2024, 1, 1, tzinfo=UTC)
TOLERANCE_HOURS = 1e-6
_PARTNER_KNOTS = 25
"""A partner's vessel has no class, and few container ships are faster."""


@dataclass(frozen=True)
class Moment:
    """Hours from a Monday at 00:00 UTC, typed by a clock that is ``ahead`` of that.

    Unless it is ``dated``, its week is not known.
    """

    hour: float
    dated: bool = False
    ahead: float = 0.0

    def since(self, earlier: "Moment") -> float:
        """The hours between the two, or the fewest that they can be."""
        hours = self.hour - earlier.hour
        return hours if self.dated and earlier.dated else round(hours, 9) % WEEK_HOURS

    def later(self, hours: float) -> "Moment":
        return replace(self, hour=self.hour + hours)

    def on_day(self, day: int, first: "Moment") -> "Moment":
        """Date it by its day of the voyage, counted from the day of the ``first`` moment."""
        midnight = DAY_HOURS * ((first.hour + first.ahead) // DAY_HOURS + day)
        hour = midnight + (self.hour + self.ahead) % DAY_HOURS - self.ahead
        if (hour - self.hour) % WEEK_HOURS > TOLERANCE_HOURS:
            raise InputError(
                f"arrival_day makes the arrival {hour_text(hour)}, but it is {hour_text(self.hour)}"
            )
        return Moment(hour, dated=True)


@dataclass
class Times:
    """The arrivals and departures of a sheet."""

    table: Table
    instance: Instance | None

    @property
    def arrival(self) -> str:
        """The event that is the arrival at berth."""
        return "berthing" if {"berthing", "berthing_time"} & {*self.table.columns} else "arrival"

    @cached_property
    def _dates(self) -> dict[Plain, set[date]]:
        names = [
            name for name, column in self.table.schema.columns.items() if column.kind == "cell"
        ]
        cells = {cell for name in names for cell in self.table[name] if not _weekly(cell)}
        return dates_in(cells, self.table.schema.said.dates)

    def moment(self, row: int, event: str, port: str) -> Moment | None:
        """Read ``Tue 06:00`` or a date with its time, from one cell or from two."""
        table = self.table
        names, voyage_day = [event, f"{event}_time"], text_of(table["arrival_day"][row])
        if event != "departure" and event not in table.columns and not voyage_day.isdigit():
            names[0] = "arrival_day"
        if not (cells := [table[name][row] for name in names if table[name][row] != ""]):
            return None
        days, clocks, zones = zip(*map(self._parts, cells), strict=True)
        day, clock = ([each for each in own if each is not None] for own in (days, clocks))
        if len(day) != 1 or not clock or any(clock[:-1]) or not 0 <= clock[-1] <= DAY_HOURS:
            typed = " ".join(map(text_of, cells))
            raise InputError(f"{event} {typed!r} is not like Tue 06:00 or 2026-03-24 06:00")
        zone = next(filter(None, zones), None) or self._zone(row, names, port)
        if isinstance(day[0], int):
            ahead = hours_ahead(zone, table.schema.mapping.clocks_on)
            return Moment((DAY_HOURS * day[0] + clock[-1] - ahead) % WEEK_HOURS, False, ahead)
        since = datetime.combine(day[0], time(), UTC) - _A_MONDAY + timedelta(hours=clock[-1])
        offset = zone.utcoffset(datetime.combine(day[0], time(min(int(clock[-1]), 23))))
        ahead = (offset or timedelta()) / timedelta(hours=1)
        return Moment(round(since / timedelta(minutes=1)) / 60 - ahead, True, ahead)

    def _parts(self, cell: Plain) -> tuple[date | int | None, float | None, tzinfo | None]:
        """The date or the weekday, the time of day, and the zone, as far as a cell has them."""
        if found := _weekly(cell):
            day, hour, minutes, half, utc = found.groups()
            hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour or 0)
            clock = None if hour is None else hours + int(minutes or 0) / 60
            return DAYS.index(day.title()) if day else None, clock, UTC if utc else None
        when, *others = self._dates[cell] or [None]
        if others:
            raise self.table.unclear_date(cell)
        if isinstance(when, datetime):
            return when.date(), hours_in(when.time()), when.tzinfo
        return when, hours_in(cell), None

    def _zone(self, row: int, names: list[str], port: str) -> tzinfo:
        """Under our own headings times are UTC, unless the sheet has zones or says otherwise."""
        table, zones = self.table, self.table.schema.mapping.time_zones
        clock = stated_clock(table, *names) or ("local" if "time_zone" in table.columns else "")
        if not clock and zones and not any(table.heading(name) == name for name in names):
            raise unclear_clock(table, "the ports have time zones, but the sheet does not say")
        if clock != "local":
            return time_zone(clock or "utc", 0, 0)
        if (name := table["time_zone"][row] or zones.get(port, "")) or not self.instance:
            return time_zone(name or "unknown without the instance", 0, 0)
        own = self.instance.ports[self.instance.port_index[port]]
        return time_zone("", own.longitude, own.latitude)


def _weekly(cell: Plain) -> re.Match[str] | None:
    return _WEEKLY.fullmatch(" ".join(cell.lower().split())) if isinstance(cell, str) else None


def with_arrivals(
    service: Service, arrivals: Sequence[Moment], stays: Sequence[float], instance: Instance | None
) -> Service:
    """Give a service the hours with which it makes these arrivals. Any that it has must agree."""
    if service.hours is not None:
        _check_agreement(service, service.hours, arrivals, stays)
        return service
    if not service.vessels:
        raise InputError("arrivals need the number of vessels, which says how long a voyage takes")
    voyage_hours = WEEK_HOURS * service.vessels
    following = [*arrivals[1:], arrivals[0].later(voyage_hours)]
    hours = [b.since(a) - stay for a, b, stay in zip(arrivals, following, stays, strict=True)]
    if not all(arrival.dated for arrival in arrivals):
        # A weekday does not say its week: a leg takes the first in which a vessel can arrive.
        hours = [
            own + WEEK_HOURS * max(math.ceil((least - own - TOLERANCE_HOURS) / WEEK_HOURS), 0)
            for own, least in zip(hours, _least_hours(service, instance), strict=True)
        ]
    for port, own in zip(service.calls, hours, strict=True):
        if own < 0:
            raise InputError(f"the vessel would leave {port} after it arrives at the next port")
    weeks = round((sum(hours) + sum(stays)) / WEEK_HOURS)
    if weeks != service.vessels:
        advice = "give each call's arrival_day" if weeks < service.vessels else "allow more time"
        raise InputError(
            f"at the earliest, these arrivals make a voyage of {counted(weeks, 'week')}, but "
            f"there {'is' if service.vessels == 1 else 'are'} "
            f"{counted(service.vessels, 'vessel')}: {advice}"
        )
    return replace(service, hours=tuple(round(own, 9) for own in hours))


def _check_agreement(
    service: Service, hours: Sequence[float], arrivals: Sequence[Moment], stays: Sequence[float]
) -> None:
    for at, port in enumerate(service.calls[1:]):
        reached, stated = arrivals[at].hour + stays[at] + hours[at], arrivals[at + 1].hour
        if abs(math.remainder(reached - stated, WEEK_HOURS)) > 1 / 60:
            raise InputError(
                f"by its hours the vessel reaches {port} on {hour_text(reached)}, "
                f"but the arrival is {hour_text(stated)}"
            )


def _least_hours(service: Service, instance: Instance | None) -> list[float]:
    """Of each leg, at full speed. It is 0 where the instance or the route is missing."""
    if instance is None:
        return [0.0] * len(service.calls)
    own = instance.class_index.get(service.vessel_class)
    knots = _PARTNER_KNOTS if own is None else instance.fleet[own].max_speed_knots
    ports = [instance.port_index[code] for code in service.calls]
    least = []
    for at, (origin, destination) in enumerate(zip(ports, [*ports[1:], ports[0]], strict=True)):
        routes = instance.routes.distance_nm[:, origin, destination]
        miles = float(routes[VIAS.index(service.via[at])] if service.via else routes.min())
        least.append(miles / knots if math.isfinite(miles) else 0.0)
    return least
