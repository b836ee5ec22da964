"""The time that a job or one of its steps may take."""

import time
from dataclasses import dataclass, field, replace

_REPORTING_SCORINGS = 3.0
_MOST_REPORTING_SHARE = 0.15


@dataclass(frozen=True)
class Budget:
    """Seconds counted from when it was made, so that imports and set-up are paid for."""

    seconds: float
    _started: float = field(default_factory=time.monotonic)

    @classmethod
    def since_launch(cls, seconds: float) -> "Budget":
        """A command's budget, which has paid for Python's start: the CPU time used so far."""
        return cls(seconds, time.monotonic() - time.thread_time())

    def less_reporting(self, scoring_s: float) -> "Budget":
        """What remains if time is kept to describe a network that takes this long to score."""
        kept_s = min(_REPORTING_SCORINGS * scoring_s, _MOST_REPORTING_SHARE * self.seconds)
        return replace(self, seconds=self.seconds - kept_s)

    def spent_s(self) -> float:
        """The time since the start."""
        return time.monotonic() - self._started

    def left_s(self, *, reserve: float = 0.0, at_least: float = 0.1) -> float:
        """The time for the next step. Both arguments are shares of the whole budget.

        ``reserve`` is kept for later steps. ``at_least`` is granted even if set-up has used it up,
        because a late result is worth more than an empty one.
        """
        return max(at_least * self.seconds, (1 - reserve) * self.seconds - self.spent_s())
