"""Finding a table in a file: its sheet or delimiter, its header's rows, and its shape."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from lsndp.formats.diagnostics import Source
from lsndp.formats.tables.columns import UNITLESS, Column, Heading, Kind, key
from lsndp.formats.tables.header import Header, match_header, matches
from lsndp.formats.tables.marks import uncalculated
from lsndp.formats.tables.matrices import Matrix
from lsndp.formats.tables.numbers import is_dash, rough_value
from lsndp.formats.tables.rows import MOST_COLUMNS, Grid, Marked, Row, cell_at, is_merged
from lsndp.formats.tables.shapes import UNNAMED, rearranged
from lsndp.formats.tables.units import words
from lsndp.problem import InputError

_WITHIN_ROWS = 20
_WORDED_WITHIN_COLUMNS = 100
_LETTERS = re.compile(r"[A-Za-z]{2}")
_THOUSANDS = re.compile(r"0{3}|1[,. ]?0{3}")


@dataclass(frozen=True)
class _Candidate:
    """The row at ``at`` among a grid's ``early`` rows, which names ``score`` of the columns.

    ``usable`` of its cells name one without leaving a doubt.
    """

    grid: Grid
    early: list[Row]
    at: int
    score: int
    usable: int
    is_whole: bool


def find_header(
    path: Path, grids: Sequence[Grid], columns: Sequence[Column], matrix: Matrix | None = None
) -> Header:
    """The early row that names the most columns. It may lack required ones.

    A row that has every required column by its name or an alias is taken before any other is
    weighed, so that looser readings cannot change what such a file means.
    """
    starts, failure = [], None
    for grid in grids:
        early: list[Row] = []
        try:
            rows = islice(grid.rows(), _WITHIN_ROWS + 2)
            early.extend((line, row[:MOST_COLUMNS]) for line, row in rows)
        except InputError as error:
            failure = failure or error
        starts.append((grid, early))
    best = _best(path, starts, columns, worded=False)
    if not (best and best.is_whole):
        worded = _best(path, starts, columns, worded=True)
        best = worded if worded and worded.score > 1 else best
    if not (best and best.is_whole) and (header := reshaped(path, starts, columns, matrix)):
        return header
    if not (best and best.is_whole) and (formula := _first_uncalculated(starts, best)):
        raise InputError(f"{path}: {uncalculated(formula)}")
    if best is None:
        required = ", ".join(column.name for column in columns if column.required)
        cause = f"has no header row; it needs the columns {required}"
        cause += f", in one of its first {_WITHIN_ROWS} rows"
        if matrix:
            cause += f". A matrix needs each {matrix.down} down its left side"
            cause += f" and each {matrix.across} across its top"
        raise failure or InputError(f"{path}: {cause}")
    headings, last = _headings(best.early, best.at, columns)
    below = [row for _, row in best.early[last + 1 :]]
    headings = with_index_named(headings, below, columns)
    above = best.early[: best.at]
    return match_header(path, best.grid, best.early[last][0], headings, columns, above)


def reshaped(
    source: Source,
    starts: Sequence[tuple[Grid, list[Row]]],
    columns: Sequence[Column],
    matrix: Matrix | None,
) -> Header | None:
    """The header of a table kept in another shape. ``starts`` has each grid's first rows."""
    if found := rearranged(source, starts, columns, matrix):
        names, grid = found
        return match_header(source, grid, 0, [Heading(name.strip()) for name in names], columns)
    return None


def with_index_named(
    headings: list[Heading], below: Sequence[list[str]], columns: Sequence[Column]
) -> list[Heading]:
    """An index that pandas saved with no name serves as a table's only key, if it holds text."""
    keys = [column for column in columns if column.required and column.kind is Kind.TEXT]
    if len(keys) != 1 or matches(headings, columns)[keys[0]]:
        return headings
    for at, heading in enumerate(headings):
        if not UNNAMED.fullmatch(heading.text):
            break
        cells = [cell for row in below if (cell := cell_at(row, at).strip())]
        if cells and all(rough_value(cell) is None for cell in cells):
            return [*headings[:at], Heading(keys[0].name), *headings[at + 1 :]]
    return headings


def _best(
    path: Path, starts: Sequence[tuple[Grid, list[Row]]], columns: Sequence[Column], worded: bool
) -> _Candidate | None:
    required = {column for column in columns if column.required}
    best: list[_Candidate] = []
    for grid, early in starts:
        scored, narrow = [], [(line, row[:_WORDED_WITHIN_COLUMNS]) for line, row in early]
        for at, (_, row) in enumerate(early[:_WITHIN_ROWS]):
            if worded and not _may_be_worded(row):
                continue
            if worded:
                found = matches(_headings(narrow, at, columns)[0], columns)
                named = {column for column in columns if found[column]}
                usable = len({n for own in found.values() for n, m in own.items() if not m.cause})
            else:
                keys = {key(cell) for cell in row if not is_merged(cell)}
                named = {column for column in columns if not keys.isdisjoint(column.spellings)}
                usable = len(named)
            scored.append(_Candidate(grid, early, at, len(named), usable, required <= named))
        best += sorted(scored, key=lambda each: (-each.score, -each.usable))[:1]
    best.sort(key=lambda each: (-each.score, -each.usable))
    if best[1:] and best[1].score >= len(required) > 1 and not best[1].grid.delimiter:
        raise InputError(
            f"{path}: more than one sheet holds this table; keep one, or hide the rest"
        )
    return best[0] if best and best[0].score else None


def _may_be_worded(row: list[str]) -> bool:
    """A header in words has two cells with letters. Weighing the words of every row is slow."""
    texts = (cell for cell in row[:_WORDED_WITHIN_COLUMNS] if _LETTERS.search(cell[:200]))
    return len(list(islice(texts, 2))) == 2


def _headings(early: list[Row], at: int, columns: Sequence[Column]) -> tuple[list[Heading], int]:
    """The headings if the header is the row at ``at``, and where the header's last row is."""
    line, row = early[at]
    upper = early[at - 1][1] if at else []
    own = [place for place, cell in enumerate(upper) if cell.strip() and not is_merged(cell)]
    first = next((place for place, cell in enumerate(row) if cell.strip()), None)
    if first is None:
        return [], at
    is_title = len(own) == 1 and own[0] <= first and not is_merged(row[first])
    if any(rough_value(cell) is not None for cell in upper if not _THOUSANDS.fullmatch(cell)):
        upper = [cell if rough_value(cell) is None else "" for cell in upper]
    headings, spread = [], ""
    for place in range(max(len(row), len(upper))):
        cell, over = cell_at(row, place), cell_at(upper, place)
        if isinstance(cell, Marked) and cell.merged_from:
            top, left = cell.merged_from
            headings.append(Heading(cell.strip() if top < line and left == place else ""))
        elif not cell.strip():
            headings.append(Heading("", "" if is_merged(over) or is_title else over.strip()))
        elif over.strip():
            headings.append(Heading(cell.strip(), over.strip(), spread=is_title))
        else:
            headings.append(Heading(cell.strip(), spread, spread=True))
        spread = over.strip() or spread
    with suppress(IndexError):
        lower = ["" if _is_merged_down(cell, line) else cell.strip() for cell in early[at + 1][1]]
        if _is_row_of_units(lower, headings, columns):
            units = ["" if is_dash(cell) else cell for cell in lower]
            return [replace(h, below=cell_at(units, n)) for n, h in enumerate(headings)], at + 1
    return headings, at


def _is_merged_down(cell: str, line: int) -> bool:
    return isinstance(cell, Marked) and cell.merged_from is not None and cell.merged_from[0] <= line


def _is_row_of_units(row: list[str], headings: list[Heading], columns: Sequence[Column]) -> bool:
    """It has no key where the text belongs, and text where the numbers belong."""
    has_unit = False
    for column, places in matches(headings, columns).items():
        for cell in (cell_at(row, at) for at in places):
            if column.kind is Kind.TEXT:
                if column.required and set(words(cell).split()) - {"per"} - UNITLESS:
                    return False
            elif cell and not is_dash(cell) and not _THOUSANDS.fullmatch(cell):
                if rough_value(cell) is not None or cell == "=":
                    return False
                units, rest = column.measure.split(cell)
                has_unit = has_unit or bool(units or rest & UNITLESS or cell[0] in "([")
    return has_unit


def _first_uncalculated(
    starts: Sequence[tuple[Grid, list[Row]]], best: _Candidate | None
) -> Marked | None:
    """A formula with no value that may be what the header lacks."""
    rows = [best.early[best.at]] if best else [row for _, early in starts for row in early[:1]]
    cells = (cell for _, row in rows for cell in row)
    return next((cell for cell in cells if isinstance(cell, Marked) and cell.uncalculated), None)
