"""Sailing a timetable hour by hour, with a box on each path. It uses no formula for a wait."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

from lsndp.problem import Instance, Network
from lsndp.solver.evaluation import Ride
from tests.oracle.services import stays_of


@dataclass(eq=False)
class Ship:
    """A vessel that is at a call, or on the leg that leaves it, for ``left`` more hours."""

    service: int
    stays: Sequence[float]
    hours: Sequence[float]
    left: float
    call: int = -1
    at_sea: bool = True

    def move_on(self) -> None:
        """Arrive at the next call, or leave this one."""
        self.at_sea = not self.at_sea
        if not self.at_sea:
            self.call = (self.call + 1) % len(self.stays)
        self.left = (self.hours if self.at_sea else self.stays)[self.call]


@dataclass
class Box:
    """A box with the rides that it has yet to finish, and the hours at which things befell it."""

    rides: list[Ride]
    ship: Ship | None = None
    departures: list[int] = field(default_factory=list)
    arrivals: list[int] = field(default_factory=list)

    def meet(self, ship: Ship, clock: int, connection_hours: float) -> None:
        """Board a ship as it leaves or alight as it arrives, if it is the right one."""
        if not self.rides:
            return
        ride = self.rides[0]
        if self.ship is ship and not ship.at_sea and ship.call == ride.alight_call:
            self.ship, self.rides = None, self.rides[1:]
            self.arrivals.append(clock)
        ready = not self.arrivals or clock - self.arrivals[-1] >= connection_hours
        wanted = ship.at_sea and (ship.service, ship.call) == (ride.service, ride.board_call)
        if self.ship is None and wanted and ready:
            self.ship = ship
            self.departures.append(clock)


def simulate(instance: Instance, network: Network, paths: Sequence[Sequence[Ride]]) -> list[Box]:
    """Deliver a box along each path. Hour 0 is a Monday's 00:00. Each leg must take some time."""
    ships = []
    for number, service in enumerate(network.services):
        assert service.hours and service.vessels and service.start_hour is not None
        for week in range(service.vessels):
            first_arrival = service.start_hour + 168 * week
            ships.append(Ship(number, stays_of(instance, service), service.hours, first_arrival))
    all_sailing = max((ship.left for ship in ships), default=0)
    boxes = [Box(list(rides)) for rides in paths]
    for clock in count():
        for departing in (False, True):
            for ship in ships:
                if ship.left == 0 and ship.at_sea != departing:
                    ship.move_on()
                    for box in boxes if clock >= all_sailing else ():
                        box.meet(ship, clock, instance.parameters.connection_hours)
        if not any(box.rides for box in boxes):
            break
        assert clock < 168 * 200, "a box is never delivered"
        for ship in ships:
            ship.left -= 1
    return boxes
