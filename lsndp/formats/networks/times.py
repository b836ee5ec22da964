"""Timetables as planners type them: a weekday and a time for each arrival and departure."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from lsndp.problem import VIAS, InputError, Instance, Service
from lsndp.problem.markup import counted
from lsndp.problem.week import DAY_HOURS, DAY_PATTERN, DAYS, WEEK_HOURS, hour_text

_WEEKLY = re.compile(
    rf"{DAY_PATTERN},? ?(\d{{1,2}})[:.h]?([0-5]\d)(?::00)?(?: ?(?:utc|gmt|z))?", re.ASCII
)
_A_MONDAY = datetime(2024, 1, 1, tzinfo=UTC)
TOLERANCE_HOURS = 1e-6


@dataclass(frozen=True)
class Moment:
    """Hours from a Monday at 00:00 UTC. Unless it is ``dated``, its week is not known."""

    hour: float
    dated: bool = False

    def since(self, earlier: "Moment") -> float:
        """The hours between the two, or the fewest that they can be."""
        hours = self.hour - earlier.hour
        return hours if self.dated and earlier.dated else hours % WEEK_HOURS

    def on_day(self, day: int, first: "Moment") -> "Moment":
        """Date it by its day of the voyage, counted from the day of the ``first`` moment."""
        hour = DAY_HOURS * (first.hour // DAY_HOURS + day) + self.hour % DAY_HOURS
        if (hour - self.hour) % WEEK_HOURS > TOLERANCE_HOURS:
            raise InputError(
                f"arrival_day makes the arrival {hour_text(hour)}, but it is {hour_text(self.hour)}"
            )
        return Moment(hour, dated=True)


def parse_moment(column: str, text: str) -> Moment:
    """Read ``Tue 06:00``, or a date with its time."""
    if (match := _WEEKLY.fullmatch(" ".join(text.lower().split()))) and int(match[2]) <= DAY_HOURS:
        hour = DAY_HOURS * DAYS.index(match[1].title()) + int(match[2]) + int(match[3]) / 60
        return Moment(hour % WEEK_HOURS)
    with suppress(ValueError):
        if re.match(r"\d{4}-\d\d-\d\d[ T]\d", text):
            when = datetime.fromisoformat(text)
            since = (when if when.tzinfo else when.replace(tzinfo=UTC)) - _A_MONDAY
            return Moment(round(since / timedelta(minutes=1)) / 60, dated=True)
    raise InputError(
        f"{column} {text!r} is not like Tue 06:00 or 2026-03-24 06:00, by the 24-hour clock in UTC"
    )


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
    following = [*arrivals[1:], replace(arrivals[0], hour=arrivals[0].hour + voyage_hours)]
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
    knots = instance.fleet[instance.class_index[service.vessel_class]].max_speed_knots
    ports = [instance.port_index[code] for code in service.calls]
    least = []
    for at, (origin, destination) in enumerate(zip(ports, [*ports[1:], ports[0]], strict=True)):
        routes = instance.routes.distance_nm[:, origin, destination]
        miles = float(routes[VIAS.index(service.via[at])] if service.via else routes.min())
        least.append(miles / knots if math.isfinite(miles) else 0.0)
    return least
