"""A four-port instance whose profits can be worked out on paper.

    A ---- B ---- C ---- D      720 miles between neighbours

A lift costs 100 USD and a transshipment 50. A call costs 1,000 USD plus 2 per FFE of capacity.
A rejected FFE costs 1,000 USD. Port D takes a draft of 9 m, the others 15 m.
No route passes a canal unless a test adds one.

| Class | Vessels | FFE | USD a day | Draft | Knots: min, design, max | Tonnes: design, idle |
| Small | 4       | 100 | 1,000     | 8     | 10, 12, 20              | 24, 2                |
| Large | 2       | 400 | 3,000     | 12    | 10, 15, 20              | 40, 4                |

One Small vessel on A-B sails 1,440 miles in the 120 hours that two calls leave, which is exactly
its design speed. It costs 7,000 in charter, 5 x 24 x 600 = 72,000 in sailing fuel,
2 x 2 x 600 = 2,400 in idle fuel and 2 x 1,200 = 2,400 in calls: `SHUTTLE_USD` in all.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from lsndp import Instance
from lsndp.problem import (
    VIAS,
    Demands,
    Network,
    Port,
    Routes,
    Rules,
    Service,
    VesselClass,
    Via,
)
from lsndp.problem.parameters import LINERLIB

SHUTTLE_USD = 83_800

SMALL = VesselClass("Small", 4, 100, 1000, 8, 10, 20, 12, 24, 2, 20_000, 30_000)
LARGE = VesselClass("Large", 2, 400, 3000, 12, 10, 20, 15, 40, 4, None, 90_000)

_CODES = "ABCD"


def tiny_instance(
    demands: Iterable[tuple[str, str, float, float]] = (("A", "B", 80, 2000),),
    *,
    rules: Rules | str = Rules.STANDARD,
    fleet: Iterable[VesselClass] = (SMALL, LARGE),
) -> Instance:
    """Build the instance. Each demand is (origin, destination, FFE a week, USD per FFE)."""
    ports = tuple(
        Port(code, f"Port {code}", 12.0 * index, 0.0, 9 if code == "D" else 15, 100, 50, 1000, 2)
        for index, code in enumerate(_CODES)
    )
    distance = np.full((len(VIAS), 4, 4), np.inf)
    steps = abs(np.subtract.outer(range(4), range(4)))
    distance[VIAS.index(Via.OPEN)] = np.where(steps > 0, 720.0 * steps, np.inf)
    rows = [(_CODES.index(a), _CODES.index(b), ffe, usd, np.nan) for a, b, ffe, usd in demands]
    columns = np.array(rows, dtype=float).reshape(-1, 5).T
    routes = Routes(distance, np.full_like(distance, np.inf))
    demand = Demands(*columns)
    return Instance("tiny", ports, tuple(fleet), routes, demand, Rules(rules), parameters=LINERLIB)


def with_route(
    instance: Instance, pair: str, via: Via | str, distance_nm: float, draft_m: float = np.inf
) -> Instance:
    """Set a route in both directions between the two ports of ``pair``, such as ``"AC"``."""
    distance, draft = instance.routes.distance_nm.copy(), instance.routes.draft_m.copy()
    a, b = (instance.port_index[code] for code in pair)
    where = (VIAS.index(Via(via)), [a, b], [b, a])
    distance[where], draft[where] = distance_nm, draft_m
    return replace(instance, routes=Routes(distance, draft))


def with_ports(instance: Instance, codes: str, **fields) -> Instance:
    """Set fields of the ports with these one-letter codes."""
    ports = (replace(port, **fields) if port.code in codes else port for port in instance.ports)
    return replace(instance, ports=tuple(ports))


def with_parameters(instance: Instance, **values) -> Instance:
    """Set parameters."""
    return replace(instance, parameters=replace(instance.parameters, **values))


def with_limits(instance: Instance, *hours: float) -> Instance:
    """Set each demand's transit limit, in hours."""
    return replace(instance, demands=replace(instance.demands, transit_days=np.divide(hours, 24)))


def service(
    calls: str,
    vessels: int | None = None,
    vessel_class: str = "Small",
    via: str | None = None,
    *,
    hours: tuple[float, ...] | None = None,
    start_hour: float | None = None,
) -> Service:
    """Build a service from one letter per call, and ``via`` as words: ``"suez open"``."""
    routes = None if via is None else tuple(map(Via, via.split()))
    return Service(vessel_class, tuple(calls), vessels, routes, hours=hours, start_hour=start_hour)


def network(*services: Service) -> Network:
    """Build a network."""
    return Network(services)
