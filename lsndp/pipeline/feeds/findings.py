"""What validation finds: a feed's size beside the last one's, and the causes of its refusal."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lsndp.pipeline.feeds.table import FeedTable, Promises, Size
from lsndp.problem import InputError

if TYPE_CHECKING:
    from lsndp.pipeline.settings import InstanceSettings

_MOST_SHOWN = 50
_LEAST_SHARE = 0.01
"""Promises that are no more than this share of the revenue or the cargo come and go by chance."""
_PROMISES = {
    "penalty_usd": "penalties of {:,.0f} USD on its rows",
    "reefer_ffe": "{:,.0f} FFE of reefers",
    "limited_ffe": "{:,.0f} FFE with a limit on transshipments",
    "direct_ffe": "{:,.0f} FFE that must go direct",
}


class Measure(NamedTuple):
    """A figure of a feed, that of the last feed, and the shares by which it may fall and rise.

    Those are settings, named after the ``key`` or else the ``name``.
    """

    name: str
    words: str
    now: float
    before: float
    max_loss: float
    max_gain: float
    key: str = ""

    def cause(self) -> str:
        """Why a feed is flagged if this figure is out of bounds."""
        change, limit = (
            ("gain", self.max_gain) if self.now > self.before else ("loss", self.max_loss)
        )
        return (
            f"it has {self.words.format(self.now)} and the last feed had {self.before:,.0f}, a "
            f"{change} of more than {100 * limit:g}% (max_{self.key or self.name}_{change})"
        )


@dataclass(frozen=True)
class LastGoodFeed:
    """What the last good feed had, and the settings by which the next may differ.

    Its ``promises`` are None if its table cannot be had.
    """

    size: Size
    settings: "InstanceSettings"
    weeks: tuple[date, ...] = ()
    promises: Promises | None = None

    def measures(self, size: Size, promises: Promises) -> list[Measure]:
        """The lanes and the volume, and the mean rate and the promises if both feeds' are known."""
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
        if self.promises is not None:
            limits = keys.max_terms_loss, keys.max_terms_gain
            for (name, now), before in zip(promises._asdict().items(), self.promises, strict=True):
                whole = size.offered_usd if name.endswith("usd") else size.ffe
                if max(now, before) > _LEAST_SHARE * (whole or 0):
                    found.append(Measure(name, _PROMISES[name], now, before, *limits, "terms"))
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
