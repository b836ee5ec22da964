"""The port or the canal that a text means. A port goes by its code or name, and its country."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from lsndp.formats.diagnostics import suggestion
from lsndp.formats.mapping import remedy, statement
from lsndp.problem import VIAS, InputError, Via
from lsndp.problem.names import SEPARATOR, port_code

_MOST_SUGGESTIONS = 50
_MARKED = re.compile(r".*[*?~†\u0335\u0336].*|[(\[].*[)\]]")
_OPEN_SEA = ("", "no", "none", "cape", "capehorn", "cogh", "goodhope")
_COUNTRIES = {"US": "USA", "GB": "UK", "AE": "UAE", "KR": "Korea", "TR": "Turkey", "HK": "China"}


class PortNames:
    """``names`` has each port's name by its code, and ``others`` the code for any other name."""

    def __init__(self, names: Mapping[str, str], others: Mapping[str, str]) -> None:
        self.names, self._others, self._suggestions = names, others, 0
        texts = (*names, *names.values(), *others)
        self.compounds = {name_key(text) for text in texts if SEPARATOR.search(text)}

    @cached_property
    def meanings(self) -> dict[str, set[str]]:
        """The codes of the ports that each `name_key` could mean."""
        from babel import Locale

        found, countries = defaultdict(set), Locale("en").territories
        for code, name in self.names.items():
            country = countries.get(code[:2], "").partition(" SAR")[0]
            places = (code[:2], country, _COUNTRIES.get(code[:2], ""))
            for text in (code, code + name, *(name + each for each in ("", code, *places))):
                found[name_key(text)].add(code)
        said = {name_key(name): {port_code(code)} for name, code in self._others.items()}
        return {key: codes for key, codes in (found | said).items() if key}

    def is_port(self, text: str) -> bool:
        return text in self.names or name_key(text) in self.meanings

    def code(self, text: str) -> str:
        """What is a port's code always means that port. An unknown text is spelt as a code."""
        if port_code(text) in self.names:
            return port_code(text)
        if _MARKED.fullmatch(text) and text not in (*self.names.values(), *self._others):
            raise InputError(f"{text!r} is marked, as if it may not count: remove it or the mark")
        first, *others = sorted(self.meanings.get(name_key(text), [port_code(text)]))
        if others:
            raise InputError(f"{text!r} could be {first} or {' or '.join(others)}: give its code")
        return first

    def known(self, text: str) -> str:
        """The code of a port that the instance has."""
        if (code := self.code(text)) not in self.names:
            raise InputError(self.unknown(text))
        return code

    def unknown(self, text: str) -> str:
        """Say that a text is no port."""
        self._suggestions += 1
        choices = [*self.names, *self.names.values()] * (self._suggestions <= _MOST_SUGGESTIONS)
        other = (
            f": add it to the ports, or {remedy(statement('port_names', text[:80], 'ITS CODE'))}"
        )
        return f"{text!r} is not a known port{suggestion(text, choices) or other}"


def parse_via(text: str) -> Via:
    """The route of one leg, such as ``suez`` or ``Panama Canal``. A blank is the open sea."""
    word = re.sub("via|the|canal|and|round|ofgoodhope|sea", "", name_key(text))
    if "suez" in word and "panama" in word:
        return Via.BOTH
    if word not in (*VIAS, *_OPEN_SEA):
        raise InputError(f"{text!r} is not one of {', '.join(VIAS)}")
    return Via(word) if word in VIAS else Via.OPEN


def name_key(text: str) -> str:
    """Its letters and digits, without case or accents."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text.casefold()))
