"""The columns that a table has, and which of them a heading names."""

import tomllib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from lsndp.formats.diagnostics import suggestion
from lsndp.formats.mapping import FileMapping, TableMapping, listed, remedy, statement
from lsndp.formats.port_names import PortNames
from lsndp.formats.tables.units import Units, own_unit, units_in, words
from lsndp.problem import InputError

SAID, EXACT, WORDED, NO_UNIT = range(4)
"""How surely a heading names a column, from the surest."""


@dataclass(frozen=True, eq=False)
class InputColumn:
    """A column to look for. Its name and ``aliases`` match in any case, spacing and punctuation.

    Attributes
    ----------
    kind
        ``text``, ``port``, ``number``, ``amount`` (a number that can run into thousands) or
        ``cell``, which is left as it is typed.
    unit
        Its dimensions, as in ``money / cargo``. A heading must state the one marked with ``!``.
    words, extra, bare
        Another heading serves if it has a word from each group of one of the phrases in ``words``,
        or else a unit of the dimension ``bare``, and besides only units and words of ``extra``.
    dash
        What a cell that holds only a dash stands for. With None, it is refused.
    adds_up
        Whether a cell merged over several rows could be their total, and so is refused.
    carried
        Whether a blank stands for the cell above, so that a row which is left out hands it on.
    """

    name: str
    kind: str = "text"
    required: bool = False
    replaces: Sequence[str] = ()
    unit: str = ""
    aliases: Sequence[str] = ()
    words: str = ""
    extra: str = ""
    bare: str = ""
    dash: str | None = None
    adds_up: bool = False
    carried: bool = False

    @property
    def is_figure(self) -> bool:
        return self.kind in ("number", "amount")

    @cached_property
    def dimensions(self) -> tuple[str, ...]:
        return tuple(self.unit.replace("/", "").replace("!", "").split())

    @cached_property
    def stated(self) -> str:
        return self.unit.partition("!")[0].split()[-1] if "!" in self.unit else ""

    def match(self, heading: str) -> tuple[int, Units] | None:
        """How surely a heading names this column, and the units that it gives."""
        own = key(heading)
        for name in (self.name, *self.aliases):
            if key(name) == own:
                units = units_in(name, self.dimensions)[0]
                lacking = {self.stated} - {"", *(unit.dimension for unit in units)}
                return EXACT, units | set(map(own_unit, lacking))
        units, rest = units_in(heading, self.dimensions)
        named = {unit.dimension for unit in units}
        is_bare = any(unit.dimension == self.bare and unit.name != "tonnes" for unit in units)
        for phrase in [*self._phrases, []] if is_bare else self._phrases:
            if all(group & rest for group in phrase) and rest <= {*self.extra.split()}.union(
                *phrase
            ):
                return WORDED if not self.stated or self.stated in named else NO_UNIT, units
        return None

    def likeness(self, heading: str) -> float:
        """How many of its words and units a heading has. A column of years has none of days."""
        units, rest = units_in(heading, self.dimensions)
        named = (
            any(group & rest for group in phrase) / len(phrase)
            for phrase in self._phrases
            if phrase
        )
        units -= {unit for unit in units if unit.name in ("years", "months")}
        own = max(named, default=0) + len(units)
        return own + len(rest & {*self.extra.split()}) / 4 * bool(own or self.required)

    @cached_property
    def _phrases(self) -> list[list[set[str]]]:
        phrases = [" ".join(units_in(self.name, self.dimensions)[1]), *self.words.split(",")]
        return [[set(group.split("|")) for group in each.split()] for each in phrases if each]


_DECLARED = tomllib.loads(Path(__file__).with_name("columns.toml").read_text("utf-8"))
_DECLARED["partners"] = _DECLARED["network"] | _DECLARED["partners"]
del _DECLARED["partners"]["vessel_class"]
_RATE = _DECLARED["demand"]["revenue_usd_per_ffe"] | {"required": False}
_DECLARED["tender"] = _DECLARED["demand"] | {"revenue_usd_per_ffe": _RATE}
COLUMNS = {
    table: {name: InputColumn(name, **keys) for name, keys in columns.items()}
    for table, columns in _DECLARED.items()
}


class Schema:
    """A table's columns, with what the user says of them and the ports that its cells may name."""

    def __init__(self, name: str, mapping: FileMapping, ports: PortNames | None = None) -> None:
        self.name, self.mapping, self.ports = name, mapping, ports
        self.has_services = name in ("network", "partners")
        self.has_cargo = name in ("demand", "tender")
        self.columns: Mapping[str, InputColumn] = COLUMNS[name]
        self.said: TableMapping = getattr(mapping, name)
        for unknown in self.said.columns.keys() - self.columns.keys():
            raise InputError(f"{name} has no column {unknown}{suggestion(unknown, self.columns)}")
        self._said = {key(h): n for n, each in self.said.columns.items() for h in listed(each)}
        self.match = cache(self._match)
        self._ignored = set(map(key, listed(self.said.ignore))) - {""}

    def _match(self, heading: str) -> tuple[int, InputColumn, Units] | None:
        """The column that a heading names more surely than any other, how surely, and its units."""
        if name := self._said.get(key(heading)):
            column = self.columns[name]
            own = column.match(heading)
            return SAID, column, own[1] if own else units_in(heading, column.dimensions)[0]
        if not heading or key(heading) in self._ignored:
            return None
        found = [(m[0], c, m[1]) for c in self.columns.values() if (m := c.match(heading))]
        found.sort(key=lambda each: each[0])
        return found[0] if found and not (found[1:] and found[1][0] == found[0][0]) else None

    def named(self, heading: str) -> str:
        """The name of that column, or nothing."""
        return found[1].name if (found := self.match(heading)) else ""

    def missing(self, names: Collection[str]) -> list[str]:
        """The required columns that a table with these columns lacks."""
        present = {*names}.union(*(self.columns[name].replaces for name in names if name))
        return [
            name for name, each in self.columns.items() if each.required and name not in present
        ]

    def ignores(self, heading: str) -> bool:
        return "*" in listed(self.said.ignore) or key(heading) in self._ignored

    def accepts(self, *names: str) -> bool:
        """Whether the user has said that any of these is right as it stands."""
        return not set(map(key, names)).isdisjoint(map(key, listed(self.said.accept)))

    def remedy(self, *choices: tuple[Any, ...]) -> str:
        """Tell the user to say one of these of the table. Each has a key's parts and a value."""
        return remedy(*(statement(self.name, *each) for each in choices))

    def to_accept(self, name: str, when: str = "that is right") -> str:
        """Tell the user how to have something taken as it stands."""
        return f"if {when}, {self.remedy(('accept', [*listed(self.said.accept), name]))}"


def key(heading: str) -> str:
    """What is left of a heading without its case, spacing and punctuation."""
    return words(heading).replace(" ", "")
