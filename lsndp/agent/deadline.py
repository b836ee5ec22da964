"""When work must end."""

import math
import time
from dataclasses import dataclass

from lsndp.problem import InputError


@dataclass(frozen=True)
class Deadline:
    """A moment on the monotonic clock. The default never arrives."""

    at: float = math.inf

    @classmethod
    def after(cls, seconds: float | None) -> "Deadline":
        """The deadline of a time limit that starts now; None is no limit."""
        if seconds is None:
            return cls()
        if not (math.isfinite(seconds) and seconds >= 0):
            raise InputError(f"the time limit must be 0 seconds or more, not {seconds}")
        return cls(time.monotonic() + seconds)

    @property
    def remaining_s(self) -> float:
        return self.at - time.monotonic()

    @property
    def passed(self) -> bool:
        return self.remaining_s <= 0

    def earlier(self, seconds: float) -> "Deadline":
        return Deadline(self.at - seconds)

    def share(self, fraction: float) -> "Deadline":
        """The moment at which this fraction of the remaining time is spent."""
        return Deadline(time.monotonic() + fraction * self.remaining_s)


NEVER = Deadline()
