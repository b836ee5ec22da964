"""Rotations as planners type them, such as ``Shanghai - Singapore - Suez Canal - NLRTM``."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from lsndp.formats.diagnostics import suggestion
from lsndp.problem import InputError, Port, Service, Via
from lsndp.problem.names import SEPARATOR, port_code
from lsndp.problem.network import is_closed

# "Balboa (Panama)" names a country, so brackets mean a canal only after a code or a separator.
_CANAL = re.compile(
    r"(\bvia\s(?:the\s)?(?:suez|panama)(?:\scanal)?\b|\b(?:suez|panama)\scanal\b"
    r"|(?-i:(?<![a-z]\s)(?<![a-z])\((?:[Ss]uez|[Pp]anama|Suez,\sPanama)\)))",
    re.IGNORECASE,
)
_SPACED_CODE = re.compile(r"\b([A-Z]{2}) ([A-Z0-9]{3})\b", re.IGNORECASE)
_PROPER_NOUN = re.compile(r"[A-Z][a-z]{2}")
_VIA_WORDS = {"": Via.OPEN, "opensea": Via.OPEN, "none": Via.OPEN, "cape": Via.OPEN}
_MOST_WORDS_IN_A_NAME = 12
_MOST_SUGGESTIONS = 50


def service_of(
    vessel_class: str,
    calls: Sequence[str],
    vessels: int | None = None,
    via: Sequence[Via] | None = None,
    hours: Sequence[float] | None = None,
    start_hour: float | None = None,
    name: str | None = None,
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
        calls = calls[:-1]
    routes, times = None if via is None else tuple(via), None if hours is None else tuple(hours)
    return Service(vessel_class, tuple(calls), vessels, routes, times, start_hour, name)


def parse_via(text: str) -> Via:
    """The route of one leg, such as ``suez`` or ``Panama Canal``. A blank is the open sea."""
    word = _key(text).removeprefix("via").replace("canal", "")
    if "suez" in word and "panama" in word:
        return Via.BOTH
    return _VIA_WORDS.get(word) or Via(word if word in tuple(Via) else text)


class PortFinder:
    """Finds the ports that a text means. With no ports to choose from, it takes codes on trust."""

    def __init__(self, ports: Sequence[Port] | None) -> None:
        self._ports = ports
        self._codes = {port.code for port in ports or ()}
        self._meanings: dict[str, set[str]] = {}
        for port in ports or ():
            for text in (port.code, port.name, port.name + port.code, port.code + port.name):
                self._meanings.setdefault(_key(text), set()).add(port.code)
        self._meanings.pop("", None)
        texts = (text for port in ports or () for text in (port.code, port.name))
        self._compounds = {_key(text) for text in texts if SEPARATOR.search(text)}
        self._suggestions = 0

    def port(self, text: str) -> str:
        """The code of one port, given by its code, its name or both."""
        if self._ports is None:
            if _PROPER_NOUN.search(text):
                raise InputError(
                    f"{text!r} looks like the name of a port: give read_network the instance"
                )
            return port_code(text)
        if text in self._codes:
            return text
        first, *others = sorted(self._meanings.get(_key(text), ())) or [""]
        if others:
            raise InputError(f"{text!r} could be {first} or {' or '.join(others)}: give its code")
        if not first:
            raise self._unknown(text)
        return first

    def rotation(self, text: str) -> tuple[list[str], dict[int, Via]]:
        """The calls, and the canals that are named, by the position of the call before each."""
        calls: list[str] = []
        canals: dict[int, str] = {}
        for at, stretch in enumerate(_CANAL.split(text)):
            if at % 2 == 0:
                calls += self._calls(stretch)
            elif calls:
                canals[len(calls) - 1] = canals.get(len(calls) - 1, "") + stretch
            else:
                raise InputError("a rotation must begin with a port, not with a canal")
        return calls, {at: parse_via(words.replace("the", "")) for at, words in canals.items()}

    def _calls(self, text: str) -> list[str]:
        pieces = [piece.strip() for piece in SEPARATOR.split(text) if _key(piece)]
        if self._ports is None:
            for piece in filter(_PROPER_NOUN.search, pieces):
                self.port(piece)
            return [port_code(w) for p in pieces for w in _SPACED_CODE.sub(r"\1\2", p).split()]
        whole = _key(text)
        plain = len(pieces) > 1 and not any(name in whole for name in self._compounds)
        if plain and all(_key(piece) in self._meanings for piece in pieces):
            return list(map(self.port, pieces))
        return list(map(self.port, self._parted(pieces)))

    def _parted(self, pieces: list[str]) -> list[str]:
        """The one way to part the words into ports, where names hold spaces or separators."""
        words = [(at, w) for at, piece in enumerate(pieces) for w in piece.split() if _key(w)]
        keys = [_key(word) for _, word in words]
        # For each count of words that some ports take up, two ways in which they do at most.
        ways: dict[int, list[tuple[int, ...]]] = {0: [(0,)]}
        for end in range(1, len(words) + 1):
            for start in range(max(end - _MOST_WORDS_IN_A_NAME, 0), end):
                key, within = "".join(keys[start:end]), words[start][0] == words[end - 1][0]
                if start in ways and key in (self._meanings if within else self._compounds):
                    ways[end] = [*ways.get(end, ()), *((*way, end) for way in ways[start])][:2]
        if (reached := max(ways)) < len(words):
            rest = (word for at, word in words[reached:] if at == words[reached][0])
            raise self._unknown(" ".join(rest))
        if len(ways[reached]) > 1:
            raise InputError(
                "the rotation can be parted into ports in more than one way: "
                "give their codes, with a dash between them"
            )
        return [
            " ".join(w for _, w in words[start:end]) for start, end in pairwise(ways[reached][0])
        ]

    def _unknown(self, text: str) -> InputError:
        self._suggestions += 1
        known = (each for port in self._ports or () for each in (port.code, port.name))
        hint = suggestion(text, known) if self._suggestions <= _MOST_SUGGESTIONS else ""
        if re.search("suez|panama", text, re.IGNORECASE):
            hint = "; a canal is 'Suez Canal' or 'Panama Canal' in a rotation, or goes under via"
        return InputError(f"{text!r} is not a known port{hint}")


def _key(text: str) -> str:
    """Its letters and digits, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))
