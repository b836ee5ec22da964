"""The names that the command line and the settings offer, which need no torch."""

from enum import StrEnum


class Preset(StrEnum):
    """The sizes of a new policy, and the settings of PPO."""

    CPU = "cpu"
    GPU = "gpu"
    PAPER = "paper"


class Device(StrEnum):
    """Where torch runs. ``auto`` is ``cuda`` if there is a GPU on which a kernel runs."""

    AUTO = "auto"
    CPU = "cpu"
    CUDA = "cuda"

    @property
    def where_present(self) -> "Device":
        """For work that may be sent to a machine without a GPU: ``auto`` in place of ``cuda``."""
        return Device.AUTO if self is Device.CUDA else self
