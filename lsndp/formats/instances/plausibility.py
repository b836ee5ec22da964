"""Figures that are valid alone, but contradict the map or the rest of the instance."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from lsndp.formats.diagnostics import Problems, note
from lsndp.formats.tables.table import Table
from lsndp.problem import VIAS, Instance, Port, VesselClass, Via
from lsndp.problem.arrays import Floats, Indices
from lsndp.problem.week import DAY_HOURS
from lsndp.seaways.chart import chart
from lsndp.seaways.countries import is_listed, is_locode, misplaced
from lsndp.seaways.sphere import great_circle_nm

_INLAND_NM = 200
_MOST_DETOUR_NM = 1500
"""A longer one is believed only of a port that has others."""
_WITNESSES = 10
"""The fewest third ports that bear a route out."""
_MOST_REMEDIES = 5
"""For more wrong positions than this, one line that accepts them all is given."""
_PLACEHOLDERS = (999, 9999, 99999)


def places_of(ports: Sequence[Port]) -> Floats:
    """By port, its longitude and latitude."""
    return np.array([(port.longitude, port.latitude) for port in ports])


def refuse_impossible(instance: Instance, tables: Mapping[str, Table], lines: Indices) -> None:
    """Refuse positions and distances that cannot be. ``lines`` has that of each listed route."""
    ports, problems, codes = tables["ports"], Problems(), list(instance.port_index)
    checked = not ports.schema.accepts("positions")
    astray = dict(_misplaced_ports(instance.ports, lines) if checked else ())
    refused = [at for at in astray if not ports.schema.accepts(codes[at])]
    is_many = len(refused) > _MOST_REMEDIES
    for at in refused:
        remedy = "" if is_many else f"; {ports.schema.to_accept(codes[at])}"
        problems.add(ports.source, astray[at] + remedy, ports.lines[at])
    if is_many:
        remedy = ports.schema.to_accept("positions", "they are all to be used as they are")
        problems.add(ports.source, f"{len(refused)} positions need correcting; {remedy}")
    listed, miles = tables.get("distances"), instance.routes.distance_nm
    judged = (lines > 0) & np.isfinite(miles)
    judged[:, list(astray)] = judged[:, :, list(astray)] = False
    if listed and judged.any() and not listed.schema.accepts("distances"):
        if _is_a_sketch(instance, judged):
            note(ports.source, "the positions do not fit the distances, and serve only for maps")
            judged[:] = False
        for (via, a, b), cause in _impossible_routes(instance, judged, "via" in listed.columns):
            if not listed.schema.accepts(codes[a] + codes[b], codes[b] + codes[a]):
                remedy = listed.schema.to_accept(f"{codes[a]} {codes[b]}")
                cause = f"{codes[a]} to {codes[b]} is {miles[via, a, b]:,g} miles, {cause}"
                problems.add(listed.source, f"{cause}; {remedy}", lines[via, a, b].item())
    problems.raise_if_any()


def _is_a_sketch(instance: Instance, judged: np.ndarray) -> bool:
    """Whether the ports are no real ones, no route is computed, and their map has another scale."""
    places, miles = places_of(instance.ports), instance.routes.distance_nm
    direct = np.maximum(great_circle_nm(places[:, None], places), 1)
    is_whole = ((judged | judged.swapaxes(1, 2))[0] | np.eye(len(places), dtype=bool)).all()
    is_real = any(map(is_locode, instance.port_index))
    return is_whole and not is_real and not 0.9 < np.median((miles / direct)[judged]) < 3


def _misplaced_ports(ports: Sequence[Port], lines: Indices) -> Iterator[tuple[int, str]]:
    places = places_of(ports)
    found = {
        at: misplaced(p.code, tuple(places[at])) for at, p in enumerate(ports) if is_locode(p.code)
    }
    # MIAMI and GENOA have the form of a UN/LOCODE too. A code is taken for one if it is a known
    # port's, or if most of the table's codes are borne out.
    known = {at for at in found if is_listed(ports[at].code)}
    borne_out = known | {at for at, wrong in found.items() if not wrong or wrong.slip}
    is_listed_with = (lines + lines.swapaxes(1, 2)).any(axis=0).sum(axis=0) >= len(ports) - 1
    for at, port in enumerate(ports):
        place = f"{port.code} at longitude {port.longitude:g}, latitude {port.latitude:g}"
        if (wrong := found.get(at)) and (at in known or 2 * len(borne_out) > len(ports)):
            apart = f"about {round(wrong.nm, -1):,.0f} miles from {wrong.reference}"
            yield at, f"{place} is {apart}: {wrong.slip or 'check its coordinates and its code'}"
        elif not is_listed_with[at] and _miles_inland(places[at]) > _INLAND_NM:
            nm = _miles_inland(places[at])
            yield at, f"{place} is {nm:,.0f} miles inland: check that, or list its distances"


def _miles_inland(place: Floats) -> float:
    return float(great_circle_nm(place, chart().water_near(place)))


def _impossible_routes(
    instance: Instance, judged: np.ndarray, names_canals: bool
) -> Iterator[tuple[list[int], str]]:
    """Coordinates may be a city's, some way from its terminals, so a small difference may pass."""
    places, miles = places_of(instance.ports), instance.routes.distance_nm
    direct = great_circle_nm(places[:, None], places)
    short = (miles < direct - np.maximum(0.1 * direct, 30)) | ((miles == 0) & (direct > 3))
    # Routes round the land can be many times the great circle, so suspects are measured by sea.
    far = judged & (direct > 50)
    in_km = (far | far.swapaxes(1, 2)).sum() >= 6 and (miles > 1.8 * direct)[far].all()
    is_lopsided = miles > 1.5 * miles.swapaxes(1, 2) + 100
    is_likely = in_km | is_lopsided | np.isin(miles, _PLACEHOLDERS)
    leeway, times = np.where(is_likely, 1.3, 2.5), np.where(is_likely, 1.3, 4.7)
    times = np.where(miles > miles.min(axis=0), 2 * times, times)  # it goes round a canal
    long = judged & (miles > times * direct + 100)
    odd = (long & ~is_likely) | (judged & short & (4 * miles > direct))
    is_sure = _borne_out(odd, miles, direct, judged)
    for at in np.argwhere(judged & short & ~is_sure).tolist():
        yield at, f"far below the great circle of {direct[at[1], at[2]]:,.0f}: check it"
    suspects = (long if names_canals else judged) & ~short & ~is_sure & (direct > 0)
    if not suspects.any():
        return
    from lsndp.seaways.sea_distances import sea_routes

    by_sea = sea_routes(places, instance.fleet).distance_nm
    too_long = miles > leeway * np.where(np.isinf(by_sea), 20_000, by_sea) + 100
    for at in np.argwhere(suspects & too_long).tolist():
        remedy = "correct it, or say if it is in km" if in_km else "correct it, or remove the row"
        yield at, f"but the route by sea is about {by_sea[tuple(at)]:,.0f}: {remedy}"
    hides = miles < np.minimum((by_sea + by_sea[1:].min(axis=0)) / 2, 0.95 * by_sea)
    hides &= np.isfinite(by_sea[1:]).any(axis=0)
    for at in np.argwhere(suspects & hides & (not names_canals)).tolist():
        yield at, "which takes a canal, whose fee would not be paid: list the routes with via"


def _borne_out(odd: np.ndarray, miles: Floats, direct: Floats, listed: np.ndarray) -> np.ndarray:
    """Which of a few ``odd`` routes the rest of the table agrees with, whatever the map says.

    Tables that are measured through waypoints have such routes between neighbours. A slip of the
    hand differs from the way back, or makes an impossible triangle with some third port. The
    map may be what is wrong, so no distance of the two ports may be left to compute from it.
    """
    sure = odd & odd.swapaxes(1, 2) & np.isclose(miles, miles.swapaxes(1, 2), rtol=0.02)
    sure &= 10 * odd.sum() <= listed.sum()
    known = np.where(listed | listed.swapaxes(1, 2), miles, np.inf)
    by_any, odd_routes = known.min(axis=0), odd.sum(axis=(0, 2))
    is_whole = np.isfinite(by_any).sum(axis=0) >= len(by_any) - 1
    for via, a, b in np.argwhere(sure := sure & is_whole & is_whole[:, None]).tolist():
        sides = (known[via] if VIAS[via] is Via.OPEN else by_any)[[a, b]]
        (one, other), own = sides[:, np.isfinite(sides).all(axis=0)], miles[via, a, b]
        excess = own - direct[a, b]
        gaps = own - (one + other) if excess > 0 else abs(one - other) - own
        is_alone = excess > _MOST_DETOUR_NM and odd_routes[a] == odd_routes[b] == 1
        sure[via, a, b] = len(gaps) >= _WITNESSES and gaps.max() <= 0.02 * own and not is_alone
    return sure


def ports_out_of_reach(instance: Instance) -> Iterator[tuple[int, str]]:
    """Each port that no vessel can use, by its position, and why."""
    fleet = _in_use(instance.fleet)
    shallowest = min(vessel.draft_m for vessel in fleet)
    sailed = np.isfinite(instance.routes.distance_nm)
    deepest = np.where(sailed, instance.routes.draft_m, -np.inf).max(axis=(0, 1))
    needed = f"and the shallowest class needs {shallowest:g} m"
    for at, port in enumerate(instance.ports):
        if not any(_enters(vessel, port) for vessel in fleet):
            cause = f"no vessel can enter {port.code}: draft_m is {port.draft_m:g}, {needed}"
            yield at, cause + "; if the draft is unknown, give a large one" * (port.draft_m == 0)
        elif -np.inf < deepest[at] < shallowest:
            allowed = f"its routes allow {deepest[at]:g} m"
            yield at, f"no vessel can reach {port.code}: {allowed}, {needed}"


def impossible_limits(instance: Instance) -> Iterator[tuple[int, str]]:
    """Each row whose transit limit no ship can keep, and why."""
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
    routes, suez, panama = instance.routes, vessel.suez_fee_usd, vessel.panama_fee_usd
    fees = {Via.OPEN: [], Via.SUEZ: [suez], Via.PANAMA: [panama], Via.BOTH: [suez, panama]}
    passes = [None not in fees[via] for via in VIAS]
    miles = np.where(routes.draft_m >= vessel.draft_m, routes.distance_nm, np.inf)[passes].min(0)
    enters = np.array([_enters(vessel, port) for port in instance.ports])
    return np.where(enters[:, None] & enters, miles, np.inf)


def _enters(vessel: VesselClass, port: Port) -> bool:
    """If need be, part laden."""
    return port.draft_m >= vessel.draft_m or port.draft_m > (vessel.light_draft_m or np.inf)


def _in_use(fleet: Sequence[VesselClass]) -> Sequence[VesselClass]:
    return [vessel for vessel in fleet if vessel.vessels] or fleet
