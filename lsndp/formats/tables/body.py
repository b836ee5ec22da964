"""The rows under a header, apart from those that are blank or cannot be data."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from lsndp.formats import limits
from lsndp.formats.diagnostics import Source
from lsndp.formats.tables.columns import Column, Kind, key
from lsndp.formats.tables.header import Header
from lsndp.formats.tables.marks import Marks
from lsndp.formats.tables.numbers import is_dash, rough_value
from lsndp.formats.tables.rows import Row, cell_at, is_blank, is_merged
from lsndp.formats.tables.strays import ends_oddly, stray_commas
from lsndp.problem.names import SEPARATOR

_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum:?", re.IGNORECASE)
_NOTES = re.compile(r"(?i)note|comment|remark")
_ROWS_TO_COMPARE = 500


@dataclass
class Body:
    """``cells`` has each row's cells in turn, one for each column that the header has.

    It is one flat list, since tens of thousands of lists would keep the garbage collector busy.
    """

    marks: Marks
    cells: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    faults: list[tuple[int, str]] = field(default_factory=list)


def read_body(source: Source, header: Header, columns: Sequence[Column], most_rows: int) -> Body:
    """Read the cells of ``columns``, which are those that the header has, in its order."""
    body, seen = Body(Marks(columns, header.units)), 0
    body.faults += _data_above(header, columns)
    grid, width, places = header.grid, header.width, list(header.places.values())
    by_place = dict(zip(places, columns, strict=True))
    small = [at for at, c in by_place.items() if c.kind is Kind.NUMBER and not c.required]
    if width - 1 not in places and header.others and _NOTES.search(header.others[-1]):
        small.append(width - 1)
    lengths: list[int] = []
    has_odd_end = False
    has_figures = any(c.required and c.kind is not Kind.TEXT for c in columns)
    for line, row in grid.rows():
        seen += len(row)
        count = max(len(body.lines), len(body.faults))
        if seen > limits.CELLS or line > 2 * limits.ROWS or count > most_rows:
            limits.require_at_most(source, seen, limits.CELLS, "cells")
            limits.require_at_most(source, line, 2 * limits.ROWS, "lines")
            limits.require_at_most(source, count, most_rows, "rows")
        first = next(filter(None, map(str.strip, row)), None)
        if line <= header.line or first is None or (is_dash(first) and is_blank(row)):
            continue
        cells = [row[at] if at < len(row) else "" for at in places]
        if grid.marked and _continues_the_row_above(line, row, cells):
            continue
        if _is_total(first, cells):
            body.faults.append((line, f"{first!r} is a row of totals: remove it"))
        elif grid.delimiter and len(row) > width and "".join(row[width:]).strip():
            body.faults.append((line, f"has {len(row)} cells, but the header has {width}"))
        elif grid.marked and (cause := body.marks.fault(line, cells)):
            body.faults.append((line, cause))
        elif has_figures and " " in first and _is_note(first, row):
            cause = "is alone in its row, like a heading or a note: remove it, or fill in the row"
            body.faults.append((line, f"{first[:80]!r} {cause}"))
        elif cells[1:] and key(cells[-1]) in columns[-1].spellings and _is_header(cells, columns):
            body.faults.append((line, "is a second header: remove it, if its columns are the same"))
        else:
            body.lines.append(line)
            lengths.append(len(row))
            body.cells += cells
            has_odd_end = has_odd_end or bool(small and ends_oddly(row, small))
    limits.require_at_most(source, len(body.lines), most_rows, "rows")
    if grid.delimiter and lengths:
        # A delimiter too many or too few moves the cells after it, even if the last is blank.
        counts = Counter(lengths)
        usual = counts.most_common(1)[0][0]
        body.faults.extend(
            (line, f"has {length} cells, but most rows have {usual}")
            for line, length in zip(body.lines, lengths, strict=True)
            if not min(usual, header.needed) <= length <= max(usual, width)
        )
        shortest = min(n for n in counts if n == usual or n >= header.needed)
        if grid.delimiter == "," and (has_odd_end or len(counts) > 1):
            # Where no more than half the rows are long, they are the odd ones.
            usual = shortest if counts[shortest] == counts[usual] else usual
            suspects, sound = _suspects(header, set(body.lines), usual, small)
            body.faults += stray_commas(source, suspects, sound, usual, by_place)
    return body


def _suspects(
    header: Header, lines: set[int], usual: int, small: Sequence[int]
) -> tuple[list[Row], list[list[str]]]:
    """The rows that a comma may have lengthened, and some that it cannot have."""
    suspects: list[Row] = []
    sound: list[list[str]] = []
    for line, row in header.grid.rows():
        if line not in lines or len(row) > header.width:
            continue
        if (len(row) > usual and row[-1].strip()) or ends_oddly(row, small):
            suspects.append((line, row))
        elif len(sound) < _ROWS_TO_COMPARE:
            sound.append(row)
    return suspects, sound


def _continues_the_row_above(line: int, row: list[str], cells: list[str]) -> bool:
    """Whether a row has nothing of its own, being the lower part of merged cells."""
    filled = [cell for cell in cells if cell.strip()] or [cell for cell in row if cell.strip()]
    return all(is_merged(cell) and vars(cell)["merged_from"][0] < line for cell in filled)


def _is_total(first: str, cells: list[str]) -> bool:
    """A spreadsheet labels a group's subtotal with its key, as in ``NLRTM Total``."""
    if _TOTAL.fullmatch(first):
        return not {first, ""}.isdisjoint(map(str.strip, cells[:2]))
    return first.endswith((" Total", " total")) and "" in map(str.strip, cells[:2])


def _is_note(first: str, row: list[str]) -> bool:
    return "".join(row).strip() == first and len(first.split()) > 2


def _is_list(cell: str) -> bool:
    """Whether it has several words between separators, as a rotation has and a date has not."""
    parts = SEPARATOR.split(cell)
    return len(parts) > 1 and all(part.strip()[:1].isalpha() for part in parts)


def _is_header(cells: list[str], columns: Sequence[Column]) -> bool:
    return all(key(cell) in c.spellings for cell, c in zip(cells, columns, strict=True))


def _data_above(header: Header, columns: Sequence[Column]) -> Iterator[tuple[int, str]]:
    """Rows before the header that have its keys and numbers, as after sorting it among them."""
    for line, row in header.above:
        keys, numbers = [], []
        for column in columns:
            cell = cell_at(row, header.places[column.name])
            cell = "" if is_merged(cell) else cell.strip()
            if column.kind is not Kind.TEXT:
                if cell or column.required:
                    numbers.append(rough_value(cell) is not None)
            elif column.required and column.dash is None:
                keys.append(bool(cell) and rough_value(cell) is None and not _TOTAL.match(cell))
        if numbers:
            is_data = 2 * sum(numbers) >= len(numbers)
        else:  # a network may have no figures, and then only its rotation tells
            cell = cell_at(row, header.places["rotation"]) if "rotation" in header.places else ""
            is_data = not is_merged(cell) and _is_list(cell)
        if keys and all(keys) and is_data:
            yield line, f"looks like a row of data, but is above the header on line {header.line}"
