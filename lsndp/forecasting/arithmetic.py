"""Sums and ratios of arrays that have a row for each week and a column for each lane."""

import numpy as np
from numpy.typing import NDArray

from lsndp.problem.arrays import Floats, Indices

Mask = NDArray[np.bool_]

_SIZE_BANDS, _LEAST_IN_BAND = 5, 30


def over(top: Floats, bottom: Floats, otherwise: float) -> Floats:
    """The ratios, and ``otherwise`` where there is nothing to divide by."""
    out = np.full(np.broadcast_shapes(top.shape, bottom.shape), otherwise, float)
    return np.divide(top, bottom, out=out, where=bottom > 0)


def by_group(values: Floats | Mask, group: Indices) -> Floats:
    """Each week's sum over the lanes of each group."""
    return np.array([np.bincount(group, week) for week in values])


def median(rows: Floats) -> Floats:
    """Of each row's numbers, and NaN for a row with none."""
    ordered, count = np.sort(rows, axis=1), (~np.isnan(rows)).sum(axis=1)
    each = np.arange(len(rows))
    return (ordered[each, (count - 1) // 2] + ordered[each, count // 2]) / 2


def size_bands(sizes: Floats) -> Indices:
    """Number the lanes' bands of size, since small lanes are noisier than large ones."""
    bands = np.clip(len(sizes) // _LEAST_IN_BAND, 1, _SIZE_BANDS)
    return sizes.argsort().argsort() * bands // len(sizes)
