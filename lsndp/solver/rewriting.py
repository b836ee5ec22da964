"""Writing a search's network the way that the network in service is written."""

from collections.abc import Collection
from dataclasses import replace
from difflib import SequenceMatcher

from lsndp.problem import Instance, Network, Service
from lsndp.problem.change_limits import Lock
from lsndp.problem.service_names import with_new_names
from lsndp.problem.week import WEEK_HOURS
from lsndp.solver.changes import counterparts, is_same


def written_like(
    instance: Instance, old: Network, new: Network, locked: Collection[Lock] = ()
) -> Network:
    """The same sailings as ``new``, with the order, names and first calls of ``old``.

    Services that are opened come last, and are named if any old one has a name. Both networks must
    state their routes and vessels.
    """
    pairs = counterparts(old, new, locked)
    services = [
        _begun_like(instance, old.services[a - 1], new.services[b - 1])
        for a, b in sorted(pairs.items())
    ]
    paired = set(pairs.values())
    services += [replace(s, name=None) for b, s in enumerate(new.services, 1) if b not in paired]
    opened = range(len(pairs) + 1, len(services) + 1)
    partners = dict.fromkeys(n for n in (*old.partners, *new.partners) if n in new.partners)
    return with_new_names(instance, old, Network(tuple(services), tuple(partners)), opened)


def _begun_like(instance: Instance, old: Service, new: Service) -> Service:
    """Begin at the first old port that is still called at, and there at the call that fits best."""
    if is_same(old, new):
        return old
    first = next((code for code in old.calls if code in new.calls), new.calls[0])
    choices = [_begun_at(instance, new, at) for at, code in enumerate(new.calls) if code == first]

    def fit(choice: Service) -> tuple[float, bool, bool]:
        alike = SequenceMatcher(None, old.calls, choice.calls, autojunk=False).ratio()
        return alike, choice.via == old.via, is_same(old, choice)

    return replace(max(choices, key=fit), name=old.name)


def _begun_at(instance: Instance, service: Service, call: int) -> Service:
    if not call:
        return service
    calls, via, hours, start_hour = service.calls, service.via, service.hours, None
    if hours and service.start_hour is not None:
        elapsed = sum(hours[:call]) + sum(instance._stays(service)[:call])
        start_hour = (service.start_hour + elapsed) % WEEK_HOURS
    return replace(
        service,
        calls=calls[call:] + calls[:call],
        via=via and via[call:] + via[:call],
        hours=hours and hours[call:] + hours[:call],
        start_hour=start_hour,
        stays=service.stays and service.stays[call:] + service.stays[:call],
    )
