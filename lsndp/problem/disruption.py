"""What a scenario does to an instance's ports, fleet, routes and demand."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from lsndp.problem.demand import Demands
from lsndp.problem.errors import InputError
from lsndp.problem.fleet import VesselClass
from lsndp.problem.names import known_name
from lsndp.problem.port import Port
from lsndp.problem.routes import VIAS, Routes
from lsndp.problem.rules import Via
from lsndp.problem.scenario import EVERYWHERE, Scenario, carbon_prices


def fleet_under(scenario: Scenario, fleet: Sequence[VesselClass]) -> tuple[VesselClass, ...]:
    """The fleet with the vessels that are gained and without those that are lost."""
    classes = {vessel.name: vessel for vessel in fleet}
    for name, gained in scenario.vessels.items():
        vessel = classes[known_name("vessel class", name, classes)]
        if vessel.vessels + gained < 0:
            raise InputError(f"{name} has {vessel.vessels} vessels, and cannot lose {-gained}")
        classes[vessel.name] = vessel._with_vessels(vessel.vessels + gained)
    return tuple(classes.values())


def ports_under(scenario: Scenario, ports: Sequence[Port]) -> tuple[Port, ...]:
    """The ports with their carbon prices, and with no call required at one that is closed."""
    regions = _all_regions(ports)
    prices = {
        name if name == EVERYWHERE else known_name("region", name, regions): usd
        for name, usd in carbon_prices(scenario).items()
    }

    def priced(port: Port) -> Port:
        # By how specific a region is, and not by order, which a stored scenario does not keep.
        given = [prices[name] for name in (EVERYWHERE, *_regions(port)) if name in prices]
        return replace(port, carbon_usd_per_tonne=given[-1]) if given else port

    return waived([priced(port) for port in ports], scenario.close_ports)


def waived(ports: Sequence[Port], codes: Iterable[str]) -> tuple[Port, ...]:
    """The ports, with no call required at those that have these codes."""
    known = dict.fromkeys(port.code for port in ports)
    meant = {known_name("port", code, known) for code in codes}
    return tuple(replace(port, required_calls=0) if port.code in meant else port for port in ports)


def routes_under(scenario: Scenario, routes: Routes, port_index: Mapping[str, int]) -> Routes:
    """The routes that pass no closed canal and reach no closed port."""
    distance_nm = routes.distance_nm.copy()
    for canal in scenario.close_canals:
        distance_nm[[VIAS.index(Via(canal)), VIAS.index(Via.BOTH)]] = np.inf
    routes = Routes(distance_nm, routes.draft_m)
    for code in scenario.close_ports:
        routes = routes.avoiding(port_index[known_name("port", code, port_index)])
    return routes


def demands_under(scenario: Scenario, demands: Demands, ports: Sequence[Port]) -> Demands:
    """The demands with their quantities scaled by region."""
    ffe = demands.ffe_per_week.copy()
    regions = _all_regions(ports)
    for name, factor in scenario.scale_demand.items():
        region = known_name("region", name, regions)
        inside = np.array([region in _regions(port) for port in ports])
        ffe[inside[demands.origin] | inside[demands.destination]] *= factor
    return replace(demands, ffe_per_week=ffe)


def _all_regions(ports: Sequence[Port]) -> dict[str, None]:
    return dict.fromkeys(name for port in ports for name in _regions(port))


def _regions(port: Port) -> list[str]:
    """From the least specific to the most."""
    return [name for name in (port.region, port.code[:2], port.code) if name]
