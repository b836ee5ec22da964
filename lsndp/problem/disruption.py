"""What a scenario does to an instance's ports, fleet, routes, partners and demand."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import starmap

import numpy as np

from lsndp.problem.areas import KINDS, Area, areas_named, refuse_port_name
from lsndp.problem.arrays import Floats
from lsndp.problem.demand import Demands
from lsndp.problem.errors import InputError
from lsndp.problem.fleet import VesselClass
from lsndp.problem.markup import counted
from lsndp.problem.names import known_name
from lsndp.problem.partner import Partner
from lsndp.problem.port import Port
from lsndp.problem.routes import VIAS, Routes
from lsndp.problem.rules import Via
from lsndp.problem.scenario import EVERYWHERE, Scenario, carbon_prices


def fleet_under(scenario: Scenario, fleet: Sequence[VesselClass]) -> tuple[VesselClass, ...]:
    """The fleet with the vessels that are gained, and without those that are lost or in dock."""
    classes = {vessel.name: vessel for vessel in fleet}
    for name, gained in scenario.owned_vessels.items():
        vessel = classes[known_name("vessel class", name, classes)]
        classes[vessel.name] = _with_more_owned(vessel, gained)
    for name, docked in scenario.dry_dock.items():
        vessel = _with_more_owned(classes[known_name("vessel class", name, classes)], -docked)
        classes[vessel.name] = replace(vessel, docked_vessels=vessel.docked_vessels + docked)
    for name, gained in scenario.vessels.items():
        vessel = classes[known_name("vessel class", name, classes)]
        if vessel.vessels + gained < 0:
            raise InputError(f"{name} has {vessel.vessels} vessels, and cannot lose {-gained}")
        classes[vessel.name] = vessel._with_vessels(vessel.vessels + gained)
    return tuple(classes.values())


def _with_more_owned(vessel: VesselClass, gained: int) -> VesselClass:
    if (owned := vessel.owned_vessels + gained) < 0:
        raise InputError(
            f"{vessel.name} has {counted(vessel.owned_vessels, 'owned vessel')}, and cannot lose "
            f"{-gained}: take chartered ones away with `vessels`, or correct the fleet's "
            "owned_vessels"
        )
    return replace(vessel, vessels=vessel.vessels + gained, owned_vessels=owned)


def ports_under(scenario: Scenario, ports: Sequence[Port]) -> tuple[Port, ...]:
    """The ports with their carbon prices, and with no call required at one that is closed."""
    given = carbon_prices(scenario)
    prices = {port.code: given.get(EVERYWHERE, port.carbon_usd_per_tonne) for port in ports}
    names: dict[Area, str] = {}
    for name in filter(None, given):
        for area in areas_named(name, ports):
            if (first := names.setdefault(area, name)) != name:
                raise InputError(f"carbon_price has {area} twice, as {first!r} and as {name!r}")
    # By how specific an area is, and not by order, which a stored scenario does not keep.
    for area in sorted(names, key=lambda area: KINDS.index(area.kind)):
        prices |= dict.fromkeys(area.codes, given[names[area]])
    priced = [replace(port, carbon_usd_per_tonne=prices[port.code]) for port in ports]
    for code in scenario.close_ports:
        refuse_port_name(code, ports)
    return waived(priced, scenario.close_ports)


def waived(ports: Sequence[Port], codes: Iterable[str]) -> tuple[Port, ...]:
    """The ports, with no call required at those that have these codes."""
    known = dict.fromkeys(port.code for port in ports)
    meant = {known_name("port", code, known) for code in codes}
    return tuple(replace(port, required_calls=0) if port.code in meant else port for port in ports)


def routes_under(scenario: Scenario, routes: Routes, port_index: Mapping[str, int]) -> Routes:
    """The routes that pass no closed canal and reach no closed port."""
    routes = Routes(_without_canals(scenario, routes), routes.draft_m)
    for code in scenario.close_ports:
        routes = routes.avoiding(port_index[known_name("port", code, port_index)])
    return routes


def _without_canals(scenario: Scenario, routes: Routes) -> Floats:
    distance_nm = routes.distance_nm.copy()
    for canal in scenario.close_canals:
        distance_nm[[VIAS.index(Via(canal)), VIAS.index(Via.BOTH)]] = np.inf
    return distance_nm


def partners_under(
    scenario: Scenario,
    partners: Sequence[Partner],
    routes: Routes,
    port_index: Mapping[str, int],
    fleet: Sequence[VesselClass],
) -> tuple[Partner, ...]:
    """Suspend each one that could not go round a closed canal in time, even at our top speed."""
    if not (partners and scenario.close_canals):
        return tuple(partners)
    before_nm, after_nm = routes.distance_nm.min(0), _without_canals(scenario, routes).min(0)
    knots = max(vessel.max_speed_knots for vessel in fleet)

    def is_too_far(origin: str, destination: str, hours: float) -> bool:
        pair = port_index[origin], port_index[destination]
        return bool(after_nm[pair] > max(before_nm[pair], knots * hours))

    return tuple(
        replace(each, suspended=True) if any(starmap(is_too_far, each._legs())) else each
        for each in partners
    )


def demands_under(scenario: Scenario, demands: Demands, ports: Sequence[Port]) -> Demands:
    """The demands with their quantities scaled by region."""
    ffe = demands.ffe_per_week.copy()
    for name, factor in scenario.scale_demand.items():
        codes = {code for area in areas_named(name, ports) for code in area.codes}
        inside = np.array([port.code in codes for port in ports])
        with np.errstate(over="ignore", invalid="ignore"):  # `Demands` refuses what overflows
            ffe[inside[demands.origin] | inside[demands.destination]] *= factor
    return replace(demands, ffe_per_week=ffe)
