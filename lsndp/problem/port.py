"""A port."""

from dataclasses import dataclass

from lsndp.problem.checks import amount, check_numbers, items_of, whole_number
from lsndp.problem.errors import InputError
from lsndp.problem.week import WEEK_HOURS

MOST_REQUIRED_CALLS = 100


@dataclass(frozen=True)
class Port:
    """A port. A call costs ``call_usd + call_usd_per_ffe`` times the vessel's capacity.

    Attributes
    ----------
    code
        What services and demands call it, such as ``"NLRTM"``.
    name
        What reports call it.
    longitude, latitude
        In degrees, positive to the east and to the north.
    draft_m
        That of the deepest vessel that it admits.
    lift_usd_per_ffe
        For loading cargo at its origin, or unloading it at its destination.
    transshipment_usd_per_ffe
        For moving cargo from one vessel to another.
    call_usd
        The fixed part of the charge for a call.
    call_usd_per_ffe
        The part for each FFE of the vessel's capacity.
    region
        The group by which a `Scenario` may name it. It may be empty.
    stay_hours
        How long a call takes here. None is the parameter ``call_hours``.
    carbon_usd_per_tonne
        The price of a tonne of CO2. A stay pays it, and a leg the mean of those at its two ends.
    berth_windows
        Pairs of whole hours of the week, from 0 (Monday 00:00 UTC), at which a berth opens and
        closes. One that closes no later than it opens runs into the next week. Under the scheduled
        rules a whole stay must lie within them. With none, the port is always open.
    required_calls
        The least number of calls a week that the whole network must make here.
    """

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
    stay_hours: float | None = None
    carbon_usd_per_tonne: float = 0.0
    berth_windows: tuple[tuple[int, int], ...] = ()
    required_calls: int = 0

    def __post_init__(self) -> None:
        owner, stay = f"port {self.code}", self.stay_hours
        windows = items_of(
            f"{owner}: berth_windows", self.berth_windows, "a list of pairs of hours"
        )
        checked = {
            "stay_hours": None if stay is None else amount(f"{owner}: stay_hours", stay),
            "carbon_usd_per_tonne": amount(
                f"{owner}: carbon_usd_per_tonne", self.carbon_usd_per_tonne
            ),
            "berth_windows": tuple(_window(f"{owner}: a berth window", each) for each in windows),
            "required_calls": whole_number(
                f"{owner}: required_calls", self.required_calls, 0, MOST_REQUIRED_CALLS
            ),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        check_numbers(self, owner, signed=("longitude", "latitude", "call_usd"))


def _window(name: str, given: object) -> tuple[int, int]:
    if len(ends := items_of(name, given, "a pair of hours")) != 2:
        raise InputError(f"{name} must be a pair of hours, not {given!r}")
    opens = whole_number(f"{name}'s opening hour", ends[0], 0, WEEK_HOURS - 1)
    return opens, whole_number(f"{name}'s closing hour", ends[1], 0, WEEK_HOURS) % WEEK_HOURS
