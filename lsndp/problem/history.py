"""Demand week by week."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from lsndp.problem.arrays import Indices, frozen
from lsndp.problem.demand import Demands


@dataclass(frozen=True, eq=False)
class History:
    """The rows of a feed that has a column ``week``.

    Attributes
    ----------
    rows
        The demand of all the weeks, in the order of the feed.
    week
        The week of each row, counted from the one that began on 1 January of the year 1.
    """

    rows: Demands
    week: Indices

    def __post_init__(self) -> None:
        object.__setattr__(self, "week", frozen(self.week, np.int64))
        assert len(self.week) == len(self.rows)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Unpickling builds the value again, since an array would come back writable."""
        return type(self), (self.rows, self.week)

    @property
    def weeks(self) -> list[int]:
        """The weeks that have rows, in order."""
        return np.unique(self.week).tolist()

    def between(self, first: int, last: int) -> "History":
        """Return the rows of these two weeks and of those between them."""
        kept = (first <= self.week) & (self.week <= last)
        return History(Demands(*(each[kept] for each in vars(self.rows).values())), self.week[kept])


def week_of(day: date) -> int:
    """The week, from Monday to Sunday, in which a day falls."""
    return (day.toordinal() - 1) // 7


def week_text(week: int) -> str:
    """Its ISO name, such as ``2026-W07``."""
    year, number, _ = date.fromordinal(7 * week + 1).isocalendar()
    return f"{year}-W{number:02}"
