"""What a network earns, and how its cargo moves. Money is USD per week."""

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from typing import Any

from lsndp import _core
from lsndp.problem import Flow, Instance, Network, Via
from lsndp.problem.arrays import Floats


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

    @property
    def profit_usd(self) -> float:
        """Revenue and spare-vessel income, less every other line."""
        return _core.profit_usd(self)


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
    """The cargo on board, in FFE per week."""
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
class Ride:
    """The part of a path that is spent on board one vessel."""

    service: int
    """The position of the service in ``Network.services``, from 0."""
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
    # Thousands of small objects cost more to build than a fast flow costs to solve.
    _services: Callable[[], tuple[SailedService, ...]]
    _paths: Callable[[], tuple[CargoPath, ...]]

    @property
    def profit_usd(self) -> float:
        """The profit, in USD per week."""
        return self.costs.profit_usd

    @property
    def profit_before_penalty_usd(self) -> float:
        """The profit without the rejection penalty, which is not cash, in USD per week."""
        return self.costs.profit_usd + self.costs.penalty_usd

    @property
    def rejected_ffe(self) -> Floats:
        """The cargo that is not carried, in FFE per week, one entry per demand."""
        return (self.instance.demands.ffe_per_week - self.carried_ffe).clip(min=0)

    @cached_property
    def services(self) -> tuple[SailedService, ...]:
        """The speed, costs and leg loads of each service."""
        return self._services()

    @cached_property
    def paths(self) -> tuple[CargoPath, ...]:
        """Every path that carries cargo, ordered by demand."""
        return self._paths()

    def __getstate__(self) -> dict[str, Any]:
        # The core's account cannot be pickled, so what would be built from it is built now.
        built = {"_services": partial(tuple, self.services), "_paths": partial(tuple, self.paths)}
        return vars(self) | built

    def __repr__(self) -> str:
        count = len(self.network.services)
        return (
            f"<Evaluation of {self.instance.name}: {count} service{'s' * (count != 1)}, "
            f"{self.profit_usd:z,.0f} USD a week, {self.flow} flow>"
        )
