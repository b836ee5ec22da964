"""Where torch runs: its device and its threads."""

from collections.abc import Iterator
from contextlib import contextmanager

import torch

from lsndp.agent.options import Device
from lsndp.problem import InputError
from lsndp.problem.checks import whole_number


def choose_device(name: str) -> torch.device:
    """Resolve ``auto``, ``cpu`` or ``cuda``."""
    if name not in list(Device):
        raise InputError(f"unknown device {name!r}: choose from {', '.join(Device)}")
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
