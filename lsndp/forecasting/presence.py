"""Which lanes go on, and in what share of the weeks each has cargo.

A small lane often has none, and that is part of its level. A longer gap than its habits explain
means that it began late, was suspended or has ended. A week in which a regular lane, or many lanes
of a group, have none is a spike.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lsndp.forecasting.arithmetic import Mask, by_group, over, size_bands
from lsndp.forecasting.steps import spikes
from lsndp.problem.arrays import Floats, Indices

_BY_CHANCE = 0.005
_SHORTEST_GAP_WEEKS = 2
_PRIOR_WEEKS = 4
_MOST_REGULAR = 0.98


class Presence(NamedTuple):
    """For each lane, whether it goes on and its chance of cargo, and the weeks that tell that."""

    is_live: Mask
    chance: Floats
    counted: Mask


def presence(ffe: Floats, groupings: Sequence[Indices], of_customers: Mask) -> Presence:
    """``ffe`` has a row for each week and a column for each lane. Some are ``of_customers``."""
    has_cargo, everywhere = ffe > 0, np.ones(ffe.shape, bool)
    count, band = has_cargo.sum(axis=0), size_bands(over(ffe.sum(axis=0), (ffe > 0).sum(axis=0), 0))
    # After a week with cargo, the chance of another: for lanes of its size, and for the lane.
    followed = by_group(has_cargo[1:] & has_cargo[:-1], band), by_group(has_cargo[:-1], band)
    weekly = over(*followed, 1) if len(ffe) > 1 else np.ones((1, band.max() + 1))
    usual = np.median(weekly, axis=0).clip(max=_MOST_REGULAR)[band]
    other_gaps = ((has_cargo[:-1] & ~has_cargo[1:]).sum(axis=0) - 1).clip(0)
    # A customer may book a few times a year. Counting the week before the very gap that is judged
    # would make that seem regular, and its gaps pauses.
    absent = (other_gaps + _PRIOR_WEEKS * (1 - usual)) / (count - of_customers + _PRIOR_WEEKS)

    gap_weeks = _so_far(~has_cargo) + _so_far(~has_cargo[::-1])[::-1] - 1
    lasting = (gap_weeks >= _SHORTEST_GAP_WEEKS) & (absent ** gap_weeks.clip(0) < _BY_CHANCE)
    counted = ~lasting | (count < _SHORTEST_GAP_WEEKS)
    for group in (*groupings, alone := np.arange(len(count))):
        lanes = np.bincount(group)
        deviation = np.sqrt(np.bincount(group, (usual * (1 - usual)).clip(0.01))) / lanes
        share = by_group(has_cargo, group) / lanes
        odd, _ = spikes(share, everywhere[:, : len(lanes)], deviation, group is alone)
        counted &= ~(odd & (share < np.median(share, axis=0)))[:, group]
    chance = over((has_cargo & counted).sum(axis=0), counted.sum(axis=0), 1)
    return Presence(~lasting[-1], chance, counted)


def _so_far(marked: Mask) -> Indices:
    """For each week, the marked weeks in a row that end with it."""
    weeks = np.arange(1, len(marked) + 1)[:, None]
    return weeks - np.maximum.accumulate(weeks * ~marked)
