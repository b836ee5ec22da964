"""Building an instance from its four tables, whether they are files or DataFrames."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from lsndp.formats.diagnostics import Problems
from lsndp.formats.instances.completion import completed
from lsndp.formats.instances.distances import (
    listed_routes,
    parse_routes,
    parse_vias,
    read_distance_table,
)
from lsndp.formats.instances.feed import parse_demands, read_feed_table
from lsndp.formats.instances.fleet import parse_fleet, read_fleet_table
from lsndp.formats.instances.plausibility import warn_of_implausible
from lsndp.formats.instances.port_codes import with_codes
from lsndp.formats.instances.ports import parse_ports, read_port_table
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.frames import Frame
from lsndp.formats.tables.reader import Table, source_of
from lsndp.problem import VIAS, DecimalMark, Instance, Routes


def assemble(
    name: str,
    find: Callable[[str], Path | Frame | None],
    decimal: DecimalMark | None,
    problems: Problems,
) -> Instance:
    """Read and check the tables, and raise one error for their problems and any found before.

    ``find`` gives the table ``ports``, ``fleet``, ``demand`` or ``distances``. It may give None
    for the distances, and for another table only if it has recorded a problem. The instance holds
    every listed port, since one without demand can be a hub.
    """

    def cells(stem: str, read: Callable[[Path | Frame, DecimalMark | None], Table]) -> Cells | None:
        if (found := find(stem)) is not None:
            with problems.catching(source_of(found)):
                return Cells.of(lambda: read(found, decimal), problems)
        return None

    port_cells, fleet_cells = cells("ports", read_port_table), cells("fleet", read_fleet_table)
    listed = port_cells.table if port_cells else None
    feed_cells = cells("demand", lambda *given: with_codes(read_feed_table(*given), listed))
    route_cells = cells("distances", lambda *given: with_codes(read_distance_table(*given), listed))
    ports = parse_ports(port_cells) if port_cells else ()
    fleet = parse_fleet(fleet_cells, fleet_cells.counts("vessels")) if fleet_cells else ()
    if listed and "code" in listed.missing:
        port_cells = None
    named = [port_cells.table.cells("code")] if port_cells else []
    if feed_cells and not port_cells:  # its codes cannot be checked, but its numbers can
        named = [feed_cells.table.cells(end) for end in ("origin", "destination")]
    codes = dict.fromkeys(cell for column in named for cell in column if cell)
    port_index = {code: index for index, code in enumerate(codes)}
    feed, routes = parse_demands(feed_cells, port_index) if feed_cells else None, None
    if route_cells and port_cells:
        routes = parse_routes(route_cells, parse_vias(route_cells), port_index, two_way=True)
    problems.raise_if_any()
    assert port_cells and fleet_cells and feed_cells and feed
    listing = None
    if routes and route_cells:
        listing = listed_routes(route_cells.table, parse_vias(route_cells), port_index)
    else:
        routes = Routes(*np.full((2, len(VIAS), len(ports), len(ports)), np.inf))
    instance = Instance(name, ports, fleet, routes, feed[0], history=feed[1])
    instance = completed(instance, port_cells.table, fleet_cells.table, listing)
    warn_of_implausible(instance, port_cells.table, feed_cells.table, listing)
    return instance
