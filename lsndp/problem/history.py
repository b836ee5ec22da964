"""Demand week by week."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from lsndp.problem.arrays import Indices, frozen
from lsndp.problem.demand import Demands

MOST_WEEKS = 52
"""How many of the latest weeks a forecast uses."""
LONGEST_LEAP_WEEKS = 13
"""A week that is further beyond both today and the weeks before it has been mistyped."""


@dataclass(frozen=True, eq=False)
class History:
    """The rows of a feed that has a column ``week``.

    Attributes
    ----------
    rows
        The demand of all the weeks, in the order of the feed.
    week
        The week of each row, counted from the one that began on 1 January of the year 1.
    new_level
        A week from which demand is known to have a new level, so that those before it tell only
        how noisy demand is.
    """

    rows: Demands
    week: Indices
    new_level: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "week", frozen(self.week, np.int64))
        assert len(self.week) == len(self.rows)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Unpickling builds the value again, since an array would come back writable."""
        return type(self), (self.rows, self.week, self.new_level)

    @property
    def weeks(self) -> list[int]:
        """The weeks that have rows, in order."""
        return np.unique(self.week).tolist()

    def between(self, first: int, last: int) -> "History":
        """Return the rows of these two weeks and of those between them."""
        kept = (first <= self.week) & (self.week <= last)
        return History(self.rows._rows(kept), self.week[kept], self.new_level)

    @property
    def latest(self) -> Demands:
        """The rows of the last week."""
        return self.between(*[int(self.week.max())] * 2).rows


def week_of(day: date) -> int:
    """The week, from Monday to Sunday, in which a day falls."""
    return (day.toordinal() - 1) // 7


def monday_of(week: int) -> date:
    """The day on which a week begins."""
    return date.fromordinal(7 * week + 1)


def week_text(week: int) -> str:
    """Its ISO name, such as ``2026-W07``."""
    year, number, _ = monday_of(week).isocalendar()
    return f"{year}-W{number:02}"
