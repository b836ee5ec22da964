"""Seeded random cases with any mix of the rules by which carriers sell cargo."""

from dataclasses import replace

import numpy as np

from lsndp.problem import Network, Partner, Rules
from tests.oracle.carrier import Carrier
from tests.oracle.feasibility import broken_rules
from tests.oracle.generate import random_instance, random_service
from tests.oracle.services import passages_of, pilotage_of, sail, stays_of, vessel_of

RULES = (
    "penalties",
    "transshipments",
    "plugs",
    "moves",
    "stays",
    "pilotage",
    "cabotage",
    "light drafts",
    "empties",
    "partners",
)
_MOST_CALLS = 10
"""Few enough that every path can be listed."""


def carrier_case(seed, rules, mix):
    """Draw an instance with the optional rules in ``mix``, and a feasible network."""
    rng = np.random.default_rng(seed)
    instance = _with_rules(rng, random_instance(rng, rules, most_ports=5), mix)
    network = Network(partners=[each.name for each in instance.partners])
    most = _MOST_CALLS - sum(len(each.calls) for each in instance.partners)
    for _ in range(60):
        service = random_service(rng, instance)
        if len(service.calls) + sum(len(each.calls) for each in network.services) <= most:
            stays = rng.choice([6, 9, 24, 40, 60], len(service.calls)) if "stays" in mix else None
            service = _timed(rng, instance, replace(service, vessels=None, stays=stays))
            longer = replace(network, services=(*network.services, service))
            network = network if broken_rules(instance, longer) else longer
    carrier, days = Carrier(instance, network), []
    for demand in range(len(instance.demands)):
        hours = sorted(map(carrier.transit_hours, carrier.paths(demand)))[:8] or [100]
        days.append((rng.choice(hours) + rng.choice([np.nan, 0, -1e-4, 30, 200])) / 24)
    return replace(instance, demands=replace(instance.demands, transit_days=days)), network


def _with_rules(rng, instance, mix):
    def drawn(rule, *values):
        """The first value is the blank one."""
        return values[rng.integers(len(values))] if rule in mix else values[0]

    def column(*given):
        return [drawn(*given) for _ in range(len(instance.demands))]

    ports = [
        replace(
            port,
            draft_m=drawn("light drafts", port.draft_m, port.draft_m, 8.2),
            moves_per_hour=drawn("moves", None, 2, 5, 12),
            pilot_hours=drawn("pilotage", 0, 1.5, 4),
            cabotage=drawn("cabotage", "", "", "X", "X", "X", "Y"),
            carbon_usd_per_tonne=rng.choice([0, 90]),
        )
        for port in instance.ports
    ]
    fleet = [
        replace(
            vessel,
            reefer_plugs_ffe=drawn("plugs", None, 0, 20, 45),
            cabotage=drawn("cabotage", (), (), (), ("X",)),
            light_draft_m=drawn("light drafts", None, 5, 7.5),
        )
        for vessel in instance.fleet
    ]
    demands = replace(
        instance.demands,
        rejection_usd_per_ffe=column("penalties", np.nan, 0, 5000),
        max_transshipments=column("transshipments", np.nan, 0, 1, 2),
        reefer=column("plugs", False, True),
    )
    instance = replace(instance, ports=ports, fleet=fleet, demands=demands).with_parameters(
        connection_hours=rng.choice([0, 20, 48]),
        max_transshipments=drawn("transshipments", None, 1),
        imbalance_usd_per_ffe=rng.choice([150, 900, 2500]) if "empties" in mix else None,
        empty_lift_share=rng.choice([0, 0.5, 0.5]),
    )
    return replace(instance, partners=[_partner(rng, instance)] if "partners" in mix else [])


def _partner(rng, instance):
    while True:
        calls = rng.choice(len(instance.ports), rng.integers(2, 4), replace=False)
        if np.isfinite(instance.routes.distance_nm.min(0)[calls, np.roll(calls, -1)]).all():
            break
    stays = rng.integers(5, 30, len(calls)) if rng.random() < 0.5 else None
    in_port = instance.parameters.call_hours * len(calls) if stays is None else stays.sum()
    hours = 40 + rng.multinomial(
        336 - int(in_port) - 40 * len(calls), [1 / len(calls)] * len(calls)
    )
    codes, terms = [instance.ports[at].code for at in calls], (120, 9000, rng.choice([0, 150]))
    return Partner("Theirs", codes, hours, int(rng.integers(168)), *terms, stays)


def _timed(rng, instance, service):
    passages = passages_of(instance, service)
    if not all(passages) or instance.rules is Rules.STANDARD:
        return service
    if instance.rules is Rules.TIMED and rng.random() < 0.4:
        return service
    vessels = next(n for n in range(1, 99) if sail(instance, service, n))
    miles, knots = [each.miles for each in passages], vessel_of(instance, service).max_speed_knots
    hours = np.ceil(np.divide(miles, knots) + pilotage_of(instance, service))
    spare = max(168 * vessels - sum(stays_of(instance, service)) - hours.sum(), 0)
    hours += rng.multinomial(int(spare), rng.dirichlet(np.ones(len(hours))))
    start_hour = int(rng.integers(168)) if instance.rules is Rules.SCHEDULED else None
    return replace(service, vessels=vessels, hours=tuple(hours), start_hour=start_hour)
