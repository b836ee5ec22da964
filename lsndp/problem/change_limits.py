"""Limits on changes to the network in service, and how a user names its services."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from lsndp.problem.checks import whole_number
from lsndp.problem.direct import Lane, lanes_of
from lsndp.problem.errors import InputError
from lsndp.problem.names import SEPARATOR
from lsndp.problem.network import Network, is_closed


def cycle(calls: Iterable[str]) -> tuple[str, ...]:
    """The same for one rotation, whichever port it is begun at."""
    calls = tuple(calls)
    return min((calls[at:] + calls[:at] for at in range(len(calls))), default=())


@dataclass(frozen=True)
class Limits:
    """How far a redesign may move from the network in service. The names are `design`'s.

    Attributes
    ----------
    change_cost_usd
        Per changed service and week. It weighs in the choice, and is no part of any profit.
    locked
        The services that stay as they are, numbered from 1.
    max_edits, edit_cost_usd
        As those for changes, for each call that is added, dropped or moved.
    keep_direct
        Each of these lanes that has a direct service must go on having one.
    """

    max_changes: int | None = None
    change_cost_usd: float = 0.0
    locked: frozenset[int] = frozenset()
    max_edits: int | None = None
    edit_cost_usd: float = 0.0
    keep_direct: tuple[Lane, ...] = ()

    def __post_init__(self) -> None:
        if self.max_changes is not None:
            most = whole_number("the most changes", self.max_changes)
            object.__setattr__(self, "max_changes", most)
        numbers = frozenset(whole_number("a locked service", n, least=None) for n in self.locked)
        object.__setattr__(self, "locked", numbers)
        if not 0 <= self.change_cost_usd < math.inf:
            raise InputError(f"the cost of a change must be 0 or more, not {self.change_cost_usd}")
        if self.max_edits is not None:
            object.__setattr__(self, "max_edits", whole_number("the most edits", self.max_edits))
        if not 0 <= self.edit_cost_usd < math.inf:
            raise InputError(f"the cost of an edit must be 0 or more, not {self.edit_cost_usd}")
        object.__setattr__(self, "keep_direct", lanes_of(self.keep_direct))

    def __bool__(self) -> bool:
        return self != Limits()


def locked_by(network: Network, lock: str | int) -> frozenset[int]:
    """The numbers of the services that a lock means. One that fits no service is refused."""
    known = {n: each.name or " ".join(each.calls) for n, each in enumerate(network.services, 1)}
    if numbers := numbers_of(network, lock) if isinstance(lock, str) else known.keys() & {lock}:
        return frozenset(numbers)
    listed = ", ".join(f"{number} ({name})" for number, name in known.items())
    remedy = f"give the name, number or calls of one of {listed}" if known else "it has none"
    raise InputError(f"the starting network has no service {lock!r} to lock: {remedy}")


def numbers_of(network: Network, name: str) -> set[int]:
    """The services that a user means by a name, a number, or a rotation such as ``DEBRV DKAAR``."""
    typed = " ".join(name.split()).casefold()
    for number, service in enumerate(network.services, 1):
        if service.name and service.name.casefold() == typed:
            others = set(range(1, len(network.services) + 1)) - {number}
            if typed.isdecimal() and int(typed) in others:
                raise InputError(
                    f"{name!r} is the name of service {number} and the number of another: "
                    "give the calls of the one that is meant"
                )
            return {number}
    if name.strip().isdecimal():
        return {int(name)} & set(range(1, len(network.services) + 1))
    calls = SEPARATOR.sub(" ", name.upper()).split()
    wanted = cycle(calls[: len(calls) - is_closed(calls)])
    return {n for n, service in enumerate(network.services, 1) if cycle(service.calls) == wanted}
