"""An instance kept as a folder of tables."""

import logging
from dataclasses import dataclass, replace
from pathlib import Path

from lsndp.formats.diagnostics import Problems
from lsndp.formats.instances.assembly import assemble
from lsndp.formats.instances.instance_file import NAME, read_instance_file
from lsndp.formats.instances.ports import read_port_table
from lsndp.formats.tables.reader import Table
from lsndp.problem import DecimalMark, InputError, Instance

_TABLES = ("ports", "fleet", "demand", "distances")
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

    def port_table(self) -> Table:
        """Return the cells of the table of ports."""
        return read_port_table(self._file("ports"), None)

    def known_ports(self) -> frozenset[str]:
        """Return the codes in the table of ports."""
        return frozenset(self.port_table().columns["code"]) - {""}

    def read(self, demand: Path | None, decimal: DecimalMark | None) -> Instance:
        """Read the tables and ``instance.toml``. ``demand`` is a feed to use instead of its own."""
        problems = Problems()

        def find(stem: str) -> Path | None:
            if stem == "demand" and demand:
                return demand
            if stem == "distances" and not self._files(stem):
                for file in self.path.glob("[Dd]istance*"):
                    logger.warning("%s is not read: the table must be distances.csv or .xlsx", file)
                return None
            with problems.catching(self.path):
                return self._file(stem)
            return None

        rules, parameters = read_instance_file(self.path, problems)
        tables = assemble(self.name, find, decimal, problems)
        return replace(tables, parameters=parameters).with_rules(rules)

    def part(self, path: Path) -> str | None:
        """Return the table that a file is read as, or would be once it is written."""
        parts = {stem + suffix: stem for stem in _TABLES for suffix in _SUFFIXES}
        parts[NAME] = "rules and parameters"
        files = [self.path / path.name, *self.path.iterdir()]
        same = (file.name.lower() for file in files if file.resolve() == path.resolve())
        return next((parts[name] for name in same if name in parts), None)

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
