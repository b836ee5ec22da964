"""The best network of a tiny instance, found by listing every one.

Under the standard rules nothing is left out. Under the timed rules each service sails all its legs
at one speed, so a network that hurries on some legs may earn more. Stays are the ports' own, and no
partner is taken.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lsndp.problem import (
    VIAS,
    Demands,
    Instance,
    Network,
    Parameters,
    Port,
    Routes,
    Rules,
    Service,
    VesselClass,
)
from tests.oracle.account import profit_usd
from tests.oracle.arc_lp import arc_flow
from tests.oracle.feasibility import broken_rules
from tests.oracle.path_lp import path_flow
from tests.oracle.services import lay_up_usd, legs_of, open_passages, sail, vessel_of


def tiny_instance(seed: int, rules: Rules) -> Instance:
    """Draw three to five ports, and so few vessels and calls that the networks can be listed."""
    rng = np.random.default_rng(seed)
    count = 3 + seed % 3
    vessels, most_calls = [((2, 2), 4), ((2, 1), 4), ((2, 1), 3)][count - 3]
    ports = tuple(
        Port(
            code=f"P{at}",
            name=f"Port {at}",
            longitude=0,
            latitude=0,
            draft_m=rng.choice([9, 14, 14, 14]),
            lift_usd_per_ffe=rng.uniform(20, 200),
            transshipment_usd_per_ffe=rng.uniform(0, 150),
            call_usd=rng.uniform(0, 9000),
            call_usd_per_ffe=rng.uniform(0, 9),
            required_calls=int(at == 0 and rng.random() < 0.3),
        )
        for at in range(count)
    )
    small = VesselClass("Small", vessels[0], 300, rng.uniform(3e3, 7e3), 8, 10, 15, 13, 18, 2, 0, 0)
    large = VesselClass(
        "Large", vessels[1], 700, rng.uniform(6e3, 1e4), 12, 11, 19, 16, 35, 3, 0, 0
    )
    fleet = (replace(small, owned_vessels=int(rng.integers(2))), large)
    places = rng.uniform(0, 900, (count, 2))
    distance_nm = np.full((len(VIAS), count, count), np.inf)
    distance_nm[0] = 30 + np.linalg.norm(places[:, None] - places, axis=2)
    np.fill_diagonal(distance_nm[0], np.inf)
    size = int(rng.integers(count, 3 * count))
    origin = rng.integers(count, size=size)
    demands = Demands(
        origin,
        (origin + rng.integers(1, count, size=size)) % count,
        rng.exponential(200, size),
        rng.uniform(400, 2200, size),
        rng.choice([np.nan, np.nan, 3, 5, 8], size),
    )
    parameters = Parameters(
        rejection_usd_per_ffe=rng.choice([0, 300]),
        call_hours=rng.choice([6, 12, 24]),
        max_calls=most_calls,
    )
    routes = Routes(distance_nm, np.full_like(distance_nm, np.inf))
    return Instance(f"tiny {seed}", ports, fleet, routes, demands, rules, parameters=parameters)


def best_network(instance: Instance) -> tuple[float, Network]:
    """Return the greatest profit, with a network that earns it.

    Networks are routed in falling order of a ceiling on their profit, until that is no more than
    the best so far. In the ceiling, cargo needs only room to leave its origin, or only room to
    reach its destination.
    """
    demands, ports = instance.demands, instance.ports
    by_class = [list(_deployments(instance, vessel)) for vessel in instance.fleet]
    cost_usd, room_ffe = np.zeros(1), np.zeros((1, len(ports)))
    for deployments in by_class:
        _, usd, ffe = zip(*deployments, strict=True)
        cost_usd = np.add.outer(cost_usd, usd).ravel()
        room_ffe = (room_ffe[:, None] + np.array(ffe)).reshape(-1, len(ports))
    penalty_usd = instance.parameters.rejection_usd_per_ffe
    lift = np.array([port.lift_usd_per_ffe for port in ports])
    margin = demands.revenue_usd_per_ffe + penalty_usd
    margin -= lift[demands.origin] + lift[demands.destination]
    gains_usd = np.zeros((2, len(cost_usd)))
    for side, ends in enumerate((demands.origin, demands.destination)):
        left_ffe = room_ffe.copy()
        for at in np.argsort(-margin):
            is_served = room_ffe[:, [demands.origin[at], demands.destination[at]]].all(axis=1)
            ffe = np.minimum(left_ffe[:, ends[at]], demands.ffe_per_week[at]) * is_served
            left_ffe[:, ends[at]] -= ffe
            gains_usd[side] += max(margin[at], 0) * ffe
    ceiling_usd = gains_usd.min(axis=0) - cost_usd - penalty_usd * demands.ffe_per_week.sum()

    best = -math.inf, Network()
    flow = path_flow if instance.rules.limits_transit else arc_flow
    for at in np.argsort(-ceiling_usd):
        if ceiling_usd[at] <= best[0]:
            break
        chosen = zip(by_class, np.unravel_index(at, list(map(len, by_class))), strict=True)
        network = Network(tuple(each for listed, n in chosen for each in listed[n][0]))
        if not broken_rules(instance, network):
            usd = profit_usd(instance, network, flow(instance, network))
            best = max(best, (usd, network), key=lambda pair: pair[0])
    return best


def _deployments(instance: Instance, vessel: VesselClass):
    """Each set of services that a class can sail, with its cost and its room at each port."""
    offers = []
    for service in _services(instance, vessel):
        usd = sum(sail(instance, service, service.vessels).costs.values())
        calls = np.array([service.calls.count(port.code) for port in instance.ports])
        offers.append((service, usd, calls * vessel.capacity_ffe))

    def extended(first, services, usd, room_ffe, used):
        yield services, usd + lay_up_usd(instance, vessel, used), room_ffe
        for at in range(first, len(offers) if used < vessel.vessels else 0):
            service, more_usd, more_ffe = offers[at]
            if (total := used + service.vessels) <= vessel.vessels:
                longer = (*services, service)
                yield from extended(at, longer, usd + more_usd, room_ffe + more_ffe, total)

    return extended(0, (), 0.0, np.zeros(len(instance.ports)), 0)


def _services(instance: Instance, vessel: VesselClass) -> Iterator[Service]:
    """Each feasible rotation from one of its calls, with each choice of routes and vessels."""
    for length in range(2, instance.parameters.max_calls + 1):
        for calls in itertools.product(instance.port_index, repeat=length):
            if calls > min(calls[at:] + calls[:at] for at in range(length)):
                continue
            bare = Service(vessel.name, calls)
            routes = [
                open_passages(instance, vessel_of(instance, bare), *leg) for leg in legs_of(bare)
            ]
            for passages in itertools.product(*routes):
                for vessels in range(1, vessel.vessels + 1):
                    service = replace(bare, vessels=vessels, via=tuple(p.via for p in passages))
                    broken = broken_rules(instance, Network((service,)))
                    if all(rule == "required" for rule, _ in broken):
                        yield service
