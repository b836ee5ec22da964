"""The one reader of delimited tables. It finds the header and gives back text cells."""

import csv
import io
import logging
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

from lsndp.formats.problems import Problems, nearest
from lsndp.formats.text import read_text
from lsndp.problem import InputError

_DELIMITERS = ",\t;|"
_HEADER_WITHIN_ROWS = 20
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Column:
    """A column to look for. Headers match whatever their case, spacing and punctuation."""

    name: str
    alias: str | None = None
    required: bool = True

    def matches(self, header: str) -> bool:
        """Say whether a header cell names this column."""
        return _key(header) in (_key(self.name), _key(self.alias or self.name))


@dataclass(frozen=True)
class Table:
    """Trimmed text cells.

    Attributes
    ----------
    columns
        The cells under each canonical name. An optional column is absent if the file lacks it.
    lines
        The line of the file on which each row starts, counted from 1.
    other_headers
        Those that name none of the columns.
    """

    path: Path
    columns: dict[str, list[str]]
    lines: list[int]
    other_headers: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.lines)

    def cells(self, name: str) -> list[str]:
        """Return a column, or blanks for an optional one that the file lacks."""
        return self.columns.get(name) or [""] * len(self)

    def select(self, rows: Sequence[int]) -> "Table":
        """Return the rows at these positions."""
        columns = {name: [cells[row] for row in rows] for name, cells in self.columns.items()}
        return Table(self.path, columns, [self.lines[row] for row in rows])


def read_table(path: Path, columns: Sequence[Column], *, partial: bool = False) -> Table:
    """Read the named columns, passing over titles, blank rows and other columns.

    With ``partial``, it is left to the caller to miss a required column.
    """
    text = read_text(path)
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
    delimiter, header_line, header = _find_header(text, columns)
    others = tuple(cell.strip() for cell in header if not any(c.matches(cell) for c in columns))
    positions = _positions(path, header_line, header, others, columns, partial)
    width = max(index for index, cell in enumerate(header) if cell.strip()) + 1

    problems = Problems()
    lines = []
    # One flat list: tens of thousands of row lists would keep the garbage collector busy.
    cells: list[str] = []
    with problems.catching(path):
        for line, row in _rows(text, delimiter, strict=True):
            if line <= header_line or not "".join(row).strip():
                continue
            if len(row) != width:
                if "".join(row[width:]).strip():
                    problems.add(path, f"has {len(row)} cells, but the header has {width}", line)
                row = (row + [""] * width)[:width]
            lines.append(line)
            cells += row
    problems.raise_if_any()
    if not lines:
        raise InputError(f"{path}: has a header but no rows")
    trimmed = {name: list(map(str.strip, cells[at::width])) for name, at in positions.items()}
    return Table(path, trimmed, lines, others)


def lacking(name: str, other_headers: Sequence[str]) -> str:
    """Say that a column is missing, and which header may have been meant for it."""
    near = nearest(name, other_headers)
    return f"the header lacks the column {name}" + (f" (it has {near!r})" if near else "")


@lru_cache(maxsize=1024)
def _key(header: str) -> str:
    return re.sub(r"[\W_]", "", header).casefold()


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(f"check the quotes from line {line} on: {error}") from None


def _find_header(text: str, columns: Sequence[Column]) -> tuple[str, int, list[str]]:
    """Return the delimiter, line and cells of the early row that names the most columns."""
    start = text[:65536]
    candidates = [
        (delimiter, line, row)
        for delimiter in _DELIMITERS
        for line, row in islice(_rows(start, delimiter, strict=False), _HEADER_WITHIN_ROWS)
    ]
    return max(
        candidates,
        key=lambda found: sum(any(map(column.matches, found[2])) for column in columns),
    )


def _positions(
    path: Path,
    line: int,
    header: list[str],
    others: Sequence[str],
    columns: Sequence[Column],
    partial: bool,
) -> dict[str, int]:
    found = {
        column: [index for index, cell in enumerate(header) if column.matches(cell)]
        for column in columns
    }
    if not any(found.values()):
        names = ", ".join(column.name for column in columns if column.required)
        raise InputError(f"{path}: has no header row; it needs the columns {names}")
    problems = Problems()
    for column, indices in found.items():
        if len(indices) > 1:
            problems.add(path, f"the header has the column {column.name} more than once", line)
        elif not indices:
            if column.required and not partial:
                problems.add(path, lacking(column.name, others), line)
            elif not column.required and (near := nearest(column.name, others)):
                cause = lacking(column.name, ())
                logger.warning("%s, line %d: %s; %r is ignored", path, line, cause, near)
    problems.raise_if_any()
    return {column.name: indices[0] for column, indices in found.items() if indices}
