"""The units that a header names, and the factor that turns them into a column's own."""

import math
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

CURRENCY_SIGNS = "¢£¥฿\u20a0-\u20bf"
"""Those other than the dollar's, as the inside of a character class."""

_WORD = re.compile(rf"[^\W\d_]+|\d+|[$%°'{CURRENCY_SIGNS}]")
_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_FILLER = frozenset({"per", "in", "of", "the", "a", "an", "at", "by", "for", "each", "x", "'"})


@dataclass(frozen=True)
class Unit:
    """A unit, and a regular expression for the `words` that spell it.

    ``size`` is in the first unit of its dimension, and ``note`` gives that rate for a warning.
    A unit with no size is refused, and ``note`` says why. If it is ``vague``, another unit of its
    kind beside it says what is meant.
    """

    name: str
    spelling: str
    size: Fraction | int | None = 1
    note: str = ""
    vague: bool = False


Dimension = tuple[Unit, ...]
"""Units of one kind. The first is the one that numbers are wanted in."""

SCALE: Dimension = (
    Unit("ones", "ones"),
    Unit("hundreds", "(?<!per )(hundreds|100 s)", 100, "100 to 1"),
    Unit("thousands", "(?<!per )(thousands?|k|ths|tsd|1?000( s)?)", 1000, "1,000 to 1"),
    Unit("millions", "(?<!per )(millions?|m|mm|mn|mln|mio|1?000000)", 10**6, "1,000,000 to 1"),
)


@dataclass(frozen=True, eq=False)
class Measure:
    """What a column's numbers count: the units in ``of``, for each of those in ``per``.

    A header may leave a unit to be understood, except that of the dimension ``stated``.
    """

    of: tuple[Dimension, ...] = ()
    per: tuple[Dimension, ...] = ()
    stated: Dimension = ()

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        return (*self.of, *self.per)

    def split(self, text: str) -> tuple[frozenset[Unit], frozenset[str]]:
        """The units that a text names, and its other words."""
        units, pattern = self._spellings
        spelt = words(text)
        found = frozenset(units[match.lastgroup or ""] for match in pattern.finditer(spelt))
        for dimension in self.dimensions:
            if any(unit in found and not unit.vague for unit in dimension):
                found -= {unit for unit in dimension if unit.vague}
        return found, frozenset(pattern.sub(" ", spelt).split()) - _FILLER

    def factor(self, units: Collection[Unit]) -> Fraction:
        """What a number in these units is multiplied by."""

        def size(dimensions: tuple[Dimension, ...]) -> Fraction:
            sizes = (u.size or 1 for each in dimensions for u in each if u in units)
            return Fraction(math.prod(sizes))

        return size(self.of) / size(self.per)

    def clash(self, units: Collection[Unit]) -> list[Unit]:
        """Two or more of these units that are of one kind, if there are any."""
        named = ([unit for unit in each if unit in units] for each in self.dimensions)
        return next((each for each in named if len(each) > 1), [])

    def foreign(self, units: Collection[Unit]) -> list[Unit]:
        """Those of these units that are not the ones wanted."""
        return [u for each in self.dimensions for u in each if u in units and u.size != 1]

    @cached_property
    def _spellings(self) -> tuple[dict[str, Unit], re.Pattern[str]]:
        every = (unit for dimension in self.dimensions for unit in dimension)
        units = {f"unit{at}": unit for at, unit in enumerate(every)}
        either = "|".join(f"(?P<{name}>{unit.spelling})" for name, unit in units.items())
        return units, re.compile(rf"(?<!\S)(?:{either or '(?!)'})(?!\S)")


@lru_cache(maxsize=4096)
def words(text: str) -> str:
    """Lower-case words, numbers and signs, spaced: ``kUSD/TEU`` is ``k usd per teu``."""
    text = unicodedata.normalize("NFKC", text[:200].replace("º", "°"))
    text = re.sub("[\u2018\u2019\u2032]", "'", text).replace("/", " per ")
    text = re.sub(r"(?<=\d)[,. ](?=000)|'s\b|\(s\)", "", text)
    return " ".join(_WORD.findall(_JOINT.sub(" ", text).casefold()))
