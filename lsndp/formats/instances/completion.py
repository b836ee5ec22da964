"""Computing the routes that a user's table of distances leaves out."""

import logging
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lsndp.formats.instances.distances import ListedRoutes
from lsndp.formats.instances.doubts import Doubt, warn
from lsndp.formats.instances.plausibility import places_of
from lsndp.formats.tables.reader import Table
from lsndp.problem import VIAS, Instance, Routes, Via
from lsndp.seaways.chart import chart
from lsndp.seaways.passages import CANALS
from lsndp.seaways.sphere import great_circle_nm

_OPEN = VIAS.index(Via.OPEN)
_INLAND_NM = 200

logger = logging.getLogger(__name__)


def completed(
    instance: Instance, ports: Table, fleet: Table, listed: ListedRoutes | None
) -> Instance:
    """Give a pair with no row all its routes, and a pair with no open row its open route."""
    given = instance.routes
    has_row = listed.lines > 0 if listed else np.zeros(given.distance_nm.shape, dtype=bool)
    has_row = has_row | has_row.swapaxes(1, 2) | np.eye(len(instance.ports), dtype=bool)
    unlisted = ~has_row.any(axis=0)
    wanted = np.broadcast_to(unlisted, has_row.shape).copy()
    wanted[_OPEN] = ~has_row[_OPEN]
    if not wanted.any():
        return instance
    from lsndp.seaways.sea_distances import sea_routes

    found = sea_routes(places_of(instance.ports), instance.fleet)
    routes = Routes(
        np.where(wanted, found.distance_nm, given.distance_nm),
        np.where(wanted, found.draft_m, given.draft_m),
    )
    by_canal = wanted[_OPEN] & ~unlisted
    logger.warning(
        "%s: %d pairs of ports get their distances from coordinates%s: see `lsndp distances`",
        instance.name,
        wanted[_OPEN].sum() // 2,
        f", {by_canal.sum() // 2} of them only for the open route" if by_canal.any() else "",
    )
    instance = replace(instance, routes=routes)
    warn(_inland_ports(instance, ports, wanted[_OPEN].any(axis=0)))
    warn(_classes_too_deep(instance, fleet, wanted))
    if listed:
        warn(_needless_canals(instance, listed, by_canal))
    return instance


def _inland_ports(instance: Instance, table: Table, computed: np.ndarray) -> Iterator[Doubt]:
    places = places_of(instance.ports)
    for at in np.flatnonzero(computed):
        if (nm := great_circle_nm(places[at], chart().water_near(places[at]))) > _INLAND_NM:
            cause = f"{instance.ports[at].code} is {nm:,.0f} miles inland, and is joined to the "
            cause += "sea by a straight line: check its coordinates, or list its distances"
            yield Doubt(table.source, table.lines[at], cause)


def _classes_too_deep(instance: Instance, table: Table, computed: np.ndarray) -> Iterator[Doubt]:
    """A fee says that a class can pass, so its being kept out must not go unremarked."""
    used = (computed & np.isfinite(instance.routes.distance_nm)).any(axis=(1, 2))
    for vessel, line in zip(instance.fleet, table.lines, strict=True):
        for via, fee in ((Via.SUEZ, vessel.suez_fee_usd), (Via.PANAMA, vessel.panama_fee_usd)):
            canal = CANALS[via]
            if fee is not None and used[VIAS.index(via)] and vessel.draft_m > canal.draft_m:
                cause = f"{vessel.name} has a fee for the {canal.name}, but goes round: it "
                cause += f"needs {vessel.draft_m:g} m, and the canal allows {canal.draft_m:g}"
                yield Doubt(table.source, line, cause)


def _needless_canals(instance: Instance, listed: ListedRoutes, filled: np.ndarray) -> list[Doubt]:
    miles, codes = instance.routes.distance_nm, list(instance.port_index)
    longer = (listed.lines > 0) & filled & np.isfinite(miles) & (miles > miles[_OPEN])
    return [
        Doubt(
            listed.table.source,
            int(listed.lines[via, a, b]),
            f"{codes[a]} to {codes[b]} is {miles[via, a, b]:,g} miles by {VIAS[via]}, but ships "
            f"take the open route of {miles[_OPEN, a, b]:,g} unless it is listed as none",
        )
        for via, a, b in np.argwhere(longer)
    ]
