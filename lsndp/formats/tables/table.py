"""A table as it was read: the file's columns, what each was taken for, and the values."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lsndp.formats import limits
from lsndp.formats.diagnostics import Finding, Problems, TableSource, doubt, place
from lsndp.formats.tables.cells import DASH, Cell, is_number, text_of
from lsndp.formats.tables.schema import InputColumn, Schema
from lsndp.formats.tables.units import Units, units_in
from lsndp.problem import InputError
from lsndp.problem.arrays import Floats


@dataclass(eq=False)
class Field:
    """A column of the file. It is read as ``column`` in ``units``, or else ``use`` says what of.

    The mapping has ``told`` some of the units, and the heading gives the rest.
    """

    heading: str
    cells: list[Cell]
    lines: list[int]
    column: InputColumn | None = None
    units: Units = frozenset()
    told: Units = frozenset()
    use: str = ""


@dataclass
class Table:
    """The rows that count, and what is wrong with them so far.

    Attributes
    ----------
    columns
        The values under each of our names. A figure is a float in our unit, None for a blank, or
        the text that is no number.
    lines
        The line of the file on which each row starts, or its position in a DataFrame, from 1.
    titles
        The line and text of what stands outside the table.
    missing
        The required columns that the header lacks. They are not among the ``problems`` yet.
    """

    source: TableSource
    schema: Schema
    sheets: list[str] = field(default_factory=list)
    header_line: int = 0
    titles: list[tuple[int, str]] = field(default_factory=list)
    fields: list[Field] = field(default_factory=list)
    columns: dict[str, list[Any]] = field(default_factory=dict)
    lines: list[int] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    problems: Problems = field(default_factory=Problems)

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, name: str) -> list[Any]:
        """A column, or blanks for one that the file lacks."""
        return self.columns.get(name) or [""] * len(self)

    def field_of(self, name: str) -> Field | None:
        return next(
            (each for each in self.fields if each.column and each.column.name == name), None
        )

    def heading(self, name: str) -> str:
        return found.heading if (found := self.field_of(name)) else ""

    def lines_of(self, name: str) -> list[int]:
        """The line of each cell of a column, which in a matrix need not be its row's."""
        return found.lines if (found := self.field_of(name)) else self.lines

    def keep(self, rows: Sequence[int]) -> None:
        """Leave only the rows at these positions, in this order."""

        def kept(values: list[Any]) -> list[Any]:
            return list(map(values.__getitem__, rows))

        old, self.lines = self.lines, kept(self.lines)
        self.columns = {name: kept(values) for name, values in self.columns.items()}
        for each in self.fields:
            each.cells = kept(each.cells)
            each.lines = self.lines if each.lines is old else kept(each.lines)

    def refuse(self, cause: str, row: int | None = None, name: str = "") -> None:
        """Record a problem with a row, by its position, or else with the header."""
        line = self.header_line if row is None else self.lines_of(name)[row]
        self.problems.add(self.source, cause, line)

    def doubt(self, rows: Iterable[tuple[int, str]]) -> None:
        """Report rows, by their positions, that are possible but unlikely."""
        doubt(Finding(self.source, self.lines[row], cause) for row, cause in rows)

    def lacking(self, name: str) -> str:
        """Say that a column is missing, and which heading may have been meant for it."""
        column = self.schema.columns[name]
        fits = {f.heading: self._fit(f, column) for f in self.fields if f.heading and not f.column}
        near = sorted(filter(fits.get, fits), key=fits.__getitem__, reverse=True)[:3]
        remedy = self.schema.remedy(*(("columns", name, each) for each in near or ["ITS HEADING"]))
        return f"the header lacks the column {name}: if it has another heading, {remedy}"

    def readings(self, unread: Field) -> list[tuple[str, str, str | list[str]]]:
        """What could be said to have a field read: as a column that is absent, or added to one."""
        choices: list[tuple[float, str, str | list[str]]] = []
        for name, column in self.schema.columns.items():
            own = [each for each in self.fields if each.column is column]
            shown = {unit.dimension for unit in units_in(unread.heading, column.dimensions)[0]}
            if (
                not own
                and name not in self.columns
                and (name in self.missing or not column.required)
            ):
                choices.append((self._fit(unread, column), name, unread.heading))
            elif own and shown and shown == {unit.dimension for unit in own[0].units}:
                headings = [each.heading for each in (*own, unread)]
                choices.append((self._fit(unread, column), name, headings))
        best = sorted(choices, key=lambda each: -each[0])[: 2 * bool(unread.heading)]
        return [("columns", name, headings) for fit, name, headings in best if fit]

    def _fit(self, unread: Field, column: InputColumn) -> float:
        """How likely a field is to be this column, by its first cell and its heading. 0 is not."""
        first, ports = text_of(next(filter(None, unread.cells), 0.0)), self.schema.ports
        is_port = ports and ports.is_port(first)
        if (column.kind == "port" and not is_port) or (column.is_figure and not is_number(first)):
            return 0
        is_needed = column.name in self.missing and not (column.kind == "text" and is_number(first))
        return column.likeness(unread.heading) + is_needed

    def unclear_date(self, cell: Cell) -> InputError:
        """Ask whether the day or the month comes first."""
        remedy = self.schema.remedy(("dates", "day first"), ("dates", "month first"))
        return InputError(f"{text_of(cell)!r} could have its day or its month first: {remedy}")

    def all_problems(self) -> Problems:
        """With the missing columns."""
        for name in self.missing:
            self.refuse(self.lacking(name))
        return self.problems

    def converted(self, name: str, convert: Callable[[Any], Any], refused: Any = None) -> list[Any]:
        """Convert each distinct value once. One that raises `InputError` gives ``refused``."""
        values, causes = dict.fromkeys(self[name], refused), {}
        for value in values if name not in self.missing else ():
            try:
                values[value] = convert(value)
            except InputError as error:
                causes[value] = f"{name} {error}"
        for row, value in enumerate(self[name] if causes else ()):
            if value in causes:
                self.refuse(causes[value], row, name)
        return list(map(values.__getitem__, self[name]))

    def numbers(self, name: str, *, blank: float | None = None, signed: bool = False) -> Floats:
        """A column of figures, with NaN for each that is refused, as a blank is by default."""

        def number(value: float | str | None) -> float:
            if value in (None, ""):
                if blank is None:
                    raise InputError("is blank")
                return blank
            if not isinstance(value, float) or not math.isfinite(value):
                raise InputError(f"{text_of(value)!r} is not a plain number{_advice(str(value))}")
            if abs(value) > limits.NUMBER:
                raise InputError(f"{text_of(value)} is too large")
            if value < 0 and not signed:
                raise InputError(f"must not be negative, but is {text_of(value)}")
            return value

        return np.array(self.converted(name, number, np.nan), dtype=float)

    def counts(self, name: str, *, blank: float | None = None, most: float = np.inf) -> Floats:
        """The same for whole numbers."""
        values = self.numbers(name, blank=blank)
        wanted = "a whole number" + f" from 0 to {most}" * (most < np.inf)
        for row in np.flatnonzero(bad := (values % 1 > 0) | (values > most)).tolist():
            self.refuse(f"{name} must be {wanted}, but is {text_of(values[row].item())}", row, name)
        return np.where(bad, np.nan, values)

    def optional(self, name: str) -> list[float | None]:
        """Figures with None for each that is blank or refused."""
        return [None if math.isnan(n) else n for n in self.numbers(name, blank=np.nan).tolist()]

    def repeats(self, keys: Sequence[Hashable]) -> list[tuple[int, str]]:
        """Each row whose key is that of an earlier row, with the place of that one."""
        if len(set(keys)) == len(keys):
            return []
        first: dict[Hashable, int] = {}
        again = [row for row, key in enumerate(keys) if first.setdefault(key, row) != row]
        return [(row, place(self.source, self.lines[first[keys[row]]])) for row in again]

    def keys(self, name: str, kind: str) -> list[str]:
        """A column in which each row has a text of its own."""
        for row, earlier in self.repeats(self[name]):
            if self[name][row]:
                self.refuse(f"{kind} {self[name][row]} is already on {earlier}", row, name)
        return self.converted(name, filled, "")


def filled(text: str) -> str:
    """Refuse a blank."""
    if text == "":
        raise InputError("is blank")
    return text


def _advice(text: str) -> str:
    if DASH.fullmatch(text):
        return ": a dash could mean 0 or that there is none, so write which"
    if text.startswith(("#", "=", "Err:")):
        return ": it is a formula, or the error that one gave"
    return ": write it like 1234.5" if any(map(str.isdigit, text)) else ""
