"""What an ``INSTANCE`` argument stands for: a bundled instance, a LINERLIB name or a folder."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lsndp.forecasting.forecast import with_levels
from lsndp.formats.diagnostics import Problems, TableSource, suggestion
from lsndp.formats.instances import linerlib
from lsndp.formats.instances.assembly import assemble
from lsndp.formats.instances.feed import read_feed_table
from lsndp.formats.instances.instance_file import (
    NAME,
    file_in,
    instance_document,
    read_instance_file,
)
from lsndp.formats.instances.ports import port_names, read_port_table, time_zones
from lsndp.formats.mapping import FileMapping, parse_mapping
from lsndp.formats.tables.schema import Schema
from lsndp.formats.tables.table import Table
from lsndp.problem import Case, DecimalMark, InputError, Instance, Parameters, Rules

_TABLES = ("ports", "fleet", "demand", "distances", "partners")
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".parquet")


@dataclass(frozen=True)
class Folder:
    """The files ``ports``, ``fleet``, ``demand`` and perhaps ``distances`` and ``partners``."""

    name: str
    path: Path

    def file(self, stem: str) -> Path:
        if found := file_in(self.path, *(stem + suffix for suffix in _SUFFIXES)):
            return found
        raise InputError(f"{self.path}: has no {stem}.csv or {stem}.xlsx")

    def mapping(self, given: Mapping[str, Any] | None) -> FileMapping:
        """What is ``given``, over what the folder says."""
        return parse_mapping(instance_document(self.path)[1].get("mapping"), given)

    def feed_table(self, feed: Path, mapping: FileMapping, decimal: DecimalMark | None) -> Table:
        ports = read_port_table(self.file("ports"), mapping, decimal)
        if "code" in ports.missing:
            ports.all_problems().raise_if_any()
        return read_feed_table(feed, Schema("demand", mapping, port_names(ports)), decimal)

    def read(
        self,
        feed: Path | None,
        mapping: FileMapping,
        decimal: DecimalMark | None,
        rules: Rules | None,
        parameters: Parameters | Mapping[str, object],
    ) -> Instance:
        """Read the tables and ``instance.toml``. A feed, rules and parameters replace its own."""
        problems, sources = Problems(), dict[str, TableSource]()
        own_rules, own = read_instance_file(self.path, problems)
        # An optional table whose name lacks its s must not be passed over.
        files = (file for file in self.path.iterdir() if file.suffix.lower() in _SUFFIXES)
        named = {file.stem.lower().removesuffix("s") + "s" for file in files}
        for stem in (*_TABLES[:3], *(each for each in _TABLES[3:] if each in named)):
            with problems.catching(self.path):
                sources[stem] = feed if feed and stem == "demand" else self.file(stem)
        rules, parameters = rules or own_rules, own._updated(parameters)
        return assemble(self.name, sources, mapping, decimal, rules, parameters, problems)

    def part(self, path: Path) -> str | None:
        parts = {stem + suffix: stem for stem in _TABLES for suffix in _SUFFIXES}
        parts[NAME] = "rules and parameters"
        files = [self.path / path.name, *self.path.iterdir()]
        same = (file.name.lower() for file in files if file.resolve() == path.resolve())
        return next((parts[name] for name in same if name in parts), None)


_EXAMPLE = Folder("example", Path(__file__).parents[1] / "example")
REGIONAL = Folder("regional", Path(__file__).resolve().parents[1] / "regional")


def read_instance(
    source: str | Path,
    *,
    demand: str | Path | None = None,
    decimal: DecimalMark | str | None = None,
    rules: Rules | str | None = None,
    case: Case | str = Case.BASE,
    parameters: Parameters | Mapping[str, object] | None = None,
    mapping: Mapping[str, Any] | None = None,
) -> Instance:
    """Read an instance.

    Parameters
    ----------
    source
        ``"example"``, a LINERLIB name such as ``"Baltic"``, or a folder of ports, fleet,
        demand, distances and partners. A name wins over a folder of that name; ``"./Baltic"`` and
        ``Path("Baltic")`` are the folder. ``"regional"`` is the second bundled instance, unless
        there is a folder of that name.
    demand
        A feed to use instead of the instance's own. If it has a column ``week``, the demand is
        its `forecast`.
    decimal
        ``"point"`` or ``"comma"``: what is meant by the mark in a number such as ``1.860``.
    rules
        If not given, those in the folder's ``instance.toml``, or else those that follow from the
        ports and the network: see `Instance.for_network`.
    case
        ``"base"``, ``"low"`` or ``"high"``: LINERLIB's scaling of the fleet and its rates.
    parameters
        Values that win over those in ``instance.toml``, and over LINERLIB's. A mapping such as
        ``{"call_hours": 12}`` replaces those that it names, and a `Parameters` replaces them all.
    mapping
        What the files mean, laid over ``[mapping]`` in ``instance.toml``, such as
        ``{"demand": {"ignore": ["Year"]}}``. `read_network` obeys it too, given this instance.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        With the file, line and cause of each problem.
    """
    rules, case = None if rules is None else Rules(rules), Case(case)
    found, mark = _resolve(source), None if decimal is None else DecimalMark(decimal)
    feed = None if demand is None else Path(demand)
    instance = found.read(feed, found.mapping(mapping), mark, rules, parameters or {})
    asked = parameters._changed() if isinstance(parameters, Parameters) else parameters or {}
    return with_levels(instance._asking_for(asked)).in_case(case)


def instance_name(source: str | Path) -> str:
    """Return the name that `read_instance` would give, without reading a file."""
    return _resolve(source).name


def demand_path(source: str | Path) -> Path:
    """Return the instance's own feed."""
    return _resolve(source).file("demand")


def instance_part(source: str | Path, path: Path) -> str | None:
    """Return the part of an instance that a file is read as, or would be once it is written."""
    try:
        return _resolve(source).part(path)
    except InputError:  # a published design is known by its name, with or without its folder
        return None


def bundled_network(source: str | Path) -> Path | None:
    """Return the network in service that comes with a bundled instance, if one does."""
    return REGIONAL.path / "network.json" if _resolve(source) == REGIONAL else None


def feed_table(
    source: str | Path,
    feed: Path,
    decimal: DecimalMark | None = None,
    mapping: Mapping[str, Any] | None = None,
) -> Table:
    """Read a feed as `read_instance` would, without judging its values."""
    found = _resolve(source)
    return found.feed_table(feed, found.mapping(mapping), decimal)


def mapping_of(source: str | Path, given: Mapping[str, Any] | None) -> FileMapping:
    """Return what is ``given``, over what the instance says of its files."""
    return _resolve(source).mapping(given)


def mapping_with_zones(source: str | Path, given: Mapping[str, Any] | None) -> FileMapping:
    """The same with the time zones of its table of ports, as an instance that is read has them."""
    found = _resolve(source)
    mapping = found.mapping(given)
    if not isinstance(found, Folder):
        return mapping
    ports = read_port_table(found.file("ports"), mapping, None)
    return replace(mapping, time_zones=time_zones(ports))


def _resolve(source: str | Path) -> Folder | linerlib.Linerlib:
    path, name = Path(source), str(source)
    if isinstance(source, str) or not path.is_dir():
        if name == _EXAMPLE.name:
            return _EXAMPLE
        if name in linerlib.NAMES:
            return linerlib.Linerlib(name)
    if name and path.is_dir():
        return Folder(path.resolve().name, path)
    if name == REGIONAL.name:
        return REGIONAL
    names = (_EXAMPLE.name, REGIONAL.name, *linerlib.NAMES)
    raise InputError(
        f"unknown instance {name!r}{suggestion(name, names)}: "
        f"give a folder, or one of {', '.join(names)}"
    )
