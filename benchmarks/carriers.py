"""A LINERLIB instance with every optional rule on cargo, drawn from a fixed seed."""

import math
from dataclasses import replace

import numpy as np

from lsndp import Instance, Partner
from lsndp.problem.week import WEEK_HOURS

_CABOTAGE = ("BR", "CN", "IN", "JP", "US")
_PARTNER_CALLS, _PARTNER_KNOTS = 6, 16


def with_pilotage(instance: Instance) -> Instance:
    """Every port has one to three hours of pilotage."""
    hours = np.random.default_rng(1).integers(1, 4, len(instance.ports)).tolist()
    ports = [
        replace(port, pilot_hours=each) for port, each in zip(instance.ports, hours, strict=True)
    ]
    return replace(instance, ports=tuple(ports))


def with_cargo_rules(instance: Instance) -> Instance:
    """All the rules but pilotage, so a network that could be sailed still can."""
    rng, rows = np.random.default_rng(0), len(instance.demands)
    demands = replace(
        instance.demands,
        rejection_usd_per_ffe=np.where(rng.random(rows) < 0.2, 5000, np.nan),
        max_transshipments=rng.choice([0, 1, 2, np.nan], rows, p=[0.1, 0.3, 0.3, 0.3]),
        reefer=rng.random(rows) < 0.12,
    )
    ports = [
        replace(
            port,
            moves_per_hour=float(rng.integers(40, 151)),
            cabotage=port.code[:2] if port.code[:2] in _CABOTAGE else "",
        )
        for port in instance.ports
    ]
    fleet = [
        replace(each, reefer_plugs_ffe=0.12 * each.capacity_ffe, light_draft_m=0.7 * each.draft_m)
        for each in instance.fleet
    ]
    ruled = replace(instance, demands=demands, ports=tuple(ports), fleet=tuple(fleet))
    return replace(ruled, partners=(_partner(instance),)).with_parameters(
        imbalance_usd_per_ffe=1500
    )


def _partner(instance: Instance) -> Partner:
    """It calls at the busiest ports, going each time to the nearest that is left."""
    demands, miles = instance.demands, instance.routes.distance_nm.min(axis=0)
    ends = np.concatenate([demands.origin, demands.destination])
    busiest = np.argsort(-np.bincount(ends, np.tile(demands.ffe_per_week, 2)), kind="stable")
    calls, left = [busiest[0]], list(busiest[1:_PARTNER_CALLS])
    while left:
        calls.append(left.pop(int(miles[calls[-1], left].argmin())))
    hours = np.ceil(miles[calls, np.roll(calls, -1)] / _PARTNER_KNOTS)
    total = hours.sum() + instance.parameters.call_hours * len(calls)
    hours[-1] += WEEK_HOURS * math.ceil(total / WEEK_HOURS) - total
    slots_ffe = min(each.capacity_ffe for each in instance.fleet)
    codes = tuple(instance.ports[call].code for call in calls)
    return Partner("Partner", codes, tuple(hours), 0, slots_ffe, 100 * slots_ffe, 200)
