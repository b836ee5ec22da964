"""The units that a text names, and the factor that turns them into a column's own."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from lsndp.formats.mapping import listed, remedy, statement
from lsndp.problem import InputError

_UNITS = tomllib.loads(Path(__file__).with_name("units.toml").read_text("utf-8"))
_WORD = re.compile(r"[^\W\d_]+|\d+|[$%°'¢£¥฿\u20a0-\u20bf]")
_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_FILLER = frozenset({"per", "in", "of", "the", "a", "an", "at", "by", "for", "each", "x", "'"})
DIMENSIONS = tuple(_UNITS)


class Unit(NamedTuple):
    """``size`` is in our unit of the dimension. It is text for a unit that has none."""

    dimension: str
    name: str
    size: Fraction | str


Units = frozenset[Unit]


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower-case words, numbers and signs, spaced: ``kUSD/TEU`` is ``k usd per teu``."""
    text = unicodedata.normalize("NFKC", text[:200].replace("º", "°").replace("T/S", "TS"))
    text = re.sub("[\u2018\u2019\u2032]", "'", text).replace("/", " per ")
    text = re.sub(r"(?<=\d)[,. ](?=000)|'s\b|\(s\)|(?<=TEU|FFE|FEU)s\b", "", text)
    return " ".join(_WORD.findall(_JOINT.sub(" ", text).casefold()))


@lru_cache(maxsize=16384)
def units_in(text: str, dimensions: tuple[str, ...]) -> tuple[Units, frozenset[str]]:
    """The units of these dimensions that a text names, and its other words."""
    spelt, found = words(text), set()
    units, pattern = _spellings(dimensions)
    for match in pattern.finditer(spelt):
        unit = units[match.lastgroup or ""]
        sign = match[0].replace(" ", "").upper()
        found.add(unit._replace(name=sign) if unit.name == "other" else unit)
    rest = frozenset(pattern.sub(" ", spelt).split())
    return frozenset(found), rest - (_FILLER - {"a"} if spelt.endswith(" a") else _FILLER)


def own_unit(dimension: str) -> Unit:
    """The one in which lsndp counts."""
    return Unit(dimension, next(iter(_UNITS[dimension])), Fraction(1))


def size_of(units: Collection[Unit], dimension: str, rates: Mapping[str, float]) -> Fraction | None:
    """That of the one unit of this dimension among them, or None if there is none."""
    own = sorted((unit for unit in units if unit.dimension == dimension), key=lambda u: u.name)
    if any(isinstance(unit.size, Fraction) for unit in own):  # as in "containers (TEU)"
        own = [unit for unit in own if unit.name not in ("containers", "miles")]
    if len({unit.size or unit.name for unit in own}) > 1:
        raise InputError(f"is said to be in both {own[0].name} and {own[-1].name}: correct one")
    if not own:
        return None
    _, name, size = own[0]
    if isinstance(size, Fraction):
        return size
    if size:
        raise InputError(f"is in {name}, which {size}: convert it")
    if name not in rates:
        line = f"{statement('exchange_rates', name, 0)[:-1]}RATE"
        raise InputError(f"is in {name}: with RATE as the USD that one buys, {remedy(line)}")
    return Fraction(str(rates[name]))


@cache
def _spellings(dimensions: tuple[str, ...]) -> tuple[dict[str, Unit], re.Pattern[str]]:
    units: dict[str, Unit] = {}
    choices = []
    for dimension in dimensions:
        for name, (size, spelling) in _UNITS[dimension].items():
            if not isinstance(size, str):
                over, under, *_ = *listed(size), 1
                size = Fraction(str(over)) / Fraction(str(under))
            units[group := f"unit{len(units)}"] = Unit(dimension, name, size)
            choices.append(f"(?P<{group}>{spelling})")
    return units, re.compile(rf"(?<!\S)(?:{'|'.join(choices) or '(?!)'})(?!\S)")
