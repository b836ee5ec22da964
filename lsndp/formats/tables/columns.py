"""A column that a reader wants, and whether a heading names it."""

import re
from dataclasses import KW_ONLY, dataclass, replace
from enum import Enum, auto
from functools import cached_property, lru_cache

from lsndp.formats.tables.units import CURRENCY_SIGNS, Measure, Unit

_KINDS = "text string number numeric count no nr integer int float decimal optional required"
UNITLESS = frozenset(f"code un locode unlocode port name id unit units {_KINDS}".split())
"""Words in a row of units that name none."""
_SIGN = re.compile(rf"[$%{CURRENCY_SIGNS}]|\('\)")


class Kind(Enum):
    """An amount is a number that can run into thousands."""

    TEXT = auto()
    NUMBER = auto()
    AMOUNT = auto()


@dataclass(frozen=True)
class Wording:
    """What people call a column, apart from its unit.

    A heading has all the words of one of ``names``, which commas separate, in any order. It may
    also have any of ``extra``. With ``bare``, the unit alone will do, as ``km`` for a distance.
    """

    names: str = ""
    extra: str = ""
    bare: bool = False

    @cached_property
    def phrases(self) -> list[frozenset[str]]:
        return [frozenset(name.split()) for name in self.names.split(",") if name]

    def fits(self, words: frozenset[str]) -> bool:
        extra = self.extra.split()
        return any(phrase <= words <= phrase.union(extra) for phrase in self.phrases)


@dataclass(frozen=True)
class Heading:
    """The cell of a header, with the cell ``above`` it and the one in a row of units ``below``.

    With ``spread``, the text above is a title or a neighbour's, and may not be meant for this cell.
    """

    text: str
    above: str = ""
    below: str = ""
    spread: bool = False

    def __str__(self) -> str:
        above = "" if self.spread else self.above
        return " ".join(f"{above} {self.text} {self.below}".split())[:200]


@dataclass(frozen=True)
class Match:
    """A heading names a column, in ``units``. If it still cannot be used, ``cause`` says why.

    It is ``exact`` if it is the column's name or an alias.
    """

    exact: bool
    units: frozenset[Unit]
    cause: str = ""


@dataclass(frozen=True, eq=False)
class Column:
    """A column to look for. Its name and aliases match in any case, spacing and punctuation.

    Attributes
    ----------
    measure
        Its units. Numbers under a heading in others are converted, or refused.
    wording
        Other headings that serve, if none is its name or an alias.
    dash
        What a cell that holds only a dash stands for. With None, it is refused.
    adds_up
        Whether a cell merged over several rows could be their total, and so is refused.
    dates
        Whether a date may stand for its text.
    """

    name: str
    kind: Kind = Kind.TEXT
    aliases: tuple[str, ...] = ()
    required: bool = True
    _: KW_ONLY
    measure: Measure = Measure()  # noqa: RUF009 (it is frozen)
    wording: Wording = Wording()
    dash: str | None = None
    adds_up: bool = False
    dates: bool = False

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The name and the aliases, by their `key`."""
        return {key(name): name for name in (*self.aliases, self.name)}

    def match(self, heading: Heading) -> Match | None:
        """None if the heading is not this column's."""
        alone = _match(self, heading.text, heading.below) if heading.text else None
        if not heading.above:
            return alone
        joined = _match(self, f"{heading.above} {heading.text}", heading.below)
        if alone is None or (alone.cause and joined and not joined.cause):
            return joined
        adds_a_unit = joined and joined.units - alone.units and not self.measure.clash(joined.units)
        if joined and adds_a_unit and not heading.spread:
            return replace(joined, exact=alone.exact)
        return alone


@lru_cache(maxsize=4096)
def key(header: str) -> str:
    """What is left of a header without its case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", header[:200]).casefold()


@lru_cache(maxsize=16384)
def _match(column: Column, text: str, below: str) -> Match | None:
    measure, alias = column.measure, column.spellings.get(key(text))
    signs = " ".join(_SIGN.findall(text[:200]))
    if signs and measure.dimensions and measure.split(signs)[1]:  # $/FFE is not FFE
        alias = None
    units, words = measure.split(f"{alias} {signs}" if alias else text)
    more, unknown = measure.split(below) if below else (units, frozenset[str]())
    units |= more
    is_stated = not (measure.stated and units.isdisjoint(measure.stated))
    if not (alias or column.wording.fits(words)):
        is_bare = column.wording.bare and words <= set(column.wording.extra.split())
        if not (is_bare and is_stated and not units.isdisjoint(measure.of[0])):
            return None
    cause = ""
    if clash := measure.clash(units):
        cause = f"names both {clash[0].name} and {clash[1].name}"
    elif refused := [unit for unit in measure.foreign(units) if unit.size is None]:
        cause = f"is in {refused[0].name}, {refused[0].note}"
    elif unknown - UNITLESS and column.kind is not Kind.TEXT:
        cause = f"is in {below!r}, which is not a unit that {column.name} can be converted from"
    elif not (alias or is_stated):
        if not column.required:  # it may well be something else
            return None
        choices = " or ".join(unit.name for unit in measure.stated[:2])
        cause = f"does not give its unit, which could be {choices}: add it, or write {column.name}"
    return Match(alias is not None, units, cause)
