"""The margins and limits under which a run may change the network in service."""

from dataclasses import dataclass

from lsndp.problem.change_limits import Limits, Lock
from lsndp.problem.direct import Lane, lanes_of

MIN_GAIN = 0.005
"""The share of the profit that changes must gain, unless the settings name another."""
MAX_CHANGES = 3
REST_WEEKS = 3


@dataclass(frozen=True)
class Terms:
    """On what terms the network in service may be changed; the names are those of the settings."""

    min_gain: float = 0.0
    min_gain_usd: float = 0.0
    max_changes: int | None = None
    change_cost_usd: float = 0.0
    locked: tuple[str, ...] = ()
    rest_weeks: int = REST_WEEKS
    approval: bool = False
    max_edits: int | None = None
    edit_cost_usd: float = 0.0
    keep_direct: tuple[Lane, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "locked", tuple(dict.fromkeys(self.locked)))
        object.__setattr__(self, "keep_direct", lanes_of(self.keep_direct))
        self.limits(frozenset())  # refuses a limit that is out of range

    def margin_usd(self, profit_usd: float) -> float:
        """What changes to a network with this profit must gain, beyond their cost."""
        return max(self.min_gain * abs(profit_usd), self.min_gain_usd)

    def limits(self, locked: frozenset[Lock]) -> Limits:
        """The limits on changing a network in which the locked services have these numbers."""
        edits = self.max_edits, self.edit_cost_usd, self.keep_direct
        return Limits(self.max_changes, self.change_cost_usd, locked, *edits)
