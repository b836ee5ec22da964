"""How a service's hours, its stays and its place in the week have changed, in planners' words."""

from collections import Counter
from collections.abc import Callable, Iterator

from lsndp.problem import Instance, Service
from lsndp.problem.markup import counted
from lsndp.problem.week import WEEK_HOURS
from lsndp.results.rotations import count_unlike

_PLACES = 6
_MOST_STAYS_NAMED = 3


def retimings(
    instance: Instance, old: Service, new: Service, port_name: Callable[[str], str]
) -> Iterator[str]:
    """Phrases that can follow the service as their subject. There are none if no time differs."""
    parts = {
        "hours for its legs": (old.hours, new.hours),
        "a start hour": (old.start_hour, new.start_hour),
    }
    gained = [part for part, (a, b) in parts.items() if a is None and b is not None]
    lost = [part for part, (a, b) in parts.items() if a is not None and b is None]
    for verb, own in (("is given", gained), ("no longer has", lost)):
        if own:
            yield f"{verb} {'a timetable' if len(own) == len(parts) else own[0]}"

    turns = [by for by in range(len(old.calls)) if old.calls[by:] + old.calls[:by] == new.calls]
    by = min(
        turns,
        key=lambda by: _legs_changed(old, new, by) + len(_stays_changed(instance, old, new, by)),
        default=None,
    )
    if by is not None:
        legs = _legs_changed(old, new, by)
    else:
        legs = count_unlike(old, new, old.hours, new.hours) if old.hours and new.hours else 0
    if legs:
        yield f"changes the hours of {counted(legs, 'leg')}"
    stays = _stays_changed(instance, old, new, by)
    if len(stays) > _MOST_STAYS_NAMED:
        yield f"changes the stays at {len(stays)} calls"
    elif stays:
        yield from (
            f"stays {now:g} hour{'s' * (now != 1)} at {port_name(code)}, not {was:g}"
            for code, was, now in stays
        )
    elif (old.stays is None) != (new.stays is None):
        yield "is given stays of its own" if new.stays else "no longer has stays of its own"
    if old.start_hour is None or new.start_hour is None:
        return
    before, after = _arrivals(instance, old), _arrivals(instance, new)
    if by is not None and by < len(before) and not (legs or stays or gained or lost):
        if later := round((new.start_hour - before[by][1]) % WEEK_HOURS, _PLACES) % WEEK_HOURS:
            hours, way = (
                (later, "later") if later <= WEEK_HOURS / 2 else (WEEK_HOURS - later, "earlier")
            )
            yield f"is moved {hours:g} hour{'s' * (hours != 1)} {way} in the week"
        elif by and old.vessels == new.vessels:
            yield "has its timetable written from another first call"
    elif old.hours and new.hours:
        kept = (Counter(old.calls) & Counter(new.calls)).total()
        if moved := kept - (Counter(before) & Counter(after)).total():
            yield f"makes {counted(moved, 'call')} at another time of the week"
    elif (old.calls[0], old.start_hour) != (new.calls[0], new.start_hour):
        yield "changes its start hour" if old.calls[0] == new.calls[0] else "starts at another call"


def _legs_changed(old: Service, new: Service, by: int) -> int:
    """How many legs take other hours, if the new first call is the old call at ``by``."""
    if old.hours is None or new.hours is None:
        return 0
    return sum(a != b for a, b in zip(old.hours[by:] + old.hours[:by], new.hours, strict=True))


def _stays_changed(
    instance: Instance, old: Service, new: Service, by: int | None
) -> list[tuple[str, float, float]]:
    """The port, and the old and the new stay, of each call that is kept with another stay.

    ``by`` is as in `_legs_changed`, or None if the calls differ. They are then matched by port.
    """
    before, after = instance._stays(old), instance._stays(new)
    if by is not None:
        calls = zip(new.calls, before[by:] + before[:by], after, strict=True)
        return [(code, was, now) for code, was, now in calls if was != now]
    first = Counter(zip(old.calls, before, strict=True))
    second = Counter(zip(new.calls, after, strict=True))
    gone, come = (list(each.elements()) for each in (first - second, second - first))
    return [
        (code, was, now)
        for code in dict.fromkeys(new.calls)
        for was, now in zip(
            *([hours for port, hours in side if port == code] for side in (gone, come)),
            strict=False,
        )
    ]


def _arrivals(instance: Instance, service: Service) -> list[tuple[str, float]]:
    """Each call's port and hour of the week; only the first call's if there are no hours.

    The service need not be feasible on the instance, so the core cannot be asked.
    """
    hour, arrivals = service.start_hour or 0.0, []
    calls = zip(service.calls, instance._stays(service), service.hours or (0.0,), strict=False)
    for code, stay_hours, leg_hours in calls:
        arrivals.append((code, round(hour, _PLACES) % WEEK_HOURS))
        hour += leg_hours + stay_hours
    return arrivals
