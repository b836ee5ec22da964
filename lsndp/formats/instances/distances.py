"""The table of sea routes."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lsndp.formats.instances.pairs import DESTINATION, DISTANCE, DISTANCE_MATRIX, MAX_DRAFT, ORIGIN
from lsndp.formats.instances.port_codes import port_positions
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.columns import Column
from lsndp.formats.tables.frames import Frame
from lsndp.formats.tables.reader import Table, read_table
from lsndp.problem import VIAS, DecimalMark, Routes, Via
from lsndp.problem.arrays import Indices
from lsndp.problem.names import port_code

NO_ROUTE = "none"
"""In place of a distance, for a route that cannot be sailed that way. Infinity says the same."""

_COLUMNS = (
    ORIGIN,
    DESTINATION,
    # Required, because a misspelt header would otherwise waive every canal fee unnoticed.
    Column("via"),
    DISTANCE,
    MAX_DRAFT,
)


def read_distance_table(given: Path | Frame, decimal: DecimalMark | None) -> Table:
    """Read the cells of a user's table of distances."""
    return read_table(given, _COLUMNS, decimal, matrix=DISTANCE_MATRIX)


def parse_vias(cells: Cells) -> list[Via | None]:
    """Convert the column ``via``, with None in place of each refused cell. A blank is open sea."""
    if "via" in cells.table.missing:
        return [None] * len(cells.table)
    by_name = {"": Via.OPEN} | {via.value: via for via in VIAS}
    vias = []
    for row, cell in enumerate(cells.table.columns["via"]):
        via = by_name.get(cell.lower())
        if via is None:
            cells.refuse(row, f"via {cell!r} is not one of {', '.join(VIAS)}")
        vias.append(via)
    return vias


def parse_routes(
    cells: Cells, vias: Sequence[Via | None], port_index: Mapping[str, int], *, two_way: bool
) -> Routes:
    """Convert the rows, leaving out those with problems.

    Parameters
    ----------
    vias
        The canals on each row's route; None where the cell was refused.
    two_way
        Whether a route that is listed in one direction only serves the other too.
    """
    codes = list(port_index)
    layer_of = {None: -1} | {via: layer for layer, via in enumerate(VIAS)}
    keys = np.array(
        [
            [layer_of[via] for via in vias],
            port_positions(cells, "origin", port_index),
            port_positions(cells, "destination", port_index),
        ],
        dtype=np.int64,
    )
    written = cells.table.columns["distance_nm"]
    barred = np.array([cell.lower() in (NO_ROUTE, "inf") for cell in written], dtype=bool)
    for row in np.flatnonzero(barred):
        written[row] = "0"
    miles = np.where(barred, np.inf, cells.numbers("distance_nm"))
    metres = np.array(cells.numbers("max_draft_m", blank=np.inf))
    has_ends = (keys[1] >= 0) & (keys[2] >= 0) & (keys[1] != keys[2])

    rows = np.flatnonzero(has_ends & (keys[0] >= 0) & ~np.isnan(miles + metres))
    shape = (len(VIAS), len(codes), len(codes))
    slots = np.ravel_multi_index(tuple(keys[:, rows]), shape)
    _, first, group = np.unique(slots, return_index=True, return_inverse=True)
    earliest = rows[first[group]]
    for row, earlier in zip(rows[rows != earliest], earliest[rows != earliest], strict=True):
        route = f"the {vias[row]} route from {codes[keys[1, row]]} to {codes[keys[2, row]]}"
        cells.refuse(row, f"{route} is already on {cells.place(earlier)}")

    distance, draft = np.full((2, *shape), np.inf)
    distance.flat[slots], draft.flat[slots] = miles[rows], metres[rows]
    if two_way:
        absent = np.ones(shape, dtype=bool)
        absent.flat[slots] = False
        distance = np.where(absent, distance.swapaxes(1, 2), distance)
        draft = np.where(absent, draft.swapaxes(1, 2), draft)
    return Routes(distance, draft)


class ListedRoutes(NamedTuple):
    """A table of distances, and by ``[via, from port, to port]`` its line for each route, or 0."""

    table: Table
    lines: Indices


def listed_routes(
    table: Table, vias: Sequence[Via | None], port_index: Mapping[str, int]
) -> ListedRoutes:
    """Find the row of each route. All the table's ports are known."""
    ends = [table.columns[end] for end in ("origin", "destination")]
    at = {cell: port_index[port_code(cell)] for cell in {*ends[0], *ends[1]}}
    origins, destinations = ([at[cell] for cell in cells] for cells in ends)
    lines = np.zeros((len(VIAS), len(port_index), len(port_index)), dtype=np.int64)
    lines[[VIAS.index(via or Via.OPEN) for via in vias], origins, destinations] = table.lines
    return ListedRoutes(table, lines)
