"""Figures that are valid alone, but contradict the map or the rest of the instance."""

from collections.abc import Iterator, Sequence

import numpy as np

from lsndp.formats.instances.distances import ListedRoutes
from lsndp.formats.instances.doubts import Doubt, warn
from lsndp.formats.tables.reader import Table
from lsndp.problem import VIAS, Instance, Port, VesselClass, Via
from lsndp.problem.arrays import Floats
from lsndp.problem.week import DAY_HOURS
from lsndp.seaways.countries import is_listed, is_locode, misplaced
from lsndp.seaways.sphere import great_circle_nm


def warn_of_implausible(
    instance: Instance, ports: Table, demand: Table, listed: ListedRoutes | None
) -> None:
    """Name each implausible row. The tables have a row for each port and demand, in order."""
    astray = dict(_misplaced_ports(instance.ports))
    for causes in (astray.items(), _ports_out_of_reach(instance)):
        warn(Doubt(ports.source, ports.lines[row], cause) for row, cause in causes)
    warn_of_limits(instance, demand)
    if listed:
        warn(_short_distances(instance, listed, list(astray)))
        warn(_kilometres(instance, listed))


def warn_of_limits(instance: Instance, demand: Table) -> None:
    """Name each row whose transit limit no ship can keep."""
    causes = _impossible_limits(instance)
    warn(Doubt(demand.source, demand.lines[row], cause) for row, cause in causes)


def places_of(ports: Sequence[Port]) -> Floats:
    """By port, its longitude and latitude."""
    return np.array([(port.longitude, port.latitude) for port in ports])


def _misplaced_ports(ports: Sequence[Port]) -> Iterator[tuple[int, str]]:
    found = {
        at: misplaced(port.code, (port.longitude, port.latitude))
        for at, port in enumerate(ports)
        if is_locode(port.code)
    }
    # MIAMI and GENOA have the form of a UN/LOCODE too. A code is taken for one if it is a known
    # port's, or if most of the table's codes are borne out.
    known = {at for at in found if is_listed(ports[at].code)}
    borne_out = known | {at for at, wrong in found.items() if not wrong or wrong.slip}
    for at, wrong in found.items():
        if wrong and (at in known or 2 * len(borne_out) > len(ports)):
            port = ports[at]
            place = f"{port.code} at longitude {port.longitude:g}, latitude {port.latitude:g}"
            apart = f"about {round(wrong.nm, -1):,.0f} miles from {wrong.reference}"
            yield at, f"{place} is {apart}: {wrong.slip or 'check its coordinates and its code'}"


def _ports_out_of_reach(instance: Instance) -> Iterator[tuple[int, str]]:
    fleet = _in_use(instance.fleet)
    shallowest = min(vessel.draft_m for vessel in fleet)
    sailed = np.isfinite(instance.routes.distance_nm)
    deepest = np.where(sailed, instance.routes.draft_m, -np.inf).max(axis=(0, 1))
    needed = f"and the shallowest class needs {shallowest:g} m"
    for at, port in enumerate(instance.ports):
        if port.draft_m < shallowest:
            cause = f"no vessel can enter {port.code}: draft_m is {port.draft_m:g}, {needed}"
            yield at, cause + "; if the draft is unknown, give a large one" * (port.draft_m == 0)
        elif -np.inf < deepest[at] < shallowest:
            allowed = f"its routes allow {deepest[at]:g} m"
            yield at, f"no vessel can reach {port.code}: {allowed}, {needed}"


def _impossible_limits(instance: Instance) -> Iterator[tuple[int, str]]:
    demands = instance.demands
    if np.isnan(demands.transit_days).all():
        return
    days = np.full(instance.routes.distance_nm.shape[1:], np.inf)
    for vessel in _in_use(instance.fleet):
        days = np.minimum(days, _shortest_nm(instance, vessel) / vessel.max_speed_knots / DAY_HOURS)
    if not (days[demands.origin, demands.destination] > demands.transit_days).any():
        return
    # By way of other ports may be quicker, if a faster class can sail a part of the way.
    for stop in range(len(days)):
        np.minimum(days, days[:, stop, None] + days[stop], out=days)
    least, codes = days[demands.origin, demands.destination], list(instance.port_index)
    for row in np.flatnonzero(np.isfinite(least) & (least > demands.transit_days + 1e-6)).tolist():
        pair = f"{codes[demands.origin[row]]} to {codes[demands.destination[row]]}"
        limit = f"transit_days is {demands.transit_days[row]:g}"
        takes = f"{least[row]:.2f} days at full speed"
        yield row, f"no ship can deliver {pair} in time: {limit}, and the voyage takes {takes}"


def _shortest_nm(instance: Instance, vessel: VesselClass) -> Floats:
    """By ``[port, port]``, the shortest leg that is open to a class."""
    fees = {
        Via.OPEN: [],
        Via.SUEZ: [vessel.suez_fee_usd],
        Via.PANAMA: [vessel.panama_fee_usd],
        Via.BOTH: [vessel.suez_fee_usd, vessel.panama_fee_usd],
    }
    routes, passes = instance.routes, [None not in fees[via] for via in VIAS]
    miles = np.where(routes.draft_m >= vessel.draft_m, routes.distance_nm, np.inf)[passes].min(0)
    enters = np.array([port.draft_m >= vessel.draft_m for port in instance.ports])
    return np.where(enters[:, None] & enters, miles, np.inf)


def _short_distances(instance: Instance, listed: ListedRoutes, astray: list[int]) -> list[Doubt]:
    """Coordinates may be a city's, some way from its terminals, so a small shortfall may pass."""
    places, codes = places_of(instance.ports), list(instance.port_index)
    direct, miles = great_circle_nm(places[:, None], places), instance.routes.distance_nm
    direct[astray] = direct[:, astray] = 0
    short = (miles < direct - np.maximum(0.1 * direct, 30)) | ((miles == 0) & (direct > 3))
    return [
        Doubt(
            listed.table.source,
            int(listed.lines[via, a, b]),
            f"{codes[a]} to {codes[b]} is {miles[via, a, b]:,g} miles, far below the great circle "
            f"of {direct[a, b]:,.0f}: check the distance and the ports' coordinates",
        )
        for via, a, b in np.argwhere(short & (listed.lines > 0))
    ]


def _kilometres(instance: Instance, listed: ListedRoutes) -> Iterator[Doubt]:
    """Some routes go far round the land, but in a table of miles not all of them do."""
    places, codes = places_of(instance.ports), list(instance.port_index)
    direct, miles = great_circle_nm(places[:, None], places), instance.routes.distance_nm
    judged = (listed.lines > 0) & np.isfinite(miles) & (direct > 50)
    pairs = judged.any(axis=0)
    if np.triu(pairs | pairs.T).sum() >= 6 and (miles > 1.8 * direct)[judged].all():
        via, a, b = np.argwhere(judged)[listed.lines[judged].argmin()]
        cause = f"{codes[a]} to {codes[b]} is {miles[via, a, b]:,g} miles, against a great circle "
        cause += f"of {direct[a, b]:,.0f}, and the other routes are long too: if they are in km, "
        yield Doubt(
            listed.table.source, int(listed.lines[via, a, b]), f"{cause}say so in the header"
        )


def _in_use(fleet: Sequence[VesselClass]) -> Sequence[VesselClass]:
    return [vessel for vessel in fleet if vessel.vessels] or fleet
