"""What validation finds: a feed's size beside the last one's, and the causes of its refusal."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lsndp.problem import InputError, Instance

_MOST_SHOWN = 50


class Size(NamedTuple):
    """The pairs of ports that have cargo, and its total in FFE per week."""

    lanes: int
    ffe: float

    @classmethod
    def of(cls, instance: Instance) -> "Size":
        """Measure an instance's demand."""
        demands = instance.demands
        pairs = (demands.origin * len(instance.ports) + demands.destination)[
            demands.ffe_per_week > 0
        ]
        return cls(len(set(pairs.tolist())), float(demands.ffe_per_week.sum()))


@dataclass(frozen=True)
class Baseline:
    """The size of the last good feed, and the shares of it that the next may lose."""

    size: Size
    max_lane_loss: float
    max_volume_loss: float


@dataclass(frozen=True)
class FeedProblem:
    """A cause of refusal. ``line`` counts from 1, and is None for the whole file."""

    line: int | None
    cause: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.cause}" if self.line else self.cause


class BadFeedError(InputError):
    """A feed that failed. ``size`` is set if its one fault is to be much smaller than the last."""

    def __init__(
        self, path: Path, problems: tuple[FeedProblem, ...], size: Size | None = None
    ) -> None:
        super().__init__(path, problems, size)
        self.path, self.problems, self.size = path, problems, size

    def summary(self) -> list[str]:
        """The first problems, and how many more there are."""
        lines = list(map(str, self.problems[:_MOST_SHOWN]))
        if more := len(self.problems) - len(lines):
            lines.append(f"and {more:,} more, which `lsndp validate --json` lists")
        return lines

    def __str__(self) -> str:
        return "\n  - ".join([f"the feed {self.path} is refused:", *self.summary()])
