"""The weekly account of a network and its cargo."""

from dataclasses import dataclass

import numpy as np

from lsndp.problem import Instance, Network, Rules
from tests.oracle.services import lay_up_usd, sail_network, vessel_of

_INCOME = ("revenue_usd", "spare_vessel_income_usd")
_SERVICE_LINES = (
    "charter_usd",
    "sailing_fuel_usd",
    "idle_fuel_usd",
    "port_calls_usd",
    "canal_fees_usd",
    "carbon_usd",
)


@dataclass(frozen=True)
class Cargo:
    """The FFE carried of each demand, what else the cargo costs, and the boxes that pile up."""

    carried_ffe: list[float]
    transshipment_usd: float
    empty_lifts_usd: float = 0.0
    surplus_ffe: float = 0.0
    slot_fees_usd: float = 0.0


def account(instance: Instance, network: Network, cargo: Cargo) -> dict[str, float]:
    """Return every line, keyed by the field names of the solver's account."""
    demands, carried = instance.demands, cargo.carried_ffe
    lift = [port.lift_usd_per_ffe for port in instance.ports]
    ends = zip(carried, demands.origin, demands.destination, strict=True)
    sailings = sail_network(instance, network)
    used = dict.fromkeys(instance.fleet, 0.0)
    for service, sailing in zip(network.services, sailings, strict=True):
        used[vessel_of(instance, service)] += sailing.vessels
    spare_usd = 0.0
    if instance.rules is Rules.RELAXED:
        spare_usd = sum(7 * v.daily_rate_usd * (v.vessels - count) for v, count in used.items())
    penalties_usd = np.nan_to_num(
        demands.rejection_usd_per_ffe, nan=instance.parameters.rejection_usd_per_ffe
    )
    weekly_usd = sum(each.weekly_usd for each in instance.partners if each.name in network.partners)
    return {
        "revenue_usd": float(demands.revenue_usd_per_ffe @ carried),
        "handling_usd": cargo.transshipment_usd + sum(x * (lift[a] + lift[b]) for x, a, b in ends),
        "penalty_usd": float(penalties_usd @ (demands.ffe_per_week - carried)),
        "empty_lifts_usd": cargo.empty_lifts_usd,
        "imbalance_usd": cargo.surplus_ffe * (instance.parameters.imbalance_usd_per_ffe or 0),
        "partners_usd": weekly_usd + cargo.slot_fees_usd,
        "spare_vessel_income_usd": spare_usd,
        "lay_up_usd": sum(lay_up_usd(instance, vessel, count) for vessel, count in used.items()),
    } | {line: sum(sailing.costs[line] for sailing in sailings) for line in _SERVICE_LINES}


def profit_usd(instance: Instance, network: Network, cargo: Cargo) -> float:
    """Return the income less the costs."""
    lines = account(instance, network, cargo)
    return sum(usd if line in _INCOME else -usd for line, usd in lines.items())
