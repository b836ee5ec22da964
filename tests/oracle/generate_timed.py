"""Seeded random cases with stays, carbon, commitments, timetables and tight transit limits."""

import math
from dataclasses import replace

import numpy as np

from lsndp.problem import Demands, Instance, Network, Port, Rules, Service
from tests.oracle.feasibility import broken_rules
from tests.oracle.generate import random_instance, random_service
from tests.oracle.services import passages_of, sail, stays_of, vessel_of
from tests.oracle.timetable import Timetable

_MOST_CALLS = 15
"""Few enough that every path can be listed."""


def timed_case(seed: int, rules: Rules) -> tuple[Instance, Network]:
    """Draw an instance and a feasible network that makes the calls that are required."""
    rng = np.random.default_rng(seed)
    return with_network(rng, committed(rng, random_instance(rng, rules, most_ports=6)))


def with_network(rng: np.random.Generator, instance: Instance) -> tuple[Instance, Network]:
    """Draw a network, and then require some of its calls and set limits near its transit times."""
    network = Network()
    for _ in range(200):
        longer = Network((*network.services, timed_service(rng, instance)))
        calls = sum(len(service.calls) for service in longer.services)
        if calls <= _MOST_CALLS and not broken_rules(instance, longer):
            network = longer
    called = [code for service in network.services for code in service.calls]
    ports = [
        replace(port, required_calls=min(2, called.count(port.code)) * (rng.random() < 0.25))
        for port in instance.ports
    ]
    demands = _near_limits(rng, instance, network)
    return replace(instance, ports=tuple(ports), demands=demands), network


def committed(rng: np.random.Generator, instance: Instance) -> Instance:
    """Give an instance stays, carbon prices, berth windows, owned vessels and a buffer."""
    parameters = replace(
        instance.parameters,
        connection_hours=rng.choice([0, 5.5, 48, 48, 200]),
        max_calls=[None, None, 4, 5][rng.integers(4)],
        buffer_share=rng.choice([0, 0.05, 0.3]),
        co2_tonnes_per_tonne=rng.choice([3.114, 2.75]),
    )
    fleet = [replace(v, owned_vessels=int(rng.choice([0, 2, v.vessels]))) for v in instance.fleet]
    ports = [_committed_port(rng, port, instance.rules) for port in instance.ports]
    return replace(instance, ports=tuple(ports), fleet=tuple(fleet), parameters=parameters)


def timed_service(rng: np.random.Generator, instance: Instance) -> Service:
    """Draw a service that may well break a rule. Its spare hours fall unevenly on its legs."""
    service = random_service(rng, instance)
    passages = [passage for passage in passages_of(instance, service) if passage]
    whole = instance.rules is Rules.SCHEDULED
    if len(passages) < len(service.calls) or rng.random() < (0.05 if whole else 0.3):
        return service
    fewest = next(n for n in range(1, 99) if sail(instance, service, n))
    vessels = fewest + (rng.random() < 0.3)
    knots = vessel_of(instance, service).max_speed_knots / (1 + instance.parameters.buffer_share)
    hours = np.array([max(1, math.ceil(passage.miles / knots)) for passage in passages], float)
    spare = 168 * vessels - sum(stays_of(instance, service)) - hours.sum()
    shares = rng.dirichlet(np.ones(len(hours)))
    if spare > 0:
        hours += rng.multinomial(int(spare), shares) if whole else spare * shares
    return replace(
        service,
        vessels=None if service.vessels is None else vessels,
        hours=tuple(hours),
        start_hour=int(rng.integers(168)),
    )


def _committed_port(rng: np.random.Generator, port: Port, rules: Rules) -> Port:
    stays = [None, None, 0, 7, 60, 13 if rules is Rules.SCHEDULED else 12.75]
    opens, middle = int(rng.integers(168)), int(rng.integers(1, 100))
    edges = [hour % 168 for hour in (opens, opens + middle, opens + 100, opens + 110, opens + 150)]
    windows = ((edges[0], edges[1]), (edges[1], edges[2]), (edges[3], edges[4]))
    return replace(
        port,
        stay_hours=stays[rng.integers(len(stays))],
        carbon_usd_per_tonne=rng.choice([0, 0, 90, 400]),
        berth_windows=windows[: rng.integers(2, 4)] if rng.random() < 0.3 else (),
    )


def _near_limits(rng: np.random.Generator, instance: Instance, network: Network) -> Demands:
    """Each limit is blank, or is one path's time exactly, a moment less, or somewhat more."""
    timetable, days = Timetable(instance, network), []
    for demand in range(len(instance.demands)):
        hours = sorted(map(timetable.transit_hours, timetable.paths(demand)))[:6] or [100]
        limit = rng.choice(hours) + rng.choice([np.nan, 0, 0, -1e-4, -1e-4, 30])
        days.append(np.maximum(limit, 1e-3) / 24)
    return replace(instance.demands, transit_days=np.array(days))
