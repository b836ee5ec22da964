"""Coastlines in as much detail as a map needs: most near its ports, and least far from them.

``land.npz`` holds closed rings end to end. ``steps`` are the differences from one point to the
next, as 16-bit integers that wrap round, and ``lengths`` are the points in each ring. A point's
rank is the position in ``tolerances`` of the coarsest Douglas-Peucker simplification that keeps it.
"""

from pathlib import Path

import numpy as np

from lsndp.problem.arrays import Floats

_LAND = Path(__file__).with_name("assets") / "land.npz"
_CELL_DEGREES = 2
_ERROR_PER_DEGREE_FROM_A_PORT = 1 / 100
_LEAST_ERROR_PER_WIDTH, _MOST_ERROR_PER_WIDTH = 1 / 12_000, 1 / 1_500
_PAST_THE_DATE_LINE = 180.2
"""Land that the date line cuts is drawn this far, so that no hairline shows between its halves."""


def coasts(ports: Floats, width: float) -> list[Floats]:
    """Rings of longitudes and latitudes, for a map of these ports, ``width`` degrees wide."""
    with np.load(_LAND) as land:
        points = land["steps"].cumsum(axis=1, dtype=np.int16).T / land["steps_per_degree"]
        ranks, tolerances, lengths = land["ranks"], land["tolerances"], land["lengths"]
    away = _degrees_to_nearest(points, ports)
    error = np.maximum(away * _ERROR_PER_DEGREE_FROM_A_PORT, width * _LEAST_ERROR_PER_WIDTH)
    error = np.where(away < width, error.clip(max=width * _MOST_ERROR_PER_WIDTH), error)
    kept = ranks >= np.searchsorted(tolerances, error, side="right") - 1
    cut = np.abs(points[:, 0]) == 180
    points[cut, 0] = np.sign(points[cut, 0]) * _PAST_THE_DATE_LINE
    rings = np.split(points[kept], kept.cumsum()[lengths.cumsum() - 1])
    return [ring for ring in rings if len(ring) > 3]


def _degrees_to_nearest(points: Floats, ports: Floats) -> Floats:
    """Measured from the cell of a coarse grid in which each point lies."""
    cells, cell_of = np.unique(np.round(points / _CELL_DEGREES) @ (1, 1j), return_inverse=True)
    apart = _CELL_DEGREES * cells[:, None] - ports @ (1, 1j)
    return np.hypot((apart.real + 180) % 360 - 180, apart.imag).min(axis=1)[cell_of]
