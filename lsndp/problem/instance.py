"""An instance: ports, fleet, routes, demand and the rules that price them."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

from lsndp.problem.demand import Demands
from lsndp.problem.errors import InputError
from lsndp.problem.parameters import Parameters
from lsndp.problem.routes import Routes
from lsndp.problem.rules import Case, Rules

_RATE_AND_FLEET_FACTORS = {Case.LOW: (1.4, 0.8), Case.HIGH: (0.8, 1.2)}


@dataclass(frozen=True)
class Port:
    """A port. A call costs ``call_usd + call_usd_per_ffe`` times the vessel's capacity."""

    code: str
    name: str
    longitude: float
    latitude: float
    draft_m: float
    lift_usd_per_ffe: float
    transshipment_usd_per_ffe: float
    call_usd: float
    call_usd_per_ffe: float
    region: str = ""

    def __post_init__(self) -> None:
        _check_numbers(self, f"port {self.code}", signed=("longitude", "latitude", "call_usd"))


@dataclass(frozen=True)
class VesselClass:
    """A class and the number of its vessels. A canal fee of None means it cannot pass."""

    name: str
    vessels: int
    capacity_ffe: float
    daily_rate_usd: float
    draft_m: float
    min_speed_knots: float
    max_speed_knots: float
    design_speed_knots: float
    design_burn_tonnes_per_day: float
    idle_burn_tonnes_per_day: float
    panama_fee_usd: float | None
    suez_fee_usd: float | None

    def __post_init__(self) -> None:
        owner = f"vessel class {self.name}"
        _check_numbers(self, owner)
        if not isinstance(self.vessels, int) or self.vessels >= 2**31:
            raise InputError(
                f"{owner}: vessels must be a whole number below 2**31, not {self.vessels!r}"
            )
        if self.capacity_ffe == 0:
            raise InputError(f"{owner}: capacity_ffe must be above 0")
        if not 0 < self.min_speed_knots <= self.design_speed_knots <= self.max_speed_knots:
            raise InputError(
                f"{owner}: speeds must satisfy 0 < minimum <= design <= maximum, but are "
                f"{self.min_speed_knots:g}, {self.design_speed_knots:g} "
                f"and {self.max_speed_knots:g} knots"
            )


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Everything that the profit of a network depends on.

    ``fleet`` holds the counts and rates in force; ``case`` records how they were scaled.
    """

    name: str
    ports: tuple[Port, ...]
    fleet: tuple[VesselClass, ...]
    routes: Routes
    demands: Demands
    rules: Rules = Rules.STANDARD
    case: Case = Case.BASE
    tariff: Parameters = field(default_factory=Parameters)

    def __post_init__(self) -> None:
        object.__setattr__(self, "ports", tuple(self.ports))
        object.__setattr__(self, "fleet", tuple(self.fleet))
        object.__setattr__(self, "rules", Rules(self.rules))
        object.__setattr__(self, "case", Case(self.case))
        _check_unique("port", [port.code for port in self.ports])
        _check_unique("vessel class", [vessel.name for vessel in self.fleet])
        count = len(self.ports)
        if self.routes.distance_nm.shape[-1] != count:
            raise InputError(f"the routes do not match the {count} ports")
        for ends in (self.demands.origin, self.demands.destination):
            if ((ends < 0) | (ends >= count)).any():
                raise InputError(f"a demand names a port outside the {count} ports")

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name}: {len(self.ports)} ports, {len(self.demands)} demands, "
            f"{self.rules} rules, {self.case} case>"
        )

    @property
    def parameters(self) -> Parameters:
        """The prices and times in force. The field that holds them is named ``tariff``."""
        return self.tariff

    def with_parameters(self, **values: object) -> "Instance":
        """Return the instance with the named `Parameters` changed, such as ``call_hours=12``."""
        return replace(self, tariff=self.tariff.updated(values))

    @cached_property
    def port_index(self) -> dict[str, int]:
        """The position of each port code in ``ports``."""
        return {port.code: index for index, port in enumerate(self.ports)}

    @cached_property
    def class_index(self) -> dict[str, int]:
        """The position of each class name in ``fleet``."""
        return {vessel.name: index for index, vessel in enumerate(self.fleet)}

    def in_case(self, case: Case | str) -> "Instance":
        """Scale a base-case fleet. Rates round to the nearest thousand, vessels to a whole."""
        case = Case(case)
        if case is self.case:
            return self
        if self.case is not Case.BASE:
            raise InputError(f"{self.name} is already in the {self.case} case")
        rate, count = _RATE_AND_FLEET_FACTORS[case]
        fleet = tuple(
            replace(
                vessel,
                daily_rate_usd=1000.0 * _nearest(vessel.daily_rate_usd * rate / 1000),
                vessels=_nearest(vessel.vessels * count),
            )
            for vessel in self.fleet
        )
        return replace(self, fleet=fleet, case=case)


def _nearest(value: float) -> int:
    return math.floor(value + 0.5)


def _check_unique(kind: str, names: list[str]) -> None:
    if not names:
        raise InputError(f"an instance needs at least one {kind}")
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{kind} listed more than once: {', '.join(repeated)}")


def _check_numbers(record: object, owner: str, signed: tuple[str, ...] = ()) -> None:
    for name, value in vars(record).items():
        if value is None or isinstance(value, str):
            continue
        if not math.isfinite(value):
            raise InputError(f"{owner}: {name} must be a finite number, not {value}")
        if value < 0 and name not in signed:
            raise InputError(f"{owner}: {name} must not be negative, but is {value:g}")
