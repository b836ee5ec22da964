"""Lanes that keep a direct service, which is one that calls at both of their ports."""

from collections.abc import Iterable, Sequence

from lsndp.problem.errors import InputError
from lsndp.problem.names import SEPARATOR, port_code
from lsndp.problem.network import Network

Lane = tuple[str, str]
"""The codes of an origin and a destination."""


def lanes_of(given: Iterable[str | Sequence[str]]) -> tuple[Lane, ...]:
    """Each lane once, from pairs of codes or from texts such as ``DEBRV-DKAAR``."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"keep_direct must be a list of lanes, not {given!r}")
    return tuple(dict.fromkeys(map(_lane, given)))


def _lane(given: object) -> Lane:
    ends = list(given) if isinstance(given, Iterable) else []
    if isinstance(given, str):
        pieces = [piece for piece in SEPARATOR.split(given) if piece.strip()]
        ends = pieces if len(pieces) == 2 else given.split()
    codes = [port_code(end) if isinstance(end, str) else "" for end in ends]
    if len(codes) != 2 or not all(codes) or codes[0] == codes[1]:
        raise InputError(
            f"{given!r} is not a lane to keep direct: give the codes of two different ports "
            "together, such as 'DEBRV-DKAAR'"
        )
    return codes[0], codes[1]


def direct_in(network: Network, lanes: Sequence[Lane]) -> tuple[Lane, ...]:
    """Those of the lanes that have a direct service."""
    called = [set(map(port_code, each.calls)) for each in network.services] if lanes else []
    return tuple(lane for lane in lanes if any(ports.issuperset(lane) for ports in called))
