"""Routes from coordinates: the shortest ways round the land, for a fleet of a given size."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from lsndp.formats.seaways.chart import chart
from lsndp.formats.seaways.passages import CANALS, SHORTCUTS, Passage
from lsndp.formats.seaways.sphere import great_circle_nm
from lsndp.problem import VIAS, Routes, VesselClass, Via
from lsndp.problem.arrays import Floats, Indices

_SEA_ROOM_SHARE, _MOST_SEA_ROOM_NM = 0.06, 20
"""Ships stand off headlands and follow channels, so they sail further than the shortest line."""

_SOURCES_AT_ONCE = 64


def sea_routes(places: Floats, fleet: Sequence[VesselClass]) -> Routes:
    """The open route between each two places, and each route by canal that is shorter.

    A pair has one open route for the whole fleet, so that route takes a shortcut only if every
    class fits it, or if there is no other way. A route's draft is the least of its passages'.
    """
    shortcuts = [each for each in SHORTCUTS if each.only_way or all(map(each.admits, fleet))]
    count, passages = len(places), (*shortcuts, *CANALS.values())
    ends = {passage: count + 2 * at for at, passage in enumerate(passages)}
    miles = _without_passages(places, passages)
    sea = miles, np.full_like(miles, np.inf)
    for passage in shortcuts:
        sea = _opened(*sea, passage, ends[passage])
    found = {Via.OPEN: sea}
    for via, canal in CANALS.items():
        found[via] = _opened(*sea, canal, ends[canal])
    found[Via.BOTH] = _opened(*found[Via.SUEZ], CANALS[Via.PANAMA], ends[CANALS[Via.PANAMA]])

    miles, drafts = np.stack([found[via] for via in VIAS], axis=1)[..., :count, :count]
    by_via = dict(zip(VIAS, miles, strict=True))
    to_beat = {
        Via.SUEZ: by_via[Via.OPEN],
        Via.PANAMA: by_via[Via.OPEN],
        Via.OPEN: np.where(np.eye(count), 0, np.inf),
        Via.BOTH: np.minimum(by_via[Via.SUEZ], by_via[Via.PANAMA]),
    }
    kept = miles + 1 < np.stack([to_beat[via] for via in VIAS])
    line = miles[kept]
    miles[kept] = (line + np.minimum(_SEA_ROOM_SHARE * line, _MOST_SEA_ROOM_NM)).round().clip(1)
    return Routes(np.where(kept, miles, np.inf), np.where(kept, drafts, np.inf))


def _opened(miles: Floats, drafts: Floats, passage: Passage, end: int) -> tuple[Floats, Floats]:
    """The distances and drafts once a passage joins the places ``end`` and ``end + 1``."""
    through = miles[:, end, None] + passage.length_nm + miles[end + 1]
    limit = np.minimum(drafts[:, end, None], drafts[end + 1]).clip(max=passage.draft_m)
    through, limit = np.minimum(through, through.T), np.where(through < through.T, limit, limit.T)
    return np.minimum(through, miles), np.where(through < miles, limit, drafts)


def _without_passages(places: Floats, passages: tuple[Passage, ...]) -> Floats:
    """Nautical miles between the places and, after them, the two ends of each passage."""
    graph, among_ends = _with_ends_of(passages)
    count, ends = len(places), len(among_ends)
    graph = graph.joined(places)
    to_ends, among = np.split(graph.miles_from_last(count, ends + count), [ends], axis=1)
    # Two places far up a river that the chart lacks need not go down to its mouth and back.
    approach = graph.approach_nm[ends:]
    afloat = among - approach - approach[:, None]
    one_river = afloat <= np.maximum.outer(approach, approach) / 2
    among = np.where(one_river, great_circle_nm(places[:, None], places), among)
    miles = np.block([[among, to_ends], [to_ends.T, among_ends]])
    return np.minimum(miles, miles.T)


class _Graph(NamedTuple):
    """The chart's waypoints, and after them a point in the water for each place that has joined.

    ``approach_nm`` is how far each of those places is from its point.
    """

    points: Floats
    edges: Indices
    approach_nm: Floats

    def joined(self, places: Floats) -> "_Graph":
        """The graph with these places too."""
        afloat = np.array([chart().water_near(place) for place in places])
        points, edges = np.vstack([self.points, afloat]), [self.edges]
        for at, point in enumerate(afloat, len(self.points)):
            neighbours = _neighbours(point, points)
            edges.append(np.column_stack([np.full(len(neighbours), at), neighbours]))
        approach_nm = np.append(self.approach_nm, great_circle_nm(places, afloat))
        return _Graph(points, np.vstack(edges), approach_nm)

    def miles_from_last(self, origins: int, destinations: int) -> Floats:
        """By ``[origin, destination]``, between so many of the last places to have joined."""
        (start, end), size = self.edges.T, len(self.points)
        # An edge of length zero would be taken for none.
        lengths = great_circle_nm(self.points[start], self.points[end]) + 1e-9
        graph = csr_array((lengths, (start, end)), shape=(size, size))
        graph = graph.maximum(graph.T)
        batches = np.array_split(np.arange(size - origins, size), origins // _SOURCES_AT_ONCE + 1)
        miles = [dijkstra(graph, indices=batch)[:, -destinations:].copy() for batch in batches]
        ashore = self.approach_nm[-origins:, None] + self.approach_nm[-destinations:]
        return np.vstack(miles) + ashore


@lru_cache(maxsize=4)
def _with_ends_of(passages: tuple[Passage, ...]) -> tuple[_Graph, Floats]:
    ends = np.vstack([passage.ends for passage in passages])
    graph = _Graph(chart().waypoints, chart().edges, np.zeros(0)).joined(ends)
    return graph, graph.miles_from_last(len(ends), len(ends))


def _neighbours(point: Floats, points: Floats) -> Indices:
    """On a river, the waypoint there. At sea, all in sight, or else the nearest waypoint."""
    waypoints, rivers = chart().waypoints, np.flatnonzero(chart().inland)
    if len(here := rivers[(waypoints[rivers] == point).all(axis=1)]):
        return here
    seen = chart().in_sight(point, points)
    if (seen < len(waypoints)).any():
        return seen
    return np.append(seen, great_circle_nm(point, waypoints).argmin())
