"""The table of sea routes."""

import math
from collections.abc import Mapping

import numpy as np

from lsndp.formats.instances.feed import port_positions
from lsndp.formats.port_names import parse_via
from lsndp.formats.tables.table import Table
from lsndp.problem import VIAS, Routes
from lsndp.problem.arrays import Indices

NO_ROUTE = "none"
"""In place of a distance, for a route that cannot be sailed that way. Infinity says the same."""


def parse_routes(table: Table, index: Mapping[str, int]) -> tuple[Routes, Indices]:
    """Convert the rows, and give by ``[via, from port, to port]`` the line of each route, or 0.

    A route that is listed in one direction only serves the other too.
    """
    typed = table["distance_nm"]
    words = {
        each
        for each in set(typed)
        if each == math.inf or (isinstance(each, str) and each.lower() in (NO_ROUTE, "inf"))
    }
    barred = np.array([each in words for each in typed], dtype=bool)
    table.columns["distance_nm"] = [0.0 if each in words else each for each in typed]
    vias = table.converted("via", lambda text: VIAS.index(parse_via(text or "")), -1)
    ends = [port_positions(table, end, index) for end in ("origin", "destination")]
    keys = np.array([vias, *ends], dtype=np.int64)
    # A matrix has blanks, and keeps them if it is melted.
    blank = None if table.header_line and "via" in table.columns else np.nan
    miles = np.where(barred, np.inf, table.numbers("distance_nm", blank=blank))
    metres = table.numbers("max_draft_m", blank=np.inf)
    for row in np.flatnonzero(
        (ends[0] == ends[1]) & (ends[0] >= 0) & ~barred & (miles > 0)
    ).tolist():
        table.refuse(f"has {miles[row]:g} from a port to itself, so its cells may have moved", row)

    rows = np.flatnonzero((keys >= 0).all(0) & (ends[0] != ends[1]) & ~np.isnan(miles + metres))
    shape = (len(VIAS), len(index), len(index))
    slots = np.full(len(table), -1) - np.arange(len(table))
    slots[rows] = np.ravel_multi_index(tuple(keys[:, rows]), shape)
    for row, earlier in table.repeats(slots.tolist()):
        route = (
            f"{VIAS[vias[row]]} route from {table['origin'][row]} to {table['destination'][row]}"
        )
        table.refuse(f"the {route} is already on {earlier}", row)

    (distance, draft), lines = np.full((2, *shape), np.inf), np.zeros(shape, dtype=np.int64)
    distance.flat[slots[rows]], draft.flat[slots[rows]] = miles[rows], metres[rows]
    lines.flat[slots[rows]] = np.array(table.lines, dtype=np.int64)[rows]
    # A matrix may fill its other triangle with zeros.
    filler = (distance == 0) & (distance.swapaxes(1, 2) > 0) & (lines.swapaxes(1, 2) > 0)
    lines[filler & ("via" not in table.columns)] = 0
    both_ways = (np.where(lines > 0, each, each.swapaxes(1, 2)) for each in (distance, draft))
    return Routes(*both_ways), lines
