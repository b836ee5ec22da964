"""A port."""

from dataclasses import dataclass

from lsndp.problem.checks import check_numbers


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
    stay_hours: float | None = None
    carbon_usd_per_tonne: float = 0.0
    berth_windows: tuple[tuple[int, int], ...] = ()
    required_calls: int = 0

    def __post_init__(self) -> None:
        check_numbers(self, f"port {self.code}", signed=("longitude", "latitude", "call_usd"))
