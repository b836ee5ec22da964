"""Finding a table's columns among a file's rows."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import islice
from pathlib import Path

from lsndp.formats.diagnostics import Problems, Source, located, nearest
from lsndp.formats.tables.grids import Grid
from lsndp.problem import InputError

_WITHIN_ROWS = 20
_WITHIN_COLUMNS = 1000

logger = logging.getLogger(__name__)


class Kind(Enum):
    """An amount is a number that can run into thousands."""

    TEXT = auto()
    NUMBER = auto()
    AMOUNT = auto()


@dataclass(frozen=True)
class OtherUnit:
    """A ``unit`` that a header may name in place of ``usual``.

    The column's numbers are then multiplied by ``factor``, with a warning that gives ``rate``.
    """

    unit: str
    usual: str
    factor: float
    rate: str


@dataclass(frozen=True)
class Column:
    """A column to look for. Headers match whatever their case, spacing and punctuation.

    With ``other_unit``, a header in that unit serves too, and its numbers are converted.
    """

    name: str
    kind: Kind = Kind.TEXT
    aliases: tuple[str, ...] = ()
    required: bool = True
    other_unit: OtherUnit | None = None

    @cached_property
    def keys(self) -> set[str]:
        return {_key(name) for name in (self.name, *self.aliases)}

    @cached_property
    def other_unit_keys(self) -> set[str]:
        if not (other := self.other_unit):
            return set()
        return {key.replace(_key(other.usual), _key(other.unit)) for key in self.keys} - self.keys

    def places(self, header: Sequence[str]) -> list[int]:
        """Where the header has this column in its usual unit, or else in its other one."""
        keys = list(map(_key, header[:_WITHIN_COLUMNS]))
        own = [at for at, key in enumerate(keys) if key in self.keys]
        return own or [at for at, key in enumerate(keys) if key in self.other_unit_keys]


@dataclass(frozen=True)
class Header:
    """``others`` name none of the columns. ``to_convert`` are in their other unit.

    A row of ``needed`` cells reaches every required column.
    """

    grid: Grid
    line: int
    width: int
    needed: int
    places: dict[str, int]
    others: tuple[str, ...]
    to_convert: list[Column]


def find_header(
    path: Path, grids: Sequence[Grid], columns: Sequence[Column], partial: bool
) -> Header:
    """The early row that names the most columns. With ``partial``, it may lack required ones."""
    best: list[tuple[int, int, list[str], Grid]] = []
    failure = None
    for grid in grids:
        rows: list[tuple[int, list[str]]] = []
        try:
            rows.extend(islice(grid.rows(), _WITHIN_ROWS))
        except InputError as error:
            failure = failure or error
        scored = [
            (sum(bool(c.places(row)) for c in columns), line, row, grid) for line, row in rows
        ]
        best += sorted(scored, key=lambda each: -each[0])[:1]
    best.sort(key=lambda each: -each[0])
    required = [column.name for column in columns if column.required]
    if not (best and best[0][0]):
        cause = f"has no header row; it needs the columns {', '.join(required)}"
        cause += f", in one of its first {_WITHIN_ROWS} rows"
        raise failure or InputError(f"{path}: {cause}")
    if best[1:] and best[1][0] >= len(required) > 1:
        raise InputError(
            f"{path}: more than one sheet holds this table; keep one, or hide the rest"
        )
    _, line, cells, grid = best[0]
    return match_header(path, grid, line, cells, columns, partial)


def match_header(
    source: Source,
    grid: Grid,
    line: int,
    cells: Sequence[str],
    columns: Sequence[Column],
    partial: bool,
) -> Header:
    """Find the columns among the ``cells`` of the header, which is on ``line`` of the grid."""
    found = {column: column.places(cells) for column in columns}
    taken = {at for places in found.values() for at in places}
    others = tuple(c.strip() for at, c in enumerate(cells[:_WITHIN_COLUMNS]) if at not in taken)
    problems = Problems()
    for column, places in found.items():
        if len(places) > 1:
            problems.add(source, f"the header has the column {column.name} more than once", line)
        elif not places and column.required and not partial:
            problems.add(source, lacking(column.name, others), line)
        elif not (places or column.required) and (near := nearest(column.name, others)):
            logger.warning(
                "%s: %s; %r is ignored", located(source, line), lacking(column.name), near
            )
    problems.raise_if_any()
    first = {column: places[0] for column, places in found.items() if places}
    return Header(
        grid,
        line,
        max(at for at, cell in enumerate(cells) if cell.strip()) + 1,
        max((at + 1 for column, at in first.items() if column.required), default=0),
        {column.name: at for column, at in first.items()},
        others,
        [column for column, at in first.items() if _key(cells[at]) in column.other_unit_keys],
    )


def lacking(name: str, other_headers: Sequence[str] = ()) -> str:
    """Say that a column is missing, and which header may have been meant for it."""
    near = nearest(name, other_headers)
    return f"the header lacks the column {name}" + (f" (it has {near!r})" if near else "")


@lru_cache(maxsize=1024)
def _key(header: str) -> str:
    return re.sub(r"[\W_]", "", header[:200]).casefold()
