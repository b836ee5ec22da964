"""Edits counted by making them, one at a time, until one rotation has become another."""

from functools import cache
from itertools import permutations


def _begun_lowest(calls):
    return min((calls[at:] + calls[:at] for at in range(len(calls))), default=())


def _one_edit_from(calls, ports):
    for at in range(len(calls) + 1):
        for port in ports:
            yield (*calls[:at], port, *calls[at:])
    for at, port in enumerate(calls):
        rest = calls[:at] + calls[at + 1 :]
        yield rest
        for to in range(len(rest)):
            yield (*rest[:to], port, *rest[to:])


@cache
def _between(old, new):
    """Spread out from both rotations in turn, until the two meet."""
    ports, longest = {*old, *new}, max(len(old), len(new))
    near, far, edits = {_begun_lowest(old)}, {_begun_lowest(new)}, 0
    while not near & far:
        made = {each for calls in near for each in _one_edit_from(calls, ports)}
        near, far = far, near | {_begun_lowest(each) for each in made if len(each) <= longest}
        edits += 1
    return edits


def count_edits(old, new):
    """The least over every pairing. A service with no partner is paired with no calls."""
    size = max(len(old.services), len(new.services))
    before, after = (
        [tuple(each.calls) for each in network.services] + [()] * (size - len(network.services))
        for network in (old, new)
    )
    return min(sum(map(_between, before, order)) for order in permutations(after))
