"""Rows of text cells: what every kind of file is turned into before its header is looked for."""

import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from lsndp.formats.tables.numbers import is_dash, stored_number_text
from lsndp.problem import InputError

Row = tuple[int, list[str]]
"""The line, or the row of the sheet, on which a row starts, and its cells."""
Rows = Iterator[Row]

MOST_COLUMNS = 2000
"""A header is looked for no further to the right. A pivot of three figures for 600 ports fits."""


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows.

    Attributes
    ----------
    delimiter
        Only in delimited text can a stray or missing one move cells to other columns.
    title
        The name of a sheet.
    marked
        Whether any cell may be a `Marked`.
    saved
        The grid that this one was rearranged from.
    """

    rows: Callable[[], Rows]
    delimiter: str = ""
    title: str = ""
    marked: bool = False
    saved: "Grid | None" = None


class Marked(str):
    """A cell of which more is known than its text.

    Attributes
    ----------
    line
        Its own line, where that is not its row's.
    hidden
        ``"row"`` or ``"column"``.
    label
        What its number format shows beside the number, such as a currency or a unit.
    currency
        The currency other than USD that its number format declares.
    struck
        Whether it is struck through.
    merged_from
        The line and column of the cell that it is merged with, and whose text it has.
    uncalculated
        Its address, if it is a formula whose value was never worked out.
    doubtful
        Whether it is a formula whose saved 0 may never have been worked out.
    """

    line = 0
    hidden = ""
    label = ""
    currency = ""
    struck = False
    merged_from: tuple[int, int] | None = None
    uncalculated = ""
    doubtful = False


def marked(cell: str, **marks: Any) -> Marked:
    """A copy of a cell, with more marks."""
    copy = Marked(cell)
    vars(copy).update(getattr(cell, "__dict__", {}), **marks)
    return copy


def is_merged(cell: str) -> bool:
    """Whether a cell only repeats the one that it is merged with."""
    return isinstance(cell, Marked) and cell.merged_from is not None


def is_blank(row: list[str]) -> bool:
    """Whether a row has nothing in it, or only dashes."""
    return all(map(is_dash, filter(None, map(str.strip, row))))


def cell_at(row: list[str], at: int) -> str:
    """A cell, or a blank past the end of a short row."""
    return row[at] if at < len(row) else ""


def cell_text(value: object) -> str:
    """Spell what a workbook or a Parquet file holds."""
    if isinstance(value, float | Decimal):
        return stored_number_text(float(value))
    return "" if value is None else unicodedata.normalize("NFC", str(value))


@contextmanager
def unpacking(path: Path, kind: str) -> Iterator[None]:
    """Report any failure of a library that reads this ``kind`` of file as damage to the file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the library
        raise InputError(f"{path}: is a damaged {kind}, or is none: {error}") from None
