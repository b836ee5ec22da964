"""The one reader of tables. It gives back text cells, with numbers in a plain spelling."""

import logging
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.diagnostics import LabelledRows, Problems, Source, TableError
from lsndp.formats.tables.body import read_body
from lsndp.formats.tables.columns import Column, Kind
from lsndp.formats.tables.frames import Frame, frame_header
from lsndp.formats.tables.grids import grids
from lsndp.formats.tables.header import Header
from lsndp.formats.tables.matrices import Matrix
from lsndp.formats.tables.numbers import (
    PLAIN_NUMBER,
    foreign_currency,
    is_dash,
    number_text,
    plain_spellings,
)
from lsndp.formats.tables.search import find_header
from lsndp.formats.tables.units import Unit
from lsndp.formats.tables.unread import Unread, unread_cells, warn_of_units_in_rows
from lsndp.problem import DecimalMark, InputError

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Table:
    """Trimmed text cells.

    Attributes
    ----------
    columns
        The cells under each canonical name. An optional column is absent if the file lacks it.
    lines
        The line of the file on which each row starts, or its position in a DataFrame, from 1.
    other_headers
        Those that name none of the columns.
    faults
        The line and cause of each ambiguous number, and of each row that had to be left out. They
        are not raised, so that the caller can report them with whatever else it finds.
    missing
        The required columns that the header lacks.
    cell_lines
        For a table that was rearranged, the line of each cell.
    unread
        The filled cells of the rows' other columns, if they were asked for.
    """

    source: Source
    columns: dict[str, list[str]]
    lines: list[int]
    other_headers: tuple[str, ...] = ()
    faults: list[tuple[int, str]] = field(default_factory=list)
    missing: frozenset[str] = frozenset()
    cell_lines: dict[str, list[int]] = field(default_factory=dict)
    unread: list[Unread] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, name: str) -> list[str]:
        """Return a column, or blanks for an optional one that the file lacks."""
        return self.columns.get(name) or [""] * len(self)

    def lines_of(self, name: str) -> list[int]:
        """Return the line of each cell of a column."""
        return self.cell_lines.get(name, self.lines)

    def select(self, rows: Sequence[int]) -> "Table":
        """Return the rows at these positions."""
        columns = {name: [cells[row] for row in rows] for name, cells in self.columns.items()}
        own = {name: [lines[row] for row in rows] for name, lines in self.cell_lines.items()}
        lines = [self.lines[row] for row in rows]
        return replace(self, columns=columns, lines=lines, faults=[], cell_lines=own)


class MissingColumnsError(TableError):
    """``table`` has the rest, with blanks for what is missing, so that its rows can be checked."""

    table: Table


def source_of(given: Path | Frame) -> Source:
    """What errors call a file or a DataFrame."""
    return LabelledRows(given.name) if isinstance(given, Frame) else given


def read_table(
    given: Path | Frame,
    columns: Sequence[Column],
    decimal: DecimalMark | None = None,
    *,
    most_rows: int = limits.ROWS,
    partial: bool = False,
    sheet: str = "",
    may_be_empty: bool = False,
    matrix: Matrix | None = None,
    keep_unread: bool = False,
) -> Table:
    """Read the named columns, passing over titles, blank rows and other columns.

    With ``partial``, it is left to the caller to miss a required column. Of a workbook that has a
    sheet called ``sheet``, which is in lower case, only that one is read. With ``matrix``, the
    table may also be a matrix or a pivot.
    """
    source: Source
    if isinstance(given, Frame):
        source, header, faults = frame_header(given, columns, most_rows, matrix)
    else:
        source, faults = given, []
        header = find_header(given, grids(given, sheet), columns, matrix)
    present = [column for column in columns if column.name in header.places]
    table = _table(source, header, present, most_rows, decimal)
    table.faults.extend(faults)
    if keep_unread:
        table.unread.extend(unread_cells(header, set(table.lines)))
    if header.missing and not partial:
        raise _lacking(table, header)
    if not (table.lines or table.faults or may_be_empty):
        raise InputError(f"{source}: has a header but no rows")
    return table


def _table(
    source: Source,
    header: Header,
    columns: Sequence[Column],
    most_rows: int,
    decimal: DecimalMark | None,
) -> Table:
    body = read_body(source, header, columns, most_rows)
    table = Table(source, {}, body.lines, header.others, body.faults, frozenset(header.missing))
    for at, column in enumerate(columns):
        cells = body.cells[at :: len(columns)]
        longest = max(map(len, cells), default=0)
        limits.require_at_most(source, longest, limits.CELL_CHARACTERS, "characters in a cell")
        if header.grid.saved:
            rows = zip(cells, body.lines, strict=True)
            table.cell_lines[column.name] = [getattr(cell, "line", 0) or n for cell, n in rows]
        trimmed = {cell: _INVISIBLE.sub("", str(cell)).strip() for cell in set(cells)}
        if column.dash is not None:
            trimmed |= {cell: column.dash for cell, text in trimmed.items() if is_dash(text)}
        table.columns[column.name] = list(map(trimmed.__getitem__, cells))
    body.marks.warn(source)
    numbers = [column for column in columns if column.kind is not Kind.TEXT]
    warn_of_units_in_rows(source, header, numbers, body.lines)
    currencies = body.marks.currencies | _spell_plainly(table, numbers, header, decimal)
    for column in numbers:
        if sign := currencies.get(column.name):
            message = "%s: %s has %s, but is read as USD, unconverted"
            logger.warning(message, source, column.name, sign)
        _convert(table, column, header.units[column.name])
    return table


def _lacking(table: Table, header: Header) -> MissingColumnsError:
    problems = Problems()
    for name, cause in header.missing.items():
        problems.add(table.source, cause, header.line)
        table.columns[name] = [""] * len(table)
    error = problems.error(MissingColumnsError)
    error.table = table
    return error


def _spell_plainly(
    table: Table, columns: Sequence[Column], header: Header, decimal: DecimalMark | None
) -> dict[str, str]:
    """Return the sign of a currency other than USD in each column that has one."""
    numbers = {column.name: table.columns[column.name] for column in columns}
    # In a much smaller unit, as hours are for days, any number can run into thousands.
    amounts = (
        column.name
        for column in columns
        if column.kind is Kind.AMOUNT or column.measure.factor(header.units[column.name]) < 0.1
    )
    option = "--decimal {}" if isinstance(table.source, Path) else 'decimal="{}"'
    plain, doubts = plain_spellings(numbers, amounts, decimal, option)
    currencies = {}
    for name, cells in numbers.items():
        if sign := foreign_currency(cell for cell, text in plain[name].items() if cell != text):
            currencies[name] = sign
        if causes := doubts[name]:
            rows = zip(table.lines_of(name), cells, strict=True)
            table.faults.extend((line, causes[cell]) for line, cell in rows if cell in causes)
        table.columns[name] = list(map(plain[name].__getitem__, cells))
    return currencies


def _convert(table: Table, column: Column, units: frozenset[Unit]) -> None:
    foreign, factor = column.measure.foreign(units), column.measure.factor(units)
    if not foreign:
        return
    names, rates = " and ".join(u.name for u in foreign), " and ".join(u.note for u in foreign)
    message = "%s: a column in %s is converted to %s, at %s"
    logger.warning(message, table.source, names, column.name, rates)
    cells = table.columns[column.name]
    for row, cell in enumerate(cells):
        # The caller names what is no number, or is too large.
        if PLAIN_NUMBER.fullmatch(cell) and abs(float(cell)) < 1e100:
            with suppress(ArithmeticError):
                cells[row] = number_text(
                    float(Decimal(cell) * factor.numerator / factor.denominator)
                )
