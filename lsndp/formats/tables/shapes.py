"""Tables kept in another shape, rearranged into a row for each record.

A table may be melted (a row for each cell, under ``variable`` and ``value``), transposed, or a
matrix or pivot, with one key down the side and another across the top.
"""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain, zip_longest

from lsndp.formats import limits
from lsndp.formats.diagnostics import Source, located
from lsndp.formats.tables.columns import Column, Kind, key
from lsndp.formats.tables.matrices import Entry, Matrix, column_named, matrix_entries
from lsndp.formats.tables.numbers import is_dash, rough_value
from lsndp.formats.tables.rows import MOST_COLUMNS, Grid, Row, Rows, cell_at, marked
from lsndp.problem import InputError

UNNAMED = re.compile(r"|Unnamed: \d+|index|level_\d|__index_level_\d__|None")
"""What pandas calls an index or a column that has no name."""
_VARIABLE = re.compile(r"variable\d?|attribute|measure|metric|field|parameter|level[12]")
_VALUE = re.compile(r"values?|0")

Shape = tuple[list[str], list[Row]]
"""A header, and the rows under it."""

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Wanted:
    source: Source
    columns: Sequence[Column]
    matrix: Matrix | None


def rearranged(
    source: Source,
    starts: Sequence[tuple[Grid, list[Row]]],
    columns: Sequence[Column],
    matrix: Matrix | None,
) -> tuple[list[str], Grid] | None:
    """The header and the rows of a table in one of these shapes, from each grid's first rows."""
    wanted = _Wanted(source, columns, matrix)
    for grid, early in starts:
        if shape := _melted(wanted, grid, early) or _transposed(wanted, grid, early):
            return shape[0], _grid(shape[1], grid)
    if matrix is None:
        return None
    # The figures of a pivot may each have a sheet.
    found = [
        (grid, entries)
        for grid, early in starts
        if (entries := matrix_entries(early, _all_rows(source, grid), grid.title, columns, matrix))
    ]
    if not found:
        return None
    found = found[:1] if found[0][0].delimiter else found
    entries = chain.from_iterable(entries for _, entries in found)
    names, rows = _pairs(wanted, _gathered(source, entries, in_turn=False))
    return names, _grid(rows, found[0][0])


def _grid(rows: list[Row], saved: Grid) -> Grid:
    return Grid(lambda: iter(rows), marked=True, saved=saved)


def _all_rows(source: Source, grid: Grid) -> Rows:
    seen = 0
    for line, row in grid.rows():
        seen += len(row) or 1
        limits.require_at_most(source, seen, limits.REARRANGED_CELLS, "cells to rearrange")
        yield line, row


def _transposed(wanted: _Wanted, grid: Grid, early: list[Row]) -> Shape | None:
    """The headers run down the first column that has any text."""
    at = min((n for _, row in early for n, cell in enumerate(row) if cell.strip()), default=0)
    filled = (row for _, row in early if "".join(row[at + 1 :]).strip())
    named = [column_named(row[at], wanted.columns) for row in filled]
    required = [column for column in wanted.columns if column.required]
    lacking = [column for column in required if named.count(column) != 1]
    if len(required) - len(lacking) < max(4, len(required) - 3):
        return None
    rows = [(line, row[at:MOST_COLUMNS]) for line, row in _all_rows(wanted.source, grid)]
    rows = [
        (line, row)
        for line, row in rows
        if "".join(row[1:]).strip() or column_named(cell_at(row, 0), wanted.columns)
    ]
    if not rows:
        return None
    limits.require_at_most(wanted.source, len(rows), MOST_COLUMNS, "columns")
    names = [row[0] for _, row in rows]
    if lacking and lacking[0].kind is Kind.TEXT and UNNAMED.fullmatch(names[0].strip()):
        names[0] = lacking[0].name
    cells = ([marked(cell, line=line) for cell in row[1:]] for line, row in rows)
    return names, [(max(rows[0][0], 1), list(each)) for each in zip_longest(*cells, fillvalue="")]


def _melted(wanted: _Wanted, grid: Grid, early: list[Row]) -> Shape | None:
    for position, (_, names) in enumerate(early):
        below = early[position + 1][1] if position + 1 < len(early) else []
        variable, value = _variable_and_value(names, below, wanted.columns)
        if variable is not None or value is not None:
            rows = list(_all_rows(wanted.source, grid))[position + 1 :]
            rows = [(line, row) for line, row in rows if "".join(row).strip()]
            for line, row in rows if grid.delimiter else ():
                if "".join(row[len(names) :]).strip():
                    cause = f"has {len(row)} cells, but the header has {len(names)}"
                    raise InputError(f"{located(wanted.source, line)}: {cause}")
            return _unmelted(wanted, [name.strip() for name in names], rows, variable, value)
    return None


def _variable_and_value(
    names: list[str], below: list[str], columns: Sequence[Column]
) -> tuple[int | None, int | None]:
    """Where a header has the two columns that melting makes. One may have been renamed as ours."""
    keys = list(map(key, names))
    named = {at: column for at, name in enumerate(names) if (column := column_named(name, columns))}
    variable = next((at for at, each in enumerate(keys) if _VARIABLE.fullmatch(each)), None)
    value = next((at for at, each in enumerate(keys) if at and _VALUE.fullmatch(each)), None)
    has_figure = any(column.kind is not Kind.TEXT for column in named.values())
    if (variable is not None and (value or has_figure)) or (value and len(named) > 1):
        return variable, value
    # Under any other names they still come last.
    last = len(names) - 1
    if named and max(named) < last - 1 and all(cell_at(below, at).strip() for at in named):
        first, second = (column_named(cell_at(below, at), columns) for at in (last - 1, last))
        return (last - 1, last) if first and not second else (None, None)
    return None, None


def _unmelted(
    wanted: _Wanted, names: list[str], rows: list[Row], variable: int | None, value: int | None
) -> Shape | None:
    def holds_text(at: int) -> bool:
        return any(rough_value(cell_at(row, at) or "0") is None for _, row in rows[:20])

    variables = set() if variable is None else {cell_at(row, variable) for _, row in rows}
    limits.require_at_most(wanted.source, len(variables), MOST_COLUMNS, "variables")
    has_columns = value is not None and any(column_named(v, wanted.columns) for v in variables)
    present = {column_named(name, wanted.columns) for name in names}
    present |= {column_named(each, wanted.columns) for each in variables if has_columns}
    keys = [c for c in wanted.columns if c.required and c.kind is Kind.TEXT and c not in present]
    spare = [at for at, name in enumerate(names) if UNNAMED.fullmatch(name) and holds_text(at)]
    spare = [at for at in spare if at != variable]
    if variable is not None and not has_columns:
        spare.append(variable)
    for at, column in zip(spare, keys, strict=False):
        names[at] = column.name
    if has_columns:
        assert variable is not None and value is not None
        ids = [at for at, name in enumerate(names) if column_named(name, wanted.columns)]
        entries = (
            Entry(
                line,
                tuple((names[at], cell_at(row, at)) for at in ids),
                cell_at(row, variable).strip(),
                cell_at(row, value),
            )
            for line, row in rows
        )
        return _gathered(wanted.source, entries, in_turn=True)
    found = {c.name for name in names if (c := column_named(name, wanted.columns))}
    if not (wanted.matrix and {wanted.matrix.down, wanted.matrix.across} <= found):
        return None
    if value is not None and wanted.matrix.figure not in found:
        names[value] = wanted.matrix.figure if wanted.matrix.is_distance else ""
    return _pairs(wanted, (names, rows))


def _gathered(source: Source, entries: Iterable[Entry], in_turn: bool) -> Shape:
    """A row for each set of keys. With ``in_turn``, keys may repeat if all their figures do."""
    keys: dict[str, str] = {}
    variables: dict[str, None] = {}
    records: dict[tuple[object, int], tuple[Entry, dict[str, str]]] = {}
    turns: Counter[tuple[object, str]] = Counter()
    folded = cache(lambda each: (each[0], each[1].strip().casefold()))
    for entry in entries:
        identity = tuple(map(folded, entry.keys))
        turn = turns[identity, entry.variable]
        turns[identity, entry.variable] += 1
        if turn and not in_turn:
            raise _repeated(source, entry, "keep one")
        keys.update(entry.keys)
        variables[entry.variable] = None
        first, cells = records.setdefault((identity, turn), (entry, {}))
        is_apart = entry.line != first.line
        cells[entry.variable] = marked(entry.cell, line=entry.line) if is_apart else entry.cell
    size = len(records) * (len(keys) + len(variables))
    limits.require_at_most(source, size, limits.CELLS, "cells")
    rows = []
    for (which, turn), (first, cells) in records.items():
        if turn and cells.keys() != records[which, 0][1].keys():
            raise _repeated(source, first, "the other figures cannot be paired with it")
        ids = dict(first.keys)
        row = [ids.get(name, "") for name in keys] + [cells.get(name, "") for name in variables]
        rows.append((first.line, row))
    return [*keys, *variables], rows


def _repeated(source: Source, entry: Entry, remedy: str) -> InputError:
    which = ", ".join(cell.strip() for _, cell in entry.keys)
    what = entry.variable or "figure"
    return InputError(f"{located(source, entry.line)}: has a second {what} for {which}; {remedy}")


def _pairs(wanted: _Wanted, shape: Shape) -> Shape:
    """Leave out what only fills up a matrix: its diagonal, its blanks, and a triangle of zeros."""
    source, matrix, (names, rows) = wanted.source, wanted.matrix, shape
    assert matrix is not None
    at = {c.name: n for n, name in enumerate(names) if (c := column_named(name, wanted.columns))}
    figures = [c.name for c in wanted.columns if c.required and c.kind is not Kind.TEXT]
    if not set(figures) <= at.keys():
        raise InputError(
            f"{source}: is a matrix of {matrix.down} by {matrix.across}, but does not give "
            f"{' or '.join(name for name in figures if name not in at)}. Name each figure above "
            f"its matrix, or write a row for each pair, with the columns {matrix.down}, "
            f"{matrix.across}, {' and '.join(figures)}"
        )

    def ends(row: list[str]) -> tuple[str, str]:
        return key(cell_at(row, at[matrix.down])), key(cell_at(row, at[matrix.across]))

    def figure(row: list[str], name: str = matrix.figure) -> str:
        cell = cell_at(row, at[name]).strip()
        return "" if is_dash(cell) else cell

    rows = [(line, row) for line, row in rows if figure(row)]
    if not matrix.is_distance:
        return names, [
            (line, row)
            for line, row in rows
            if rough_value(figure(row)) != 0
            or (len(set(ends(row))) > 1 and all(rough_value(figure(row, n)) for n in figures[1:]))
        ]
    pairs = [ends(row) for _, row in rows]
    diagonal = [(n, figure(row)) for (n, row), (a, b) in zip(rows, pairs, strict=True) if a == b]
    if len({rough_value(cell) or 0 for _, cell in diagonal}) > 1:
        line, cell = next(each for each in diagonal if rough_value(each[1]))
        cause = f"has {cell} on the matrix's diagonal, so its cells may be under the wrong columns"
        raise InputError(f"{located(source, line)}: {cause}")
    apart = [(row, pair) for row, pair in zip(rows, pairs, strict=True) if pair[0] != pair[1]]
    zeros = {pair for (_, row), pair in apart if rough_value(figure(row)) == 0}
    if zeros and zeros != {pair[::-1] for _, pair in apart if pair not in zeros}:
        zeros.clear()  # they are not one whole triangle
    rows = [row for row, pair in apart if pair not in zeros]
    return _with_blank_keys(wanted, names, at), rows


def _with_blank_keys(wanted: _Wanted, names: list[str], present: Iterable[str]) -> list[str]:
    """The header, with any required text that a matrix has no place for. Its cells are blank."""
    assert wanted.matrix is not None
    absent = [c.name for c in wanted.columns if c.required and c.name not in present]
    if absent:
        logger.warning("%s: %s", wanted.source, wanted.matrix.warning)
    return [*names, *absent]
