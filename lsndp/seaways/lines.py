"""The line of a leg along the sea. It is for drawing: the instance's own distances are costed."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from lsndp.problem import VesselClass, Via
from lsndp.problem.arrays import Floats
from lsndp.seaways.graph import SeaGraph, on_one_river
from lsndp.seaways.passages import CANALS, shortcuts_for
from lsndp.seaways.sphere import Point, great_circle_nm

Voyage = tuple[Point, Point, Via]
"""From where to where, and the canals that may be taken."""

_USUAL_DETOUR, _USUAL_DETOUR_NM = 1.3, 200
"""A search first goes only so far beyond the great circle, which saves most of its time."""


def seaways(
    voyages: Iterable[Voyage], fleet: Sequence[VesselClass] | None = None
) -> dict[Voyage, list[Point]]:
    """The shortest line of each voyage, on the graph that gives distances from coordinates.

    Longitudes run on past 180 or -180 where a line crosses the date line.
    """
    voyages = list(dict.fromkeys(voyages))
    passages = [*shortcuts_for(fleet), *CANALS.values()]
    ends = [*(each.ends for each in passages), *(voyage[:2] for voyage in voyages)]
    places = sorted({place for pair in ends for place in pair})
    graph = SeaGraph.of(np.array(places))
    node = {place: at for at, place in enumerate(places, len(graph.points) - len(places))}
    approach_nm, sea = dict(zip(places, graph.approach_nm, strict=True)), graph.lengths_nm()

    lines = {}
    for via in {voyage[2] for voyage in voyages}:
        closed = [canal for name, canal in CANALS.items() if via not in (name, Via.BOTH)]
        opened = [each for each in passages if each not in closed]
        nodes = np.array([[node[end] for end in each.ends] for each in opened]).T
        through = csr_array(([each.length_nm for each in opened], tuple(nodes)), shape=sea.shape)
        pairs = {(node[a], node[b]) for a, b, own in voyages if own is via}
        ways = _ways(sea + through + through.T, graph.points, pairs)
        for a, b, _ in (voyage for voyage in voyages if voyage[2] is via):
            afloat_nm, way = ways[node[a], node[b]]
            ashore_nm = approach_nm[a], approach_nm[b]
            way = [] if on_one_river(afloat_nm + sum(ashore_nm), *ashore_nm) else way
            points = np.vstack([a, graph.points[way], b])
            points[:, 0] = np.unwrap(points[:, 0], period=360)
            lines[a, b, via] = [(x, y) for x, y in points.tolist()]
    return lines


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


def _ways(
    lengths_nm: csr_array, points: Floats, pairs: set[tuple[int, int]]
) -> dict[tuple[int, int], tuple[float, list[int]]]:
    """The miles and the nodes between each pair, both ways. One search serves a node's pairs."""
    uses, targets = Counter(node for pair in pairs for node in pair), defaultdict(list)
    for pair in pairs:
        target, source = sorted(pair, key=lambda node: (uses[node], node))
        targets[source].append(target)
    ways = {}
    for source, own in targets.items():
        furthest_nm = great_circle_nm(points[source], points[own]).max()
        for limit in (_USUAL_DETOUR * furthest_nm + _USUAL_DETOUR_NM, np.inf):
            miles, last = dijkstra(
                lengths_nm, indices=source, limit=limit, return_predecessors=True
            )
            if np.isfinite(miles[own]).all():
                break
        for target in own:
            way = [target]
            while last[way[-1]] >= 0:
                way.append(last[way[-1]])
            ways[target, source] = miles[target], way
            ways[source, target] = miles[target], way[::-1]
    return ways
