"""An instance as the rows of its four tables, from which it reads back exactly."""

from dataclasses import astuple, fields
from typing import NamedTuple

import numpy as np

from lsndp.problem import VIAS, Instance, Port, VesselClass, Via


class Rows(NamedTuple):
    """A blank is None or NaN. A distance is infinite where there is no route."""

    header: list[str]
    rows: list[tuple[object, ...]]


def instance_rows(instance: Instance) -> dict[str, Rows]:
    """The tables ``ports``, ``fleet``, ``demand`` and ``distances``."""
    fleet_header = ["vessel_class", *(field.name for field in fields(VesselClass)[1:])]
    return {
        "ports": Rows([field.name for field in fields(Port)], list(map(astuple, instance.ports))),
        "fleet": Rows(fleet_header, list(map(astuple, instance.fleet))),
        "demand": demand_rows(instance),
        "distances": _distance_rows(instance),
    }


def demand_rows(instance: Instance) -> Rows:
    """The demand, with port codes."""
    codes, columns = list(instance.port_index), vars(instance.demands)
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return Rows(list(columns), [(codes[a], codes[b], *figures) for a, b, *figures in rows])


def _distance_rows(instance: Instance) -> Rows:
    codes, routes = list(instance.port_index), instance.routes
    sailed = np.isfinite(routes.distance_nm)
    listed = sailed | sailed.swapaxes(1, 2)
    # Two ports with no row at all would be given an estimated distance when they are read.
    listed[VIAS.index(Via.OPEN)] |= ~listed.any(axis=0) & ~np.eye(len(codes), dtype=bool)
    drafts = np.where(np.isinf(routes.draft_m), np.nan, routes.draft_m)
    figures = zip(routes.distance_nm[listed].tolist(), drafts[listed].tolist(), strict=True)
    return Rows(
        ["origin", "destination", "via", "distance_nm", "max_draft_m"],
        [
            (codes[a], codes[b], VIAS[via].value, *each)
            for (via, a, b), each in zip(np.argwhere(listed).tolist(), figures, strict=True)
        ],
    )
