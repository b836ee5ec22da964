"""Write the maps' coastlines from Natural Earth's 1:10m land, as a shapefile or its zip.

uv run --no-project --with pyshp --with shapely tools/make_land.py ne_10m_land.zip
"""

import sys
from pathlib import Path

import numpy as np
import shapefile
import shapely
from shapely.geometry import shape

TOLERANCES_DEGREES = 0.01 * 2 ** np.arange(6)
STEPS_PER_DEGREE = 180
"""The finest grid on which a longitude fits 16 bits."""
SOUTHERNMOST = -60


def ranks(ring: shapely.LinearRing) -> np.ndarray:
    """For each point, how many of the tolerances it survives. A small island vanishes whole."""
    points, survived = list(ring.coords), np.zeros(len(ring.coords), dtype=np.uint8)
    line, area = shapely.LineString(ring), shapely.Polygon(ring).area
    for tolerance in TOLERANCES_DEGREES[area > 4 * TOLERANCES_DEGREES**2]:
        line = line.simplify(tolerance, preserve_topology=False)
        kept = set(line.coords)
        survived += np.array([point in kept or abs(point[0]) > 179.999 for point in points])
    return survived


def main(land: str) -> None:
    """Keep each point that shows at the finest tolerance, with its rank."""
    parts = [shapely.make_valid(shape(each)) for each in shapefile.Reader(land).shapes()]
    ranked = [
        (np.array(ring.coords), ranks(ring))
        for polygon in shapely.union_all(parts).geoms
        if polygon.geom_type == "Polygon" and polygon.bounds[3] > SOUTHERNMOST
        for ring in (polygon.exterior, *polygon.interiors)
    ]
    rings = [(points[rank > 0], rank[rank > 0]) for points, rank in ranked if (rank > 0).sum() > 3]
    points = np.round(STEPS_PER_DEGREE * np.concatenate([points for points, _ in rings]))
    np.savez_compressed(
        Path(__file__).parents[1] / "lsndp" / "report" / "assets" / "land.npz",
        steps=np.diff(points.astype(np.int16).T, prepend=np.int16(0)).copy(),
        steps_per_degree=STEPS_PER_DEGREE,
        ranks=np.concatenate([rank for _, rank in rings]) - 1,
        tolerances=TOLERANCES_DEGREES,
        lengths=[len(points) for points, _ in rings],
    )


if __name__ == "__main__":
    main(sys.argv[1])
