"""Counting the changes between two networks whose routes and vessels are all stated."""

import math

from lsndp import _core
from lsndp.problem import Limits, Network, Service


def count_changes(old: Network, new: Network) -> int:
    """The larger of the number of services that are new and the number that are gone."""
    return _core.compare(old.services, new.services, [])[0]


def is_same(one: Service, other: Service) -> bool:
    """Whether two services differ in nothing but the call at which they are begun."""
    return _core.compare([one], [other], [])[0] == 0


def change_penalty_usd(limits: Limits, old: Network, new: Network) -> float:
    """The cost of the changes, which is infinite if they break a limit."""
    locked = [number - 1 for number in limits.locked]
    changes, locks_hold = _core.compare(old.services, new.services, locked)
    too_many = limits.max_changes is not None and changes > limits.max_changes
    return math.inf if too_many or not locks_hold else changes * limits.change_cost_usd
