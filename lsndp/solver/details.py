"""The legs, paths and boxes of the core's account, built when they are first asked for."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property, partial
from types import SimpleNamespace
from typing import Any

from lsndp import _core
from lsndp.problem import VIAS, Instance, Network, Partner, Rules
from lsndp.problem.parameters import USUAL_DELAYS
from lsndp.solver.delays import Delays
from lsndp.solver.evaluation import (
    CargoPath,
    EmptyRide,
    Leg,
    PortBoxes,
    Ride,
    SailedService,
    TakenPartner,
    Use,
)

_PARTS = ("services", "partners", "paths", "empties", "boxes", "diagnoses", "delays")


@dataclass(frozen=True, eq=False)
class AccountDetails:
    """The core numbers all calls in one row: our own services', and then the partners'."""

    instance: Instance
    network: Network
    account: _core.Account

    def services(self) -> tuple[SailedService, ...]:
        """See `Evaluation.services`."""
        pairs = zip(self.account.legs(), self._loads, strict=False)
        fields: Iterator[dict[str, Any]] = (times | load for times, load in pairs)
        sailed = []
        for service, sailing in zip(self.network.services, self.account.sailings(), strict=True):
            assert service.via is not None
            ends = zip(
                service.calls, (*service.calls[1:], service.calls[0]), service.via, strict=True
            )
            legs = tuple(Leg(a, b, via, **next(fields)) for a, b, via in ends)
            vessel = self.instance.fleet[self.instance.class_index[service.vessel_class]]
            sailed.append(SailedService(vessel.name, vessel.capacity_ffe, legs=legs, **sailing))
        return tuple(sailed)

    def partners(self) -> tuple[TakenPartner, ...]:
        """See `Evaluation.partners`."""
        taken = []
        for position, partner in enumerate(self._partners, len(self.network.services)):
            pairs = zip(self._places, self._loads, strict=True)
            loads = [load for (service, _), load in pairs if service == position]
            legs = zip(self._partner_legs(partner), loads, strict=True)
            # What boards also alights, so it is half of the moves.
            boarded_ffe = sum(load["moves"].ffe for load in loads) / 2
            taken.append(TakenPartner(partner, tuple(Leg(**a, **b) for a, b in legs), boarded_ffe))
        return tuple(taken)

    def paths(self) -> tuple[CargoPath, ...]:
        """See `Evaluation.paths`."""
        return tuple(
            CargoPath(demand, ffe, tuple(self._ride(*ride) for ride in rides), hours)
            for demand, ffe, rides, hours in self.account.paths()
        )

    def empties(self) -> tuple[EmptyRide, ...]:
        """See `Evaluation.empties`."""
        rides = sorted(self.account.empties())
        return tuple(EmptyRide(ffe, self._ride(on, off)) for on, off, ffe in rides)

    def boxes(self) -> tuple[PortBoxes, ...]:
        """See `Evaluation.boxes`."""
        if self.instance.parameters.imbalance_usd_per_ffe is None:
            return ()
        return tuple(
            PortBoxes(port.code, ffe, *((0.0 - usd for usd in price) if price else (None, None)))
            for port, (ffe, price) in zip(self.instance.ports, self.account.boxes(), strict=True)
        )

    def diagnoses(self) -> list[tuple[str, float | None]]:
        """See `Evaluation._diagnoses`."""
        return self.account.diagnose()

    def delays(self) -> tuple[Delays, ...]:
        """One under the scheduled rules: at the instance's delays, or else at the usual ones."""
        if self.instance.rules is not Rules.SCHEDULED:
            return ()
        usual = USUAL_DELAYS["delay_chance"], USUAL_DELAYS["delay_hours"]
        found = self.account.delays(None if self.instance._has_delays else usual)
        rows = {name: found.pop(name) for name in ("calls", "paths", "connections")}
        return (Delays(**found, _rows=rows, _places=self._places),)

    def __reduce__(self) -> tuple[object, ...]:
        """The core's account cannot be pickled, so what would be built from it is built now."""
        built = {name: getattr(self, name)() for name in _PARTS}
        return (
            SimpleNamespace,
            (),
            {name: partial(copy, part) for name, part in built.items()},
        )

    @cached_property
    def _partners(self) -> list[Partner]:
        return [
            self.instance.partners[self.instance.partner_index[n]] for n in self.network.partners
        ]

    @cached_property
    def _places(self) -> list[tuple[int, int]]:
        """Per call: its service, and its position in that."""
        counts = [len(each.calls) for each in self.network.services]
        counts += [len(each.calls) for each in self._partners]
        return [(service, call) for service, count in enumerate(counts) for call in range(count)]

    def _ride(self, board: int, alight: int, wait_hours: float = 0.0) -> Ride:
        return Ride(*self._places[board], self._places[alight][1], wait_hours)

    @cached_property
    def _loads(self) -> list[dict[str, Any]]:
        """Per call: the fields of its `Leg` that come from the flow."""
        uses = {
            name: [Use(ffe, limit, *(price or ())) for ffe, limit, price in each]
            for name, each in self.account.resources().items()
        }
        of_leg = ("load_ffe", "capacity_ffe", "shadow_price_usd", "shadow_price_cash_usd")
        return [
            dict(zip(of_leg, vars(slots).values(), strict=True))
            | {"empty_ffe": empty_ffe}
            | {name: each[call] for name, each in uses.items()}
            for call, (slots, empty_ffe) in enumerate(
                zip(uses.pop("slots"), self.account.empty_ffe(), strict=True)
            )
        ]

    def _partner_legs(self, partner: Partner) -> list[dict[str, Any]]:
        index, legs, now = self.instance.port_index, [], partner.start_hour
        stays = self.instance._stays(partner)
        for (origin, destination, hours), stay in zip(partner._legs(), stays, strict=True):
            miles = self.instance.routes.distance_nm[:, index[origin], index[destination]]
            now += stay + hours
            legs.append(
                {
                    "origin": origin,
                    "destination": destination,
                    "via": VIAS[int(miles.argmin())],
                    "distance_nm": float(miles.min()),
                    "hours": hours,
                    "speed_knots": float(miles.min()) / hours if hours else 0.0,
                    "departure_hour": now - hours,
                    "arrival_hour": now,
                    "stay_hours": stay,
                }
            )
        return legs
