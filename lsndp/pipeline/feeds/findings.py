"""What validation finds: a feed's size beside the last one's, and the causes of its refusal."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lsndp.pipeline.feeds.table import FeedTable, Size
from lsndp.problem import InputError

if TYPE_CHECKING:
    from lsndp.pipeline.settings import InstanceSettings

_MOST_SHOWN = 50


class Measure(NamedTuple):
    """A figure of a feed, that of the last feed, and the shares by which it may fall and rise."""

    name: str
    words: str
    now: float
    before: float
    max_loss: float
    max_gain: float

    def cause(self) -> str:
        """Why a feed is flagged if this figure is out of bounds."""
        change, limit = (
            ("gain", self.max_gain) if self.now > self.before else ("loss", self.max_loss)
        )
        return (
            f"it has {self.words.format(self.now)} and the last feed had {self.before:,.0f}, a "
            f"{change} of more than {100 * limit:g}% (max_{self.name}_{change})"
        )


@dataclass(frozen=True)
class LastGoodFeed:
    """The size and weeks of the last good feed, and the settings by which the next may differ."""

    size: Size
    settings: "InstanceSettings"
    weeks: tuple[date, ...] = ()

    def measures(self, size: Size) -> list[Measure]:
        """The lanes, the volume, and the mean rate if both feeds' revenue is known."""
        old, keys = self.size, self.settings
        lanes = (size.lanes, old.lanes, keys.max_lane_loss, keys.max_lane_gain)
        volume = (size.ffe, old.ffe, keys.max_volume_loss, keys.max_volume_gain)
        found = [
            Measure("lane", "{:,.0f} lanes", *lanes),
            Measure("volume", "{:,.0f} FFE", *volume),
        ]
        if size.offered_usd is not None and old.offered_usd is not None and size.ffe and old.ffe:
            rates = (size.offered_usd / size.ffe, old.offered_usd / old.ffe)
            words = "a mean rate of {:,.0f} USD per FFE"
            found.append(Measure("rate", words, *rates, keys.max_rate_loss, keys.max_rate_gain))
        return found


@dataclass(frozen=True)
class FeedProblem:
    """A cause of refusal. ``line`` counts from 1, and is None for the whole file."""

    line: int | None
    cause: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.cause}" if self.line else self.cause


class BadFeedError(InputError):
    """A feed that failed. ``table`` is set if its one fault is to differ much from the last."""

    def __init__(
        self, path: Path, problems: tuple[FeedProblem, ...], table: FeedTable | None = None
    ) -> None:
        super().__init__(path, problems, table)
        self.path, self.problems, self.table = path, problems, table

    def summary(self) -> list[str]:
        """The first problems, and how many more there are."""
        lines = list(map(str, self.problems[:_MOST_SHOWN]))
        if more := len(self.problems) - len(lines):
            lines.append(f"and {more:,} more, which `lsndp validate --json` lists")
        return lines

    def __str__(self) -> str:
        return "\n  - ".join([f"the feed {self.path} is refused:", *self.summary()])
