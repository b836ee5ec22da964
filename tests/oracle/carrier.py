"""Cargo as carriers sell it: every lawful path, and one linear programme over them all.

Laden cargo takes paths of whole rides. Empties are a flow over the arcs of the network.
"""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

import highspy
import numpy as np

from lsndp.problem import Port, Rules
from tests.oracle.account import Cargo
from tests.oracle.services import (
    SLACK_HOURS,
    laden_ffe,
    ports_of,
    sail_network,
    stays_of,
    vessel_of,
)


@dataclass(eq=False)
class Call:
    """A call, and the leg that leaves it. ``zone`` is empty where cabotage does not bind."""

    port: Port
    arrival: float
    stay: float
    hours: float
    zone: str
    fee_usd: float
    limits: dict[str, float]
    following: "Call" = field(init=False, repr=False)


class Carrier:
    """A feasible network's calls. A ride is a tuple of calls, and a path is a tuple of rides."""

    def __init__(self, instance, network):
        self.instance, self.loops = instance, []
        for service, sailing in zip(network.services, sail_network(instance, network), strict=True):
            self._add(service, sailing.hours, vessel_of(instance, service))
        for name in network.partners:
            (partner,) = (each for each in instance.partners if each.name == name)
            self._add(partner, partner.hours, None)
        self.calls = [call for loop in self.loops for call in loop]

    def _add(self, service, hours, vessel):
        ports, loop, clock = ports_of(self.instance, service), [], service.start_hour or 0
        for at, stay in enumerate(stays_of(self.instance, service)):
            port, ends = ports[at], (ports[at], ports[(at + 1) % len(ports)])
            plugs = vessel.reefer_plugs_ffe if vessel else None
            limits = {
                "slots": min(laden_ffe(vessel, end) for end in ends)
                if vessel
                else service.slots_ffe,
                "plugs": math.inf if plugs is None else plugs,
                "moves": math.inf if port.moves_per_hour is None else port.moves_per_hour * stay,
            }
            zone = port.cabotage if vessel and port.cabotage not in vessel.cabotage else ""
            fee_usd = 0 if vessel else service.slot_usd_per_ffe
            loop.append(Call(port, clock, stay, hours[at], zone, fee_usd, limits))
            clock += stay + hours[at]
        for call, following in zip(loop, loop[1:] + loop[:1], strict=True):
            call.following = following
        self.loops.append(loop)

    def ride(self, given):
        """The calls of one of the solver's rides."""
        loop = self.loops[given.service]
        legs = (given.alight_call - given.board_call) % len(loop)
        assert legs > 0
        return tuple((loop * 2)[given.board_call : given.board_call + legs + 1])

    def wait(self, left, boarded):
        least = self.instance.parameters.connection_hours
        if self.instance.rules is not Rules.SCHEDULED:
            return least
        wait = (boarded.arrival + boarded.stay - left.arrival) % 168
        while wait < least:
            wait += 168
        return wait

    def transit_hours(self, path):
        aboard = sum(c.hours + c.stay for ride in path for c in ride[:-1])
        waits = sum(self.wait(a[-1], b[0]) for a, b in pairwise(path))
        return aboard - sum(ride[0].stay for ride in path) + waits

    def broken(self, demand, path):
        """The rules that keep a demand off a path."""
        demands, most = self.instance.demands, self.instance.parameters.max_transshipments
        if not math.isnan(own := demands.max_transshipments[demand]):
            most = own
        is_late = self.transit_hours(path) > 24 * demands.transit_days[demand] + SLACK_HOURS
        checks = {
            "cabotage": any(map(self._is_cabotage, path)),
            "too many transshipments": most is not None and len(path) - 1 > most,
            "too slow": is_late and self.instance.rules is not Rules.STANDARD,
        }
        return {rule for rule, is_broken in checks.items() if is_broken}

    def _is_cabotage(self, ride):
        """A ride back to its own port counts too, on a loop that has another port of the zone."""
        first, (loop,) = ride[0], (each for each in self.loops if ride[0] in each)
        has_another = any(c.zone == first.zone and c.port is not first.port for c in loop)
        return bool(first.zone) and first.zone == ride[-1].zone and has_another

    def paths(self, demand):
        """Each path, lawful or not, that leaves no call twice and is not landed at its origin."""
        demands, ports = self.instance.demands, self.instance.ports
        origin, destination = ports[demands.origin[demand]], ports[demands.destination[demand]]
        begun = [((), call) for call in self.calls if call.port is origin]
        while begun:
            path, board = begun.pop()
            ride, landed = (board,), [each[-1] for each in path]
            while (call := ride[-1].following) is not board:
                ride += (call,)
                if call.port is destination:
                    yield (*path, ride)
                elif call.port is not origin and call not in landed:
                    others = (c for c in self.calls if c.port is call.port and c is not call)
                    begun += [((*path, ride), other) for other in others]

    def uses(self, demand, path):
        """What an FFE takes of each limit. A demand of None is empties."""
        names = ["slots"] + ["plugs"] * bool(
            demand is not None and self.instance.demands.reefer[demand]
        )
        used = Counter((name, call) for name in names for ride in path for call in ride[:-1])
        used.update(("moves", call) for ride in path for call in (ride[0], ride[-1]))
        return used

    def retrace(self, evaluation):
        """Check the solver's paths, and return their cargo and what it uses of each limit."""
        demands, ports = self.instance.demands, self.instance.ports
        laden = [(p.demand, tuple(map(self.ride, p.rides)), p.ffe) for p in evaluation.paths]
        for (demand, path, _), stated in zip(laden, evaluation.paths, strict=True):
            assert not self.broken(demand, path), stated
            assert abs(self.transit_hours(path) - stated.transit_hours) < 1e-6
            assert path[0][0].port is ports[demands.origin[demand]]
            assert path[-1][-1].port is ports[demands.destination[demand]]
            assert all(a[-1].port is b[0].port and a[-1] is not b[0] for a, b in pairwise(path))
        empties = [(None, (self.ride(each.ride),), each.ffe) for each in evaluation.empties]
        used = Counter()
        for demand, path, ffe in laden + empties:
            assert ffe > 0
            used.update({limit: ffe * n for limit, n in self.uses(demand, path).items()})
        moved = [(path[0][0], path[0][-1], ffe) for _, path, ffe in empties]
        loaded, discharged = ([(each[end], each[2]) for each in moved] for end in (0, 1))
        return self._cargo(laden, loaded, discharged), used

    def _cargo(self, laden, loaded, discharged):
        carried, surplus = np.zeros(len(self.instance.demands)), Counter()
        transshipment_usd = fees_usd = lifts_usd = 0.0
        for demand, path, ffe in laden:
            carried[demand] += ffe
            transshipment_usd += ffe * sum(r[0].port.transshipment_usd_per_ffe for r in path[1:])
            fees_usd += ffe * sum(ride[0].fee_usd for ride in path)
            surplus.update({path[0][0].port.code: -ffe, path[-1][-1].port.code: ffe})
        for sign, moves in ((-1, loaded), (1, discharged)):
            for call, ffe in moves:
                surplus[call.port.code] += sign * ffe
                lifts_usd += ffe * call.port.lift_usd_per_ffe
                fees_usd += ffe * call.fee_usd * (sign < 0)
        lifts_usd *= self.instance.parameters.empty_lift_share
        piled_ffe = sum(max(ffe, 0) for ffe in surplus.values())
        return Cargo(carried.tolist(), transshipment_usd, lifts_usd, piled_ffe, fees_usd)

    def best_cargo(self):
        """The optimum."""
        demands, parameters = self.instance.demands, self.instance.parameters
        penalties = np.nan_to_num(
            demands.rejection_usd_per_ffe, nan=parameters.rejection_usd_per_ffe
        )
        columns, laden = [], []
        for demand in range(len(demands)):
            for path in (p for p in self.paths(demand) if not self.broken(demand, p)):
                start, end = path[0][0].port, path[-1][-1].port
                usd = demands.revenue_usd_per_ffe[demand] + penalties[demand]
                usd -= start.lift_usd_per_ffe + end.lift_usd_per_ffe
                usd -= sum(ride[0].port.transshipment_usd_per_ffe for ride in path[1:])
                usd -= sum(ride[0].fee_usd for ride in path)
                boxes = {("demand", demand): 1, ("boxes", start.code): -1, ("boxes", end.code): 1}
                columns.append((usd, {**self.uses(demand, path), **boxes}))
                laden.append((demand, path))
        for call in self.calls:
            lift_usd = parameters.empty_lift_share * call.port.lift_usd_per_ffe
            aboard, boxes, moves = ("aboard", call), ("boxes", call.port.code), ("moves", call)
            columns += [
                (-lift_usd - call.fee_usd, {aboard: 1, boxes: -1, moves: 1}),
                (-lift_usd, {aboard: -1, boxes: 1, moves: 1}),
                (0, {aboard: -1, ("aboard", call.following): 1, ("slots", call): 1}),
            ]
        for port in self.instance.ports:
            columns.append((-(parameters.imbalance_usd_per_ffe or 0), {("boxes", port.code): -1}))
        ffe = self._solve(columns)
        empties = np.reshape(ffe[len(laden) :][: 3 * len(self.calls)], (-1, 3))
        loaded, discharged = (list(zip(self.calls, empties[:, at], strict=True)) for at in (0, 1))
        return self._cargo(
            [(*each, x) for each, x in zip(laden, ffe, strict=False)], loaded, discharged
        )

    def _solve(self, columns):
        highs, rows = highspy.Highs(), defaultdict(dict)
        highs.setOptionValue("output_flag", False)
        for at, (usd, entries) in enumerate(columns):
            highs.addCol(-usd, 0, np.inf, 0, [], [])
            for row, amount in entries.items():
                rows[row][at] = amount
        for (kind, of), entries in rows.items():
            if kind == "demand":
                most = self.instance.demands.ffe_per_week[of]
            else:
                most = 0 if kind in ("aboard", "boxes") else of.limits[kind]
            least = 0 if kind == "aboard" else -np.inf
            highs.addRow(least, most, len(entries), list(entries), list(entries.values()))
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return highs.getSolution().col_value
