"""An instance as tables and as files, from which it reads back exactly."""

import csv
import io
import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from lsndp.formats.instances.berth_windows import windows_text
from lsndp.formats.instances.distances import NO_ROUTE
from lsndp.formats.instances.instance_file import write_instance_file
from lsndp.formats.instances.partners import TERMS
from lsndp.formats.mapping import AS_WRITTEN, TableMapping
from lsndp.formats.tables.cells import as_text, escaped, number_text, text_of
from lsndp.formats.tables.figures import unit_text
from lsndp.formats.tables.leftovers import sets_apart
from lsndp.formats.tables.schema import COLUMNS, key
from lsndp.formats.tables.sheets import write_sheet, write_xlsx
from lsndp.formats.text import write_text
from lsndp.problem import VIAS, Case, Instance, Partner, Port, VesselClass, Via
from lsndp.problem.cargo_rules import partner_fault

OPTIONAL = {
    "ports": (
        *("stay_hours", "carbon_usd_per_tonne", "berth_windows", "required_calls"),
        *("moves_per_hour", "pilot_hours", "cabotage", "delay_chance", "delay_hours"),
    ),
    "fleet": ("owned_vessels", "docked_vessels", "reefer_plugs_ffe", "cabotage", "light_draft_m"),
}
"""Written only where a row uses them, so that other instances keep their bytes and hashes."""
_LABELS = ("customer", "cabotage", "service")
"""Their readers undo the apostrophe that keeps a spreadsheet from running them."""

Rows = tuple[list[str], list[tuple[object, ...]]]
"""A header and its rows. A blank is None or NaN. A distance is infinite where there is no route."""


def instance_rows(instance: Instance) -> dict[str, Rows]:
    """The tables ``ports``, ``fleet``, ``demand``, ``distances``, and any ``partners``."""
    ports = _columns(instance.ports, OPTIONAL["ports"])
    if "berth_windows" in ports:
        ports["berth_windows"] = [windows_text(port.berth_windows) for port in instance.ports]
    fleet = _columns(instance.fleet, OPTIONAL["fleet"])
    if "cabotage" in fleet:
        fleet["cabotage"] = ["; ".join(vessel.cabotage) for vessel in instance.fleet]
    sailing = [p for p in instance.partners if not (instance._base and partner_fault(instance, p))]
    return {
        "ports": (list(ports), list(zip(*ports.values(), strict=True))),
        "fleet": (["vessel_class", *list(fleet)[1:]], list(zip(*fleet.values(), strict=True))),
        "demand": demand_rows(instance),
        "distances": distance_rows(instance),
    } | ({"partners": _partner_rows(sailing)} if sailing else {})


def _partner_rows(partners: Sequence[Partner]) -> Rows:
    """Each rotation ends with its return, so that none is taken for another's way back."""
    columns: dict[str, list[object]] = {
        "service": [each.name for each in partners],
        "rotation": [" - ".join(each.calls + each.calls[:1]) for each in partners],
    }
    for name in ("hours", "stays") if any(each.stays for each in partners) else ("hours",):
        columns[name] = [" ".join(map(text_of, getattr(each, name) or ())) for each in partners]
    columns |= {name: [getattr(each, name) for each in partners] for name in ("start_hour", *TERMS)}
    return list(columns), list(zip(*columns.values(), strict=True))


def demand_rows(instance: Instance) -> Rows:
    """The demand, with port codes."""
    codes, columns = list(instance.port_index), instance.demands._columns()
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return (list(columns), [(codes[a], codes[b], *figures) for a, b, *figures in rows])


def _columns(
    records: Sequence[Port] | Sequence[VesselClass], optional: Sequence[str]
) -> dict[str, list[object]]:
    """Each field's values, but for an optional field that has its default in every record."""
    columns = {name: [getattr(each, name) for each in records] for name in vars(records[0])}
    return {
        name: values
        for name, values in columns.items()
        if name not in optional or set(values) != {getattr(type(records[0]), name)}
    }


def distance_rows(instance: Instance, *, once: bool = False) -> Rows:
    """A row for each direction of each route, or with ``once`` one for both where they agree."""
    codes, routes = list(instance.port_index), instance.routes
    sailed = np.isfinite(routes.distance_nm)
    listed = sailed | sailed.swapaxes(1, 2)
    # Two ports with no open row would be given a computed one when they are read.
    listed[VIAS.index(Via.OPEN)] = ~np.eye(len(codes), dtype=bool)
    if once:
        alike = [each == each.swapaxes(1, 2) for each in (routes.distance_nm, routes.draft_m)]
        listed &= ~np.tril(alike[0] & alike[1])
    drafts = np.where(np.isinf(routes.draft_m), np.nan, routes.draft_m)
    figures = zip(routes.distance_nm[listed].tolist(), drafts[listed].tolist(), strict=True)
    return (
        ["origin", "destination", "via", "distance_nm", "max_draft_m"],
        [
            (codes[a], codes[b], VIAS[via].value, *each)
            for (via, a, b), each in zip(np.argwhere(listed).tolist(), figures, strict=True)
        ],
    )


def write_instance(instance: Instance, folder: Path) -> None:
    """Write the tables of a base case, and its rules and parameters."""
    assert instance.case is Case.BASE
    for stem, table in instance_rows(instance).items():
        _write(folder / f"{stem}.csv", *table)
    write_instance_file(folder, instance.rules, instance.parameters, excused(instance))


def excused(instance: Instance) -> dict[str, TableMapping]:
    """What its tables need said. That holds for a later feed too, so it is said only if need be."""
    columns = instance.demands._columns()
    labels = [columns[name] for name in ("customer", "reefer") if name in columns]
    rows = list(zip(*list(columns.values())[:4], *labels, strict=True))
    may_be_total = labels and max(Counter(row[:2] for row in rows).values(), default=0) > 2
    may_be_split = (instance.demands.transit_days >= 100).any()
    is_odd = may_be_total or may_be_split or any(map(sets_apart, {*instance.demands.customer}))
    needless = ["demand"] * (len(set(rows)) == len(rows) and not is_odd)
    needless += ["fleet"] * (not any(vessel.cabotage for vessel in instance.fleet))
    return {stem: said for stem, said in AS_WRITTEN.items() if stem not in needless}


def write_feed(instance: Instance, path: Path) -> None:
    """Write an instance's demand as a feed."""
    write_demand(path, *demand_rows(instance), instance)


def write_demand(
    path: Path,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    instance: Instance | None = None,
) -> None:
    """Write rows of demand as a workbook, or else as CSV, for this instance to read."""
    header = _headings("demand", header, instance)
    if path.suffix.lower() == ".xlsx":
        write_xlsx(path, {"demand": [header, *map(_typed, _labelled(header, rows, escaped))]})
    else:
        _write(path, header, rows)


def write_distances(instance: Instance, path: Path) -> int:
    """Write the routes for a spreadsheet, and count them. One row serves both ways if it can."""
    header, rows = distance_rows(instance, once=True)
    header = _headings("distances", header, instance)
    rows.sort(key=lambda row: (str(row[0]), str(row[1])))
    spelt = _typed if path.suffix.lower() == ".xlsx" else lambda row: [*map(_cell, row)]
    write_sheet(path, "distances", [header, *map(spelt, rows)])
    return len(rows)


def _headings(table: str, names: Sequence[str], instance: Instance | None) -> list[str]:
    """One that the mapping gives another unit is changed, so that nothing is converted twice."""
    said = getattr(instance and instance._mapping, table, TableMapping()).units
    taken = {name: each for name, each in COLUMNS[table].items() if key(name) in map(key, said)}
    return [f"{n} ({unit_text(taken[n], frozenset())})" if n in taken else n for n in names]


def _typed(row: Sequence[object]) -> list[object]:
    """In a workbook, finite numbers stay numbers."""
    return [c if isinstance(c, float) and math.isfinite(c) else _cell(c) for c in row]


def _write(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    safe = _labelled(header, rows, lambda label: as_text(escaped(label)))
    writer.writerows(map(_cell, row) for row in safe)
    write_text(path, text.getvalue())


def _labelled(
    header: Sequence[str], rows: Iterable[Sequence[object]], spell: Callable[[str], object]
) -> Iterable[Sequence[object]]:
    """The rows with each label spelt so."""
    if not (own := {at for at, name in enumerate(header) if name in _LABELS}):
        return rows
    return ([spell(str(c)) if at in own else c for at, c in enumerate(row)] for row in rows)


def _cell(value: object) -> object:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return value
    if math.isinf(value):
        return NO_ROUTE
    return None if math.isnan(value) else number_text(value)
