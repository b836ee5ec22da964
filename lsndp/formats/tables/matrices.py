"""The entries of a matrix or a pivot, with the keys that its side and its top give each."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from lsndp.formats.tables.columns import Column, Heading, Kind, key
from lsndp.formats.tables.numbers import is_dash, rough_value
from lsndp.formats.tables.rows import Row, cell_at, is_blank

_MARGIN = re.compile(r"(?i)\s*((grand |row |column )?totals?|sum|(?-i:All))\s*")
_AGGREGATE = re.compile(r"(?i)^\s*(sum|average|mean) of ")
_NO_FIGURE = frozenset({"", "none", "inf", "=", "x", "na", "n/a", "nan", "#n/a"})
_FIGURE = "(figure)"
"""The role of a row or column of labels that say which figure an entry is."""


@dataclass(frozen=True)
class Matrix:
    """How a table may be kept as a matrix.

    Attributes
    ----------
    down, across
        The columns that its side and its top give, unless its corner says the opposite.
    figure
        The column whose blank means that a pair has no row.
    is_distance
        Whether ``figure`` is the only one, has no diagonal, and may be given in one triangle.
    warning
        Logged if a required column of text is left blank because the matrix has no place for it.
    """

    down: str
    across: str
    figure: str
    is_distance: bool = False
    warning: str = ""


class Entry(NamedTuple):
    """One cell. ``keys`` has a heading and a cell for each key, and ``variable`` is a heading."""

    line: int
    keys: tuple[tuple[str, str], ...]
    variable: str
    cell: str


@dataclass(frozen=True)
class _Frame:
    """The labels around a matrix, by role. Figures begin in row ``start``, column ``first``."""

    start: int
    first: int
    side: dict[str, int]
    top: dict[str, list[str]]
    variable: str


def column_named(text: str, columns: Sequence[Column]) -> Column | None:
    """The column that a heading names, if it names any."""
    heading = Heading(text.strip())
    found = [(match, column) for column in columns if (match := column.match(heading))]
    found.sort(key=lambda each: (not each[0].exact, bool(each[0].cause)))
    return found[0][1] if found else None


def matrix_entries(
    early: list[Row], rows: Iterable[Row], title: str, columns: Sequence[Column], matrix: Matrix
) -> Iterator[Entry] | None:
    """None unless a sheet's ``early`` rows begin a matrix. Further ones may lie under the first."""
    if _frame([row for _, row in early], title, columns, matrix) is None:
        return None
    return _entries(list(rows), title, columns, matrix)


def _entries(
    rows: list[Row], title: str, columns: Sequence[Column], matrix: Matrix
) -> Iterator[Entry]:
    at = 0
    while frame := _frame([row for _, row in rows[at : at + 22]], title, columns, matrix):
        labels = {key(cell) for cells in frame.top.values() for cell in cells} - {""}
        at += frame.start
        end = next((n for n in range(at + 1, len(rows)) if _is_top(rows[n][1], frame, labels)), 0)
        if end:
            # The titles of the next matrix have no figures.
            while end > at + 1 and not any(map(rough_value, rows[end - 1][1][frame.first :])):
                end -= 1
            if not _frame([row for _, row in rows[end : end + 22]], "", columns, matrix):
                end = 0
        yield from _block(rows[at : end or None], frame)
        if not end:
            return
        at, title = end, ""


def _is_top(row: list[str], frame: _Frame, labels: set[str]) -> bool:
    cells = [cell for cell in row[frame.first :] if cell.strip()]
    return bool(cells) and key(cells[0]) in labels and not any(map(_is_figure, cells))


def _block(rows: list[Row], frame: _Frame) -> Iterator[Entry]:
    @cache
    def top(at: int) -> dict[str, str] | None:
        return _unless_margin({role: cell_at(cells, at) for role, cells in frame.top.items()})

    for line, row in rows:
        side = _unless_margin({role: cell_at(row, at) for role, at in frame.side.items()})
        for at, cell in enumerate(row[frame.first :], frame.first):
            if side and cell.strip() and (labels := top(at)):
                keys = side | labels
                variable = keys.pop(_FIGURE, frame.variable).strip()
                yield Entry(line, tuple(sorted(keys.items())), variable, cell)


def _unless_margin(labels: dict[str, str]) -> dict[str, str] | None:
    return None if any(map(_MARGIN.fullmatch, labels.values())) else labels


def _is_figure(cell: str) -> bool:
    cell = cell.strip()
    return cell.casefold() in _NO_FIGURE or is_dash(cell) or rough_value(cell) is not None


def _is_filled_figure(cell: str) -> bool:
    return bool(cell.strip()) and _is_figure(cell)


def _frame(
    rows: list[list[str]], title: str, columns: Sequence[Column], matrix: Matrix
) -> _Frame | None:
    """The first row that has labels and then a figure begins a matrix, if labels lie above."""
    for start, row in enumerate(rows):
        # Text further on is a bad cell, which is refused later with its line.
        label = next((at for at, cell in enumerate(row) if not _is_figure(cell)), len(row))
        figure = next((n for n in range(label, len(row)) if _is_filled_figure(row[n])), 0)
        ends = [at + 1 for at in range(figure) if not _is_figure(row[at])]
        for first in dict.fromkeys(ends[-1:] + ends[:1]):
            if frame := _labels(rows, start, first, title, columns, matrix):
                return frame
    return None


def _labels(
    rows: list[list[str]],
    start: int,
    first: int,
    title: str,
    columns: Sequence[Column],
    matrix: Matrix,
) -> _Frame | None:
    keys = [column for column in columns if column.kind is Kind.TEXT]
    figures = [column for column in columns if column.kind is not Kind.TEXT]
    tops = [at for at in range(start) if not is_blank(rows[at][first:])][-3:]
    if not tops or any(rough_value(cell) is not None for cell in rows[tops[-1]][first:]):
        return None
    last, body = tops[-1], rows[start:]
    width = max(len(rows[at]) for at in tops)

    def role(text: str) -> str | None:
        """A corner such as ``From \\ To`` begins with the name of the side."""
        named = column_named(text, keys) or column_named(re.split(r"[\\/|→>↓]", text)[0], keys)
        return named.name if named else None

    def names_figures(cells: Iterable[str]) -> bool:
        return any(column_named(cell, figures) for cell in set(cells))

    # Under a top of several rows, pandas gives the names of the side a row of their own.
    has_names_row = last + 1 < start and any(map(role, rows[last + 1][:first]))
    corner = rows[last + has_names_row]
    side: dict[str, int] = {}
    spare = []
    for at in range(first):
        cells = [cell_at(row, at) for row in body]
        if named := role(cell_at(corner, at)):
            side.setdefault(named, at)
        elif names_figures(cells[:1]):
            side[_FIGURE] = at
        elif not _is_figure(cells[0]):
            spare.append(at)
    top: dict[str, list[str]] = {}
    unnamed = []
    for at in reversed(tops):
        cells = rows[at] + [""] * (width - len(rows[at]))
        is_named = at != last or has_names_row
        named = next(filter(None, map(role, cells[:first])), None) if is_named else None
        filled = _filled(cells, first) if at != last else cells
        if not matrix.is_distance and _FIGURE not in top and names_figures(cells[first:]):
            top[_FIGURE] = filled
        elif named and named not in side:
            top.setdefault(named, filled)
        elif not any(column_named(cell, columns) for cell in set(cells[first:])):
            unnamed.append(filled)
        elif at == last:
            return None  # a header, though it lacks a column
    ends = [end for end in (matrix.down, matrix.across) if end not in side and end not in top]
    titles = [cell for row in rows[: last + 1 + has_names_row] for cell in row if cell.strip()]
    over = {role(cell) for at in tops[:-1] for cell in rows[at][first:]}
    is_labelled = len(ends) < 2 or bool(over & set(ends))
    if not top.keys() & {matrix.down, matrix.across}:
        if not (unnamed and ends):
            return None
        top[ends.pop(0 if matrix.down in over else -1)] = unnamed[0]
    across = {
        key(cell) for end in (matrix.down, matrix.across) for cell in top.get(end, ())[first:]
    }
    across -= {""}
    shared = {at: sum(key(cell_at(row, at)) in across for row in body) for at in range(first)}
    if ends:
        if not spare:
            return None
        side[ends[0]] = max(spare, key=shared.__getitem__)
    titles = [cell for cell in [*reversed(titles), title] if key(cell) not in across]
    variable = _variable(titles, figures, matrix)
    # Otherwise it is more likely a plain table, with headers that are not understood.
    is_titled = is_labelled and variable and len(spare) == len(ends)
    if any(shared.values()) or _FIGURE in top | side or is_titled:
        return _Frame(start, first, side, top, variable)
    return None


def _filled(cells: list[str], first: int) -> list[str]:
    """A label over several columns may be written only over the first."""
    filled = list(cells)
    for at in range(first + 1, len(cells)):
        filled[at] = cells[at] if cells[at].strip() else filled[at - 1]
    return filled


def _variable(titles: list[str], figures: Sequence[Column], matrix: Matrix) -> str:
    """The heading of a matrix's one figure, from its corner, its titles or its sheet's name."""
    if not matrix.is_distance:
        plain = (_AGGREGATE.sub("", title) for title in titles)
        return next((title for title in plain if column_named(title, figures)), "")
    (measure,) = (column.measure for column in figures if column.name == matrix.figure)
    units = {unit.name for title in titles for unit in measure.split(title)[0] & {*measure.stated}}
    return f"distance ({', '.join(sorted(units))})" if units else matrix.figure
