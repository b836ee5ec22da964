"""The chart as a graph that places can join, on which both distances and lines are found."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from lsndp.problem.arrays import Floats, Indices
from lsndp.seaways.chart import chart
from lsndp.seaways.sphere import great_circle_nm

_SOURCES_AT_ONCE = 64


class SeaGraph(NamedTuple):
    """The chart's waypoints, and after them a point in the water for each place that has joined.

    ``approach_nm`` is how far each of those places is from its point.
    """

    points: Floats
    edges: Indices
    approach_nm: Floats

    @classmethod
    def of(cls, places: Floats) -> "SeaGraph":
        """The chart with these places joined."""
        return cls(chart().waypoints, chart().edges, np.zeros(0)).joined(places)

    def joined(self, places: Floats) -> "SeaGraph":
        """The graph with these places too."""
        afloat = np.array([chart().water_near(place) for place in places])
        points, edges = np.vstack([self.points, afloat]), [self.edges]
        for at, point in enumerate(afloat, len(self.points)):
            neighbours = _neighbours(point, points)
            edges.append(np.column_stack([np.full(len(neighbours), at), neighbours]))
        approach_nm = np.append(self.approach_nm, great_circle_nm(places, afloat))
        return SeaGraph(points, np.vstack(edges), approach_nm)

    def lengths_nm(self) -> csr_array:
        """By ``[point, point]``, the length of each edge, in both directions."""
        (start, end), size = self.edges.T, len(self.points)
        # An edge of length zero would be taken for none.
        lengths = great_circle_nm(self.points[start], self.points[end]) + 1e-9
        graph = csr_array((lengths, (start, end)), shape=(size, size))
        return graph.maximum(graph.T)

    def miles_from_last(self, origins: int, destinations: int) -> Floats:
        """By ``[origin, destination]``, between so many of the last places to have joined."""
        graph, size = self.lengths_nm(), len(self.points)
        batches = np.array_split(np.arange(size - origins, size), origins // _SOURCES_AT_ONCE + 1)
        miles = [dijkstra(graph, indices=batch)[:, -destinations:].copy() for batch in batches]
        ashore = self.approach_nm[-origins:, None] + self.approach_nm[-destinations:]
        return np.vstack(miles) + ashore


def on_one_river(
    miles: Floats | float, approach_nm: Floats, other_approach_nm: Floats
) -> np.ndarray:
    """Whether two places are far up a river that the chart lacks, by the miles between them.

    They need not go down to its mouth and back.
    """
    afloat = miles - approach_nm - other_approach_nm
    return afloat <= np.maximum(approach_nm, other_approach_nm) / 2


def _neighbours(point: Floats, points: Floats) -> Indices:
    """On a river, the waypoint there. At sea, all in sight, or else the nearest waypoint."""
    waypoints, rivers = chart().waypoints, np.flatnonzero(chart().inland)
    if len(here := rivers[(waypoints[rivers] == point).all(axis=1)]):
        return here
    seen = chart().in_sight(point, points)
    if (seen < len(waypoints)).any():
        return seen
    return np.append(seen, great_circle_nm(point, waypoints).argmin())
