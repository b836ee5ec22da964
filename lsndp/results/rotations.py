"""How a service's calls and canals have changed, in planners' words."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from lsndp.problem import Service, Via
from lsndp.problem.change_limits import cycle
from lsndp.problem.markup import counted

_CANALS = {"Suez": (Via.SUEZ, Via.BOTH), "Panama": (Via.PANAMA, Via.BOTH)}


def reroutings(old: Service, new: Service, port_name: Callable[[str], str]) -> Iterator[str]:
    """Phrases that can follow the service as their subject."""
    before, after = Counter(old.calls), Counter(new.calls)
    for verb, calls, others in (("drops", before - after, after), ("adds", after - before, before)):
        plain = [
            port_name(c) + f" ({n} times)" * (n > 1) for c, n in calls.items() if not others[c]
        ]
        if plain:
            count = sum(n for code, n in calls.items() if not others[code])
            yield f"{verb} the call{'s' * (count > 1)} at {listed(plain)}"
    for code, times in after.items():
        if before[code] not in (0, times):
            yield f"calls at {port_name(code)} {_times(times)}, not {_times(before[code])}"
    kept = (before & after).total()
    if _most_in_order(old.calls, new.calls) < kept:
        turned = _most_in_order(old.calls[::-1], new.calls) == kept
        yield "sails the other way round" if turned else "changes the order of its calls"
    yield from _canals(old, new)


def legs_of(service: Service) -> list[tuple[str, str]]:
    """The two ports of each leg."""
    return list(zip(service.calls, service.calls[1:] + service.calls[:1], strict=True))


def count_unlike(
    old: Service, new: Service, before: Sequence[object], after: Sequence[object]
) -> int:
    """How many of the legs that both services sail have another value, given one for each leg."""
    first, second = legs_of(old), legs_of(new)
    alike = Counter(zip(first, before, strict=True)) & Counter(zip(second, after, strict=True))
    return (Counter(first) & Counter(second)).total() - alike.total()


def listed(words: Sequence[str]) -> str:
    """Such as ``A, B and C``."""
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")


def _most_in_order(old: tuple[str, ...], new: tuple[str, ...]) -> int:
    """The length of the longest common subsequence of two cycles."""
    most = 0
    for by in range(len(old)):
        lengths = [0] * (len(new) + 1)
        for call in old[by:] + old[:by]:
            above, lengths = lengths, [0]
            for at, other in enumerate(new):
                lengths.append(above[at] + 1 if call == other else max(above[at + 1], lengths[at]))
        most = max(most, lengths[-1])
    return most


def _canals(old: Service, new: Service) -> Iterator[str]:
    for canal, vias in _CANALS.items():
        before, after = (
            [via in vias for via in each.via or [Via.OPEN] * len(each.calls)] for each in (old, new)
        )
        if any(before) and not any(after):
            yield f"no longer passes {canal}"
        elif sum(before) != sum(after):
            yield f"passes {canal} on {counted(sum(after), 'leg')}, not {sum(before)}"
        elif count_unlike(old, new, before, after) or (
            cycle(old.calls) == cycle(new.calls) and _marked(old, before) != _marked(new, after)
        ):
            yield f"passes {canal} on other legs"


def _marked(service: Service, marks: Sequence[bool]) -> tuple[str, ...]:
    return cycle(f"{call} {mark}" for call, mark in zip(service.calls, marks, strict=True))
