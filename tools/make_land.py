"""Write the report's coastlines from Natural Earth's zipped 1:10m countries.

uv run --no-project --with pyshp --with shapely tools/make_land.py COUNTRIES.zip
"""

import json
import sys
from pathlib import Path

import shapefile
import shapely
from shapely.geometry import shape

TOLERANCE_DEGREES = 0.09
LEAST_SQUARE_DEGREES = 0.04
SOUTHERNMOST = -60


def main(countries: str) -> None:
    """Merge the countries, and keep each ring that is large enough to see."""
    parts = [shapely.make_valid(shape(each)) for each in shapefile.Reader(countries).shapes()]
    rings = [
        [round(100 * value) for point in ring.simplify(TOLERANCE_DEGREES).coords for value in point]
        for land in shapely.union_all(parts).geoms
        if land.geom_type == "Polygon" and land.bounds[3] > SOUTHERNMOST
        for ring in (land.exterior, *land.interiors)
        if shapely.Polygon(ring).area > LEAST_SQUARE_DEGREES
    ]
    out = Path(__file__).parents[1] / "lsndp" / "report" / "assets" / "land.json"
    out.write_text(json.dumps(rings, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main(sys.argv[1])
