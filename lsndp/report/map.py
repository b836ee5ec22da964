"""The shapes of a network's map, in Mercator's projection. A unit is a degree of longitude."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from lsndp.problem import VesselClass, Via
from lsndp.problem.arrays import Floats
from lsndp.report.coasts import coasts
from lsndp.results.columns import Row
from lsndp.seaways.lines import seaways

_ROOM_FOR_A_NAME = np.array([[-15, 0], [15, 0]])
_TURNS = (-720, -360, 0, 360, 720)
_HIGHEST_LATITUDE = 85
_LEAST_DEGREES = 8.0
_COLOURS = (
    *("#1868b7", "#c9481d", "#1b8050", "#8a45b5", "#a06a00", "#c22f72", "#0c7f8c"),
    *("#5a6b1c", "#4a4fc4", "#8a4a32", "#a8202f", "#44596e", "#6d2a6b"),
)

Passage = tuple[str, str, str]
"""A leg's origin, destination and canals."""


@dataclass(frozen=True)
class MappedPort:
    """A port, with the number of calls that are made there."""

    code: str
    name: str
    x: float
    y: float
    calls: int


@dataclass(frozen=True)
class Map:
    """``y`` grows southwards, as in SVG.

    Attributes
    ----------
    box
        The left, top, width and height of the ports and the lines.
    land
        Closed rings, with longitudes from about -180 to 180.
    lines
        Unbroken, so a line may run past the edge of a map of the whole world.
    places
        The ports with most calls come first.
    """

    box: tuple[float, float, float, float]
    land: list[Floats]
    lines: dict[Passage, Floats]
    places: list[MappedPort]

    def pieces(self, legs: Iterable[Row]) -> list[Floats]:
        """The lines of these legs within the box. One that crosses its edge is at both edges."""
        west = self.box[0] + self.box[2] / 2 - 180
        return [copy for leg in legs for copy in _copies(self.lines[passage(leg)], west)]


def passage(leg: Row) -> Passage:
    """The key of a leg's line."""
    return leg["origin"], leg["destination"], leg["via"]


def draw(
    ports: list[Row], legs: list[Row], fleet: Sequence[VesselClass], former_legs: Iterable[Row] = ()
) -> Map:
    """Lay out the rows of those tables. The world is cut where fewest lines cross."""
    at = {port["port"]: (port["longitude"], port["latitude"]) for port in ports}
    voyages = {
        (origin, destination, via): (at[origin], at[destination], Via(via))
        for origin, destination, via in map(passage, [*legs, *former_legs])
    }
    found = seaways(voyages.values(), fleet)
    lines = {key: _project(found[voyage]) for key, voyage in voyages.items()}
    spots = _project(list(at.values()))
    west = _seam([*lines.values(), *(spots[:, None] + _ROOM_FOR_A_NAME)])
    points = np.concatenate([spots, *lines.values()])
    points[:, 0] = (points[:, 0] - west) % 360 + west
    low, high = points.min(axis=0), points.max(axis=0)
    if any(len(_copies(line, west)) > 1 for line in lines.values()):
        low[0], high[0] = west, west + 360
    size = (high - low).clip(min=_LEAST_DEGREES)
    calls = Counter(leg["origin"] for leg in legs)
    places = [
        MappedPort(port["port"], port["name"], x, y, calls[port["port"]])
        for port, (x, y) in zip(ports, points.tolist(), strict=False)
    ]
    return Map(
        tuple(np.concatenate([(low + high - size) / 2, size]).tolist()),
        [_project(ring) for ring in coasts(np.array(list(at.values())), size.max())],
        lines,
        sorted(places, key=lambda place: -place.calls),
    )


def colour(service: int) -> str:
    """A service's colour, on which white text can be read. Thirteen are used in turn."""
    return _COLOURS[(service - 1) % len(_COLOURS)]


def _project(points: list[tuple[float, float]] | Floats) -> Floats:
    projected = np.array(points, dtype=float)
    latitude = projected[:, 1].clip(-_HIGHEST_LATITUDE, _HIGHEST_LATITUDE)
    projected[:, 1] = -np.degrees(np.arctanh(np.sin(np.radians(latitude))))
    return projected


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
    left, right = line[:, 0].min(), line[:, 0].max()
    turns = (turn for turn in _TURNS if west - right <= turn < west + 360 - left)
    return [line + np.array([turn, 0]) for turn in turns]
