"""The names that the command line and the settings offer, which need no torch."""

from enum import StrEnum


class Preset(StrEnum):
    """The sizes of a new policy, and the settings of PPO."""

    CPU = "cpu"
    GPU = "gpu"
    PAPER = "paper"


class Device(StrEnum):
    """Where torch runs. ``auto`` is ``cuda`` if torch finds a GPU."""

    AUTO = "auto"
    CPU = "cpu"
    CUDA = "cuda"
