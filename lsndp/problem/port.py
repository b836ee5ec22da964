"""A port."""

from dataclasses import dataclass

from lsndp.problem.checks import amount, amount_or_none, check_numbers, items_of, whole_number
from lsndp.problem.errors import InputError
from lsndp.problem.week import WEEK_HOURS

MOST_REQUIRED_CALLS = 100
_MOST = {"pilot_hours": WEEK_HOURS, "delay_chance": 1, "delay_hours": WEEK_HOURS}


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
    moves_per_hour
        The FFE that can be loaded and discharged in each hour of a call. None is no limit.
    pilot_hours
        The hours of pilotage and manoeuvring, each way. They are part of the legs' hours.
    cabotage
        The name of its cabotage zone, in capitals, or empty text. Laden cargo may not board a
        vessel at one port of a zone and leave it at another.
    delay_chance, delay_hours
        The chance that a call overruns, and the mean of an overrun. None is the parameter.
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
    moves_per_hour: float | None = None
    pilot_hours: float = 0.0
    cabotage: str = ""
    delay_chance: float | None = None
    delay_hours: float | None = None

    def __post_init__(self) -> None:
        owner = f"port {self.code}"
        windows = items_of(
            f"{owner}: berth_windows", self.berth_windows, "a list of pairs of hours"
        )
        checked = {
            "stay_hours": amount_or_none(f"{owner}: stay_hours", self.stay_hours),
            "moves_per_hour": amount_or_none(f"{owner}: moves_per_hour", self.moves_per_hour),
            "pilot_hours": amount(f"{owner}: pilot_hours", self.pilot_hours),
            "delay_chance": amount_or_none(f"{owner}: delay_chance", self.delay_chance),
            "delay_hours": amount_or_none(f"{owner}: delay_hours", self.delay_hours),
            "cabotage": zone_name(f"{owner}: cabotage", self.cabotage),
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
        if self.moves_per_hour == 0:
            raise InputError(f"{owner}: moves_per_hour must be above 0, or blank for no limit")
        for name, most in _MOST.items():
            if (getattr(self, name) or 0) > most:
                raise InputError(
                    f"{owner}: {name} must be from 0 to {most}, not {getattr(self, name):g}"
                )


def zone_name(name: str, given: object) -> str:
    """A cabotage zone as it is compared: in capitals, and with single spaces."""
    if not isinstance(given, str):
        raise InputError(f"{name} must be the name of a zone, not {given!r}")
    return " ".join(given.split()).upper()


def _window(name: str, given: object) -> tuple[int, int]:
    if len(ends := items_of(name, given, "a pair of hours")) != 2:
        raise InputError(f"{name} must be a pair of hours, not {given!r}")
    opens = whole_number(f"{name}'s opening hour", ends[0], 0, WEEK_HOURS - 1)
    return opens, whole_number(f"{name}'s closing hour", ends[1], 0, WEEK_HOURS) % WEEK_HOURS
