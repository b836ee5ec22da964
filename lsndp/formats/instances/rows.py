"""An instance as the rows of its four tables, from which it reads back exactly."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lsndp.formats.instances.berth_windows import windows_text
from lsndp.problem import VIAS, Instance, Port, VesselClass, Via

OPTIONAL = {
    "ports": ("stay_hours", "carbon_usd_per_tonne", "berth_windows", "required_calls"),
    "fleet": ("owned_vessels", "docked_vessels"),
}
"""Written only where a row uses them, so that other instances keep their bytes and hashes."""


class Rows(NamedTuple):
    """A blank is None or NaN. A distance is infinite where there is no route."""

    header: list[str]
    rows: list[tuple[object, ...]]


def instance_rows(instance: Instance) -> dict[str, Rows]:
    """The tables ``ports``, ``fleet``, ``demand`` and ``distances``."""
    ports = _columns(instance.ports, OPTIONAL["ports"])
    if "berth_windows" in ports:
        ports["berth_windows"] = [windows_text(port.berth_windows) for port in instance.ports]
    fleet = _columns(instance.fleet, OPTIONAL["fleet"])
    return {
        "ports": Rows(list(ports), list(zip(*ports.values(), strict=True))),
        "fleet": Rows(["vessel_class", *list(fleet)[1:]], list(zip(*fleet.values(), strict=True))),
        "demand": demand_rows(instance),
        "distances": distance_rows(instance),
    }


def demand_rows(instance: Instance) -> Rows:
    """The demand, with port codes."""
    codes, columns = list(instance.port_index), vars(instance.demands)
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return Rows(list(columns), [(codes[a], codes[b], *figures) for a, b, *figures in rows])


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
    return Rows(
        ["origin", "destination", "via", "distance_nm", "max_draft_m"],
        [
            (codes[a], codes[b], VIAS[via].value, *each)
            for (via, a, b), each in zip(np.argwhere(listed).tolist(), figures, strict=True)
        ],
    )
