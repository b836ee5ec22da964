"""Sailing a timetable for many weeks with overruns drawn at random, and a box on each path."""

from dataclasses import dataclass

import numpy as np

from lsndp.problem import VIAS, Instance, Network, Service
from lsndp.problem.arrays import Floats
from lsndp.solver.evaluation import CargoPath

_SETTLING_VOYAGES = 150
_WEEKS = 80


@dataclass
class Sailed:
    """A service's real times, by ``[history, week, call]``, less 168 hours for each week.

    ``planned`` has the arrival and the departure of each call in week 0.
    """

    planned: Floats
    weeks: int
    arrivals: Floats
    departures: Floats
    fuel_usd: float = 0.0


@dataclass
class Simulated:
    """``calls`` and ``paths`` are shares on time, and ``missed`` is for each first connection."""

    recovery_fuel_usd: float
    lateness_usd: float
    arrivals_on_time: float
    cargo_on_time: float
    calls: list[float]
    paths: list[float]
    missed: list[float | None]


def simulate(
    instance: Instance, network: Network, paths: tuple[CargoPath, ...], histories: int
) -> Simulated:
    """The network states its routes and vessels. Each history gives one box for each path."""
    rng = np.random.default_rng(0)
    own = [_sail(instance, service, histories, rng) for service in network.services]
    loops = list(own)
    for partner in (p for name in network.partners for p in instance.partners if p.name == name):
        planned, weeks = _plan(
            instance, partner.calls, partner.hours, partner.stays, partner.start_hour
        )
        real = np.broadcast_to(planned[:, None, None], (2, histories, 1, len(partner.calls)))
        loops.append(Sailed(planned, weeks, *real))
    calls = [share for s in own for share in (s.arrivals - s.planned[0] <= 24).mean(axis=(0, 1))]
    boxes = [_ship(instance, loops, path) for path in paths]
    ffe, on_time = [path.ffe for path in paths], [(late <= 24 + 1e-6).mean() for late, _ in boxes]
    late_days = np.dot(ffe, [late.clip(min=0).mean() / 24 for late, _ in boxes])
    return Simulated(
        recovery_fuel_usd=sum(each.fuel_usd for each in own),
        lateness_usd=late_days * instance.parameters.late_usd_per_ffe_day,
        arrivals_on_time=float(np.mean(calls)),
        cargo_on_time=float(np.average(on_time, weights=ffe)),
        calls=calls,
        paths=on_time,
        missed=[missed for _, missed in boxes],
    )


def _plan(instance, calls, hours, stays, start_hour) -> tuple[Floats, int]:
    usual = {port.code: port.stay_hours for port in instance.ports}
    stays = stays or [
        instance.parameters.call_hours if usual[c] is None else usual[c] for c in calls
    ]
    times = start_hour + np.cumsum([0, *np.ravel([stays, hours], order="F")])
    return times[:-1].reshape(-1, 2).T, round((times[-1] - start_hour) / 168)


def _sail(instance: Instance, service: Service, histories: int, rng: np.random.Generator) -> Sailed:
    assert service.hours and service.via
    planned, weeks = _plan(
        instance, service.calls, service.hours, service.stays, service.start_hour
    )
    (vessel,) = (each for each in instance.fleet if each.name == service.vessel_class)
    codes, usual, count = [p.code for p in instance.ports], instance.parameters, len(service.calls)

    def tonnes(miles: float, pilotage: float, hours: Floats | float, planned: float) -> Floats:
        """Whatever part of the planned hours is not under way is spent idle, at sea or in port."""
        knots = np.maximum(miles / (hours - pilotage), vessel.min_speed_knots)
        burn = vessel.design_burn_tonnes_per_day * (knots / vessel.design_speed_knots) ** 3
        return (
            miles / knots * burn + (planned - miles / knots) * vessel.idle_burn_tonnes_per_day
        ) / 24

    voyages = -(-_WEEKS // weeks)
    real, fuel_usd = np.zeros((2, histories, voyages, weeks, count)), 0.0
    late = np.zeros((histories, weeks))
    for voyage in range(-_SETTLING_VOYAGES, voyages):
        for call, hours in enumerate(service.hours):
            ends = [codes.index(service.calls[at % count]) for at in (call, call + 1)]
            here, there = (instance.ports[at] for at in ends)
            chance = usual.delay_chance if here.delay_chance is None else here.delay_chance
            mean = usual.delay_hours if here.delay_hours is None else here.delay_hours
            overrun = rng.exponential(mean, late.shape) * (rng.random(late.shape) < chance)
            leaves = np.minimum(late + overrun, 168)
            miles = instance.routes.distance_nm[VIAS.index(service.via[call]), *ends]
            pilotage = here.pilot_hours + there.pilot_hours
            taken = np.maximum(hours - leaves, pilotage + miles / vessel.max_speed_knots)
            if voyage >= 0:
                real[:, :, voyage, :, call] = planned[0, call] + late, planned[1, call] + leaves
                carbon = (here.carbon_usd_per_tonne + there.carbon_usd_per_tonne) / 2
                price = usual.bunker_usd_per_tonne + carbon * usual.co2_tonnes_per_tonne
                extra = tonnes(miles, pilotage, taken, hours).mean() - tonnes(
                    miles, pilotage, hours, hours
                )
                fuel_usd += price * extra / voyages
            late = leaves + taken - hours
    return Sailed(planned, weeks, *real.reshape(2, histories, -1, count), fuel_usd)


def _ship(instance: Instance, loops: list[Sailed], path: CargoPath) -> tuple[Floats, float | None]:
    """The hours by which each box passes its limit, and the share that miss a first connection."""
    least, each = instance.parameters.connection_hours, np.arange(len(loops[0].arrivals))

    def real(times: Floats, week: np.ndarray, call: int) -> Floats:
        return times[each, week.clip(0, times.shape[1] - 1), call] + 168 * week

    missed, due, arrived, began = [], None, None, 0.0
    for ride in path.rides:
        loop, board, alight = loops[ride.service], ride.board_call, ride.alight_call
        if due is None:
            booked = max(other.weeks for other in loops)
            began = loop.planned[1, board] + 168 * booked
        else:
            booked = int(np.ceil((due + least - loop.planned[1, board]) / 168))
        week = np.full(len(each), booked)
        if arrived is not None:
            while (gone := real(loop.departures, week, board) < arrived + least - 1e-9).any():
                week += gone
            missed.append(float((week > booked).mean()))
        laps = loop.weeks * (alight < board)
        due = loop.planned[0, alight] + 168 * (booked + laps)
        arrived = real(loop.arrivals, week + laps, alight)
    assert arrived is not None
    limit = np.nan_to_num(
        24 * instance.demands.transit_days[path.demand], nan=np.inf, posinf=np.inf
    )
    return arrived - began - limit, missed[0] if missed else None
