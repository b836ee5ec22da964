"""Write where each country and each listed port lies, from Natural Earth's 1:10m countries.

uv run --with pyshp --with shapely python -m tools.make_countries ne_10m_admin_0_countries.shp

A country is the cells of a grid that hold its land, that of its dependencies, or one of its ports
in searoute's list (Gent Halili, Apache-2.0). That list adds the territories that Natural Earth
counts as part of another country.
"""

import json
import sys
from collections import defaultdict
from importlib.resources import files

import numpy as np
import shapefile
import shapely
from shapely.geometry import shape

from lsndp.seaways.countries import CELL_DEGREES, COLUMNS, FILE, STEPS_PER_DEGREE


def cells_at(points: np.ndarray) -> set[int]:
    """Cells are numbered eastwards from the date line, row by row from the south."""
    columns, rows = ((points + np.array([180, 90])) // CELL_DEGREES).astype(int).T
    return set((rows * COLUMNS + columns % COLUMNS).tolist())


def cells_of(land: shapely.Geometry) -> set[int]:
    """Those that the border passes, and those whose middle is inside it."""
    west, south, east, north = np.floor(land.bounds) + CELL_DEGREES / 2
    x, y = np.mgrid[west : east + 1 : CELL_DEGREES, south : north + 1 : CELL_DEGREES]
    inside = shapely.contains_xy(land, x, y)
    return cells_at(np.vstack([shapely.get_coordinates(land), np.stack([x, y], -1)[inside]]))


def listed_ports() -> list[tuple[str, float, float]]:
    """The code, longitude and latitude of each of searoute's ports."""
    listed = json.loads((files("searoute") / "data" / "ports.geojson").read_text("utf-8"))
    return sorted(
        (each["properties"]["port"], *each["geometry"]["coordinates"])
        for each in listed["features"]
        if len(each["properties"]["port"] or "") == 5
    )


def main(path: str) -> None:
    areas = shapefile.Reader(path).shapeRecords()
    by_name = {area.record["ADMIN"]: area.record["ISO_A2_EH"] for area in areas}
    by_code = {area.record["ISO_A3_EH"]: area.record["ISO_A2_EH"] for area in areas}
    cells: dict[str, set[int]] = defaultdict(set)
    for area in areas:
        record, own = area.record, cells_of(shape(area.shape))
        owners = record["ISO_A2_EH"], by_name.get(record["SOVEREIGNT"])
        for country in {*owners, by_code.get(record["ADM0_ISO"])} - {None, "-99"}:
            cells[country] |= own

    ports = listed_ports()
    for code, *place in ports:
        cells[code[:2]] |= cells_at(np.array([place]))

    countries, runs = [], []
    for country, own in sorted(cells.items()):
        ordered = np.array(sorted(own))
        for run in np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1):
            countries.append(country)
            runs.append((run[0], len(run)))
    places = np.array([place for _, *place in ports]) * STEPS_PER_DEGREE
    np.savez_compressed(
        FILE,
        countries=np.array(countries),
        runs=np.array(runs, dtype=np.int32).T.copy(),
        codes=np.array([code for code, *_ in ports]),
        places=np.rint(places).astype(np.int16),
    )


if __name__ == "__main__":
    main(sys.argv[1])
