"""What an ``INSTANCE`` argument stands for: a bundled instance, a LINERLIB name or a folder."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from lsndp.forecasting.forecast import with_levels
from lsndp.formats.diagnostics import suggestion
from lsndp.formats.instances import linerlib
from lsndp.formats.instances.feed import read_feed_table
from lsndp.formats.instances.folder import Folder
from lsndp.formats.instances.port_codes import with_codes
from lsndp.formats.tables.reader import Table
from lsndp.problem import Case, DecimalMark, InputError, Instance, Parameters, Rules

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
) -> Instance:
    """Read an instance.

    Parameters
    ----------
    source
        ``"example"``, a LINERLIB name such as ``"Baltic"``, or a folder of ports, fleet,
        distances and demand. A name wins over a folder of that name; ``"./Baltic"`` and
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

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        With the file, line and cause of each problem.
    """
    rules, case = None if rules is None else Rules(rules), Case(case)
    instance = _resolve(source).read(
        None if demand is None else Path(demand), None if decimal is None else DecimalMark(decimal)
    )
    instance = replace(instance, parameters=instance.parameters._updated(parameters or {}))
    instance = with_levels(instance)
    return (instance.with_rules(rules) if rules else instance).in_case(case)


def instance_name(source: str | Path) -> str:
    """Return the name that `read_instance` would give, without reading a file."""
    return _resolve(source).name


def demand_path(source: str | Path) -> Path:
    """Return the instance's own feed."""
    return _resolve(source).demand_path()


def instance_part(source: str | Path, path: Path) -> str | None:
    """Return the part of an instance that a file is read as, or would be once it is written."""
    try:
        return _resolve(source).part(path)
    except InputError:  # a published design is known by its name, with or without its folder
        return None


def bundled_network(source: str | Path) -> Path | None:
    """Return the network in service that comes with a bundled instance, if one does."""
    return REGIONAL.path / "network.json" if _resolve(source) == REGIONAL else None


def feed_cells(source: str | Path, feed: Path, decimal: DecimalMark | None) -> Table:
    """Read the columns that a feed has, as `read_instance` would, without judging them."""
    found = _resolve(source)
    table = read_feed_table(feed, found.feed_decimal(feed, decimal), partial=True)
    return with_codes(table, found.port_table())


def known_ports(source: str | Path) -> frozenset[str]:
    """Return the port codes that a feed for this instance may use."""
    return _resolve(source).known_ports()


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
