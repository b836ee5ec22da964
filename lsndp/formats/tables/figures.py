"""Columns of figures, from their cells to numbers in our units."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from lsndp.formats.diagnostics import Frame, note
from lsndp.formats.tables.cells import DASH, Cell, Number, hours_in, number_in, plain, text_of
from lsndp.formats.tables.schema import InputColumn, key
from lsndp.formats.tables.table import Field, Table
from lsndp.formats.tables.units import Units, own_unit, size_of, units_in
from lsndp.problem import DecimalMark, InputError

Figure = float | str | None
_MAYBE_TRIMMED = re.compile(r"[1-9]\d{0,2}[.,]\d{1,2}")


def read_figures(table: Table, beside: Sequence[Field], decimal: DecimalMark | None) -> None:
    """Fill in each column of figures. The fields ``beside`` them give each row's units."""
    fields = {each: each.column for each in table.fields if each.column and each.column.is_figure}
    numbers = {each: {cell: number_in(cell) for cell in set(each.cells)} for each in fields}
    marks = cache(lambda: {_mark(cell, n) for own in numbers.values() for cell, n in own.items()})
    for each, column in fields.items():
        reader = _Reader(table, each, column, numbers[each], decimal, marks)
        # A row's unit is for the figures whose headings leave it open, if there are any such.
        own = [
            other.cells
            for other in beside
            if each in ([f for f in fields if _is_open(f, other)] or fields)
        ]
        rows: list[Any] = list(zip(each.cells, *own, strict=True)) if own else each.cells
        values = {row: reader.figure(*(row if own else [row])) for row in dict.fromkeys(rows)}
        for at, row in enumerate(rows if reader.causes else ()):
            if cause := reader.causes.get(row if own else (row,)):
                table.problems.add(table.source, cause, each.lines[at])
        figures = list(map(values.__getitem__, rows))
        earlier = table.columns.get(column.name)
        table.columns[column.name] = list(map(_sum, earlier, figures)) if earlier else figures


def _is_open(figures: Field, units: Field) -> bool:
    assert figures.column
    unstated = set(figures.column.dimensions) - {unit.dimension for unit in figures.units}
    return any(units_in(text_of(cell), tuple(sorted(unstated)))[0] for cell in set(units.cells))


def _sum(one: Figure, other: Figure) -> Figure:
    if isinstance(one, float) and isinstance(other, float):
        return one + other
    return one if other is None or isinstance(one, str) else other


def _mark(cell: Cell, number: Number | None) -> str:
    """The decimal mark that a cell shows. Whoever writes $ first has commas between thousands."""
    if number and len(number.values) == 1:
        return next(iter(number.values))
    return "." if isinstance(cell, str) and re.search(r"\$[ (-]*\d+,\d{3}", cell) else ""


class _Reader:
    """Reads one field's cells. ``marks`` gives the decimal marks that the whole table shows."""

    def __init__(
        self,
        table: Table,
        field: Field,
        column: InputColumn,
        numbers: Mapping[Cell, Number | None],
        decimal: DecimalMark | None,
        marks: Callable[[], set[str]],
    ) -> None:
        self.table, self.field, self.column, self.numbers = table, field, column, numbers
        self.decimal, self.marks = decimal and decimal.character, marks
        self.causes: dict[tuple[Cell, ...], str] = {}
        self.factor = cache(self._factor)

    @cached_property
    def proven(self) -> set[str]:
        """The marks that this column shows. 1.86 shows none: a spreadsheet makes it of 1.860."""
        sure = (cell for cell in self.numbers if not _MAYBE_TRIMMED.fullmatch(text_of(cell)))
        return {_mark(cell, self.numbers[cell]) for cell in sure} - {""}

    def figure(self, cell: Cell, *beside: Cell) -> Figure:
        if (number := self.numbers[cell]) is None:
            return self._other(cell)
        if (factor := self.factor(number.label, *beside)) is None:
            if isinstance(value := plain(cell), float):
                cause = f"is formatted as {number.label!r}, which is not a unit of it"
                self.causes[cell, *beside] = f"{self.column.name} {cause}: change the format"
                return value
            return text_of(cell)
        value, *others = number.values.values()
        if others and abs(value - others[0]) > 0:
            value = number.values[self._decimal_mark(number, factor, cell, *beside)]
        return value * factor.numerator / factor.denominator

    def _other(self, cell: Cell) -> Figure:
        text, hours = text_of(cell), hours_in(cell)
        if hours is not None and self.column.stated in ("hours", "days"):
            return hours / 24 if self.column.stated == "days" else hours
        if self.column.dash is not None and DASH.fullmatch(text):
            text = self.column.dash
        return 0.0 if text == "0" else text or None

    def _decimal_mark(self, number: Number, factor: Fraction, *row: Cell) -> str:
        """For a number such as 1.860, which is either under 1,000 or a thousand times that."""
        own, other = sorted(number.values, key=lambda mark: abs(number.values[mark]))
        # In a much smaller unit, as hours are for days, any number can run into thousands.
        if self.column.kind != "amount" and factor >= 0.1:
            return own
        if mark := self.decimal or _mark(row[0], number) or own * (self.proven == {own}):
            return mark
        if self.marks() - {""} != {other}:
            option = 'decimal="{}"' if isinstance(self.table.source, Frame) else "--decimal {}"
            give = {each.character: option.format(each) for each in DecimalMark}
            self.causes[row] = (
                f"{self.column.name} {plain(row[0])} is ambiguous: give {give[other]} if it is "
                f"{number.values[other]:.0f}, or {give[own]} if it is {number.values[own]:g}"
            )
        return other

    def _factor(self, label: str, *beside: Cell) -> Fraction | None:
        """For a cell with this text beside its number. None if that text is no unit."""
        table, field, column = self.table, self.field, self.column
        rates = {
            key(name).upper(): rate for name, rate in table.schema.mapping.exchange_rates.items()
        }
        shown, rest = units_in(label, column.dimensions)
        if label and (rest or not shown):
            return None
        units: Units = field.units
        if any(unit.dimension == "money" for unit in shown):  # a cell's own currency holds
            units -= {own_unit("money")}
        units = units.union(shown, *(units_in(text_of(c), column.dimensions)[0] for c in beside))
        factor, (over, *_) = Fraction(1), column.unit.partition("/")
        try:
            for dimension in column.dimensions:
                size = size_of(units, dimension, rates)
                if size is None and dimension == column.stated:
                    said = ("units", field.heading, own_unit(dimension).name)
                    raise InputError(f"does not give its unit: {table.schema.remedy(said)}")
                factor *= (size or Fraction(1)) ** (1 if dimension in over else -1)
        except InputError as error:
            cells = (
                at
                for at, c in enumerate(field.cells)
                if (n := self.numbers[c]) and n.label == label
            )
            line = field.lines[next(cells)] if label else table.header_line
            cause = f"the column {field.heading!r} {error}"
            if cause.endswith("convert it") and not (label or beside):
                said = ("units", field.heading, own_unit(dimension).name)
                cause += f", or if it is in {said[2]}, {table.schema.remedy(said)}"
            table.problems.add(table.source, cause, line)
        if factor != 1 and field.heading not in table.schema.said.units:
            note(table.source, f"{field.heading!r} is converted from {unit_text(column, units)}")
        return factor


def unit_text(column: InputColumn, units: Units, *, stated_only: bool = False) -> str:
    """Such as ``thousands TEU per year``, with our own unit for each that is not among them."""
    names = {} if stated_only else {each: own_unit(each).name for each in column.dimensions}
    names |= {unit.dimension: unit.name for unit in sorted(units, key=lambda u: u.name.isupper())}
    parts = column.unit.replace("!", "").split()
    text = " ".join("per" if part == "/" else names.get(part, "") for part in parts)
    text = re.sub(r"^ones|(?<=per )\b(day|hour|week|year|tonne)s", r"\1", text)
    return " ".join(text.split()).removesuffix(" per")
