"""The table of sea routes."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from lsndp.formats.cells import Cells
from lsndp.problem import VIAS, Routes, Via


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
    distance = np.full((len(VIAS), len(codes), len(codes)), np.inf)
    draft = distance.copy()
    rows = zip(
        vias,
        cells.ports("origin", port_index),
        cells.ports("destination", port_index),
        cells.amounts("distance_nm"),
        cells.numbers("max_draft_m", blank=math.inf),
        strict=True,
    )
    listed = np.eye(len(codes), dtype=bool)
    first_rows: dict[tuple[int, int, int], int] = {}
    for row, (via, origin, destination, miles, metres) in enumerate(rows):
        if origin < 0 or destination < 0 or origin == destination:
            continue
        listed[origin, destination] = True
        if via is None or math.isnan(miles) or math.isnan(metres):
            continue
        key = (VIAS.index(via), origin, destination)
        if first_rows.setdefault(key, row) != row:
            route = f"the {via} route from {codes[origin]} to {codes[destination]}"
            cells.refuse(row, f"{route} is already on line {cells.table.lines[first_rows[key]]}")
        distance[key], draft[key] = miles, metres

    if two_way:
        absent = np.isinf(distance)
        distance = np.where(absent, distance.swapaxes(1, 2), distance)
        draft = np.where(absent, draft.swapaxes(1, 2), draft)
    unlisted = ~(listed | listed.T)
    for origin, code in enumerate(codes):
        if others := [codes[other] for other in np.flatnonzero(unlisted[origin, :origin])]:
            more = f" and {len(others) - 5} more" if len(others) > 5 else ""
            cause = f"has no distance between {code} and {', '.join(others[:5])}{more}"
            cells.problems.add(cells.table.path, cause)
    return Routes(distance, draft)
