"""Points on the globe, as arrays whose last axis is longitude and latitude in degrees."""

import numpy as np
from numpy.typing import ArrayLike

from lsndp.problem.arrays import Floats

Point = tuple[float, float]
"""Longitude and latitude, in degrees."""

EARTH_NM = 3440.07


def great_circle_nm(one: ArrayLike, other: ArrayLike) -> Floats:
    """The shortest way over the globe, whatever lies between. The two arrays broadcast."""
    (x0, y0), (x1, y1) = (np.moveaxis(np.radians(each), -1, 0) for each in (one, other))
    haversine = np.sin((y1 - y0) / 2) ** 2 + np.cos(y0) * np.cos(y1) * np.sin((x1 - x0) / 2) ** 2
    return 2 * EARTH_NM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def offsets(points: Floats, origin: Floats) -> Floats:
    """Degrees east and north of an origin, by the short way round."""
    apart = points - origin
    apart[..., 0] -= 360 * np.rint(apart[..., 0] / 360)
    return apart


def cross(one: Floats, other: Floats) -> Floats:
    """Positive where ``other`` points to the left of ``one``."""
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]
