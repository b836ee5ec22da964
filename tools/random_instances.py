"""Invented instances of many kinds, on which `tools.make_model` trains the shipped model.

Every figure is drawn from a wide range. No port is real, and no table is read.
"""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
from numpy.random import Generator

from lsndp.problem import Instance, Parameters, Port, Rules, VesselClass, Via
from lsndp.problem.arrays import Floats, Indices
from lsndp.problem.demand import Demands
from lsndp.problem.routes import VIAS, Routes
from lsndp.problem.week import WEEK_HOURS

_RULES = {Rules.STANDARD: 0.6, Rules.TIMED: 0.33, Rules.RELAXED: 0.07}


class Trade(StrEnum):
    """Who trades with whom."""

    FEEDER = "feeder"
    """One hub with every other port."""
    SHORT_SEA = "short-sea"
    """A few hubs with the other ports, and some of those with each other."""
    DEEP_SEA = "deep-sea"
    """Regions far apart with each other, and a little within each."""


@dataclass(frozen=True)
class _Sea:
    """``size`` is a port's weight in trade."""

    distance_nm: Floats
    region: Indices
    hubs: Indices
    size: Floats


def random_instance(rng: Generator, ports: int, classes: int) -> Instance:
    """An instance of six ports or more, named after its `Trade`."""
    trade = list(Trade)[rng.integers(len(Trade))]
    rules = list(_RULES)[rng.choice(len(_RULES), p=list(_RULES.values()))]
    parameters = Parameters(
        bunker_usd_per_tonne=rng.uniform(400, 800),
        rejection_usd_per_ffe=rng.uniform(0, 1400),
        call_hours=int(rng.integers(10, 31)),
        connection_hours=int(rng.integers(18, 55)),
        max_calls=int(rng.integers(6, 15)) if rng.random() < 0.25 else None,
        buffer_share=rng.uniform(0, 0.1) * (rng.random() < 0.3),
    )
    sea, fleet = _sea(rng, trade, ports), _classes(rng, trade, classes)
    shares = rng.dirichlet(np.full(classes, 4.0))
    capacity_ffe = shares @ [vessel.capacity_ffe for vessel in fleet]
    shiploads = _spread(rng, 0.13, 0.7) * ports * (0.6 if trade is Trade.DEEP_SEA else 1)
    ffe = _cargo(rng, trade, sea)
    ffe = np.ceil(ffe * shiploads * capacity_ffe / np.maximum(ffe, ffe.T).sum() * 2)
    fleet = _counted(rng, fleet, shares, ffe, sea)
    harbours = _ports(rng, sea, fleet)
    distance_nm = np.full((len(VIAS), ports, ports), np.inf)
    distance_nm[VIAS.index(Via.OPEN)] = np.where(np.eye(ports), np.inf, sea.distance_nm)
    routes = Routes(distance_nm, np.full_like(distance_nm, np.inf))
    demands = _demands(rng, sea, ffe, harbours, fleet[classes // 2], parameters)
    return Instance(str(trade), harbours, fleet, routes, demands, rules, parameters=parameters)


def _spread(rng: Generator, least: float, most: float) -> float:
    """A number whose logarithm is uniform."""
    return float(least * (most / least) ** rng.random())


def _sea(rng: Generator, trade: Trade, count: int) -> _Sea:
    """Ports lie along a branching coast. A route is between the straight line and the coast."""
    regions = int(rng.integers(2, 5)) if trade is Trade.DEEP_SEA else 1
    region = np.sort(np.append(np.arange(regions), rng.integers(regions, size=count - regions)))
    step_nm, branching, winding = _spread(rng, 90, 600), rng.uniform(0, 0.5), rng.uniform(0.2, 1)
    place, heading = np.zeros(count, dtype=complex), np.zeros(count)
    coast_nm = np.zeros((count, count))
    for port in range(1, count):
        before, miles = port - 1, step_nm * rng.gamma(1.5, 1 / 1.5)
        turn = rng.normal(0, winding)
        if region[port] != region[before]:
            miles = _spread(rng, 1000, 6000)
        elif rng.random() < branching:
            before = int(rng.choice(np.flatnonzero(region[:port] == region[port])))
            turn = rng.uniform(-np.pi, np.pi)
        elif rng.random() < (0.4 if port == 1 else 0.04):
            miles *= rng.uniform(2, 6)
        heading[port] = heading[before] + turn
        place[port] = place[before] + miles * np.exp(1j * heading[port])
        coast_nm[port, :port] = coast_nm[:port, port] = coast_nm[before, :port] + miles
    straight = rng.uniform(0.3, 1)
    distance_nm = np.round(20 + straight * abs(place[:, None] - place) + (1 - straight) * coast_nm)
    first = 0 if rng.random() < 0.5 else int(rng.integers(count))
    if trade is Trade.DEEP_SEA:
        hubs = np.array([rng.choice(np.flatnonzero(region == each)) for each in range(regions)])
    elif trade is Trade.SHORT_SEA:
        nearness = distance_nm[first] * rng.lognormal(0, 0.7, count)
        hubs = np.argsort(nearness)[: rng.integers(2, 5)]
    else:
        hubs = np.array([first])
    size = rng.lognormal(0, rng.uniform(0.4, 1.5 if trade is Trade.FEEDER else 1.1), count)
    size[hubs] = np.maximum(size[hubs], np.quantile(size, 0.8))
    return _Sea(distance_nm, region, hubs, size)


def _cargo(rng: Generator, trade: Trade, sea: _Sea) -> Floats:
    """``[origin, destination]``, in no unit. One direction of the trade is the fuller."""
    count = len(sea.size)
    is_hub = np.isin(np.arange(count), sea.hubs)
    spoke, weight = is_hub[:, None] != is_hub, np.outer(sea.size, sea.size)
    if trade is Trade.DEEP_SEA:
        chance = np.sqrt(weight) * np.where(sea.region[:, None] != sea.region, 1, 0.2 + spoke)
        chance *= _spread(rng, 2.5, 10) * count / chance.sum()
        rank = sea.region
    else:
        across = 0 if trade is Trade.FEEDER else rng.uniform(0, 2) / count
        chance = np.where(spoke, 1 if trade is Trade.FEEDER else rng.uniform(0.4, 0.9), across)
        weight, rank = weight * np.where(spoke, 1, 0.5), is_hub.astype(int)
    trading = np.triu(rng.random((count, count)) < chance, 1)
    trading[sea.hubs[0], sea.hubs[0] - 1] = True
    imbalance = _spread(rng, 1, 4) ** rng.choice([-0.5, 0.5])
    ffe = (trading | trading.T) * weight * imbalance ** np.sign(rank[:, None] - rank)
    ffe *= rng.lognormal(0, rng.uniform(0.1, 0.8), ffe.shape)
    return ffe * ((rng.random(ffe.shape) > rng.uniform(0, 0.12)) | (ffe == ffe.max()))


def _classes(rng: Generator, trade: Trade, count: int) -> tuple[VesselClass, ...]:
    """One vessel of each class, smallest first. A larger one is faster, and cheaper by the slot."""
    deep_sea = trade is Trade.DEEP_SEA
    capacity_ffe = _spread(rng, 300, 1200 if deep_sea else 800)
    rate_usd, knots = _spread(rng, 4500, 10000), rng.uniform(11.5, 15)
    fleet = []
    for number in range(count):
        scale = capacity_ffe / 500
        design_knots = knots * scale**0.13 * rng.uniform(0.95, 1.05)
        burn_tonnes = 19 * scale**0.45 * (design_knots / 13.5) ** 2 * rng.uniform(0.8, 1.25)
        fleet.append(
            VesselClass(
                name=f"Class_{number + 1}",
                vessels=1,
                capacity_ffe=round(capacity_ffe),
                daily_rate_usd=round(rate_usd * scale**0.72 * rng.uniform(0.9, 1.1)),
                draft_m=7.8 * scale**0.26,
                min_speed_knots=design_knots * rng.uniform(0.6, 0.85),
                max_speed_knots=design_knots * rng.uniform(1.1, 1.3),
                design_speed_knots=design_knots,
                design_burn_tonnes_per_day=burn_tonnes,
                idle_burn_tonnes_per_day=burn_tonnes * rng.uniform(0.06, 0.13),
                panama_fee_usd=None,
                suez_fee_usd=None,
            )
        )
        capacity_ffe *= rng.uniform(1.3, min(3.0, 9 ** (1 / max(1, count - 1))) if deep_sea else 2)
    return tuple(fleet)


def _counted(
    rng: Generator, fleet: tuple[VesselClass, ...], shares: Floats, ffe: Floats, sea: _Sea
) -> tuple[VesselClass, ...]:
    """From too few vessels for the cargo to far more than it needs. Some may be owned."""
    weeks = 2.2 * sea.distance_nm / (WEEK_HOURS * fleet[0].design_speed_knots) + 0.5
    slots = _spread(rng, 0.85, 2.6) * (np.maximum(ffe, ffe.T) * weeks).sum() / 2
    total = slots / (shares @ [vessel.capacity_ffe for vessel in fleet])
    counts, owning = np.maximum(1, np.round(total * shares)).astype(int), rng.random() < 0.2
    return tuple(
        replace(vessel, vessels=count, owned_vessels=rng.integers(count + 1) if owning else 0)
        for vessel, count in zip(fleet, counts.tolist(), strict=True)
    )


def _ports(rng: Generator, sea: _Sea, fleet: tuple[VesselClass, ...]) -> tuple[Port, ...]:
    """A hub admits every class and transships cheaply. A small port is more often shallow."""
    lift_usd, call_usd = _spread(rng, 80, 280), _spread(rng, 2500, 20000)
    slot_usd, variety, shallow = _spread(rng, 2, 20), rng.uniform(0.1, 0.8), rng.uniform(0, 0.7)
    carbon_usd = rng.uniform(0, 100) * (rng.random() < 0.2)
    ports = []
    for number, size in enumerate(sea.size / np.median(sea.size)):
        is_hub = number in sea.hubs
        limited = not is_hub and rng.random() < shallow / np.sqrt(size)
        largest = fleet[rng.integers(max(1, len(fleet) - 1)) if limited else -1]
        lift, moving, call, slot = rng.lognormal(0, variety * np.array([0.6, 0.6, 1, 1]))
        ports.append(
            Port(
                code=f"P{number + 1}",
                name=f"Port {number + 1}",
                longitude=0.0,
                latitude=0.0,
                draft_m=largest.draft_m + 0.1,
                lift_usd_per_ffe=lift_usd * lift,
                transshipment_usd_per_ffe=lift_usd * moving * (0.45 if is_hub else 0.75),
                call_usd=call_usd * call,
                call_usd_per_ffe=slot_usd * slot,
                carbon_usd_per_tonne=carbon_usd,
            )
        )
    return tuple(ports)


def _demands(
    rng: Generator,
    sea: _Sea,
    ffe: Floats,
    ports: tuple[Port, ...],
    vessel: VesselClass,
    parameters: Parameters,
) -> Demands:
    """A rate is the lifts and a multiple of what a slot on ``vessel`` costs, there and back."""
    origin, destination = np.nonzero(ffe)
    offered, miles = ffe[origin, destination], sea.distance_nm[origin, destination]
    days = miles / (24 * vessel.design_speed_knots)
    day_usd = vessel.daily_rate_usd
    day_usd += vessel.design_burn_tonnes_per_day * parameters.bunker_usd_per_tonne
    slot_usd = (2 * days + 3) * day_usd / vessel.capacity_ffe
    flat = rng.uniform(0, 0.7)
    slot_usd = (1 - flat) * slot_usd + flat * np.average(slot_usd, weights=offered)
    backhaul = np.where(offered < ffe[destination, origin], rng.uniform(0.35, 1), 1)
    noise = rng.lognormal(0, rng.uniform(0.05, 0.45), len(origin))
    lift_usd = np.array([port.lift_usd_per_ffe for port in ports])
    revenue_usd = _spread(rng, 1.6, 5.5) * slot_usd * backhaul * noise
    revenue_usd += (lift_usd[origin] + lift_usd[destination]) * rng.uniform(0.6, 1)
    slack_days = _spread(rng, 2, 10) * rng.lognormal(0, rng.uniform(0, 0.4), len(origin))
    transit_days = np.ceil(days * rng.uniform(1.1, 1.6) + slack_days)
    return Demands(origin, destination, offered, np.round(revenue_usd), transit_days)
