"""Routes, vessel allocation, and the hours and cost of each service."""

import itertools
import math
from dataclasses import dataclass

from lsndp.problem import VIAS, Instance, Network, Port, Rules, Service, VesselClass, Via

SLACK_HOURS = 1e-6


@dataclass(frozen=True)
class Passage:
    """One leg's route."""

    via: Via
    miles: float
    fee_usd: float


@dataclass(frozen=True)
class Sailing:
    """One service's week. ``costs`` is keyed by the field names of the solver's account.

    ``hours`` are those that count towards transit on each leg, and ``stays`` those at each call.
    """

    vessels: float
    speed_knots: float
    passages: list[Passage]
    costs: dict[str, float]
    co2_tonnes: float
    hours: list[float]
    stays: list[float]
    leg_knots: list[float]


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


def ports_of(instance: Instance, service: Service) -> list[Port]:
    """Return the port of each call."""
    return [instance.ports[instance.port_index[code]] for code in service.calls]


def stays_of(instance: Instance, service: Service) -> list[float]:
    """Return the hours in port at each call."""
    usual = instance.parameters.call_hours
    own = [usual if p.stay_hours is None else p.stay_hours for p in ports_of(instance, service)]
    return list(service.stays or own)


def pilotage_of(instance: Instance, service: Service) -> list[float]:
    """Return the hours of each leg that cover no miles."""
    hours = [port.pilot_hours for port in ports_of(instance, service)]
    return [here + there for here, there in zip(hours, hours[1:] + hours[:1], strict=True)]


def laden_ffe(vessel: VesselClass, port: Port) -> float:
    """Return the most with which a vessel can enter or leave a port."""
    if vessel.draft_m <= port.draft_m:
        return vessel.capacity_ffe
    light_m = vessel.light_draft_m or math.inf
    if light_m >= port.draft_m:
        return 0
    return vessel.capacity_ffe * (port.draft_m - light_m) / (vessel.draft_m - light_m)


def legs_of(service: Service) -> list[tuple[str, str]]:
    """Return the two ends of each leg."""
    return list(zip(service.calls, service.calls[1:] + service.calls[:1], strict=True))


def passages_of(instance: Instance, service: Service) -> list[Passage | None]:
    """Return the route that each leg takes, or None where it has none."""
    vessel, chosen = vessel_of(instance, service), []
    for leg, (start, end) in enumerate(legs_of(service)):
        options = open_passages(instance, vessel, start, end)
        if service.via is not None:
            options = [passage for passage in options if passage.via is service.via[leg]]
        chosen.append(min(options, key=lambda passage: passage.miles, default=None))
    return chosen


def stated_hours(instance: Instance, service: Service) -> tuple[float, ...] | None:
    """Return the service's hours, if it has them and the rules heed them."""
    return service.hours if instance.rules in (Rules.TIMED, Rules.SCHEDULED) else None


def stated_vessels(instance: Instance, service: Service) -> int | None:
    """Return the count that the service states, or that follows from its hours."""
    if service.vessels is None and (hours := stated_hours(instance, service)):
        return round((sum(hours) + sum(stays_of(instance, service))) / 168)
    return service.vessels


def sail(instance: Instance, service: Service, vessels: int) -> Sailing | None:
    """Cost a service. None means that it lacks a route, or cannot keep a weekly schedule."""
    vessel, parameters = vessel_of(instance, service), instance.parameters
    passages = [passage for passage in passages_of(instance, service) if passage]
    if len(passages) < len(service.calls):
        return None
    miles, stays = [passage.miles for passage in passages], stays_of(instance, service)
    pilot = pilotage_of(instance, service)
    if instance.rules is Rules.RELAXED:
        knots = [vessel.design_speed_knots] * len(miles)
        hours = [nm / vessel.design_speed_knots for nm in miles]
        count = (sum(hours) + sum(stays)) / 168
    else:
        count, sea_hours = vessels, 168 * vessels - sum(stays) - sum(pilot)
        shares = [nm / sum(miles) if any(miles) else 1 / len(miles) for nm in miles]
        hours = [sea_hours * share for share in shares]
        if stated := stated_hours(instance, service):
            hours = [whole - piloted for whole, piloted in zip(stated, pilot, strict=True)]
        least = [(1 + parameters.buffer_share) * nm / vessel.max_speed_knots for nm in miles]
        hurried = any(h < fewest - SLACK_HOURS for h, fewest in zip(hours, least, strict=True))
        if sea_hours <= 0 or hurried or abs(sum(hours) - sea_hours) > SLACK_HOURS:
            return None
        needed = (nm and nm / h for nm, h in zip(miles, hours, strict=True))
        knots = [max(vessel.min_speed_knots, speed) for speed in needed]

    under_way = [nm / speed for nm, speed in zip(miles, knots, strict=True)]
    ports, idle_burn = ports_of(instance, service), vessel.idle_burn_tonnes_per_day
    sailing_tonnes = idle_tonnes = priced_tonnes = 0.0
    for leg, port in enumerate(ports):
        burn = vessel.design_burn_tonnes_per_day * (knots[leg] / vessel.design_speed_knots) ** 3
        sailed = under_way[leg] / 24 * burn
        waited = (hours[leg] - under_way[leg] + pilot[leg]) / 24 * idle_burn
        stayed = stays[leg] / 24 * idle_burn
        here, there = port.carbon_usd_per_tonne, ports[(leg + 1) % len(ports)].carbon_usd_per_tonne
        sailing_tonnes += sailed
        idle_tonnes += waited + stayed
        priced_tonnes += stayed * here + (sailed + waited) * (here + there) / 2
    costs = {
        "charter_usd": 7 * count * vessel.daily_rate_usd,
        "sailing_fuel_usd": sailing_tonnes * parameters.bunker_usd_per_tonne,
        "idle_fuel_usd": idle_tonnes * parameters.bunker_usd_per_tonne,
        "port_calls_usd": sum(p.call_usd + p.call_usd_per_ffe * vessel.capacity_ffe for p in ports),
        "canal_fees_usd": sum(passage.fee_usd for passage in passages),
        "carbon_usd": priced_tonnes * parameters.co2_tonnes_per_tonne,
    }
    speed = sum(miles) / sum(under_way) if any(miles) else knots[0]
    co2_tonnes = (sailing_tonnes + idle_tonnes) * parameters.co2_tonnes_per_tonne
    transit = hours if instance.rules in (Rules.TIMED, Rules.SCHEDULED) else under_way
    transit = [at_sea + piloted for at_sea, piloted in zip(transit, pilot, strict=True)]
    return Sailing(count, speed, passages, costs, co2_tonnes, transit, stays, knots)


def lay_up_usd(instance: Instance, vessel: VesselClass, used: float) -> float:
    """Return the cost of the owned vessels that do not sail."""
    idle = 0 if instance.rules is Rules.RELAXED else max(0, vessel.owned_vessels - used)
    return 7 * vessel.daily_rate_usd * idle


def sail_network(instance: Instance, network: Network) -> list[Sailing]:
    """Cost a feasible network, trying every way to fill in the missing vessel counts."""
    sailings: dict[int, Sailing] = {}
    for vessel in instance.fleet:
        members = {n: s for n, s in enumerate(network.services) if s.vessel_class == vessel.name}
        choices = [_choices(instance, service, vessel.vessels) for service in members.values()]
        allowed = []
        for choice in itertools.product(*choices):
            used = sum(sailing.vessels for sailing in choice)
            if instance.rules is Rules.RELAXED or used <= vessel.vessels:
                usd = sum(sum(sailing.costs.values()) for sailing in choice)
                allowed.append((usd + lay_up_usd(instance, vessel, used), choice))
        sailings.update(zip(members, min(allowed, key=lambda pair: pair[0])[1], strict=True))
    return [sailings[number] for number in range(len(network.services))]


def _choices(instance: Instance, service: Service, available: int) -> list[Sailing]:
    stated = stated_vessels(instance, service)
    if instance.rules is Rules.RELAXED or stated is not None:
        counts = [stated or 0]
    else:
        counts = list(range(1, available + 1))
    return [sailing for count in counts if (sailing := sail(instance, service, count))]
