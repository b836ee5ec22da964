"""Rotations as planners type them, such as ``Shanghai - Singapore - Suez Canal - NLRTM``."""

import re
from collections.abc import Sequence
from itertools import pairwise

from lsndp.formats.port_names import PortNames, name_key, parse_via
from lsndp.problem import InputError, Service, Via
from lsndp.problem.names import SEPARATOR, port_code
from lsndp.problem.network import is_closed

_PASSAGE = re.compile(
    r"(?i)(\bvia\s(?:the\s)?(?:suez|panama)(?:\scanal)?\b|\b(?:suez|panama)\scanal\b"
    r"|\((?:suez|panama|suez,\spanama|cape)\)|\b(?:(?:via|round)\s)?(?:the\s)?"
    r"(?:cape\s(?:of\sgood\shope|horn)|cogh)\b|\b(?:via|round)\s(?:the\s)?cape\b(?!\stown))"
)
_SPACED_CODE = re.compile(r"\b([A-Z]{2}) ([A-Z0-9]{3})\b", re.IGNORECASE)
_PROPER_NOUN = re.compile(r"[A-Z][a-z]{2}")
_BOTH_WAYS = re.compile("<[-=]*>|[↔⇄⇆⇔]")
_BOUND = re.compile(r"(?i)[\W_]*(?<![a-z])([nsew]/?b|(north|south|east|west|in|out) ?bound)\W*$")
_MOST_WORDS_IN_A_NAME = 12


def service_of(
    vessel_class: str,
    calls: Sequence[str],
    vessels: int | None = None,
    via: Sequence[Via] | None = None,
    hours: Sequence[float] | None = None,
    start_hour: float | None = None,
    name: str | None = None,
    stays: Sequence[float] | None = None,
) -> Service:
    """Build a service whose calls may end with the return to the first, which is no call."""
    if is_closed(calls):
        if (via and len(via) == len(calls) and via[-1] is not Via.OPEN) or (
            hours and len(hours) == len(calls) and hours[-1]
        ):
            raise InputError(
                f"the rotation ends with the return to {calls[0]}, so no leg leaves its last port"
            )
        via = via[:-1] if via and len(via) == len(calls) else via
        hours = hours[:-1] if hours and len(hours) == len(calls) else hours
        if stays and len(stays) == len(calls):
            if stays[-1] not in (0, stays[0]):
                raise InputError(f"the return to {calls[0]} is the first call, and has its stay")
            stays = stays[:-1]
        calls = calls[:-1]
    routes, times = None if via is None else tuple(via), None if hours is None else tuple(hours)
    own = None if stays is None else tuple(stays)
    return Service(vessel_class, tuple(calls), vessels, routes, times, start_hour, name, own)


def may_be_way_back(out: Service, back: Service, *, has_direction: bool = False) -> bool:
    """Whether the second could go on from the first, as schedules give each way a row."""
    stems = [_BOUND.sub("", each.name or "") for each in (out, back)]
    if stems[0] == stems[1] and stems != [out.name or "", back.name or ""]:
        return True
    is_joined = (back.calls[:1], back.calls[-1:]) == (out.calls[-1:], out.calls[:1])
    return is_joined and not (back.name or back.via) and (bool(out.name) or has_direction)


def port_of(text: str, ports: PortNames | None) -> str:
    """The code of one port. With no ports to choose from, a code is taken on trust."""
    if ports is None and _PROPER_NOUN.search(text):
        raise InputError(f"{text!r} looks like the name of a port: give read_network the instance")
    return ports.known(text) if ports else port_code(text)


def parse_rotation(text: str, ports: PortNames | None) -> tuple[list[str], dict[int, Via]]:
    """The calls, and each canal or cape that is named, by the position of the call before it."""
    calls: list[str] = []
    passages: dict[int, str] = {}
    parts = [*_PASSAGE.split(text), ""]
    for stretch, passage in zip(parts[::2], parts[1::2], strict=True):
        # After a port's name, or the code of one of its ports, Panama is the country.
        last = (SEPARATOR.split(stretch)[-1].split() or [""])[-1]
        is_code = last in ports.names if ports else last.isupper()
        if passage.lower() == "(panama)" and last and (last.startswith("PA") or not is_code):
            stretch, passage = stretch + passage * (not is_code), ""
        calls += _calls(stretch, ports)
        if passage and not calls:
            raise InputError("a rotation must begin with a port, not with a canal")
        if passage:
            passages[len(calls) - 1] = passages.get(len(calls) - 1, "") + passage
    if calls[2:] and _BOTH_WAYS.search(text):
        raise InputError(
            "the rotation has arrows both ways: list every call in the order of sailing"
        )
    return calls, {at: parse_via(words) for at, words in passages.items()}


def _calls(text: str, ports: PortNames | None) -> list[str]:
    pieces = [piece.strip() for piece in SEPARATOR.split(text) if name_key(piece)]
    if ports is None:
        for piece in pieces:
            port_of(piece, None)
        return [port_code(w) for p in pieces for w in _SPACED_CODE.sub(r"\1\2", p).split()]
    is_plain = pieces[1:] and not any(name in name_key(text) for name in ports.compounds)
    return list(
        map(
            ports.known,
            pieces if is_plain and all(map(ports.is_port, pieces)) else _parted(pieces, ports),
        )
    )


def _parted(pieces: list[str], ports: PortNames) -> list[str]:
    """The one way to part the words into ports, where names hold spaces or separators."""
    words = [
        (at, word) for at, piece in enumerate(pieces) for word in piece.split() if name_key(word)
    ]
    keys = [name_key(word) for _, word in words]
    # For each count of words that some ports take up, two ways in which they do at most.
    ways: dict[int, list[tuple[int, ...]]] = {0: [(0,)]}
    for end in range(1, len(words) + 1):
        for start in range(max(end - _MOST_WORDS_IN_A_NAME, 0), end):
            # A country may follow its port after a comma.
            is_one = words[start][0] == words[end - 1][0] or not ports.is_port(words[end - 1][1])
            known = ports.meanings if is_one else ports.compounds
            if start in ways and "".join(keys[start:end]) in known:
                ways[end] = [*ways.get(end, ()), *((*way, end) for way in ways[start])][:2]
    if (reached := max(ways)) < len(words):
        piece = pieces[words[reached][0]]
        if name_key(piece) in ("suez", "panama"):
            hint = "a canal is 'Suez Canal' or 'Panama Canal' in a rotation, or goes under via"
            raise InputError(f"{piece!r} is not a known port; {hint}")
        raise InputError(ports.unknown(piece))
    if ways[reached][1:]:
        raise InputError("the rotation can be parted into ports in more than one way: give codes")
    return [" ".join(w for _, w in words[start:end]) for start, end in pairwise(ways[reached][0])]
