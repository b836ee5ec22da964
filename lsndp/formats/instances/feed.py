"""The demand feed."""

import logging
import math
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from lsndp.formats.diagnostics import located, place
from lsndp.formats.instances import units
from lsndp.formats.instances.pairs import DEMAND_PIVOT, DESTINATION, ORIGIN
from lsndp.formats.instances.port_codes import port_positions
from lsndp.formats.instances.weeks import WEEK, parse_weeks
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.columns import Column, Kind, Wording
from lsndp.formats.tables.frames import Frame
from lsndp.formats.tables.grids import grids
from lsndp.formats.tables.reader import Table, read_table
from lsndp.formats.tables.rows import Rows
from lsndp.formats.tables.search import find_header
from lsndp.problem import DecimalMark, Demands
from lsndp.problem.history import History
from lsndp.problem.names import port_code

_COLUMNS = (
    ORIGIN,
    DESTINATION,
    Column(
        "ffe_per_week",
        Kind.AMOUNT,
        units.or_teu("FFE per week", "FFE", "FFEs", "FFE/week", "Quantity (FFE)", "Volume (FFE)"),
        measure=units.FFE_PER_WEEK,
        wording=Wording(
            "quantity,qty,volume,volumes,vol,demand,cargo",
            "cargo demand volume forecast offered number total sum average avg mean",
            bare=True,
        ),
        dash="0",
        adds_up=True,
    ),
    Column(
        "revenue_usd_per_ffe",
        Kind.AMOUNT,
        units.or_teu("Revenue (USD per FFE)", "USD per FFE", "Revenue_1"),
        measure=units.USD_PER_FFE,
        wording=Wording(
            "revenue,rate,rates,freight,price,tariff",
            "freight ocean unit net all average avg mean",
            bare=True,
        ),
        dash="0",
    ),
    Column(
        "transit_days",
        Kind.NUMBER,
        ("TransitTime",),
        required=False,
        measure=units.DAYS,
        wording=Wording("transit,tt", "time max maximum limit"),
        dash="",
    ),
    WEEK,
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
    table = read_table(given, _COLUMNS, decimal, partial=partial, matrix=DEMAND_PIVOT)
    for end in table.columns.keys() & {"origin", "destination"}:
        table.columns[end] = [port_code(cell) for cell in table.columns[end]]
    return table


def feed_rows(path: Path) -> Rows:
    """Every row of a feed with all its cells, as they were saved."""
    grid = find_header(path, grids(path), _COLUMNS, DEMAND_PIVOT).grid
    return (grid.saved or grid).rows()


def parse_demands(
    cells: Cells, port_index: Mapping[str, int]
) -> tuple[Demands, History | None] | None:
    """Convert a feed's rows, and give them again by week if they have weeks.

    None means that there are problems.
    """
    weeks = parse_weeks(cells)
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
    _warn_of_repeats(cells.table, zip(*columns[:4], *filter(None, [weeks]), strict=True))
    rows = Demands(*map(np.array, columns))
    return rows, History(rows, np.array(weeks)) if weeks else None


def _warn_of_repeats(table: Table, rows: Iterable[tuple[float, ...]]) -> None:
    first: dict[tuple[float, ...], int] = {}
    pairs = zip(table.lines, rows, strict=True)
    repeats = [(line, first[row]) for line, row in pairs if first.setdefault(row, line) != line]
    if repeats:
        more = f", and {len(repeats) - 1:,} more rows repeat others" if repeats[1:] else ""
        message = "%s: repeats %s exactly%s; each counts as a demand"
        line, earlier = repeats[0]
        logger.warning(message, located(table.source, line), place(table.source, earlier), more)
