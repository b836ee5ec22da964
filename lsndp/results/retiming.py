"""How a service's hours and its place in the week have changed, in planners' words."""

from collections import Counter
from collections.abc import Iterator

from lsndp.problem import Instance, Service
from lsndp.problem.markup import counted
from lsndp.problem.week import WEEK_HOURS
from lsndp.results.rotations import count_unlike

_PLACES = 6


def retimings(instance: Instance, old: Service, new: Service) -> Iterator[str]:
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
    by = min(turns, key=lambda by: _legs_changed(old, new, by), default=None)
    if by is not None:
        legs = _legs_changed(old, new, by)
    else:
        legs = count_unlike(old, new, old.hours, new.hours) if old.hours and new.hours else 0
    if legs:
        yield f"changes the hours of {counted(legs, 'leg')}"
    if old.start_hour is None or new.start_hour is None:
        return
    before, after = _arrivals(instance, old), _arrivals(instance, new)
    if by is not None and not legs and by < len(before) and not (gained or lost):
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


def _arrivals(instance: Instance, service: Service) -> list[tuple[str, float]]:
    """Each call's port and hour of the week; only the first call's if there are no hours.

    The service need not be feasible on the instance, so the core cannot be asked.
    """
    hour, arrivals = service.start_hour or 0.0, []
    for code, leg_hours in zip(service.calls, service.hours or (0.0,), strict=False):
        arrivals.append((code, round(hour, _PLACES) % WEEK_HOURS))
        hour += leg_hours + instance._stay_hours(code)
    return arrivals
