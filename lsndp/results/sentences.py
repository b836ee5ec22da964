"""What changed between two networks, in planners' words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from lsndp.problem import Instance, Network, Service
from lsndp.problem.cargo_rules import partner_fault
from lsndp.problem.markup import counted
from lsndp.results.retiming import retimings
from lsndp.results.rotations import reroutings
from lsndp.solver.changes import counterparts, is_same
from lsndp.solver.repair import Repaired


@dataclass(frozen=True)
class Change:
    """A service that is altered, closed or opened, or a partner's that is taken or dropped.

    ``before`` and ``after`` are its positions in the two networks, from 0, where it has them.
    ``partner`` is the name of a partner's service. Their positions follow those of our own.
    """

    before: int | None
    after: int | None
    sentence: str
    partner: str | None = None


def find_changes(
    instance: Instance, old: Network, new: Network, numbers: Sequence[int] = ()
) -> list[Change]:
    """The changes, in the order of the old services, those that are opened, and the partners'.

    ``numbers`` are those by which to call the old services, if not their places.
    """
    pairs = {before - 1: after - 1 for before, after in counterparts(old, new).items()}
    return list(_changes(instance, old, new, pairs, numbers))


def changes(
    instance: Instance, old: Network, new: Network, numbers: Sequence[int] = ()
) -> list[str]:
    """The sentences of `find_changes`."""
    return [change.sentence for change in find_changes(instance, old, new, numbers)]


def repairs(instance: Instance, old: Network, repaired: Repaired) -> list[str]:
    """A sentence for each service that a repair has altered, closed, opened or dropped."""
    pairs = {number - 1: after for after, number in enumerate(repaired.numbers)}
    sentences = [change.sentence for change in _changes(instance, old, repaired.network, pairs)]
    for place, number in enumerate(repaired.numbers, 1):
        if number > len(old.services):
            now = "" if place == number else f" (now {place})"
            whole = _whole(instance, repaired.network.services[place - 1])
            sentences.append(f"Service {number}{now} is opened to make a required call: {whole}.")
    return sentences


def _changes(
    instance: Instance,
    old: Network,
    new: Network,
    pairs: dict[int, int],
    numbers: Sequence[int] = (),
) -> Iterator[Change]:
    for at, before in enumerate(old.services):
        number, place = numbers[at] if numbers else at + 1, pairs.get(at)
        if place is None:
            yield Change(at, None, f"Service {number} is closed: {_whole(instance, before)}.")
        elif what := "; ".join(_alterations(instance, before, new.services[place])):
            name = f"{before.name}, " if before.name else ""
            now = "" if place + 1 == number else f", now {place + 1}"
            yield Change(at, place, f"Service {number} ({name}{before.vessel_class}{now}) {what}.")
    for place, service in enumerate(new.services):
        if place not in pairs.values():
            whole = _whole(instance, service)
            yield Change(None, place, f"A service is opened, as number {place + 1}: {whole}.")
    for at, name in enumerate(old.partners, len(old.services)):
        if name not in new.partners:
            yield Change(at, None, _of_a_partner(instance, name, "is dropped"), name)
    for place, name in enumerate(new.partners, len(new.services)):
        if name not in old.partners:
            taken = f"is taken, as number {place + 1}"
            yield Change(None, place, _of_a_partner(instance, name, taken), name)


def _of_a_partner(instance: Instance, name: str, what: str) -> str:
    """An earlier network may take a service that the instance no longer lists."""
    if name not in instance.partner_index:
        return f"The partner's service {name} {what}, since it is no longer offered."
    partner = instance.partners[instance.partner_index[name]]
    if fault := partner_fault(instance, partner):
        return f"The partner's service {name} {what}, since it {fault}."
    ports = ", ".join(_port(instance, code) for code in partner.calls)
    return f"The partner's service {name} {what}: slots for {partner.slots_ffe:,g} FFE on {ports}."


def _port(instance: Instance, code: str) -> str:
    at = instance.port_index.get(code)
    return code if at is None else instance.ports[at].name


def _whole(instance: Instance, service: Service) -> str:
    name = f"{service.name}, " if service.name else ""
    vessels = f"{service.vessels or ''} {service.vessel_class}".strip()
    return f"{name}{vessels} on {', '.join(_port(instance, code) for code in service.calls)}"


def _alterations(instance: Instance, old: Service, new: Service) -> Iterator[str]:
    if old.name and new.name and old.name.casefold() != new.name.casefold():
        yield f"is renamed {new.name}"
    if is_same(old, new):
        return
    phrases = list(reroutings(old, new, partial(_port, instance)))
    if old.vessel_class != new.vessel_class:
        phrases.append(f"changes to {new.vessel_class}")
    if old.vessels != new.vessels:
        phrases.append(
            "has its vessels counted by other rules"
            if old.vessels is None or new.vessels is None
            else f"has {counted(new.vessels, 'vessel')}, not {old.vessels}"
        )
    phrases += retimings(instance, old, new, partial(_port, instance))
    # A rotation that sails one leg twice can differ in nothing but which passage is which.
    yield from phrases or ["swaps the canals or hours of legs between the same ports"]
