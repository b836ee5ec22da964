"""The line of a leg along the sea. It is for drawing: the instance's own distances are costed."""

import math
import warnings
from functools import lru_cache
from itertools import pairwise

import numpy as np

from lsndp.formats.seaways.sphere import Point
from lsndp.problem import Via

_AVOIDED = {Via.OPEN: ["suez", "panama"], Via.SUEZ: ["panama"], Via.PANAMA: ["suez"], Via.BOTH: []}


def seaway(origin: Point, destination: Point, via: Via) -> list[Point]:
    """Longitudes run on past 180 or -180 where the leg crosses the date line."""
    ends = sorted([origin, destination])
    points = _shortest(ends[0], ends[1], via)[:: 1 if ends[0] == origin else -1]
    longitudes = np.unwrap([point[0] for point in points], period=360).tolist()
    return [(x, y) for x, (_, y) in zip(longitudes, points, strict=True)]


def cut_at_date_line(points: list[Point]) -> list[list[Point]]:
    """Pieces whose longitudes are from -180 to 180, as GeoJSON asks."""
    pieces: list[list[Point]] = []
    turn = None
    for (x0, y0), (x1, y1) in pairwise(points):
        edge = 360 * math.floor((max(x0, x1) + 180) / 360) - 180
        crossing = []
        if min(x0, x1) < edge < max(x0, x1):
            crossing = [(edge, y0 + (y1 - y0) * (edge - x0) / (x1 - x0))]
        for a, b in pairwise([(x0, y0), *crossing, (x1, y1)]):
            before, turn = turn, 360 * math.floor(((a[0] + b[0]) / 2 + 180) / 360)
            if turn != before:
                pieces.append([(a[0] - turn, a[1])])
            pieces[-1].append((b[0] - turn, b[1]))
    return pieces


@lru_cache(maxsize=4096)
def _shortest(origin: Point, destination: Point, via: Via) -> list[Point]:
    from searoute import searoute

    # From a port on a canal there may be no way but by the canal's own lanes.
    for avoided in (_AVOIDED[via], []):
        with warnings.catch_warnings(action="ignore"):
            found = searoute(list(origin), list(destination), restrictions=["northwest", *avoided])
        if found.geometry.coordinates:
            break
    return [origin, *((x, y) for x, y in found.geometry.coordinates), destination]
