"""Seeded random instances and networks, crowded enough that cargo competes for space."""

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
from tests.oracle.feasibility import broken_rules
from tests.oracle.services import open_passages, vessel_of


def random_case(seed: int) -> tuple[Instance, Network]:
    """Draw an instance and a feasible network. Every third seed has the relaxed rules."""
    rng = np.random.default_rng(seed)
    instance = random_instance(rng, Rules.STANDARD if seed % 3 else Rules.RELAXED)
    services: list[Service] = []
    for _ in range(25):
        service = random_service(rng, instance)
        if len(services) < 6 and not broken_rules(instance, Network((*services, service))):
            services.append(service)
    return instance, Network(tuple(services))


def random_instance(rng: np.random.Generator, rules: Rules, most_ports: int = 11) -> Instance:
    """Draw 4 or more ports, one-way distances, free hubs, and repeated and worthless demands."""
    count = int(rng.integers(4, most_ports + 1))
    ports = tuple(
        Port(
            code=f"P{index}",
            name=f"Port {index}",
            longitude=0,
            latitude=0,
            draft_m=rng.choice([9, 14, 14, 14, 14]),
            lift_usd_per_ffe=rng.uniform(20, 300),
            transshipment_usd_per_ffe=rng.uniform(10, 200) * (rng.random() < 0.85),
            call_usd=rng.uniform(-500, 9000),
            call_usd_per_ffe=rng.uniform(0, 9),
        )
        for index in range(count)
    )
    fleet = (
        VesselClass("Small", 9, 150, rng.uniform(1e3, 9e3), 8, 9, 17, 13, 20, 2, 8e3, 9e3),
        VesselClass("Large", 7, 412.5, rng.uniform(4e3, 2e4), 12, 11, 22, 17, 50, 4, None, 3e4),
    )
    shape = (len(VIAS), count, count)
    exists = rng.random(shape) < np.reshape([0.97, 0.2, 0.2, 0.1], (-1, 1, 1))
    routes = Routes(
        np.where(exists & ~np.eye(count, dtype=bool), rng.uniform(100, 1500, shape), np.inf),
        np.where(rng.random(shape) < 0.05, 10, np.inf),
    )
    size = int(rng.integers(count, 7 * count))
    origin = rng.integers(count, size=size)
    demands = Demands(
        origin,
        (origin + rng.integers(1, count, size=size)) % count,
        rng.exponential(90, size) * (rng.random(size) < 0.95),
        100.0 * rng.integers(0, 25, size),
        np.full(size, np.nan),
    )
    parameters = Parameters(
        rng.uniform(200, 900), rng.choice([0, 300, 1000]), rng.choice([12, 24, 30])
    )
    return Instance("random", ports, fleet, routes, demands, rules, parameters=parameters)


def random_service(rng: np.random.Generator, instance: Instance) -> Service:
    """Draw a service that may well break a rule. Some state their vessels, some their routes."""
    calls = rng.choice(list(instance.port_index), rng.integers(2, 7)).tolist()
    vessels = int(rng.integers(1, 5)) if rng.random() < 0.5 else None
    service = Service(str(rng.choice(list(instance.class_index))), tuple(calls), vessels)
    if rng.random() < 0.7:
        return service
    via = []
    for start, end in zip(calls, calls[1:] + calls[:1], strict=True):
        passages = open_passages(instance, vessel_of(instance, service), start, end)
        choices = [passage.via for passage in passages] or list(VIAS)
        via.append(choices[rng.integers(len(choices))])
    return replace(service, via=tuple(via))
