"""The bundled coastlines and graph of waypoints, and how a place on land or sea joins them."""

from bisect import bisect
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from lsndp.problem.arrays import Floats, Indices
from lsndp.seaways.sphere import cross, great_circle_nm, offsets

FILE = Path(__file__).parent / "data" / "seaways.npz"
STEPS_PER_DEGREE = 1000
SIGHT_DEGREES = 6.0
"""The longest straight line from a port, in degrees of latitude."""

_OFFSHORE_DEGREES = 0.001


@dataclass(frozen=True)
class Chart:
    """The land, and the ways round it.

    Attributes
    ----------
    shore
        By ``[segment, end]``, the coastlines, with the land to the left. They are in order of
        the latitude at which they start, and none is longer than a degree.
    waypoints
        Headlands, points in the open sea, and points along rivers.
    inland
        For each waypoint, whether it is on a river or lake that the coastlines show as land.
    edges
        Pairs of waypoints between which a ship can sail straight.
    """

    shore: Floats
    waypoints: Floats
    inland: np.ndarray
    edges: Indices

    def water_near(self, place: Floats) -> Floats:
        """The place itself if it is at sea, or else the nearest point of the sea or of a river."""
        if not self._is_land(place):
            return place
        rivers = self.waypoints[self.inland]
        choices = np.vstack([self._off_the_coast(place), rivers])
        return choices[great_circle_nm(place, choices).argmin()]

    def in_sight(self, place: Floats, targets: Floats) -> Indices:
        """The positions of those targets that are near, with no coast between them and a place."""
        reach = SIGHT_DEGREES / np.array([max(np.cos(np.radians(place[1])), 0.2), 1])
        seen = np.flatnonzero(abs(targets[:, 1] - place[1]) <= reach[1])
        rays = offsets(targets[seen], place)
        near = abs(rays[:, 0]) <= reach[0]
        seen, rays = seen[near], rays[near]
        shore = self._shore_within(place, reach)
        # The nearest coast hides most targets, so it is tried first and few are left for the rest.
        shore = shore[np.argsort(np.square(shore).sum(axis=2).min(axis=1))]
        for batch in np.split(shore, [16, 64, 256, 1024]):
            start, end, ray = batch[:, 0], batch[:, 1], rays[:, None]
            aimed, spanning = np.nonzero(cross(ray, start) * cross(ray, end) <= 0)
            start, along, ray = start[spanning], (end - start)[spanning], rays[aimed]
            clear = np.ones(len(rays), bool)
            clear[aimed[cross(along, ray - start) * cross(along, -start) < 0]] = False
            seen, rays = seen[clear], rays[clear]
        return seen

    def _shore_within(self, place: Floats, reach: Floats) -> Floats:
        """The segments that may enter a box round a place, as offsets from it."""
        margin = reach + 1
        shore = self._shore_between(place[1] - margin[1], place[1] + margin[1])
        starts = offsets(shore[:, 0], place)
        near = abs(starts[:, 0]) <= margin[0]
        return shore[near] - shore[near, :1] + starts[near, None]

    def _shore_between(self, south: float, north: float) -> Floats:
        latitudes = self.shore[:, 0, 1]
        return self.shore[bisect(latitudes, south) : bisect(latitudes, north)]

    def _is_land(self, place: Floats) -> bool:
        """A line due east from the land crosses the coast an odd number of times."""
        shore = self._shore_between(place[1] - 1, place[1] + 1)
        above = shore[:, :, 1] > place[1]
        start, end = (shore[above[:, 0] != above[:, 1]] - place).swapaxes(0, 1)
        return bool((cross(start, end) * (end - start)[:, 1] >= 0).sum() % 2)

    def _off_the_coast(self, place: Floats) -> Floats:
        scale = np.array([max(np.cos(np.radians(place[1])), 0.01), 1])
        for degrees in (1, 180):
            start, end = self._shore_within(place, degrees / scale).swapaxes(0, 1) * scale
            along = end - start
            share = (-(start * along).sum(axis=1) / np.square(along).sum(axis=1)).clip(0.02, 0.98)
            seaward = along[:, ::-1] * [1, -1] / np.hypot(*along.T)[:, None]
            points = start + share[:, None] * along + _OFFSHORE_DEGREES * seaward
            apart = np.hypot(*points.T)
            for at in np.argsort(apart)[: (apart <= degrees).sum()]:
                if not self._is_land(point := offsets(place + points[at] / scale, np.zeros(2))):
                    return point
        raise AssertionError("the chart has no sea")


@cache
def chart() -> Chart:
    """Read what ``tools/make_seaways.py`` wrote. Each row is kept as a step from the one before."""
    with np.load(FILE) as stored:
        coast, waypoints, edges = (
            stored[name].T.cumsum(axis=0) for name in ("coast", "waypoints", "edges")
        )
        segments = np.stack([coast[:-1], coast[1:]], axis=1) / STEPS_PER_DEGREE
        shore = np.delete(segments, stored["ring_sizes"].cumsum()[:-1] - 1, axis=0)
        shore = shore[np.argsort(shore[:, 0, 1], kind="stable")]
        return Chart(shore, waypoints / STEPS_PER_DEGREE, stored["inland"], edges)
