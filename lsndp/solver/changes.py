"""Finding the changes between two networks whose routes and vessels are all stated."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence

import numpy as np

from lsndp import _core
from lsndp.problem import Limits, Network, Service
from lsndp.problem.arrays import Floats
from lsndp.problem.change_limits import Lock, PartnerName, cycle, own_numbers, partner_names
from lsndp.problem.direct import direct_in

_LEAST_LIKENESS = 0.4


def switched_partners(old: Network, new: Network) -> frozenset[PartnerName]:
    """The partners' services that are taken or dropped. Each is one change, and one edit."""
    return frozenset(map(PartnerName, set(old.partners) ^ set(new.partners)))


def count_changes(old: Network, new: Network) -> int:
    """The own services that are new or, if more, those that are gone, and `switched_partners`."""
    return _core.compare(old.services, new.services, [])[0] + len(switched_partners(old, new))


def count_edits(old: Network, new: Network) -> int:
    """The fewest calls to add, drop or move within a service, and `switched_partners`."""
    ports: dict[str, int] = {}

    def rotations(network: Network) -> list[list[int]]:
        return [[ports.setdefault(code, len(ports)) for code in s.calls] for s in network.services]

    return _core.count_edits(rotations(old), rotations(new)) + len(switched_partners(old, new))


def is_same(one: Service, other: Service) -> bool:
    """Whether two services differ only in their names and, with no timetable, first calls."""
    return _core.compare([one], [other], [])[0] == 0


def change_penalty_usd(limits: Limits, old: Network, new: Network) -> float:
    """The cost of the changes and their edits, which is infinite if they break a limit."""
    locked = [number - 1 for number in own_numbers(limits.locked)]
    changes, locks_hold = _core.compare(old.services, new.services, locked)
    switched = switched_partners(old, new)
    changes += len(switched)
    locks_hold &= switched.isdisjoint(partner_names(limits.locked))
    too_many = limits.max_changes is not None and changes > limits.max_changes
    direct = direct_in(old, limits.keep_direct)
    if too_many or not locks_hold or direct_in(new, direct) != direct:
        return math.inf
    edits = count_edits(old, new) if limits.max_edits is not None or limits.edit_cost_usd else 0
    if limits.max_edits is not None and edits > limits.max_edits:
        return math.inf
    return changes * limits.change_cost_usd + edits * limits.edit_cost_usd


def counterparts(old: Network, new: Network, locked: Collection[Lock] = ()) -> dict[int, int]:
    """The new number of each old service that is kept or altered. Numbers count from 1.

    An old and a new service are taken for one if they are the same, or else have the same name, or
    else share enough of their ports. Of two old ones that fit equally, a ``locked`` one is taken.
    """
    before = dict(sorted(enumerate(old.services, 1), key=lambda each: each[0] not in locked))
    after = dict(enumerate(new.services, 1))
    pairs = _kept(before, after)
    for a, b in pairs.items():
        del before[a], after[b]
    if not (before and after):
        return pairs
    likeness = _likeness(list(before.values()), list(after.values()))
    alike = np.nonzero(likeness >= _LEAST_LIKENESS)
    best_first = np.argsort(-likeness[alike], kind="stable")
    olds, news = (
        np.array(list(numbers))[at[best_first]].tolist()
        for numbers, at in zip((before, after), alike, strict=True)
    )
    for a, b in zip(olds, news, strict=True):
        if a in before and b in after:
            pairs[a] = b
            del before[a], after[b]
    return pairs


def _kept(before: dict[int, Service], after: dict[int, Service]) -> dict[int, int]:
    """Pair the services that are the same, and first those that have the same name too."""

    def outline(service: Service) -> Hashable:
        return service.vessel_class, service.vessels, service.start_hour, cycle(service.calls)

    unpaired, pairs = defaultdict[Hashable, list[int]](list), dict[int, int]()
    for b, service in after.items():
        unpaired[outline(service)].append(b)
    for by_name in (True, False):
        for a, service in before.items():
            if a in pairs or (by_name and not service.name):
                continue
            alike = unpaired[outline(service)]
            for b in alike:
                if (not by_name or _name(after[b]) == _name(service)) and is_same(
                    service, after[b]
                ):
                    pairs[a] = b
                    alike.remove(b)
                    break
    return pairs


def _likeness(old: Sequence[Service], new: Sequence[Service]) -> Floats:
    """A row for each old service and a column for each new one."""
    services = (*old, *new)

    def codes(values: Iterable[Hashable]) -> list[int]:
        known: dict[Hashable, int] = {}
        return [known.setdefault(value, len(known)) for value in values]

    def equal(key: Callable[[Service], Hashable]) -> Floats:
        keys = codes(map(key, services))
        return np.equal.outer(keys[: len(old)], keys[len(old) :]).astype(float)

    ports = codes(code for service in services for code in service.calls)
    called = np.zeros((len(services), max(ports, default=0) + 1))
    called[[at for at, service in enumerate(services) for _ in service.calls], ports] = 1
    both, counts = called[: len(old)] @ called[len(old) :].T, called.sum(axis=1)
    own, others = counts[: len(old), None], counts[len(old) :]
    shared = both / (own + others - both).clip(min=1)
    same_class = equal(lambda each: each.vessel_class)
    has_name = np.array([bool(service.name) for service in services])
    was_named, is_named = has_name[: len(old), None], has_name[len(old) :]
    # A service that has grown or shrunk a great deal shares few of the ports that the two call at.
    resized = same_class * (both >= (np.minimum(own, others) / 2).clip(min=2))
    least = (_LEAST_LIKENESS - 0.1 + shared / 1000) * resized * (was_named & ~is_named)
    ties = 2 * equal(lambda each: cycle(each.calls)) + equal(lambda each: each.vessels)
    same_name = equal(_name) * was_named
    likeness: Floats = np.maximum(shared, least) + 0.1 * same_class + 1e-6 * ties + 2 * same_name
    return likeness


def _name(service: Service) -> str:
    return (service.name or "").casefold()
