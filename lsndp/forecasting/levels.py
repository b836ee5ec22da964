"""The level of each lane's quantity, or of its rate, from a matrix of weeks by lanes.

One lane is too noisy to show a shift early, but lanes move together. So a lane's figure is taken to
be its own base, times a factor for each group that it is in, times noise. The groups are the whole
market, its regions, countries and ports at either end, and the lane alone. A group's factor is
constant but for lasting steps, which are found in the mean of its lanes. The groupings are fitted
in turn, each to what the others leave (backfitting). Spikes are left out.

With no step and no spike, the level is the plain mean of the weeks. Series are compared by their
cube roots, which makes skewed noise nearly normal and allows a zero (Wilson and Hilferty).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from lsndp.forecasting.arithmetic import Mask, by_group, median, over, size_bands
from lsndp.forecasting.steps import spikes, stretch_sums, stretches
from lsndp.problem.arrays import Floats, Indices

LEAST_WEEKS = 3
"""From so many, the weeks themselves tell the noise."""
_SWEEPS = 2
_LEAST_NOISE = 1e-3
_MEDIAN_DIFFERENCE = 0.6745 * 2**0.5
"""That between two draws of a standard normal."""
_CLIPPED_DEVIATIONS = 2.5
_PRIOR_WEEKS = 4
_POOLED_WEEKS = 12
_MEMORIES = (0.9, 0.8, 0.65, 0.5)
_LEAST_WEEKS_FOR_MEMORY, _MEMORY_MUST_SAVE = 10, 0.05


class Shared(NamedTuple):
    """What a grouping's lanes have in common: each one's group, and standard deviations by group.

    ``error`` is that of the group's factor and ``noise`` that of a week, both as shares.
    """

    group: Indices
    error: Floats
    noise: Floats


@dataclass(frozen=True)
class Levels:
    """An entry for each lane.

    Attributes
    ----------
    noise, error
        As shares of the level: the standard deviation of a week, and that of the level's estimate.
    chance, size_noise
        The share of weeks in which a lane has cargo, and its noise in those weeks.
    shift
        The factor by which lasting steps have moved the level since the first week.
    shared
        What lanes have in common, beyond their own ``error``.
    weeks
        Each week's figure as it would be at today's level. It is NaN where it is left out, and
        everywhere if the lanes wander, since an old week then says little of today.
    """

    level: Floats
    noise: Floats
    error: Floats
    chance: Floats
    size_noise: Floats
    shift: Floats
    shared: Sequence[Shared]
    weeks: Floats


class _Fit(NamedTuple):
    factors: Floats
    spikes: Mask
    shared: Shared
    latest_weeks: Floats
    chance: Floats


def levels(
    values: Floats,
    usable: Mask,
    groupings: Sequence[Indices],
    prior: float,
    cargo: Floats | float = 1.0,
) -> Levels:
    """The first of the ``groupings`` is the market.

    ``prior`` is the noise, as a share of the level, for as long as the weeks cannot tell it.
    A rate is averaged over the ``cargo`` that pays it.
    """
    weeks, lanes = values.shape
    values, path, kept = np.where(usable, values, 0), np.ones(values.shape), usable
    noise, fits = np.full(lanes, prior), dict[int, _Fit]()
    if weeks >= LEAST_WEEKS:
        roots = _root(over(values, _base(values, path, usable), np.nan))
        noise[:] = _deviation(np.where(usable, roots, np.nan).T.reshape(1, lanes, weeks), prior)
        noise = noise.clip(_LEAST_NOISE)
        # How often a grouping steps is found before the others take some of its steps.
        market = _together([_fit(values, path, kept, noise, groupings[0])], usable)
        chances = [_fit(values, *market, noise, group).chance for group in groupings]
        for _ in range(_SWEEPS):
            noise = noise.clip(_LEAST_NOISE)
            for at, (group, chance) in enumerate(zip_longest([*groupings, None], chances)):
                fits.pop(at, None)
                fits[at] = _fit(values, *_together(fits.values(), usable), noise, group, chance)
            path, kept = _together(fits.values(), usable)
            noise = _noise(values, path, kept, prior)
    adjusted = np.where(kept & (path > 0), over(values * path[-1], path, 0), np.nan)
    memory = _memory(adjusted)
    weights = np.where(np.isnan(adjusted), 0, cargo * path * memory ** np.arange(weeks)[::-1, None])
    weights = over(weights, weights.sum(axis=0), 0)
    variance = (weights**2).sum(axis=0).clip(1 - memory)
    if fits:  # the weeks before a lane's own step say nothing of its level
        variance = np.maximum(variance, 1 / fits.pop(len(groupings)).latest_weeks.clip(1))
    level = (weights * np.nan_to_num(adjusted)).sum(axis=0)
    shared = [fit.shared for fit in fits.values()]
    adjusted[:, :] *= 1 if memory == 1 else np.nan
    error, shift = noise * np.sqrt(variance), over(path[-1], path[0], 1)
    return Levels(level, noise, error, np.ones(lanes), noise, shift, shared, adjusted)


def _together(fits: Iterable[_Fit], usable: Mask) -> tuple[Floats, Mask]:
    """Each lane's factors multiplied, and its weeks that are no spike."""
    path, kept = np.ones(usable.shape), usable.copy()
    for fit in fits:
        path *= fit.factors[:, fit.shared.group]
        kept &= ~fit.spikes[:, fit.shared.group]
    return path, kept


def _fit(
    values: Floats,
    path: Floats,
    kept: Mask,
    noise: Floats,
    group: Indices | None,
    chance: Floats | None = None,
) -> _Fit:
    """One grouping's factors, given the ``path`` of the others. With none, each lane is alone."""
    is_lanes, group = group is None, np.arange(len(noise)) if group is None else group
    expected = _base(values, path, kept) * path
    kept = kept & (expected > 0)
    ratios = np.where(kept, over(values, expected, 0), np.nan)
    if not is_lanes:
        ratios = _clipped(ratios, noise, group)
    weights = kept / noise**2
    totals = by_group(weights, group)
    index, usable = over(by_group(weights * np.nan_to_num(ratios), group), totals, 1), totals > 0
    roots = _root(index)
    own = 1 / np.sqrt(totals.max(axis=0).clip(1e-6))
    deviation = own.copy() if is_lanes else own * _excess(np.where(usable, roots / own, np.nan))
    odd, habitual = spikes(roots, usable, deviation, is_lanes)
    if habitual.any():
        varying = np.nanstd(np.where(usable, roots, np.nan)[:, habitual], axis=0)
        deviation[habitual] = np.maximum(deviation[habitual], varying)
    usable &= ~odd
    first, chance = stretches(roots, usable, deviation, chance)
    counts = stretch_sums(usable.astype(float), first)
    factors = over(stretch_sums(index * usable, first), counts, 1)
    factors[:, first[-1] == 0] = 1
    common, stepped = np.sqrt(deviation**2 - own**2), first[-1] > 0
    error = np.where(stepped, deviation, common) / np.sqrt(counts[-1].clip(1))
    return _Fit(factors, odd, Shared(group, error, common), counts[-1], chance)


def _clipped(ratios: Floats, noise: Floats, group: Indices) -> Floats:
    """Pull in the lanes that are far from their group's median, so that a few do not move it."""
    roots = _root(ratios)
    middle = np.column_stack([median(roots[:, group == each]) for each in range(group.max() + 1)])
    reach = _CLIPPED_DEVIATIONS * noise
    return (roots.clip(middle[:, group] - reach, middle[:, group] + reach).clip(0) / 3) ** 3


def _excess(scaled: Floats) -> Floats:
    """How many times as much each group's mean varies as its lanes' own noise explains."""
    pooled = _deviation(scaled.T[None], 1)[0]
    return _deviation(scaled.T[:, None], max(pooled, 1), _POOLED_WEEKS // 2).clip(1)


def _deviation(series: Floats, prior: float, prior_weeks: int = 2) -> Floats:
    """From the median weekly difference, which steps and spikes hardly move.

    ``series`` is indexed by estimate, series and week.
    """
    differences = abs(np.diff(series)).reshape(len(series), -1) / _MEDIAN_DIFFERENCE
    return median(np.hstack([differences, np.full((len(series), prior_weeks), prior)]))


def _noise(values: Floats, path: Floats, kept: Mask, prior: float) -> Floats:
    """Each lane's own, drawn towards that of the lanes of its size."""
    base = _base(values, path, kept)
    kept = kept & (base * path > 0)
    squares = (kept * (over(values, base * path, 1) - 1) ** 2).sum(axis=0)
    freedom = (kept.sum(axis=0) - 1).clip(0)
    band = size_bands(base)
    bands = band.max() + 1
    pooled = (np.bincount(band, squares) + _PRIOR_WEEKS * prior**2 / bands) / (
        np.bincount(band, freedom) + _PRIOR_WEEKS / bands
    )
    return np.sqrt((squares + _POOLED_WEEKS * pooled[band]) / (freedom + _POOLED_WEEKS))


def _memory(adjusted: Floats) -> float:
    """The weight of a week against the next. It is below 1 only where lanes clearly wander."""
    if len(adjusted) < _LEAST_WEEKS_FOR_MEMORY:
        return 1.0
    known, figures = ~np.isnan(adjusted), np.nan_to_num(adjusted)
    shares = over(figures, over(figures.sum(axis=0), known.sum(axis=0), 0), 0)

    def squared_error(memory: float) -> float:
        total, weight, error = np.zeros(shares.shape[1]), np.zeros(shares.shape[1]), 0.0
        for share, is_known in zip(shares, known, strict=True):
            error += ((share - over(total, weight, 0))[is_known & (weight > 0)] ** 2).sum()
            total, weight = memory * total + share, memory * weight + is_known
        return error

    best = min(_MEMORIES, key=squared_error)
    return best if squared_error(best) < (1 - _MEMORY_MUST_SAVE) * squared_error(1) else 1.0


def _base(values: Floats, path: Floats, kept: Mask) -> Floats:
    return over((values * kept).sum(axis=0), (path * kept).sum(axis=0), 0)


def _root(ratios: Floats) -> Floats:
    """Near 1, it changes as much as the ratio does."""
    return 3 * np.cbrt(ratios)
