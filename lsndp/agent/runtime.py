"""Where torch runs: its device and its threads."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import torch

from lsndp.agent.options import Device
from lsndp.problem import InputError
from lsndp.problem.checks import whole_number

_log = logging.getLogger(__name__)

_DRIVER = "CUDA 13 needs NVIDIA's driver 580 or later, and a GPU no older than Turing"


class AdamW(torch.optim.AdamW):
    """Torch's, less a check at each step that opens any GPU, even for weights on the CPU."""

    def _accelerator_graph_capture_health_check(self) -> None:
        """It is for CUDA graphs, and nothing here captures one."""


def choose_device(name: str, work: str) -> torch.device:
    """Resolve ``auto``, ``cpu`` or ``cuda``, and log where the ``work`` is done."""
    if name not in list(Device):
        raise InputError(f"unknown device {name!r}: choose from {', '.join(Device)}")
    gpu = None
    try:
        gpu = None if name == Device.CPU else _working_gpu()
    except RuntimeError as error:
        cause = str(error).strip().partition("\n")[0]
        fault = f"no kernel runs on the GPU ({cause}). {_DRIVER}"
        if name == Device.CUDA:
            raise InputError(f"the device cuda was asked for, but {fault}") from error
        _log.warning("the CPU is used, since %s", fault)
    if name == Device.CUDA and gpu is None:
        raise InputError(
            f"the device cuda was asked for, but torch finds no CUDA GPU; use auto. {_DRIVER}"
        )
    _log.info("%s on the device %s", work, f"cuda ({gpu})" if gpu else "cpu")
    return torch.device("cuda" if gpu else "cpu")


def _working_gpu() -> str | None:
    """The name of the GPU, if there is one. Raises `RuntimeError` if it cannot compute.

    Torch calls a GPU available even if it is full, or too old for any of torch's kernels.
    """
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        if not torch.cuda.is_available():
            if heard:  # that is how torch tells of a driver that is too old
                raise RuntimeError(heard[0].message)
            return None
        try:
            ones = torch.ones(2, 2, device="cuda")
            (ones @ ones).sum().item()  # a kernel's failure shows only when its result is read
            return torch.cuda.get_device_name()
        except (AssertionError, torch.cuda.DeferredCudaCallError) as error:
            raise RuntimeError(error) from error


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
