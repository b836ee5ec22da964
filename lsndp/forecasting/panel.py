"""A history as matrices, with a row for each week and a column for each lane."""

from dataclasses import dataclass

import numpy as np

from lsndp.forecasting.lanes import lanes_of
from lsndp.problem import Demands
from lsndp.problem.arrays import Floats
from lsndp.problem.history import MOST_WEEKS, History


@dataclass(frozen=True)
class Panel:
    """The latest `MOST_WEEKS` weeks that have rows. Lanes are in the order in which they came.

    ``latest`` has the latest row of each lane. A lane with no row in a week has no cargo in it, and
    a rate of NaN.
    """

    weeks: list[int]
    latest: Demands
    ffe: Floats
    rate_usd: Floats

    @classmethod
    def of(cls, history: History) -> "Panel":
        weeks = history.weeks[-MOST_WEEKS:]
        recent = history.between(weeks[0], weeks[-1])
        rows, row = recent.rows, np.searchsorted(weeks, recent.week)
        lane, first = lanes_of(rows, row)

        def matrix(values: Floats, blank: float) -> Floats:
            found = np.full((len(weeks), len(first)), blank, float)
            found[row, lane] = values
            return found

        latest = rows._rows(np.lexsort((row, lane))[np.bincount(lane).cumsum() - 1])
        ffe, rates_usd = matrix(rows.ffe_per_week, 0), matrix(rows.revenue_usd_per_ffe, np.nan)
        return cls(weeks, latest, ffe, rates_usd)
