"""The one reader of tables. It gives back text cells, with numbers in a plain spelling."""

import logging
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.diagnostics import LabelledRows, Source
from lsndp.formats.tables.frames import Frame, frame_header
from lsndp.formats.tables.grids import grids
from lsndp.formats.tables.header import Column, Header, Kind, find_header
from lsndp.formats.tables.numbers import foreign_currency, number_text, plain_spellings
from lsndp.problem import DecimalMark, InputError

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum:?", re.IGNORECASE)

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
    """

    source: Source
    columns: dict[str, list[str]]
    lines: list[int]
    other_headers: tuple[str, ...] = ()
    faults: list[tuple[int, str]] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, name: str) -> list[str]:
        """Return a column, or blanks for an optional one that the file lacks."""
        return self.columns.get(name) or [""] * len(self)

    def select(self, rows: Sequence[int]) -> "Table":
        """Return the rows at these positions."""
        columns = {name: [cells[row] for row in rows] for name, cells in self.columns.items()}
        return replace(self, columns=columns, lines=[self.lines[row] for row in rows], faults=[])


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
) -> Table:
    """Read the named columns, passing over titles, blank rows and other columns.

    With ``partial``, it is left to the caller to miss a required column of a file. Of a workbook
    that has a sheet called ``sheet``, which is in lower case, only that one is read.
    """
    source: Source
    if isinstance(given, Frame):
        source, header, faults = frame_header(given, columns, most_rows)
    else:
        source, faults = given, []
        header = find_header(given, grids(given, sheet), columns, partial)
    table = _body(source, header, most_rows)
    table.faults.extend(faults)
    if not (table.lines or table.faults or may_be_empty):
        raise InputError(f"{source}: has a header but no rows")
    for name, cells in table.columns.items():
        longest = max(map(len, cells), default=0)
        limits.require_at_most(source, longest, limits.CELL_CHARACTERS, "characters in a cell")
        trimmed = {cell: _INVISIBLE.sub("", cell).strip() for cell in set(cells)}
        table.columns[name] = list(map(trimmed.__getitem__, cells))
    _spell_plainly(table, [c for c in columns if c.name in table.columns], decimal)
    for column in header.to_convert:
        _convert_unit(table, column)
    return table


def _body(source: Source, header: Header, most_rows: int) -> Table:
    table, width, seen = Table(source, {}, [], header.others), header.width, 0
    # One flat list: tens of thousands of row lists would keep the garbage collector busy.
    kept: list[str] = []
    places = list(header.places.values())
    lengths: list[int] = []
    for line, row in header.grid.rows():
        seen += len(row)
        if seen > limits.CELLS or line > 2 * limits.ROWS or len(table.lines) > most_rows:
            limits.require_at_most(source, seen, limits.CELLS, "cells")
            limits.require_at_most(source, line, 2 * limits.ROWS, "lines")
            break
        first = next(filter(None, map(str.strip, row)), None)
        if line <= header.line or first is None:
            continue
        cells = [row[at] if at < len(row) else "" for at in places]
        if _TOTAL.fullmatch(first) and not {first, ""}.isdisjoint(map(str.strip, cells[:2])):
            table.faults.append((line, f"{first!r} is a row of totals: remove it"))
        elif header.grid.delimited and len(row) > width and "".join(row[width:]).strip():
            table.faults.append((line, f"has {len(row)} cells, but the header has {width}"))
        else:
            table.lines.append(line)
            lengths.append(len(row))
            kept += cells
    if header.grid.delimited and lengths:
        # A delimiter too many or too few moves the cells after it, even if the last is blank.
        usual = Counter(lengths).most_common(1)[0][0]
        table.faults.extend(
            (line, f"has {length} cells, but most rows have {usual}")
            for line, length in zip(table.lines, lengths, strict=True)
            if not min(usual, header.needed) <= length <= max(usual, width)
        )
    limits.require_at_most(source, len(table.lines), most_rows, "rows")
    table.columns.update({name: kept[at :: len(places)] for at, name in enumerate(header.places)})
    return table


def _spell_plainly(table: Table, columns: Sequence[Column], decimal: DecimalMark | None) -> None:
    numbers = {c.name: table.columns[c.name] for c in columns if c.kind is not Kind.TEXT}
    amounts = (column.name for column in columns if column.kind is Kind.AMOUNT)
    option = "--decimal {}" if isinstance(table.source, Path) else 'decimal="{}"'
    plain, doubts = plain_spellings(numbers, amounts, decimal, option)
    for name, cells in numbers.items():
        if sign := foreign_currency(cell for cell, text in plain[name].items() if cell != text):
            logger.warning(
                "%s: %s has %s, but is read as USD, unconverted", table.source, name, sign
            )
        if causes := doubts[name]:
            rows = zip(table.lines, cells, strict=True)
            table.faults.extend((line, causes[cell]) for line, cell in rows if cell in causes)
        table.columns[name] = list(map(plain[name].__getitem__, cells))


def _convert_unit(table: Table, column: Column) -> None:
    other, cells = column.other_unit, table.columns[column.name]
    assert other is not None
    message = "%s: a column in %s is converted to %s, at %s"
    logger.warning(message, table.source, other.unit, column.name, other.rate)
    for row, cell in enumerate(cells):
        with suppress(ValueError):  # the caller names what is no number
            cells[row] = cell if "_" in cell else number_text(float(cell) * other.factor)
