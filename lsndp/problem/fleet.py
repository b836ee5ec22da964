"""The classes of vessel that make up a fleet."""

from dataclasses import dataclass, replace

from lsndp.problem.checks import MOST_VESSELS, amount_or_none, check_numbers, items_of, whole_number
from lsndp.problem.errors import InputError
from lsndp.problem.port import zone_name


@dataclass(frozen=True)
class VesselClass:
    """A class and the number of its vessels.

    Attributes
    ----------
    name
        What services call it.
    vessels
        How many there are.
    capacity_ffe
        What one vessel holds.
    daily_rate_usd
        What one vessel costs a day, without fuel.
    draft_m
        The depth that it needs in a port or on a route.
    min_speed_knots, max_speed_knots
        A limit on its speed under way.
    design_speed_knots
        The speed at which its burn is stated.
    design_burn_tonnes_per_day
        Its fuel at the design speed. The burn grows with the cube of the speed.
    idle_burn_tonnes_per_day
        Its fuel when not under way.
    panama_fee_usd, suez_fee_usd
        For one passage. None means that the class cannot pass.
    owned_vessels
        How many of ``vessels`` cost their daily rate whether or not they sail.
    docked_vessels
        How many more, beyond ``vessels``, cannot sail and still cost their daily rate.
    reefer_plugs_ffe
        The most reefer FFE on a leg. None is no limit.
    cabotage
        The cabotage zones within which it may carry cargo all the same.
    light_draft_m
        Its draft with no cargo. With one, it may enter a port that is shallower than ``draft_m``
        part laden. None means that it never does.
    """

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
    docked_vessels: int = 0
    reefer_plugs_ffe: float | None = None
    cabotage: tuple[str, ...] = ()
    light_draft_m: float | None = None

    def __post_init__(self) -> None:
        owner = f"vessel class {self.name}"
        vessels = whole_number(f"{owner}: vessels", self.vessels, 0, MOST_VESSELS)
        object.__setattr__(self, "vessels", vessels)
        owned = whole_number(f"{owner}: owned_vessels", self.owned_vessels)
        if owned > vessels:
            raise InputError(f"{owner}: owned_vessels is {owned}, but vessels is only {vessels}")
        object.__setattr__(self, "owned_vessels", owned)
        docked = whole_number(f"{owner}: docked_vessels", self.docked_vessels, 0, MOST_VESSELS)
        object.__setattr__(self, "docked_vessels", docked)
        zones = items_of(f"{owner}: cabotage", self.cabotage, "a list of zones")
        named = (zone_name(f"{owner}: cabotage", each) for each in zones)
        object.__setattr__(self, "cabotage", tuple(dict.fromkeys(filter(None, named))))
        for name in ("reefer_plugs_ffe", "light_draft_m"):
            object.__setattr__(self, name, amount_or_none(f"{owner}: {name}", getattr(self, name)))
        check_numbers(self, owner)
        if self.light_draft_m is not None and not 0 < self.light_draft_m < self.draft_m:
            raise InputError(
                f"{owner}: light_draft_m must be above 0 and below its draft of "
                f"{self.draft_m:g} m, not {self.light_draft_m:g}"
            )
        if self.capacity_ffe == 0:
            raise InputError(f"{owner}: capacity_ffe must be above 0")
        if not 0 < self.min_speed_knots <= self.design_speed_knots <= self.max_speed_knots:
            raise InputError(
                f"{owner}: speeds must satisfy 0 < minimum <= design <= maximum, but are "
                f"{self.min_speed_knots:g}, {self.design_speed_knots:g} "
                f"and {self.max_speed_knots:g} knots"
            )

    def _with_vessels(self, vessels: int) -> "VesselClass":
        """Return the class with another number of vessels. Owned ones are the last to go."""
        return replace(self, vessels=vessels, owned_vessels=min(self.owned_vessels, vessels))
