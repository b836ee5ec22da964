"""The classes of vessel that make up a fleet."""

from dataclasses import dataclass

from lsndp.problem.checks import MOST_VESSELS, check_numbers, whole_number
from lsndp.problem.errors import InputError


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
    owned_vessels: int = 0

    def __post_init__(self) -> None:
        owner = f"vessel class {self.name}"
        vessels = whole_number(f"{owner}: vessels", self.vessels, 0, MOST_VESSELS)
        object.__setattr__(self, "vessels", vessels)
        check_numbers(self, owner)
        if self.capacity_ffe == 0:
            raise InputError(f"{owner}: capacity_ffe must be above 0")
        if not 0 < self.min_speed_knots <= self.design_speed_knots <= self.max_speed_knots:
            raise InputError(
                f"{owner}: speeds must satisfy 0 < minimum <= design <= maximum, but are "
                f"{self.min_speed_knots:g}, {self.design_speed_knots:g} "
                f"and {self.max_speed_knots:g} knots"
            )
