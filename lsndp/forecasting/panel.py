"""A history as matrices, with a row for each week and a column for each lane."""

from dataclasses import dataclass

import numpy as np

from lsndp.forecasting.arithmetic import Mask
from lsndp.problem.arrays import Floats, Indices
from lsndp.problem.history import MOST_WEEKS, History


@dataclass(frozen=True)
class Panel:
    """The latest `MOST_WEEKS` weeks that have rows. Lanes are in the order in which they came.

    Several rows of a week for one pair of ports are separate lanes, matched from week to week by
    their rates. A lane with no row in a week has no cargo in it, and a rate of NaN.
    """

    weeks: list[int]
    origin: Indices
    destination: Indices
    ffe: Floats
    rate_usd: Floats
    transit_days: Floats

    @classmethod
    def of(cls, history: History) -> "Panel":
        weeks = history.weeks[-MOST_WEEKS:]
        recent = history.between(weeks[0], weeks[-1])
        rows, row = recent.rows, np.searchsorted(weeks, recent.week)
        pair = rows.origin * (rows.destination.max() + 1) + rows.destination
        order = np.lexsort((-rows.revenue_usd_per_ffe, row, pair))
        begins = np.append(True, np.diff(pair[order] * len(weeks) + row[order]) != 0)
        place, rank = np.arange(len(rows)), np.empty(len(rows), np.int64)
        rank[order] = place - np.maximum.accumulate(place * begins)
        _match_short_weeks(rank, order, begins, pair, rows.revenue_usd_per_ffe)
        _, first, lane = np.unique(pair * len(rows) + rank, return_index=True, return_inverse=True)
        lane, first = first.argsort().argsort()[lane], np.sort(first)

        def matrix(values: Floats, blank: float) -> Floats:
            found = np.full((len(weeks), len(first)), blank, float)
            found[row, lane] = values
            return found

        latest = matrix(row.astype(float), -1).argmax(axis=0)
        return cls(
            weeks,
            rows.origin[first],
            rows.destination[first],
            matrix(rows.ffe_per_week, 0),
            matrix(rows.revenue_usd_per_ffe, np.nan),
            matrix(rows.transit_days, np.nan)[latest, np.arange(len(first))],
        )


def _match_short_weeks(
    rank: Indices, order: Indices, begins: Mask, pair: Indices, rates_usd: Floats
) -> None:
    """Where a pair has fewer rows than in its fullest week, give each the rank of the nearest rate.

    ``order`` sorts the rows by pair, week and falling rate, and ``begins`` marks each week in it.
    """
    starts = np.flatnonzero(begins)
    sizes, pairs = np.diff(starts, append=len(order)), pair[order[starts]]
    by_size = np.lexsort((sizes, pairs))
    fullest = by_size[np.searchsorted(pairs, pairs, side="right") - 1]
    if not len(short := np.flatnonzero(sizes < sizes[fullest])):
        return
    from scipy.optimize import linear_sum_assignment

    logs = np.log1p(rates_usd[order])
    for week in short:
        own, full = (slice(starts[at], starts[at] + sizes[at]) for at in (week, fullest[week]))
        rank[order[own]] = linear_sum_assignment((logs[own, None] - logs[full]) ** 2)[1]
