"""How long cargo takes, and every path that it could take."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from lsndp.problem import Instance, Network, Rules
from lsndp.solver.evaluation import Ride
from tests.oracle.greedy import CallGraph
from tests.oracle.services import SLACK_HOURS, sail_network


class Timetable(CallGraph):
    """A feasible network's calls with their times. A path is a sequence of legs."""

    def __init__(self, instance: Instance, network: Network) -> None:
        super().__init__(instance, network)
        self.instance = instance
        self.first_call: list[int] = []
        self.departure: list[float] = []
        self.hours: list[float] = []
        self.stay: list[float] = []
        for service, sailing in zip(network.services, sail_network(instance, network), strict=True):
            self.first_call.append(len(self.hours))
            clock = (service.start_hour or 0) if instance.rules is Rules.SCHEDULED else 0
            for stay, hours in zip(sailing.stays, sailing.hours, strict=True):
                self.departure.append(clock + stay)
                clock += stay + hours
            self.hours += sailing.hours
            self.stay += sailing.stays

    def legs_of(self, rides: Iterable[Ride]) -> tuple[int, ...]:
        """Return the legs that the solver's rides sail."""
        legs = []
        for ride in rides:
            first = self.first_call[ride.service]
            call = first + ride.board_call
            while call != first + ride.alight_call:
                legs.append(call)
                call = self.next_call[call]
        return tuple(legs)

    def hours_between(self, leg: int, following: int) -> float:
        """Return the stay on board, or the connection, between two legs of a path."""
        if following == self.next_call[leg]:
            return self.stay[following]
        least = self.instance.parameters.connection_hours
        if self.instance.rules is not Rules.SCHEDULED:
            return least
        wait = (self.departure[following] - self.departure[leg] - self.hours[leg]) % 168
        while wait < least:
            wait += 168
        return wait

    def transit_hours(self, legs: Sequence[int]) -> float:
        """Return the hours from a path's first departure to its last arrival."""
        in_port = sum(self.hours_between(*pair) for pair in pairwise(legs))
        return in_port + sum(self.hours[leg] for leg in legs)

    def path_usd(self, legs: Sequence[int]) -> float:
        """Return what an FFE pays for a path's transshipments."""
        changes = (b for a, b in pairwise(legs) if b != self.next_call[a])
        return sum(self.transshipment_usd[self.port[call]] for call in changes)

    def on_time(self, demand: int, hours: float) -> bool:
        """Whether the rules let a demand take so long."""
        days = self.instance.demands.transit_days[demand]
        if self.instance.rules in (Rules.STANDARD, Rules.RELAXED) or math.isnan(days):
            return True
        return bool(hours <= 24 * days + SLACK_HOURS)

    def paths(self, demand: int) -> Iterator[tuple[int, ...]]:
        """List a demand's paths, on time or not, that sail no leg twice and pass neither end."""
        demands = self.instance.demands
        origin, destination = demands.origin[demand], demands.destination[demand]
        begun: list[tuple[int, ...]] = [(call,) for call in self.calls_at[origin]]
        while begun:
            legs = begun.pop()
            port = self.port[self.next_call[legs[-1]]]
            if port == destination:
                yield legs
            elif port != origin:
                begun += [(*legs, call) for call in self.calls_at[port] if call not in legs]

    def on_time_paths(self, demand: int) -> list[tuple[int, ...]]:
        """List the paths that a demand may use."""
        return [p for p in self.paths(demand) if self.on_time(demand, self.transit_hours(p))]
