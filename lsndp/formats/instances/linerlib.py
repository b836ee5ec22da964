"""The instances of LINERLIB, read from a checkout in its own layout."""

import filecmp
import logging
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lsndp.formats.diagnostics import Problems
from lsndp.formats.instances.distances import listed_routes, parse_routes
from lsndp.formats.instances.feed import parse_demands, read_feed_table
from lsndp.formats.instances.fleet import (
    CLASS_NAME,
    PARTICULARS,
    VESSELS,
    parse_fleet,
)
from lsndp.formats.instances.plausibility import warn_of_limits
from lsndp.formats.instances.port_codes import with_codes
from lsndp.formats.instances.ports import parse_ports, read_port_table
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.columns import Column
from lsndp.formats.tables.reader import Table, read_table
from lsndp.problem import DecimalMark, InputError, Instance, Routes, VesselClass, Via
from lsndp.problem.parameters import LINERLIB

NAMES = (
    "Baltic",
    "WAF",
    "Mediterranean",
    "Pacific",
    "WorldSmall",
    "WorldSmall_Fixed_Sep",
    "EuropeAsia",
    "WorldLarge",
)

_DISTANCE_COLUMNS = (
    Column("origin", aliases=("fromUNLOCODe",)),
    Column("destination", aliases=("ToUNLOCODE",)),
    Column("distance_nm", aliases=("Distance",)),
    Column("max_draft_m", aliases=("Draft",)),
    Column("IsPanama"),
    Column("IsSuez"),
)
_POINT = DecimalMark.POINT
_VIA_BY_FLAGS = {
    ("0", "0"): Via.OPEN,
    ("0", "1"): Via.SUEZ,
    ("1", "0"): Via.PANAMA,
    ("1", "1"): Via.BOTH,
}

logger = logging.getLogger(__name__)


def checkout_path() -> Path:
    """Return where LINERLIB is expected: ``LSNDP_LINERLIB``, or else ``./linerlib``."""
    return Path(os.environ.get("LSNDP_LINERLIB") or "linerlib").expanduser().absolute()


@dataclass(frozen=True)
class Linerlib:
    """One of `NAMES`. The checkout is looked for only when a file is needed."""

    name: str

    def demand_path(self) -> Path:
        """Return LINERLIB's feed for this instance."""
        return self._file(f"Demand_{self.name}.csv")

    def feed_decimal(self, feed: Path, decimal: DecimalMark | None) -> DecimalMark | None:
        """A versioned copy of LINERLIB's feed must give the same instance as the original."""
        return _POINT if self._is_own(feed) else decimal

    def port_table(self) -> Table:
        """Return the cells of all LINERLIB's ports."""
        return read_port_table(self._file("ports.csv"), _POINT)

    def known_ports(self) -> frozenset[str]:
        """Return the codes of the ports that have all their figures, and distances."""
        ports = parse_ports(Cells(self.port_table(), Problems()))
        return frozenset(port.code for port in ports) & set(self._distances().columns["origin"])

    def read(self, demand: Path | None, decimal: DecimalMark | None) -> Instance:
        """Read the instance, with the ports of its own feed and of ``demand`` in code order."""
        problems = Problems()
        own = read_feed_table(self.demand_path(), _POINT)
        all_ports, cells = self.port_table(), Cells(own, problems)
        if demand is not None:
            mark = self.feed_decimal(demand, decimal)
            cells = Cells.of(lambda: with_codes(read_feed_table(demand, mark), all_ports), problems)
        has_own_feed = demand is None or self._is_own(demand)
        if self.name == "WorldSmall" and has_own_feed:
            logger.warning(
                "%s: WorldSmall has seven quantities with a thousands point, such as 1.86 for "
                "1,860. They are read as decimals, to match published results. "
                "WorldSmall_Fixed_Sep has them corrected.",
                cells.table.source,
            )

        row_of = {code: row for row, code in enumerate(all_ports.columns["code"])}
        codes = sorted((_codes(own) | _codes(cells.table)) & row_of.keys())
        port_index = {code: index for index, code in enumerate(codes)}
        used = all_ports.select([row_of[code] for code in codes])

        ports = parse_ports(Cells(used, problems))
        fleet = self._fleet(problems)
        routes = self._routes(port_index, problems)
        feed = parse_demands(cells, port_index)
        problems.raise_if_any()
        assert feed
        instance = Instance(
            self.name, ports, fleet, routes, feed[0], parameters=LINERLIB, history=feed[1]
        )
        # LINERLIB's own oddities are part of the benchmark, and no user can mend them.
        if not has_own_feed:
            warn_of_limits(instance, cells.table)
        return instance.with_rules(None)

    def part(self, path: Path) -> str | None:
        """Every file of LINERLIB's data is part of some instance."""
        return "data" if path.resolve().parent == (checkout_path() / "data").resolve() else None

    def _is_own(self, feed: Path) -> bool:
        return feed.is_file() and filecmp.cmp(self.demand_path(), feed, shallow=False)

    def _file(self, name: str) -> Path:
        data = checkout_path() / "data"
        if not data.is_dir():
            raise InputError(
                f"{self.name} is a LINERLIB instance, but there is no LINERLIB in {data.parent}: "
                "run `lsndp fetch-linerlib`, or set LSNDP_LINERLIB to a checkout"
            )
        return data / name

    def _fleet(self, problems: Problems) -> tuple[VesselClass, ...]:
        count_path = self._file(f"fleet_{self.name.removesuffix('_Fixed_Sep')}.csv")
        counts = Cells(read_table(count_path, (CLASS_NAME, VESSELS)), problems)
        classes = read_table(self._file("fleet_data.csv"), (CLASS_NAME, *PARTICULARS), _POINT)
        row_of = {name: row for row, name in enumerate(classes.columns["vessel_class"])}
        names = counts.table.columns["vessel_class"]
        unknown = [row for row, name in enumerate(names) if name not in row_of]
        for row in unknown:
            counts.refuse(row, f"vessel class {names[row]!r} is not in {classes.source.name}")
        if unknown:
            return ()
        used = classes.select([row_of[name] for name in names])
        return parse_fleet(Cells(used, problems), counts.counts("vessels"))

    def _distances(self) -> Table:
        return read_table(self._file("dist_dense.csv"), _DISTANCE_COLUMNS)

    def _routes(self, port_index: dict[str, int], problems: Problems) -> Routes:
        table = self._distances()
        pairs = zip(table.columns["origin"], table.columns["destination"], strict=True)
        table = table.select(
            [row for row, (a, b) in enumerate(pairs) if a in port_index and b in port_index]
        )
        cells = Cells(table, problems)
        flags = zip(table.columns["IsPanama"], table.columns["IsSuez"], strict=True)
        vias = [_VIA_BY_FLAGS.get(pair) for pair in flags]
        for row, via in enumerate(vias):
            if via is None:
                cells.refuse(row, "IsPanama and IsSuez must each be 0 or 1")
        routes = parse_routes(cells, vias, port_index, two_way=False)
        codes, listing = list(port_index), listed_routes(table, vias, port_index)
        unlisted = ~listing.lines.any(axis=0)
        for a, b in np.argwhere(np.tril(unlisted & unlisted.T, -1)):
            problems.add(table.source, f"has no distance between {codes[a]} and {codes[b]}")
        return routes


def _codes(feed: Table) -> set[str]:
    return {*feed.columns["origin"], *feed.columns["destination"]}
