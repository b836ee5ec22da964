"""Limits on changes to the network in service, and how a user names its services."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from lsndp.problem.checks import whole_number
from lsndp.problem.direct import Lane, lanes_of
from lsndp.problem.errors import InputError
from lsndp.problem.names import SEPARATOR
from lsndp.problem.network import Network, is_closed


class PartnerName(str):
    """A partner's name among the numbers of services. It is never read as a number."""

    __slots__ = ()


Lock = int | PartnerName
"""One of a network's own services, numbered from 1, or a partner's, whether or not it is taken."""


def own_numbers(locks: Iterable[int | str]) -> frozenset[int]:
    """Leave out the partners' services."""
    return frozenset(lock for lock in locks if not isinstance(lock, str))


def partner_names(locks: Iterable[int | str]) -> frozenset[PartnerName]:
    """Leave out the network's own services."""
    return frozenset(lock for lock in locks if isinstance(lock, PartnerName))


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
        The services that stay as they are. A partner's stays taken, or stays untaken.
    max_edits, edit_cost_usd
        As those for changes, for each call that is added, dropped or moved, and for each partner's
        service that is taken or dropped.
    keep_direct
        Each of these lanes that has a direct service must go on having one.
    """

    max_changes: int | None = None
    change_cost_usd: float = 0.0
    locked: frozenset[Lock] = frozenset()
    max_edits: int | None = None
    edit_cost_usd: float = 0.0
    keep_direct: tuple[Lane, ...] = ()

    def __post_init__(self) -> None:
        if self.max_changes is not None:
            most = whole_number("the most changes", self.max_changes)
            object.__setattr__(self, "max_changes", most)
        partners = partner_names(self.locked)
        own = (n for n in self.locked if not isinstance(n, PartnerName))
        numbers = {whole_number("a locked service", n, least=None) for n in own}
        object.__setattr__(self, "locked", partners | numbers)
        if not 0 <= self.change_cost_usd < math.inf:
            raise InputError(f"the cost of a change must be 0 or more, not {self.change_cost_usd}")
        if self.max_edits is not None:
            object.__setattr__(self, "max_edits", whole_number("the most edits", self.max_edits))
        if not 0 <= self.edit_cost_usd < math.inf:
            raise InputError(f"the cost of an edit must be 0 or more, not {self.edit_cost_usd}")
        object.__setattr__(self, "keep_direct", lanes_of(self.keep_direct))

    def __bool__(self) -> bool:
        return self != Limits()


def locked_by(network: Network, lock: str | int, partners: Iterable[str] = ()) -> frozenset[Lock]:
    """The services that a lock means, of a network's own or of the ``partners`` on offer.

    One that fits no service is refused.
    """
    if isinstance(lock, PartnerName):
        return frozenset([lock])
    known = {n: each.name or " ".join(each.calls) for n, each in enumerate(network.services, 1)}
    typed = " ".join(lock.split()).casefold() if isinstance(lock, str) else None
    meant = {PartnerName(name) for name in partners if name.casefold() == typed}
    numbers = numbers_of(network, lock) if isinstance(lock, str) else known.keys() & {lock}
    if numbers and meant and str(lock).strip().isdecimal():
        raise InputError(
            f"{lock!r} is the name of a partner's service and the number of another service: "
            "rename the partner's"
        )
    taken = dict(enumerate(network.partners, len(known) + 1))
    meant = meant or {PartnerName(name) for n, name in taken.items() if lock in (n, str(n))}
    if numbers or meant:
        return frozenset(numbers or meant)
    known |= taken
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
