"""Which rows of different weeks are one lane of the forecast.

A lane has one pair of ports, one customer, and is reefer or dry. Several such rows in one week are
separate lanes. They are matched from week to week by their *terms*, which are the penalty and the
limit on transshipments, and then by their rates. Terms may change, and the lane goes on.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lsndp.forecasting.arithmetic import Mask
from lsndp.problem import Demands
from lsndp.problem.arrays import Floats, Indices

_LABELS = ("customer", "reefer")
_TERMS = ("rejection_usd_per_ffe", "max_transshipments")
_OTHER_TERMS, _NEW_LANE, _NEVER = 1e4, 2e4, 3e4
"""The costs of a match. Each is above that of any difference in rates."""


def lanes_of(rows: Demands, week: Indices) -> tuple[Indices, Indices]:
    """Each row's lane, and each lane's first row. Weeks are numbered from 0, with no gaps."""
    columns, rates_usd = rows._columns(), rows.revenue_usd_per_ffe
    group, terms = _pairs(rows), np.zeros(len(rows), np.int64)
    for name in filter(columns.__contains__, _TERMS):
        terms = _split(terms, _codes(columns[name]))
    for name in filter(columns.__contains__, _LABELS):
        group = _split(group, _filled_back(_codes(columns[name]), group, week, terms, rates_usd))
    return _numbered(_lanes(group, week, terms, rates_usd))


def kinds_of(rows: Demands) -> Indices:
    """A number for each row, which rows with the same ports, labels and terms share."""
    kind, columns = _pairs(rows), rows._columns()
    for name in filter(columns.__contains__, _LABELS + _TERMS):
        kind = _split(kind, _codes(columns[name]))
    return kind


def _pairs(rows: Demands) -> Indices:
    return _split(rows.origin, rows.destination)


def _split(group: Indices, codes: Indices) -> Indices:
    return np.unique(group * (codes.max(initial=0) + 1) + codes, return_inverse=True)[1]


def _numbered(keys: Indices) -> tuple[Indices, Indices]:
    """Number the keys in the order in which they come, and give the first place of each."""
    _, first, number = np.unique(keys, return_index=True, return_inverse=True)
    return first.argsort().argsort()[number], np.sort(first)


def _codes(column: NDArray[Any]) -> Indices:
    """A number for each value. That of a blank label is 0."""
    if column.dtype != object:
        return np.searchsorted(np.unique(np.append(column, False)), column)
    known = {label: code for code, label in enumerate(sorted({"", *column}))}
    return np.fromiter(map(known.__getitem__, column), np.int64, len(column))


def _filled_back(
    label: Indices, group: Indices, week: Indices, terms: Indices, rates_usd: Floats
) -> Indices:
    """Give the first labels to their lanes' earlier rows, in each group that has gained no row."""
    first = week[label > 0].min()
    before, then = (np.bincount(group, week == each) for each in (first - 1, first))
    if len(at := np.flatnonzero((week <= first) & ((before == then) & (then > 0))[group])):
        lane = _lanes(group[at], week[at], terms[at], rates_usd[at])
        label[at] = np.bincount(lane, label[at])[lane]
    return label


def _lanes(group: Indices, week: Indices, terms: Indices, rates_usd: Floats) -> Indices:
    any_terms, rank = np.empty(group.max() + 1, np.int64), np.empty(len(group), np.int64)
    any_terms[group] = terms
    mixed = (np.bincount(group, terms != any_terms[group]) > 0)[group]
    rank[~mixed] = _ranks_by_rate(group[~mixed], week[~mixed], rates_usd[~mixed])
    rank[mixed] = _ranks_by_terms(group[mixed], week[mixed], terms[mixed], rates_usd[mixed])
    return _split(group, rank)


def _ranks_by_rate(group: Indices, week: Indices, rates_usd: Floats) -> Indices:
    """Each row's place among those of its group and week, from the dearest."""
    if not len(rank := np.empty(len(group), np.int64)):
        return rank
    order, place = np.lexsort((-rates_usd, week, group)), np.arange(len(group))
    begins = np.append(True, np.diff(group[order] * (week.max() + 1) + week[order]) != 0)
    rank[order] = place - np.maximum.accumulate(place * begins)
    _match_short_weeks(rank, order, begins, group, rates_usd)
    return rank


def _match_short_weeks(
    rank: Indices, order: Indices, begins: Mask, group: Indices, rates_usd: Floats
) -> None:
    """Where a group has fewer rows than in its fullest week, give each the rank of the nearest.

    ``order`` sorts the rows by group, week and falling rate, and ``begins`` marks each week in it.
    """
    starts = np.flatnonzero(begins)
    sizes, groups = np.diff(starts, append=len(order)), group[order[starts]]
    by_size = np.lexsort((sizes, groups))
    fullest = by_size[np.searchsorted(groups, groups, side="right") - 1]
    if not len(short := np.flatnonzero(sizes < sizes[fullest])):
        return
    from scipy.optimize import linear_sum_assignment

    logs = np.log1p(rates_usd[order])
    for week in short:
        own, full = (slice(starts[at], starts[at] + sizes[at]) for at in (week, fullest[week]))
        rank[order[own]] = linear_sum_assignment((logs[own, None] - logs[full]) ** 2)[1]


def _ranks_by_terms(group: Indices, week: Indices, terms: Indices, rates_usd: Floats) -> Indices:
    """Each row's lane within its group, where the group's rows do not all have the same terms."""
    order, logs = np.lexsort((-rates_usd, terms, week, group)), np.log1p(rates_usd)
    rank = np.empty(len(group), np.int64)
    for start, end in pairwise([*np.unique(group[order], return_index=True)[1], len(group)]):
        own = order[start:end]
        rank[own] = list(_follow(week[own].tolist(), terms[own].tolist(), logs[own].tolist()))
    return rank


def _follow(weeks: Sequence[int], terms: Sequence[int], logs: Sequence[float]) -> Iterator[int]:
    """Give one group's rows their lanes, week after week.

    A row continues a lane that has its terms, or else one that has no row in this week. But terms
    that come back while the row's own still go on have not changed: they are another lane's.
    """
    from scipy.optimize import linear_sum_assignment

    weeks_of = defaultdict[int, list[int]](list)
    for week, own in zip(weeks, terms, strict=True):
        weeks_of[own].append(week)

    def cost(week: int, row: tuple[int, float], lane: tuple[int, float]) -> float:
        if row[0] == lane[0]:
            return (row[1] - lane[1]) ** 2
        seen = weeks_of[lane[0]]
        at = bisect(seen, week)
        comes_back = seen[at - 1] < week and at < len(seen) and seen[at] <= weeks_of[row[0]][-1]
        return _NEVER if comes_back else _OTHER_TERMS + (row[1] - lane[1]) ** 2

    lanes: dict[int, tuple[int, float]] = {}
    taken: list[int] = []
    for week, of_week in groupby(zip(weeks, terms, logs, strict=True), itemgetter(0)):
        rows = [row[1:] for row in of_week]
        as_before = [lanes[lane][0] for lane in taken] == [row[0] for row in rows]
        if not (as_before and len(rows) == len(lanes)):
            new = [_NEW_LANE] * len(rows)
            costs = [[cost(week, row, lane) for lane in lanes.values()] + new for row in rows]
            fresh = iter(range(len(lanes), len(lanes) + len(rows)))
            chosen = linear_sum_assignment(costs)[1].tolist()
            taken = [lane if lane in lanes else next(fresh) for lane in chosen]
        lanes.update(zip(taken, rows, strict=True))
        yield from taken
