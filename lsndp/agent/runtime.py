"""Where the agent runs and for how long: device, threads, seed and deadline."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import torch

from lsndp.problem import InputError
from lsndp.problem.checks import whole_number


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


def choose_device(name: str) -> torch.device:
    """Resolve ``auto``, ``cpu`` or ``cuda``."""
    if name not in ("auto", "cpu", "cuda"):
        raise InputError(f"unknown device {name!r}: choose from auto, cpu, cuda")
    if name != "cpu" and torch.cuda.is_available():
        return torch.device("cuda")
    if name == "cuda":
        raise InputError("the device cuda was asked for, but torch finds no CUDA GPU")
    return torch.device("cpu")


@contextmanager
def torch_threads(threads: int | None) -> Iterator[None]:
    """Set torch's thread count for a while.

    None means one: the tensors are small, and torch's workers spin on cores that the flows need.
    """
    count = 1 if threads is None else whole_number("threads", threads, 1)
    before = torch.get_num_threads()
    torch.set_num_threads(count)
    try:
        yield
    finally:
        torch.set_num_threads(before)
