"""An instance kept as a folder of tables."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from lsndp.formats import limits
from lsndp.formats.instances.distances import parse_routes, unlisted_pairs
from lsndp.formats.instances.feed import parse_demands, read_feed_table
from lsndp.formats.instances.fleet import (
    CLASS_NAME,
    PARTICULARS,
    VESSELS,
    parse_counts,
    parse_fleet,
)
from lsndp.formats.instances.instance_file import read_instance_file
from lsndp.formats.instances.ports import parse_ports, read_port_table
from lsndp.formats.problems import Problems
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.header import Column, Kind
from lsndp.formats.tables.reader import Table, read_table
from lsndp.problem import VIAS, DecimalMark, InputError, Instance, Port, Routes, Via

_DISTANCE_COLUMNS = (
    Column("origin"),
    Column("destination"),
    # Required, because a misspelt header would otherwise waive every canal fee unnoticed.
    Column("via"),
    Column("distance_nm", Kind.AMOUNT),
    Column("max_draft_m", Kind.NUMBER, required=False),
)
_FLEET_COLUMNS = (CLASS_NAME, VESSELS, *PARTICULARS)
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".parquet")

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Folder:
    """The files ``ports``, ``fleet``, ``demand`` and perhaps ``distances``."""

    name: str
    path: Path

    def demand_path(self) -> Path:
        """Return the folder's own feed."""
        return self._file("demand")

    def feed_decimal(self, feed: Path, decimal: DecimalMark | None) -> DecimalMark | None:
        """No feed of a folder is known to have points or commas."""
        return decimal

    def known_ports(self) -> frozenset[str]:
        """Return the codes in the table of ports."""
        return frozenset(read_port_table(self._file("ports"), None).columns["code"]) - {""}

    def read(self, demand: Path | None, decimal: DecimalMark | None) -> Instance:
        """Read the instance. It holds every listed port, since one without demand can be a hub."""
        problems = Problems()

        def cells(
            stem: str, read: Callable[[Path], Table], file: Path | None = None
        ) -> Cells | None:
            with problems.catching(self.path):
                file = file or self._file(stem)
                with problems.catching(file):
                    return Cells(read(file), problems)
            return None

        port_cells = cells("ports", lambda file: read_port_table(file, decimal))
        fleet_cells = cells(
            "fleet",
            lambda file: read_table(file, _FLEET_COLUMNS, decimal, most_rows=limits.CLASSES),
        )
        feed_cells = cells("demand", lambda file: read_feed_table(file, decimal), demand)
        route_cells = (
            cells("distances", lambda file: read_table(file, _DISTANCE_COLUMNS, decimal))
            if self._files("distances")
            else Cells(self._no_distances(), problems)
        )
        ports = parse_ports(port_cells) if port_cells else ()
        fleet = parse_fleet(fleet_cells, parse_counts(fleet_cells)) if fleet_cells else ()
        named = [port_cells.table.cells("code")] if port_cells else []
        if feed_cells and not port_cells:  # its codes cannot be checked, but its numbers can
            named = [feed_cells.table.cells(end) for end in ("origin", "destination")]
        codes = dict.fromkeys(cell for column in named for cell in column if cell)
        port_index = {code: index for index, code in enumerate(codes)}
        demands, routes = parse_demands(feed_cells, port_index) if feed_cells else None, None
        if route_cells and port_cells:
            routes = parse_routes(route_cells, _vias(route_cells), port_index, two_way=True)
        rules, parameters = read_instance_file(self.path, problems)
        problems.raise_if_any()
        assert demands is not None
        assert routes and route_cells
        routes = self._completed(routes, ports, unlisted_pairs(route_cells.table, port_index))
        return Instance(self.name, ports, fleet, routes, demands, rules, tariff=parameters)

    def _completed(self, routes: Routes, ports: tuple[Port, ...], unlisted: np.ndarray) -> Routes:
        if not unlisted.any():
            return routes
        from lsndp.formats.seaways.sea_distances import sea_distances

        count = unlisted.sum() // 2
        logger.warning("%s: %d pairs of ports get their distances from searoute", self.path, count)
        return replace(
            routes, distance_nm=np.where(unlisted, sea_distances(ports), routes.distance_nm)
        )

    def _no_distances(self) -> Table:
        for file in self.path.glob("[Dd]istance*"):
            logger.warning("%s is not read: the table must be distances.csv or .xlsx", file)
        return Table(self.path, {column.name: [] for column in _DISTANCE_COLUMNS}, [])

    def _file(self, stem: str) -> Path:
        found = self._files(stem)
        if not found:
            raise InputError(f"{self.path}: has no {stem}.csv or {stem}.xlsx, which it needs")
        if len(found) > 1:
            raise InputError(f"{self.path}: has both {found[0].name} and {found[1].name}; keep one")
        return found[0]

    def _files(self, stem: str) -> list[Path]:
        names = [stem + suffix for suffix in _SUFFIXES]
        try:
            return sorted(file for file in self.path.iterdir() if file.name.lower() in names)
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror}") from None


def _vias(cells: Cells) -> list[Via | None]:
    by_name = {"": Via.OPEN} | {via.value: via for via in VIAS}
    vias = []
    for row, cell in enumerate(cells.table.columns["via"]):
        via = by_name.get(cell.lower())
        if via is None:
            cells.refuse(row, f"via {cell!r} is not one of {', '.join(VIAS)}")
        vias.append(via)
    return vias
