"""The shapes of the report's map, in Miller's projection. A unit is a degree of longitude."""

import json
from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np

from lsndp.formats.seaways.lines import seaway
from lsndp.problem import Port
from lsndp.problem.arrays import Floats
from lsndp.solver import Evaluation

_LAND = Path(__file__).with_name("assets") / "land.json"
_ROOM_FOR_A_NAME = np.array([[-15, 0], [15, 0]])
_TURNS = (-720, -360, 0, 360, 720)


@dataclass(frozen=True)
class Place:
    port: Port
    x: float
    y: float
    services: list[int]


@dataclass(frozen=True)
class Map:
    """``box`` is left, top, width and height. ``land`` and each route are SVG paths."""

    box: tuple[float, float, float, float]
    land: str
    routes: list[str]
    places: list[Place]


def draw(evaluation: Evaluation) -> Map:
    """The world is cut where fewest legs cross. A leg that does cross is drawn at both edges."""
    ports = evaluation.instance.ports
    at = {port.code: (port.longitude, port.latitude) for port in ports}
    lines = [
        [_project(seaway(at[leg.origin], at[leg.destination], leg.via)) for leg in service.legs]
        for service in evaluation.services
    ]
    spots = _project(list(at.values()))
    legs = [line for service in lines for line in service]
    west = _seam([*legs, *(spots[:, None] + _ROOM_FOR_A_NAME)])
    shapes = [*legs, *spots[:, None]]
    spots[:, 0] = (spots[:, 0] - west) % 360 + west
    points = np.concatenate(shapes)
    points[:, 0] = (points[:, 0] - west) % 360 + west
    low, high = points.min(axis=0), points.max(axis=0)
    if any(len(_copies(line, west)) > 1 for line in shapes):
        low[0], high[0] = west, west + 360
    calling = [set(service.calls) for service in evaluation.network.services]
    places = [
        Place(port, x, y, [number for number, calls in enumerate(calling, 1) if port.code in calls])
        for port, (x, y) in zip(ports, spots.round(2).tolist(), strict=True)
    ]
    rings = (_project(np.reshape(ring, (-1, 2)) / 100) for ring in json.loads(_LAND.read_bytes()))
    return Map(
        tuple(np.concatenate([low, high - low]).round(2).tolist()),
        "".join(f"{_path(ring)}z" for ring in rings),
        ["".join(_path(copy) for line in own for copy in _copies(line, west)) for own in lines],
        sorted(places, key=lambda place: -len(place.services)),
    )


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


def _path(points: Floats) -> str:
    hundredths = np.round(100 * points)
    first, *steps = (f"{x:g} {y:g}" for x, y in np.diff(hundredths, axis=0, prepend=0) / 100)
    return f"M{first}l{' '.join(steps)}".replace(" -", "-")
