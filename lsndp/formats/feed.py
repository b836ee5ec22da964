"""The demand feed."""

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from lsndp.formats.cells import Cells, port_code
from lsndp.formats.table import Column, Table, read_table
from lsndp.problem import Demands

_COLUMNS = (
    Column("origin"),
    Column("destination"),
    Column("ffe_per_week"),
    Column("revenue_usd_per_ffe", "Revenue_1"),
    Column("transit_days", "TransitTime", required=False),
)


def read_feed_table(path: str | Path, *, partial: bool = False) -> Table:
    """Read a feed's cells as text, with port codes in their usual spelling.

    No value is checked. `InputError` is raised only if the file is not a table with the columns
    ``origin``, ``destination``, ``ffe_per_week`` and ``revenue_usd_per_ffe``, and a row. With
    ``partial``, one of those columns is enough.
    """
    table = read_table(Path(path), _COLUMNS, partial=partial)
    for end in table.columns.keys() & {"origin", "destination"}:
        table.columns[end] = [port_code(cell) for cell in table.columns[end]]
    return table


def parse_demands(cells: Cells, port_index: Mapping[str, int]) -> Demands | None:
    """Convert a feed's cells. None means that there are problems."""
    origins = cells.ports("origin", port_index)
    destinations = cells.ports("destination", port_index)
    for row, (origin, destination) in enumerate(zip(origins, destinations, strict=True)):
        if origin == destination >= 0:
            code = cells.table.columns["origin"][row]
            cells.refuse(row, f"origin and destination are both {code}")
    columns = (
        origins,
        destinations,
        cells.amounts("ffe_per_week"),
        cells.amounts("revenue_usd_per_ffe"),
        cells.numbers("transit_days", blank=math.nan),
    )
    return None if cells.problems else Demands(*map(np.array, columns))
