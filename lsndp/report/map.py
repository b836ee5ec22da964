"""The shapes of a network's map, in Miller's projection. A unit is a degree of longitude."""

import json
from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np

from lsndp.formats.seaways.lines import seaway
from lsndp.problem import Via
from lsndp.problem.arrays import Floats
from lsndp.results.columns import Row, grouped

_LAND = Path(__file__).with_name("assets") / "land.json"
_ROOM_FOR_A_NAME = np.array([[-15, 0], [15, 0]])
_TURNS = (-720, -360, 0, 360, 720)


@dataclass(frozen=True)
class Place:
    """A port, with the numbers of the services that call there."""

    code: str
    name: str
    x: float
    y: float
    services: list[int]


@dataclass(frozen=True)
class Map:
    """``y`` grows southwards, as in SVG.

    Attributes
    ----------
    box
        The left, top, width and height of the ports and the routes.
    land
        Closed rings, with longitudes from -180 to 180.
    routes
        The lines of each service.
    places
        The ports with most services come first.
    """

    box: tuple[float, float, float, float]
    land: list[Floats]
    routes: list[list[Floats]]
    places: list[Place]


def draw(ports: list[Row], legs: list[Row]) -> Map:
    """Lay out the rows of those two tables.

    The world is cut where fewest legs cross. A leg that does cross is drawn at both edges.
    """
    at = {port["port"]: (port["longitude"], port["latitude"]) for port in ports}
    services = grouped(legs, "service")

    def line_of(leg: Row) -> Floats:
        return _project(seaway(at[leg["origin"]], at[leg["destination"]], Via(leg["via"])))

    lines = [[line_of(leg) for leg in own] for own in services.values()]
    spots = _project(list(at.values()))
    sailed = [line for service in lines for line in service]
    west = _seam([*sailed, *(spots[:, None] + _ROOM_FOR_A_NAME)])
    shapes = [*sailed, *spots[:, None]]
    spots[:, 0] = (spots[:, 0] - west) % 360 + west
    points = np.concatenate(shapes)
    points[:, 0] = (points[:, 0] - west) % 360 + west
    low, high = points.min(axis=0), points.max(axis=0)
    if any(len(_copies(line, west)) > 1 for line in shapes):
        low[0], high[0] = west, west + 360
    calling = {number: {leg["origin"] for leg in own} for number, own in services.items()}
    places = [
        Place(port["port"], port["name"], x, y, [n for n in calling if port["port"] in calling[n]])
        for port, (x, y) in zip(ports, spots.round(2).tolist(), strict=True)
    ]
    rings = (_project(np.reshape(ring, (-1, 2)) / 100) for ring in json.loads(_LAND.read_bytes()))
    return Map(
        tuple(np.concatenate([low, high - low]).round(2).tolist()),
        list(rings),
        [[copy for line in own for copy in _copies(line, west)] for own in lines],
        sorted(places, key=lambda place: -len(place.services)),
    )


def colour(service: int) -> tuple[int, int, int]:
    """A service's hue in degrees, and its saturation and lightness in percent."""
    return int(service * 137.5 + 70) % 360, 70, 36 + service % 3 * 6


def _project(points: list[tuple[float, float]] | Floats) -> Floats:
    longitude, latitude = np.array(points, dtype=float).T
    y = -1.25 * np.degrees(np.log(np.tan(np.radians(45 + 0.4 * latitude))))
    return np.stack([longitude, y], axis=1)


def _seam(shapes: list[Floats]) -> float:
    """The middle of the widest band of longitude among those that fewest shapes touch."""
    touched = Counter(
        degree % 360
        for shape in shapes
        for degree in range(int(np.floor(shape[:, 0].min())), int(np.floor(shape[:, 0].max())) + 1)
    )
    least = min(touched[degree] for degree in range(360))
    bands = groupby(range(-360, 360), key=lambda degree: touched[degree % 360] == least)
    widest = max((list(band) for is_least, band in bands if is_least), key=len)
    return (widest[len(widest) // 2] + 0.5) % 360 - 360


def _copies(line: Floats, west: float) -> list[Floats]:
    moved = (line + np.array([turn, 0]) for turn in _TURNS)
    return [copy for copy in moved if copy[:, 0].max() >= west and copy[:, 0].min() < west + 360]


def svg_path(points: Floats) -> str:
    """A line as the ``d`` of an SVG path, to a hundredth of a unit."""
    hundredths = np.round(100 * points)
    first, *steps = (f"{x:g} {y:g}" for x, y in np.diff(hundredths, axis=0, prepend=0) / 100)
    return f"M{first}l{' '.join(steps)}".replace(" -", "-")
