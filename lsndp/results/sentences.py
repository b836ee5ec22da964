"""What changed between two networks, in planners' words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from lsndp.problem import Instance, Network, Service, Via
from lsndp.problem.changes import cycle
from lsndp.results.retiming import retimings
from lsndp.solver.changes import counterparts, is_same
from lsndp.solver.repair import Repaired

_CANALS = {"Suez": (Via.SUEZ, Via.BOTH), "Panama": (Via.PANAMA, Via.BOTH)}


def changes(
    instance: Instance, old: Network, new: Network, numbers: Sequence[int] = ()
) -> list[str]:
    """A sentence for each service that is altered, opened or closed.

    ``numbers`` are those by which to call the old services, if not their places.
    """
    known = dict(zip(numbers or count(1), old.services, strict=False))
    called = list(known)
    pairs = {called[before - 1]: after for before, after in counterparts(old, new).items()}
    return _sentences(instance, known, new, pairs)


def repairs(instance: Instance, old: Network, repaired: Repaired) -> list[str]:
    """A sentence for each service that a repair has altered, closed or opened."""
    pairs = {before: after for after, before in enumerate(repaired.numbers, 1)}
    sentences = _sentences(instance, _numbered(old), repaired.network, pairs)
    for number, place in pairs.items():
        if number > len(old.services):
            now = "" if place == number else f" (now {place})"
            whole = _whole(instance, repaired.network.services[place - 1])
            sentences.append(f"Service {number}{now} is opened to make a required call: {whole}.")
    return sentences


def _numbered(network: Network) -> dict[int, Service]:
    return dict(enumerate(network.services, 1))


def _sentences(
    instance: Instance, old: dict[int, Service], new: Network, pairs: dict[int, int]
) -> list[str]:
    def counted(calls: Counter[str]) -> list[str]:
        return [_port(instance, code) + f" ({n} times)" * (n > 1) for code, n in calls.items()]

    sentences = []
    for number, before in old.items():
        if number not in pairs:
            sentences.append(f"Service {number} is closed: {_whole(instance, before)}.")
        elif not is_same(before, after := new.services[pairs[number] - 1]):
            gone, added = Counter(before.calls), Counter(after.calls)
            moves = [
                f"{verb} the call{'s' * (calls.total() > 1)} at {_and(counted(calls))}"
                for verb, calls in (("drops", gone - added), ("adds", added - gone))
                if calls
            ]
            now = "" if pairs[number] == number else f", now {pairs[number]}"
            what = "; ".join(
                [*moves, *_alterations(before, after), *retimings(instance, before, after)]
            )
            what = what or "has its vessels counted by other rules"
            name = f"{before.name}, " if before.name else ""
            sentences.append(f"Service {number} ({name}{before.vessel_class}{now}) {what}.")
    for number, service in enumerate(new.services, 1):
        if number not in pairs.values():
            sentences.append(
                f"A service is opened, as number {number}: {_whole(instance, service)}."
            )
    return sentences


def _port(instance: Instance, code: str) -> str:
    at = instance.port_index.get(code)
    return code if at is None else instance.ports[at].name


def _whole(instance: Instance, service: Service) -> str:
    name = f"{service.name}, " if service.name else ""
    vessels = f"{service.vessels or ''} {service.vessel_class}".strip()
    return f"{name}{vessels} on {', '.join(_port(instance, code) for code in service.calls)}"


def _alterations(old: Service, new: Service) -> Iterator[str]:
    kept = [[a for a in one.calls if a in other.calls] for one, other in ((old, new), (new, old))]
    if len(kept[0]) == len(kept[1]) and cycle(kept[0]) != cycle(kept[1]):
        turned = cycle(kept[0][::-1]) == cycle(kept[1])
        yield "sails the other way round" if turned else "changes the order of its calls"
    passages = {
        canal: [sum(via in vias for via in service.via or ()) for service in (old, new)]
        for canal, vias in _CANALS.items()
    }
    for canal, (before, after) in passages.items():
        if before and not after:
            yield f"no longer passes {canal}"
        elif before != after:
            yield f"passes {canal} on {after} leg{'s' * (after > 1)}, not {before}"
    alike = cycle(old.calls) == cycle(new.calls) and all(a == b for a, b in passages.values())
    if alike and not is_same(*(Service("", each.calls, via=each.via) for each in (old, new))):
        yield "takes its canals on other legs"
    if old.vessel_class != new.vessel_class:
        yield f"changes to {new.vessel_class}"
    if old.vessels and new.vessels and old.vessels != new.vessels:
        yield f"has {new.vessels} vessel{'s' * (new.vessels > 1)}, not {old.vessels}"


def _and(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
