"""What a network earns, and how its cargo moves. Money is USD per week."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from lsndp.problem import Flow, Instance, Network, Via
from lsndp.problem.arrays import Floats


@dataclass(frozen=True)
class Costs:
    """The lines of the weekly account. Each cost is positive when it is paid."""

    revenue_usd: float
    handling_usd: float
    penalty_usd: float
    charter_usd: float
    sailing_fuel_usd: float
    idle_fuel_usd: float
    port_calls_usd: float
    canal_fees_usd: float
    spare_vessel_income_usd: float
    """Zero under the standard rules; negative when a relaxed network exceeds the fleet."""

    @property
    def profit_usd(self) -> float:
        """Revenue and spare-vessel income, less every other line."""
        return (
            self.revenue_usd
            + self.spare_vessel_income_usd
            - self.handling_usd
            - self.penalty_usd
            - self.charter_usd
            - self.sailing_fuel_usd
            - self.idle_fuel_usd
            - self.port_calls_usd
            - self.canal_fees_usd
        )


@dataclass(frozen=True)
class Leg:
    """The passage from one call to the next.

    ``shadow_price_usd`` is what room for one more FFE would earn. Only the exact flow gives it.
    """

    origin: str
    destination: str
    via: Via
    distance_nm: float
    load_ffe: float
    shadow_price_usd: float | None = None


@dataclass(frozen=True)
class SailedService:
    """A service as it is sailed. ``legs[i]`` leaves call ``i``."""

    vessel_class: str
    capacity_ffe: float
    vessels: float
    """Fractional under the relaxed rules."""
    speed_knots: float
    distance_nm: float
    charter_usd: float
    sailing_fuel_usd: float
    idle_fuel_usd: float
    port_calls_usd: float
    canal_fees_usd: float
    legs: tuple[Leg, ...]


@dataclass(frozen=True)
class Ride:
    """A stay on board: positions in ``Network.services`` and in that service's ``calls``."""

    service: int
    board_call: int
    alight_call: int


@dataclass(frozen=True)
class CargoPath:
    """Part of the demand at position ``demand``. It is transshipped between rides."""

    demand: int
    ffe: float
    rides: tuple[Ride, ...]


@dataclass(frozen=True)
class FleetUse:
    """How many vessels of a class there are, and how many sail."""

    vessel_class: str
    available: int
    used: float


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A feasible network with its cargo and its account.

    Attributes
    ----------
    network
        The network with every route stated and, under the standard rules, every vessel count.
    carried_ffe
        One entry per demand.
    """

    instance: Instance
    network: Network = field(repr=False)
    flow: Flow
    costs: Costs
    carried_ffe: Floats = field(repr=False)
    fleet: tuple[FleetUse, ...] = field(repr=False)
    # Thousands of small objects cost more to build than a fast flow costs to solve.
    _services: Callable[[], tuple[SailedService, ...]] = field(repr=False)
    _paths: Callable[[], tuple[CargoPath, ...]] = field(repr=False)

    @property
    def profit_usd(self) -> float:
        """The weekly profit."""
        return self.costs.profit_usd

    @property
    def rejected_ffe(self) -> Floats:
        """The cargo left on the quay, one entry per demand."""
        return (self.instance.demands.ffe_per_week - self.carried_ffe).clip(min=0)

    @cached_property
    def services(self) -> tuple[SailedService, ...]:
        """The speed, costs and leg loads of each service."""
        return self._services()

    @cached_property
    def paths(self) -> tuple[CargoPath, ...]:
        """Every path that carries cargo, ordered by demand."""
        return self._paths()
