"""Computing the routes that a user's table of distances leaves out."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from lsndp.formats.diagnostics import Finding, Frame, doubt, note
from lsndp.formats.instances.plausibility import places_of
from lsndp.formats.tables.table import Table
from lsndp.problem import VIAS, Instance, Routes, Via
from lsndp.problem.arrays import Indices
from lsndp.seaways.passages import CANALS

_OPEN = VIAS.index(Via.OPEN)


def completed(instance: Instance, tables: Mapping[str, Table], lines: Indices) -> Instance:
    """Give a pair with no row all its routes, and a pair with no open row its open route."""
    has_row = (lines + lines.swapaxes(1, 2) > 0) | np.eye(len(instance.ports), dtype=bool)
    wanted = np.broadcast_to(~has_row.any(axis=0), has_row.shape).copy()
    wanted[_OPEN] = ~has_row[_OPEN]
    if wanted.any():
        from lsndp.seaways.sea_distances import sea_routes

        found = vars(sea_routes(places_of(instance.ports), instance.fleet))
        routes = (np.where(wanted, found[name], own) for name, own in vars(instance.routes).items())
        instance = replace(instance, routes=Routes(*routes))
        pairs = f"{wanted[_OPEN].sum() // 2} pairs of ports get their distances from coordinates"
        note(Frame(instance.name, None), f"{pairs}: see `lsndp distances`")
    doubt(_canal_fees(instance, tables["fleet"], wanted))
    miles, codes = instance.routes.distance_nm, list(instance.port_index)
    needless = (lines > 0) & wanted[_OPEN] & np.isfinite(miles) & (miles > miles[_OPEN])
    doubt(
        Finding(
            tables["distances"].source,
            int(lines[via, a, b]),
            f"{codes[a]} to {codes[b]} is {miles[via, a, b]:,g} miles by {VIAS[via]}, but ships "
            f"take the open route of {miles[_OPEN, a, b]:,g} unless it is listed as none",
        )
        for via, a, b in np.argwhere(needless)
    )
    return instance


def _canal_fees(instance: Instance, table: Table, computed: np.ndarray) -> Iterator[Finding]:
    """A canal on a route needs a column of fees, and a fee says that a class can pass."""
    for via, canal in CANALS.items():
        name, sailed = f"{via}_fee_usd", np.isfinite(instance.routes.distance_nm[VIAS.index(via)])
        if sailed.any() and name not in table.columns:
            table.refuse(f"some routes pass the {canal.name}, but {table.lacking(name)}")
        for vessel, line in zip(instance.fleet, table.lines, strict=True):
            is_deep = getattr(vessel, name) is not None and vessel.draft_m > canal.draft_m
            if is_deep and (sailed & computed[VIAS.index(via)]).any():
                cause = f"{vessel.name} has a fee for the {canal.name}, but goes round: it "
                cause += f"needs {vessel.draft_m:g} m, and the canal allows {canal.draft_m:g}"
                yield Finding(table.source, line, cause)
    table.problems.raise_if_any()
