"""The demand feed."""

import logging
import math
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from lsndp.formats import limits
from lsndp.formats.diagnostics import located, place
from lsndp.formats.instances.port_codes import port_positions
from lsndp.formats.instances.units import PER_TEU, TEU
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.frames import Frame
from lsndp.formats.tables.grids import Rows, grids
from lsndp.formats.tables.header import Column, Kind, find_header
from lsndp.formats.tables.reader import Table, read_table
from lsndp.problem import DecimalMark, Demands
from lsndp.problem.names import port_code

_QUANTITY = ("FFE", "FFEs", "FFE/week", "Quantity (FFE)", "Volume (FFE)")
_COLUMNS = (
    Column("origin"),
    Column("destination"),
    Column("ffe_per_week", Kind.AMOUNT, _QUANTITY, other_unit=TEU),
    Column("revenue_usd_per_ffe", Kind.AMOUNT, ("Revenue_1", "USD per FFE"), other_unit=PER_TEU),
    Column("transit_days", Kind.NUMBER, ("TransitTime",), required=False),
)

logger = logging.getLogger(__name__)


def read_feed_table(
    given: str | Path | Frame, decimal: DecimalMark | None = None, *, partial: bool = False
) -> Table:
    """Read a feed's cells as text, with port codes in their usual spelling.

    No value is checked. `InputError` is raised only if the file is not a table with the columns
    ``origin``, ``destination``, ``ffe_per_week`` and ``revenue_usd_per_ffe``, and a row. With
    ``partial``, one of those columns is enough.
    """
    given = Path(given) if isinstance(given, str) else given
    table = read_table(given, _COLUMNS, decimal, most_rows=limits.DEMANDS, partial=partial)
    for end in table.columns.keys() & {"origin", "destination"}:
        table.columns[end] = [port_code(cell) for cell in table.columns[end]]
    return table


def feed_rows(path: Path) -> Rows:
    """Every row of a feed with all its cells, as they were saved."""
    return find_header(path, grids(path), _COLUMNS, partial=True).grid.rows()


def parse_demands(cells: Cells, port_index: Mapping[str, int]) -> Demands | None:
    """Convert a feed's cells. None means that there are problems."""
    origins = port_positions(cells, "origin", port_index)
    destinations = port_positions(cells, "destination", port_index)
    for row, (origin, destination) in enumerate(zip(origins, destinations, strict=True)):
        if origin == destination >= 0:
            code = cells.table.columns["origin"][row]
            cells.refuse(row, f"origin and destination are both {code}")
    columns = (
        origins,
        destinations,
        cells.numbers("ffe_per_week"),
        cells.numbers("revenue_usd_per_ffe"),
        cells.numbers("transit_days", blank=math.nan),
    )
    if cells.problems:
        return None
    _warn_of_repeats(cells.table, zip(*columns[:4], strict=True))
    return Demands(*map(np.array, columns))


def _warn_of_repeats(table: Table, rows: Iterable[tuple[float, ...]]) -> None:
    first: dict[tuple[float, ...], int] = {}
    pairs = zip(table.lines, rows, strict=True)
    repeats = [(line, first[row]) for line, row in pairs if first.setdefault(row, line) != line]
    if repeats:
        more = f", and {len(repeats) - 1:,} more rows repeat others" if repeats[1:] else ""
        message = "%s: repeats %s exactly%s; each counts as a demand"
        line, earlier = repeats[0]
        logger.warning(message, located(table.source, line), place(table.source, earlier), more)
