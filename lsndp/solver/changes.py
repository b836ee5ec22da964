"""Finding the changes between two networks whose routes and vessels are all stated."""

import math
from collections.abc import Collection
from dataclasses import replace

from lsndp import _core
from lsndp.problem import Limits, Network, Service
from lsndp.problem.changes import cycle
from lsndp.problem.network import named
from lsndp.problem.service_names import with_new_names
from lsndp.solver.evaluation import Evaluation

_LEAST_LIKENESS = 0.4


def count_changes(old: Network, new: Network) -> int:
    """The larger of the number of services that are new and the number that are gone."""
    return _core.compare(old.services, new.services, [])[0]


def is_same(one: Service, other: Service) -> bool:
    """Whether two services differ only in their names and, with no timetable, first calls."""
    return _core.compare([one], [other], [])[0] == 0


def change_penalty_usd(limits: Limits, old: Network, new: Network) -> float:
    """The cost of the changes, which is infinite if they break a limit."""
    locked = [number - 1 for number in limits.locked]
    changes, locks_hold = _core.compare(old.services, new.services, locked)
    too_many = limits.max_changes is not None and changes > limits.max_changes
    return math.inf if too_many or not locks_hold else changes * limits.change_cost_usd


def counterparts(old: Network, new: Network, locked: Collection[int] = ()) -> dict[int, int]:
    """The new number of each old service that is kept or altered. Numbers count from 1.

    An old and a new service are taken for one if they are the same, or else have the same name, or
    else share enough of their ports. Of two old ones that fit equally, a ``locked`` one is taken.
    """
    likeness = {
        (a, b): _likeness(before, after)
        for a, before in enumerate(old.services, 1)
        for b, after in enumerate(new.services, 1)
    }
    pairs: dict[int, int] = {}
    for a, b in sorted(likeness, key=lambda pair: (-likeness[pair], pair[0] not in locked)):
        if likeness[a, b] >= _LEAST_LIKENESS and a not in pairs and b not in pairs.values():
            pairs[a] = b
    return pairs


def with_names_of(old: Network, found: Evaluation, locked: Collection[int] = ()) -> Evaluation:
    """Give each service of a search's result the name of its counterpart, or else a new one.

    If the old network has no names, the result has none.
    """
    if not any(service.name for service in old.services):
        return found
    pairs = counterparts(old, found.network, locked)
    names = {b: old.services[a - 1].name for a, b in pairs.items()}
    numbers = range(1, len(found.network.services) + 1)
    network = named(found.network, map(names.get, numbers))
    opened = [number for number in numbers if number not in names]
    return replace(found, network=with_new_names(found.instance, old, network, opened))


def _likeness(old: Service, new: Service) -> float:
    ports, others = set(old.calls), set(new.calls)
    shared = len(ports & others) / len(ports | others)
    same_class = old.vessel_class == new.vessel_class
    both = len(ports & others)
    # A service that has grown or shrunk a great deal shares few of the ports that the two call at.
    resized = same_class and both >= max(2, min(len(ports), len(others)) / 2)
    if old.name and not new.name and resized:
        shared = max(shared, _LEAST_LIKENESS - 0.1 + shared / 1000)
    same_name = bool(old.name and new.name and old.name.casefold() == new.name.casefold())
    ties = 2 * (cycle(old.calls) == cycle(new.calls)) + (old.vessels == new.vessels)
    return shared + 0.1 * same_class + 1e-6 * ties + 2 * same_name + 4 * is_same(old, new)
