"""Routes, feasibility, vessel allocation and the cost of each service."""

import itertools
import math
from dataclasses import dataclass

from lsndp.problem import VIAS, Instance, Network, Rules, Service, VesselClass, Via


@dataclass(frozen=True)
class Passage:
    """One leg's route."""

    via: Via
    miles: float
    fee_usd: float


@dataclass(frozen=True)
class Sailing:
    """One service's week. ``costs`` is keyed by the field names of the solver's account."""

    vessels: float
    speed_knots: float
    passages: list[Passage]
    costs: dict[str, float]


def vessel_of(instance: Instance, service: Service) -> VesselClass:
    """Return the service's class."""
    return instance.fleet[instance.class_index[service.vessel_class]]


def open_passages(instance: Instance, vessel: VesselClass, start: str, end: str) -> list[Passage]:
    """List the routes between two ports that the class may take."""
    fees = {
        Via.OPEN: [],
        Via.SUEZ: [vessel.suez_fee_usd],
        Via.PANAMA: [vessel.panama_fee_usd],
        Via.BOTH: [vessel.suez_fee_usd, vessel.panama_fee_usd],
    }
    found = []
    for layer, via in enumerate(VIAS):
        at = (layer, instance.port_index[start], instance.port_index[end])
        miles, draft = float(instance.routes.distance_nm[at]), instance.routes.draft_m[at]
        if math.isfinite(miles) and vessel.draft_m <= draft and None not in fees[via]:
            found.append(Passage(via, miles, sum(fee or 0 for fee in fees[via])))
    return found


def sail(instance: Instance, service: Service, vessels: int) -> Sailing | None:
    """Cost a service. None means that it lacks a route, or cannot keep a weekly schedule."""
    vessel, tariff = vessel_of(instance, service), instance.tariff
    passages = [passage for passage in _passages(instance, service) if passage]
    if len(passages) < len(service.calls):
        return None
    miles = sum(passage.miles for passage in passages)
    port_hours = tariff.call_hours * len(service.calls)
    if instance.rules is Rules.RELAXED:
        speed = vessel.design_speed_knots
        count = (miles / speed + port_hours) / 168
    else:
        count = vessels
        sea_hours = 168 * count - port_hours
        if sea_hours <= 0 or miles / sea_hours > vessel.max_speed_knots:
            return None
        speed = max(vessel.min_speed_knots, miles / sea_hours)
    days = miles / speed / 24
    burn = vessel.design_burn_tonnes_per_day * (speed / vessel.design_speed_knots) ** 3
    idle_tonnes = (7 * count - days) * vessel.idle_burn_tonnes_per_day
    ports = [instance.ports[instance.port_index[code]] for code in service.calls]
    costs = {
        "charter_usd": 7 * count * vessel.daily_rate_usd,
        "sailing_fuel_usd": days * burn * tariff.bunker_usd_per_tonne,
        "idle_fuel_usd": idle_tonnes * tariff.bunker_usd_per_tonne,
        "port_calls_usd": sum(p.call_usd + p.call_usd_per_ffe * vessel.capacity_ffe for p in ports),
        "canal_fees_usd": sum(passage.fee_usd for passage in passages),
    }
    return Sailing(count, speed, passages, costs)


def sail_network(instance: Instance, network: Network) -> list[Sailing]:
    """Cost a feasible network, trying every way to fill in the missing vessel counts."""
    sailings: dict[int, Sailing] = {}
    for vessel in instance.fleet:
        members = {n: s for n, s in enumerate(network.services) if s.vessel_class == vessel.name}
        choices = [_choices(instance, service, vessel.vessels) for service in members.values()]
        allowed = (
            choice
            for choice in itertools.product(*choices)
            if instance.rules is Rules.RELAXED or sum(s.vessels for s in choice) <= vessel.vessels
        )
        best = min(allowed, key=lambda choice: sum(sum(s.costs.values()) for s in choice))
        sailings.update(zip(members, best, strict=True))
    return [sailings[number] for number in range(len(network.services))]


def broken_rules(instance: Instance, network: Network) -> list[tuple[str, int | str]]:
    """List each broken rule, with the service's number from 1 or, for the fleet, the class."""
    broken: list[tuple[str, int | str]] = []
    needed = dict.fromkeys(instance.class_index, 0)
    for number, service in enumerate(network.services, start=1):
        rules = _broken_by(instance, service)
        broken += [(rule, number) for rule in rules]
        if service.vessel_class not in needed or instance.rules is Rules.RELAXED:
            continue
        if service.vessels is not None:
            needed[service.vessel_class] += service.vessels
        elif set(rules) <= {"draft"}:
            fewest = next(n for n in itertools.count(1) if sail(instance, service, n))
            needed[service.vessel_class] += fewest
    return broken + [("fleet", v.name) for v in instance.fleet if needed[v.name] > v.vessels]


def _legs(service: Service) -> list[tuple[str, str]]:
    return list(zip(service.calls, service.calls[1:] + service.calls[:1], strict=True))


def _passages(instance: Instance, service: Service) -> list[Passage | None]:
    vessel, chosen = vessel_of(instance, service), []
    for leg, (start, end) in enumerate(_legs(service)):
        options = open_passages(instance, vessel, start, end)
        if service.via is not None:
            options = [passage for passage in options if passage.via is service.via[leg]]
        chosen.append(min(options, key=lambda passage: passage.miles, default=None))
    return chosen


def _choices(instance: Instance, service: Service, available: int) -> list[Sailing]:
    if instance.rules is Rules.RELAXED or service.vessels is not None:
        counts = [service.vessels or 0]
    else:
        counts = list(range(1, available + 1))
    return [sailing for count in counts if (sailing := sail(instance, service, count))]


def _broken_by(instance: Instance, service: Service) -> list[str]:
    calls, standard = service.calls, instance.rules is Rules.STANDARD
    unusable = {
        "class": service.vessel_class not in instance.class_index,
        "port": any(code not in instance.port_index for code in calls),
        "calls": len(calls) < 2,
    }
    if any(unusable.values()):
        return [rule for rule, is_broken in unusable.items() if is_broken]
    draft = vessel_of(instance, service).draft_m
    legs = _legs(service)
    passages = _passages(instance, service)
    checks = {
        "repeat": any(a == b for a, b in legs) if standard else len(set(calls)) < len(calls),
        "draft": standard
        and any(instance.ports[instance.port_index[code]].draft_m < draft for code in calls),
        "route": any(a != b and not p for (a, b), p in zip(legs, passages, strict=True)),
        "schedule": standard
        and service.vessels is not None
        and all(passages)
        and sail(instance, service, service.vessels) is None,
    }
    return [rule for rule, is_broken in checks.items() if is_broken]
