"""What a network earns, and how its cargo moves. Money is USD per week."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Protocol, Self

from lsndp import _core
from lsndp.problem import Flow, Instance, Network, Partner, Rules, Via
from lsndp.problem.arrays import Floats
from lsndp.problem.parameters import USUAL_DELAYS
from lsndp.solver.delays import Delays

_BELOW_FLOOR_USD = 1e15


@dataclass(frozen=True)
class Costs:
    """The lines of the weekly account. Each cost is positive when it is paid."""

    revenue_usd: float
    """The freight paid for the cargo that is carried."""
    handling_usd: float
    """Lifts at each origin and destination, and transshipments."""
    penalty_usd: float
    """For the cargo that is offered and not carried."""
    charter_usd: float
    """Seven days' rate for each vessel that sails."""
    sailing_fuel_usd: float
    """The fuel burnt under way."""
    idle_fuel_usd: float
    """The fuel burnt when not under way."""
    port_calls_usd: float
    """The ports' charges for every call."""
    canal_fees_usd: float
    """The fees for every passage of Suez and Panama."""
    spare_vessel_income_usd: float
    """Zero except under the relaxed rules, and negative when a network then exceeds the fleet."""
    carbon_usd: float = 0.0
    """The price of the CO2 emitted."""
    lay_up_usd: float = 0.0
    """The daily cost of owned vessels that do not sail."""
    empty_lifts_usd: float = 0.0
    """For loading and discharging empty boxes."""
    imbalance_usd: float = 0.0
    """For the boxes that pile up in ports."""
    partners_usd: float = 0.0
    """For partners' services: their weekly charges, and the fee for each FFE that boards."""

    @property
    def profit_usd(self) -> float:
        """Revenue and spare-vessel income, less every other line."""
        return _core.profit_usd(self)


@dataclass(frozen=True)
class Use:
    """How much of something that may run out is used in a week."""

    ffe: float = 0.0
    """What is used, in FFE per week."""
    limit_ffe: float | None = None
    """What there is. None is no limit."""
    shadow_price_usd: float | None = None
    """What one more would earn. Only the exact flow gives it."""
    shadow_price_cash_usd: float | None = None
    """The part of that which is cash."""


@dataclass(frozen=True)
class Leg:
    """The passage from one call to the next."""

    origin: str
    """The code of the port that it leaves."""
    destination: str
    """The code of the port that it reaches."""
    via: Via
    """The canals that it passes."""
    distance_nm: float
    """Its length, in nautical miles."""
    load_ffe: float
    """The boxes on board, laden and empty, in FFE per week."""
    shadow_price_usd: float | None = None
    """What room for one more FFE would earn. Only the exact flow gives it."""
    _: KW_ONLY
    shadow_price_cash_usd: float | None = None
    """The part of that which is cash. The rest is the rejection penalty that it would save."""
    hours: float = math.nan
    """From the departure to the arrival. Where transit is limited, it includes any waiting."""
    speed_knots: float = math.nan
    """The speed while under way."""
    departure_hour: float = math.nan
    """Counted, like the arrival, from Monday 00:00 of the week of the service's first call."""
    arrival_hour: float = math.nan
    """The hour at which the next call begins. Later weeks take it beyond 168."""
    stay_hours: float = math.nan
    """The time in port at the call that it leaves."""
    capacity_ffe: float = math.nan
    """What it offers, which is less than the vessel holds next to a part-laden call."""
    empty_ffe: float = 0.0
    """The part of the load that is empty boxes."""
    plugs: Use = Use()
    """The reefers on board."""
    moves: Use = Use()
    """What is loaded and discharged at the call that it leaves."""


@dataclass(frozen=True)
class SailedService:
    """A service as it is sailed. ``legs[i]`` leaves call ``i``."""

    vessel_class: str
    """The name of its class."""
    capacity_ffe: float
    """What one of its vessels holds."""
    vessels: float
    """Fractional under the relaxed rules."""
    speed_knots: float
    """Its miles over its hours under way. Each leg has its own speed."""
    distance_nm: float
    """The length of a round trip, in nautical miles."""
    charter_usd: float
    """Seven days' rate for each of its vessels."""
    sailing_fuel_usd: float
    """The fuel that it burns under way."""
    idle_fuel_usd: float
    """The fuel that it burns when not under way."""
    port_calls_usd: float
    """The ports' charges for its calls."""
    canal_fees_usd: float
    """The fees for its passages of Suez and Panama."""
    legs: tuple[Leg, ...]
    """One for each call, in the order of sailing."""
    carbon_usd: float = 0.0
    """The price of the CO2 that it emits."""
    co2_tonnes: float = 0.0
    """Per week, from the fuel burnt at sea and in port."""


@dataclass(frozen=True)
class TakenPartner:
    """A partner's service that the network takes. ``legs[i]`` leaves call ``i``."""

    partner: Partner
    """Its rotation, timetable and terms."""
    legs: tuple[Leg, ...]
    """Each is shown on its shortest route."""
    boarded_ffe: float
    """What pays the fee for a slot, in FFE per week."""

    @property
    def cost_usd(self) -> float:
        """The weekly charge and the fees."""
        return self.partner.weekly_usd + self.boarded_ffe * self.partner.slot_usd_per_ffe


@dataclass(frozen=True)
class Ride:
    """The part of a path that is spent on board one vessel."""

    service: int
    """The position of the service in ``Network.services``, from 0. Partners follow those."""
    board_call: int
    """The position in its ``calls`` at which the cargo is loaded, from 0."""
    alight_call: int
    """The position at which the cargo is unloaded."""
    wait_hours: float = 0.0
    """The connection before it: from the arrival of the ride before to its own departure."""


@dataclass(frozen=True)
class CargoPath:
    """Part of a demand, and the way that it travels. It is transshipped between rides."""

    demand: int
    """The position of the demand in ``Instance.demands``, from 0."""
    ffe: float
    """The cargo that takes this path, in FFE per week."""
    rides: tuple[Ride, ...]
    """In order from the origin to the destination."""
    transit_hours: float = math.nan
    """From the departure at the origin to the arrival at the destination."""


@dataclass(frozen=True)
class EmptyRide:
    """Empty boxes on one vessel. Those that change vessel make two such rides."""

    ffe: float
    """In FFE per week."""
    ride: Ride
    """Where they are loaded and discharged."""


@dataclass(frozen=True)
class PortBoxes:
    """The balance of boxes at a port, where empties count."""

    port: str
    """Its code."""
    surplus_ffe: float
    """The boxes that end there, less those that start there. A shortage is negative."""
    value_usd: float | None
    """What one more box there would earn: from 0 where boxes are short, down to minus
    ``imbalance_usd_per_ffe`` where they pile up. Only the exact flow gives it."""
    value_cash_usd: float | None
    """The part of that which is cash."""


@dataclass(frozen=True)
class FleetUse:
    """How many vessels of a class there are, and how many sail."""

    vessel_class: str
    """The name of the class."""
    available: int
    """The vessels in the fleet."""
    used: float
    """Those that the services need. It is fractional under the relaxed rules."""
    owned: int = 0
    """Those whose daily cost is paid whether or not they sail."""


class Details(Protocol):
    """The parts of an `Evaluation` that cost more to build than a fast flow costs to solve."""

    def services(self) -> tuple[SailedService, ...]: ...
    def partners(self) -> tuple[TakenPartner, ...]: ...
    def paths(self) -> tuple[CargoPath, ...]: ...
    def empties(self) -> tuple[EmptyRide, ...]: ...
    def boxes(self) -> tuple[PortBoxes, ...]: ...
    def diagnoses(self) -> list[tuple[str, float | None]]: ...
    def delays(self) -> tuple[Delays, ...]: ...


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation:
    """A feasible network with its cargo and its account. Get it from `evaluate` or `design`.

    Read it through `tables`, `summary`, `plot` and `write_report`. It can be pickled, so it can be
    returned from a process pool. To keep a result from one release to the next, write its network.

    Attributes
    ----------
    instance
        What the network was scored on.
    network
        The network with every route stated and, except under the relaxed rules, every vessel count.
    flow
        How the cargo was routed.
    costs
        The lines of the account, in USD per week.
    carried_ffe
        FFE per week, one entry per demand.
    fleet
        The vessels available and used, one entry per class.
    """

    instance: Instance
    network: Network
    flow: Flow
    costs: Costs
    carried_ffe: Floats
    fleet: tuple[FleetUse, ...]
    _details: Details

    @property
    def profit_usd(self) -> float:
        """The profit, in USD per week."""
        return self.costs.profit_usd

    @property
    def profit_before_penalty_usd(self) -> float:
        """The profit without the rejection penalty, which is not cash, in USD per week."""
        return self.costs.profit_usd + self.costs.penalty_usd

    @cached_property
    def delays(self) -> Delays | None:
        """How the timetable and its cargo fare when calls overrun. None unless delays are on."""
        return self._details.delays()[0] if self.instance._has_delays else None

    @property
    def expected_profit_usd(self) -> float:
        """The profit less recovery fuel and lateness, in USD per week. Designs maximise it."""
        return self.profit_usd - self.recovery_fuel_usd - self.lateness_usd

    @property
    def recovery_fuel_usd(self) -> float:
        """What late vessels burn to catch up, in USD per week. It is 0 unless delays are on."""
        return self.delays.recovery_fuel_usd if self.delays else 0.0

    @property
    def lateness_usd(self) -> float:
        """For cargo that passes its limit, in USD per week. It is 0 unless delays are on."""
        return self.delays.lateness_usd if self.delays else 0.0

    @property
    def arrivals_on_time(self) -> float | None:
        """The share of our calls that are at most 24 hours late. None unless delays are on."""
        return self.delays.arrivals_on_time if self.delays else None

    @property
    def cargo_on_time(self) -> float | None:
        """The same for the FFE carried, against their transit limits."""
        return self.delays.cargo_on_time if self.delays else None

    @property
    def _expected_cash_usd(self) -> float:
        return self.expected_profit_usd + self.costs.penalty_usd

    @property
    def _below_floor(self) -> float:
        """How far the share of arrivals on time is below ``min_on_time``."""
        floor, share = self.instance.parameters.min_on_time, self.arrivals_on_time
        return 0.0 if floor is None or share is None else max(floor - share, 0.0)

    @property
    def _merit_usd(self) -> float:
        """What networks are chosen by. One that keeps the floor beats any that does not."""
        return self.expected_profit_usd - self._floor_usd

    @property
    def _floor_usd(self) -> float:
        return _BELOW_FLOOR_USD * self._below_floor

    def _at_usual_delays(self) -> Self:
        """The same plan with delays on, where the rules are the scheduled ones and they are off."""
        instance = self.instance
        if instance._has_delays or instance.rules is not Rules.SCHEDULED:
            return self
        ports = tuple(replace(p, delay_chance=None, delay_hours=None) for p in instance.ports)
        delayed = replace(
            instance, ports=ports, parameters=instance.parameters._updated(USUAL_DELAYS)
        )
        return replace(self, instance=delayed)

    @property
    def rejected_ffe(self) -> Floats:
        """The cargo that is not carried, in FFE per week, one entry per demand."""
        return (self.instance.demands.ffe_per_week - self.carried_ffe).clip(min=0)

    @cached_property
    def services(self) -> tuple[SailedService, ...]:
        """The speed, costs and leg loads of each service."""
        return self._details.services()

    @cached_property
    def paths(self) -> tuple[CargoPath, ...]:
        """Every path that carries cargo, ordered by demand."""
        return self._details.paths()

    @cached_property
    def partners(self) -> tuple[TakenPartner, ...]:
        """The loads and the cost of each partner's service that the network takes."""
        return self._details.partners()

    @cached_property
    def empties(self) -> tuple[EmptyRide, ...]:
        """Every ride that carries empty boxes."""
        return self._details.empties()

    @cached_property
    def boxes(self) -> tuple[PortBoxes, ...]:
        """The balance of boxes at each port. It is empty unless empties count."""
        return self._details.boxes()

    @cached_property
    def _diagnoses(self) -> list[tuple[str, float | None]]:
        """Per demand: why the exact flow would reject it, and the hours of its quickest path."""
        return self._details.diagnoses()

    def __repr__(self) -> str:
        count = len(self.network.services)
        return (
            f"<Evaluation of {self.instance.name}: {count} service{'s' * (count != 1)}, "
            f"{self.profit_usd:z,.0f} USD a week, {self.flow} flow>"
        )
