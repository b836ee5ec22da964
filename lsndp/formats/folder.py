"""An instance kept as a folder of four tables."""

from dataclasses import dataclass
from pathlib import Path

from lsndp.formats.cells import Cells
from lsndp.formats.distances import parse_routes
from lsndp.formats.feed import parse_demands, read_feed_table
from lsndp.formats.fleet import CLASS_NAME, PARTICULARS, VESSELS, parse_counts, parse_fleet
from lsndp.formats.ports import parse_ports, read_port_table
from lsndp.formats.problems import Problems
from lsndp.formats.table import Column, Table, read_table
from lsndp.problem import VIAS, InputError, Instance, Via

_DISTANCE_COLUMNS = (
    Column("origin"),
    Column("destination"),
    # Required, because a misspelt header would otherwise waive every canal fee unnoticed.
    Column("via"),
    Column("distance_nm"),
    Column("max_draft_m", required=False),
)


@dataclass(frozen=True)
class Folder:
    """The files ``ports``, ``fleet``, ``distances`` and ``demand``, each ``.csv`` or ``.tsv``."""

    name: str
    path: Path

    def demand_path(self) -> Path:
        """Return the folder's own feed."""
        return self._file("demand")

    def known_ports(self) -> frozenset[str]:
        """Return the codes in the table of ports."""
        return frozenset(read_port_table(self._file("ports")).columns["code"]) - {""}

    def read(self, demand: Path | None) -> Instance:
        """Read the instance. It holds every listed port, since one without demand can be a hub."""
        problems = Problems()
        port_cells, fleet_cells, route_cells, feed_cells = (
            Cells(table, problems) for table in self._tables(demand)
        )
        codes = dict.fromkeys(filter(None, port_cells.table.columns["code"]))
        port_index = {code: index for index, code in enumerate(codes)}
        ports = parse_ports(port_cells)
        fleet = parse_fleet(fleet_cells, parse_counts(fleet_cells))
        routes = parse_routes(route_cells, _vias(route_cells), port_index, two_way=True)
        demands = parse_demands(feed_cells, port_index)
        problems.raise_if_any()
        assert demands is not None
        return Instance(self.name, ports, fleet, routes, demands)

    def _tables(self, demand: Path | None) -> list[Table]:
        readers = (
            lambda: read_port_table(self._file("ports")),
            lambda: read_table(self._file("fleet"), (CLASS_NAME, VESSELS, *PARTICULARS)),
            lambda: read_table(self._file("distances"), _DISTANCE_COLUMNS),
            lambda: read_feed_table(demand or self.demand_path()),
        )
        tables, failures = [], []
        for read in readers:
            try:
                tables.append(read())
            except InputError as error:
                failures.append(str(error))
        if failures:
            raise InputError("\n".join(dict.fromkeys(failures)))
        return tables

    def _file(self, stem: str) -> Path:
        names = (f"{stem}.csv", f"{stem}.tsv")
        try:
            found = sorted(file for file in self.path.iterdir() if file.name.lower() in names)
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror}") from None
        if not found:
            raise InputError(f"{self.path}: has no {stem}.csv, which an instance folder needs")
        if len(found) > 1:
            raise InputError(f"{self.path}: has both {found[0].name} and {found[1].name}; keep one")
        return found[0]


def _vias(cells: Cells) -> list[Via | None]:
    by_name = {"": Via.OPEN} | {via.value: via for via in VIAS}
    vias = []
    for row, cell in enumerate(cells.table.columns["via"]):
        via = by_name.get(cell.lower())
        if via is None:
            cells.refuse(row, f"via {cell!r} is not one of {', '.join(VIAS)}")
        vias.append(via)
    return vias
