"""The time that a job or one of its steps may take."""

import time
from dataclasses import dataclass, field

_SHORTEST_STEP_S = 1.0


@dataclass(frozen=True)
class Budget:
    """Seconds counted from when it was made, so that imports and set-up are paid for."""

    seconds: float
    _started: float = field(default_factory=time.monotonic)

    def spent_s(self) -> float:
        """The time since the start."""
        return time.monotonic() - self._started

    def left_s(self, reserve_s: float = 0.0) -> float:
        """The time left after a reserve, but never too little for a step to run at all."""
        return max(_SHORTEST_STEP_S, self.seconds - self.spent_s() - reserve_s)

    def share(self, fraction: float) -> "Budget":
        """A budget that starts now, with this part of the time left."""
        return Budget(fraction * self.left_s())
