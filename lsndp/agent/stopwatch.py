"""Where the time of a training step goes."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

Part = Literal["torch", "environment"]


class Stopwatch:
    """Wall time since it was made. It is the environment's, except inside `timing`."""

    def __init__(self) -> None:
        self._seconds: dict[Part, float] = {"torch": 0.0, "environment": 0.0}
        self._part: Part = "environment"
        self._since = time.perf_counter()

    @contextmanager
    def timing(self, part: Part) -> Iterator[None]:
        """Count a block's time towards this part, and not towards that of a block around it."""
        outer = self._switch(part)
        try:
            yield
        finally:
            self._switch(outer)

    def shares(self, flow_s: float) -> dict[str, float]:
        """The shares so far, which sum to 1. ``flow_s`` is moved from environment to flow."""
        self._switch(self._part)
        torch_s, environment_s = self._seconds["torch"], self._seconds["environment"]
        parts = {"torch": torch_s, "environment": environment_s - flow_s, "flow": flow_s}
        return {f"{part}_share": s / (torch_s + environment_s) for part, s in parts.items()}

    def _switch(self, part: Part) -> Part:
        now, before = time.perf_counter(), self._part
        self._seconds[before] += now - self._since
        self._part, self._since = part, now
        return before
