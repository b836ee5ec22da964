"""What counts as a change to the network in service, and the limits on changes."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from lsndp.problem.errors import InputError
from lsndp.problem.network import Network, Service


def cycle(calls: Iterable[str]) -> tuple[str, ...]:
    """The same for one rotation, whichever port it is begun at."""
    calls = tuple(calls)
    return min((calls[at:] + calls[:at] for at in range(len(calls))), default=())


def identity(service: Service) -> tuple[object, ...]:
    """Equal for services with the same class, vessels, rotation and canals, all of them stated."""
    assert service.via is not None
    legs = cycle(f"{call} {via}" for call, via in zip(service.calls, service.via, strict=True))
    return service.vessel_class, service.vessels, legs


def count_changes(old: Network, new: Network) -> int:
    """The larger of the number of services that are new and the number that are gone."""
    before, after = (Counter(map(identity, network.services)) for network in (old, new))
    return max((before - after).total(), (after - before).total())


@dataclass(frozen=True)
class Limits:
    """How far a redesign may move from the network in service.

    Attributes
    ----------
    change_cost_usd
        Per changed service and week. It weighs in the choice, and is no part of any profit.
    locked
        The services that stay as they are, numbered from 1.
    """

    max_changes: int | None = None
    change_cost_usd: float = 0.0
    locked: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        if self.max_changes is not None and self.max_changes < 0:
            raise InputError(f"the most changes must be 0 or more, not {self.max_changes}")
        if not 0 <= self.change_cost_usd < math.inf:
            raise InputError(f"the cost of a change must be 0 or more, not {self.change_cost_usd}")

    def __bool__(self) -> bool:
        return self != Limits()

    def toll_usd(self, old: Network, new: Network) -> float:
        """The cost of the changes, which is infinite if they break a limit."""
        changes = count_changes(old, new)
        held = Counter(identity(old.services[number - 1]) for number in self.locked)
        if held - Counter(map(identity, new.services)):
            return math.inf
        too_many = self.max_changes is not None and changes > self.max_changes
        return math.inf if too_many else changes * self.change_cost_usd


def numbers_of(network: Network, name: str) -> set[int]:
    """The services that a user means by a number, or by a rotation such as ``DEBRV DKAAR``."""
    if name.strip().isdecimal():
        return {int(name)} & set(range(1, len(network.services) + 1))
    wanted = cycle(name.upper().replace(",", " ").replace("-", " ").split())
    return {n for n, service in enumerate(network.services, 1) if cycle(service.calls) == wanted}
