"""The instances of LINERLIB, read from a checkout in its own layout."""

import filecmp
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from lsndp.formats.diagnostics import Problems, note
from lsndp.formats.instances.distances import parse_routes
from lsndp.formats.instances.feed import parse_demands, read_feed_table
from lsndp.formats.instances.fleet import parse_fleet
from lsndp.formats.instances.plausibility import impossible_limits
from lsndp.formats.instances.ports import parse_ports, port_names, read_port_table
from lsndp.formats.mapping import AS_WRITTEN, FileMapping, TableMapping, parse_mapping
from lsndp.formats.port_names import PortNames
from lsndp.formats.tables.reader import read_table
from lsndp.formats.tables.schema import Schema
from lsndp.formats.tables.table import Table
from lsndp.problem import DecimalMark, InputError, Instance, Parameters, Rules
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

_FLAGS = ["IsPanama", "IsSuez"]
_OWN = FileMapping(distances=TableMapping(units={"Distance": "nm"}, ignore=_FLAGS))
_VIAS = {("0", "0"): "open", ("0", "1"): "suez", ("1", "0"): "panama", ("1", "1"): "both"}
_POINT = DecimalMark.POINT


def checkout_path() -> Path:
    """Return where LINERLIB is expected: ``LSNDP_LINERLIB``, or else ``./linerlib``."""
    return Path(os.environ.get("LSNDP_LINERLIB") or "linerlib").expanduser().absolute()


@dataclass(frozen=True)
class Linerlib:
    """One of `NAMES`. The checkout is looked for only when a file is needed."""

    name: str

    def file(self, stem: str) -> Path:
        """One of LINERLIB's files. ``demand`` stands for this instance's feed."""
        data = checkout_path() / "data"
        if not data.is_dir():
            raise InputError(
                f"{self.name} is a LINERLIB instance, but there is no LINERLIB in {data.parent}: "
                "run `lsndp fetch-linerlib`, or set LSNDP_LINERLIB to a checkout"
            )
        return data / (f"Demand_{self.name}.csv" if stem == "demand" else f"{stem}.csv")

    def mapping(self, given: Mapping[str, Any] | None) -> FileMapping:
        return parse_mapping(given)

    def feed_table(self, feed: Path, mapping: FileMapping, decimal: DecimalMark | None) -> Table:
        """Many of LINERLIB's ports have no costs or no distances, and a feed may not use those."""
        ports = read_port_table(self.file("ports"), _OWN, _POINT)
        sailed = set(self._table("dist_dense", "distances")["origin"])
        names = {port.code: port.name for port in parse_ports(ports) if port.code in sailed}
        return self._feed(feed, names, mapping, decimal)

    def read(
        self,
        feed: Path | None,
        mapping: FileMapping,
        decimal: DecimalMark | None,
        rules: Rules | None,
        parameters: Parameters | Mapping[str, object],
    ) -> Instance:
        """Read the instance, with the ports of its own feed and of ``feed`` in code order."""
        ports = read_port_table(self.file("ports"), _OWN, _POINT)
        names = port_names(ports).names
        demand = self._feed(feed or self.file("demand"), names, mapping, decimal)
        is_own = feed is None or self._is_own(feed)
        if self.name == "WorldSmall" and is_own:
            cause = "seven quantities have a thousands point, such as 1.86 for 1,860, and are read "
            note(demand.source, f"{cause}as published. WorldSmall_Fixed_Sep has them corrected")
        own = demand if is_own else self._table("demand", "demand")
        used = {code for each in (own, demand) for code in (*each["origin"], *each["destination"])}
        index = {code: at for at, code in enumerate(sorted(used & names.keys()))}
        ports.keep([ports["code"].index(code) for code in index])
        fleet, distances = self._fleet(), self._distances(index)
        parts = parse_ports(ports), parse_fleet(fleet)
        (routes, lines), rows = parse_routes(distances, index), parse_demands(demand, index)
        for a, b in np.argwhere(np.tril(~(lines + lines.swapaxes(1, 2)).any(axis=0), -1)):
            distances.refuse(f"has no distance between {ports['code'][a]} and {ports['code'][b]}")
        Problems(
            found for t in (ports, fleet, distances, demand) for found in t.problems
        ).raise_if_any()
        assert rows
        mapping = replace(mapping, ports=AS_WRITTEN["ports"], distances=AS_WRITTEN["distances"])
        instance = Instance(self.name, *parts, routes, rows[0], history=rows[1], _mapping=mapping)
        # LINERLIB's own oddities are part of the benchmark, and no user can mend them.
        if not is_own:
            demand.doubt(impossible_limits(instance))
        return replace(instance, parameters=LINERLIB._updated(parameters)).with_rules(rules)

    def part(self, path: Path) -> str | None:
        """Every file of LINERLIB's data is part of some instance."""
        return "data" if path.resolve().parent == (checkout_path() / "data").resolve() else None

    def _is_own(self, feed: Path) -> bool:
        return feed.is_file() and filecmp.cmp(self.file("demand"), feed, shallow=False)

    def _feed(
        self, feed: Path, names: Mapping[str, str], mapping: FileMapping, mark: DecimalMark | None
    ) -> Table:
        """A versioned copy of LINERLIB's feed must give the same instance as the original."""
        schema = Schema("demand", mapping, PortNames(names, mapping.port_names))
        return read_feed_table(feed, schema, _POINT if self._is_own(feed) else mark)

    def _table(self, stem: str, name: str) -> Table:
        return read_table(self.file(stem), Schema(name, _OWN), _POINT)

    def _fleet(self) -> Table:
        counts = self._table(f"fleet_{self.name.removesuffix('_Fixed_Sep')}", "fleet")
        table = self._table("fleet_data", "fleet")
        for name in set(counts["vessel_class"]) - set(table["vessel_class"]):
            raise InputError(f"{counts.source}: vessel class {name!r} is not in {table.source}")
        table.keep([table["vessel_class"].index(name) for name in counts["vessel_class"]])
        table.columns["vessels"], table.missing = counts["vessels"], []
        return table

    def _distances(self, index: Mapping[str, int]) -> Table:
        table = self._table("dist_dense", "distances")
        pairs = enumerate(zip(table["origin"], table["destination"], strict=True))
        table.keep([row for row, (a, b) in pairs if a in index and b in index])
        flags = zip(*(each.cells for each in table.fields if each.heading in _FLAGS), strict=True)
        table.columns["via"] = [_VIAS.get(pair) or str(pair) for pair in flags]
        return table
