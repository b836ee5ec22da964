"""Write the chart from which distances are computed, from Natural Earth's 1:10m land.

uv run --with pyshp --with shapely python -m tools.make_seaways ne_10m_land.shp

The shortest way round polygons bends only at their convex corners, along lines that are tangent at
both ends (a reduced visibility graph). Points spread over the oceans keep those lines short. Rivers
and lakes, which the polygons lack, come from searoute's lanes (Gent Halili, Apache-2.0).
"""

import sys
from collections import defaultdict

import numpy as np
import shapefile
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree
from searoute.searoute import setup_M
from shapely.geometry import shape

from lsndp.seaways.chart import FILE, STEPS_PER_DEGREE
from lsndp.seaways.passages import SHORTCUTS
from lsndp.seaways.sphere import EARTH_NM, cross, great_circle_nm, offsets
from tools.make_countries import listed_ports

TOLERANCE_DEGREES = 0.025
LEAST_SQUARE_DEGREES = 0.004
REMOTE_SQUARE_DEGREES = 0.1
"""An island below this size is left out unless a port is within half a degree of it."""
NARROWS_DEGREES = 0.008
LEAST_BAY_VERTICES = 40
CLEARANCE_DEGREES = 0.002
SOUTHERNMOST, NORTHERNMOST = -57, 73.5
CLOSED = {
    "Northwest Passage": ((-95, 60), (-95, 89)),
    "Northern Sea Route": ((105, 70), (105, 89)),
    "Johor causeway": ((103.77, 1.38), (103.77, 1.55)),
    "Limfjord, from the west": ((8.27, 56.82), (8.16, 56.55)),
    "Storstrøm": ((11.88, 54.85), (11.88, 55.08)),
}
"""Lines across waters that no liner service sails through."""
OCEAN_POINTS = 2600
COASTAL_NM, OCEAN_NM = 550, 800
RIVER_STEP_DEGREES = 0.1
DETOUR = 1.01
"""An edge is left out if two others are no more than this many times as long."""

BARRIERS = shapely.MultiLineString(
    [*CLOSED.values(), *(each.barrier for each in SHORTCUTS if each.barrier)]
)


def read_land(path: str) -> shapely.Geometry:
    """The land, simplified, with a dam wherever the water is too narrow to trust."""
    parts = shapely.get_parts([shape(s) for s in shapefile.Reader(path).shapes() if s.shapeType])
    parts = parts[shapely.bounds(parts)[:, 3] > -60]
    ports = shapely.STRtree(shapely.points([place for _, *place in listed_ports()]))
    least = np.full(len(parts), REMOTE_SQUARE_DEGREES)
    least[ports.query(shapely.envelope(parts), "dwithin", 0.5)[0]] = LEAST_SQUARE_DEGREES
    parts = parts[shapely.area(parts) > least]
    points, owner = shapely.get_coordinates(parts, return_index=True)
    a, b = KDTree(points).query_pairs(NARROWS_DEGREES, output_type="ndarray").T
    apart = np.minimum(b - a, np.bincount(owner)[owner[a]] - (b - a))
    narrows = (points[a] + points[b])[(owner[a] != owner[b]) | (apart > LEAST_BAY_VERTICES)] / 2
    dams = shapely.buffer(shapely.points(narrows), NARROWS_DEGREES, quad_segs=1)
    land = shapely.union_all([*shapely.make_valid(parts), *dams]).simplify(TOLERANCE_DEGREES)
    return land.union(BARRIERS.buffer(0.01, quad_segs=1))


def read_lanes() -> np.ndarray:
    """By ``[lane, end]``, searoute's lanes, but for those at the date line."""
    lanes = np.array(list(setup_M().edges), dtype=float)
    return lanes[(abs(lanes[..., 0]) < 180).all(axis=1)]


def rings_of(land: shapely.Geometry, lanes: np.ndarray) -> shapely.Geometry:
    """The land with its interior to the left, less the enclosed waters that no lane enters."""
    served = shapely.multipoints(lanes.reshape(-1, 2))
    filled = [
        shapely.Polygon(
            part.exterior, [r for r in part.interiors if shapely.Polygon(r).intersects(served)]
        )
        for part in land.geoms
    ]
    whole = shapely.union_all(filled).segmentize(0.98)
    return shapely.orient_polygons(shapely.set_precision(whole, 4 / STEPS_PER_DEGREE))


def headlands(rings: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """A point just off each convex corner, and by ``[point, side]`` the coast's ways from it."""
    corners = np.vstack([ring[:-1] for ring in rings])
    sides = np.stack(
        [np.vstack([np.roll(ring[:-1], by, axis=0) for ring in rings]) - corners for by in (1, -1)],
        axis=1,
    )
    sides /= np.linalg.norm(sides, axis=2, keepdims=True)
    convex = cross(sides[:, 1], sides[:, 0]) > 0.02
    outward = -sides[convex].sum(axis=1)
    outward /= np.linalg.norm(outward, axis=1, keepdims=True)
    return corners[convex] + CLEARANCE_DEGREES * outward, sides[convex]


def ocean_points() -> np.ndarray:
    """A Fibonacci lattice, which spreads points evenly over a sphere."""
    at = np.arange(OCEAN_POINTS) + 0.5
    longitudes = at * 180 * (1 + 5**0.5) % 360 - 180
    return np.column_stack([longitudes, np.degrees(np.arcsin(1 - 2 * at / OCEAN_POINTS))])


def is_ice_free(points: np.ndarray) -> np.ndarray:
    """Liners do not sail among Canada's Arctic islands, or off eastern Siberia."""
    x, y = points.T
    frozen = ((x > -165) & (x < -61) & (y > 65)) | ((x > 90) & (y > 66))
    return (y > SOUTHERNMOST) & (y < NORTHERNMOST) & ~frozen


def pairs_within(points: np.ndarray, nm: float) -> np.ndarray:
    x, y = np.radians(points).T
    tree = KDTree(np.column_stack([np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)]))
    return tree.query_pairs(nm / EARTH_NM, output_type="ndarray")


def crosses(obstacle: shapely.Geometry, points: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    """Whether the line between each pair meets an obstacle, on either side of the date line."""
    shapely.prepare(obstacle)
    start, end = points[pairs[:, 0]], points[pairs[:, 1]]
    way = offsets(end, start)
    found = shapely.intersects(obstacle, shapely.linestrings(np.stack([start, start + way], 1)))
    far = abs(start[:, 0] + way[:, 0]) > 180
    other_side = shapely.linestrings(np.stack([end - way, end], 1)[far])
    found[far] |= shapely.intersects(obstacle, other_side)
    return found


def sea_edges(land: shapely.Geometry, points: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """The clear lines that are tangent to the coast at each end. In open water, sides are 0."""
    pairs = pairs_within(points, COASTAL_NM)
    for end in (0, 1):
        way = offsets(points[pairs[:, 1]], points[pairs[:, 0]])
        length = np.linalg.norm(way, axis=1, keepdims=True)
        left = cross(way[:, None], sides[pairs[:, end]])
        slack = 3 * CLEARANCE_DEGREES + 0.02 * length
        pairs = pairs[(left > -slack).all(axis=1) | (left < slack).all(axis=1)]
    return pairs[~crosses(land, points, pairs)]


def without_detours(points: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Take edges from the shortest up, leaving out each that two already taken make needless."""
    lengths = great_circle_nm(points[edges[:, 0]], points[edges[:, 1]])
    order = np.argsort(lengths, kind="stable")
    near: dict[int, dict[int, float]] = defaultdict(dict)
    kept = []
    for (a, b), nm in zip(edges[order].tolist(), lengths[order].tolist(), strict=True):
        ways = (near[a][c] + near[b][c] for c in near[a].keys() & near[b].keys())
        shortest = min(ways, default=np.inf)
        if shortest > DETOUR * nm:
            kept.append((a, b))
        near[a][b] = near[b][a] = shortest if shortest <= DETOUR * nm else nm
    return np.array(kept)


def graph_of(points: np.ndarray, edges: np.ndarray) -> csr_array:
    lengths = great_circle_nm(points[edges[:, 0]], points[edges[:, 1]]) + 1e-9
    return csr_array((lengths, tuple(edges.T)), shape=(len(points),) * 2)


def river_lanes(land: shapely.Geometry, lanes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Points and edges, in short steps, along the lanes that touch the land."""
    shapely.prepare(land)
    lines = shapely.linestrings(lanes)
    points, lane = shapely.get_coordinates(
        shapely.segmentize(lines[shapely.intersects(land, lines)], RIVER_STEP_DEGREES),
        return_index=True,
    )
    steps = np.stack([points[:-1], points[1:]], axis=1)[lane[:-1] == lane[1:]]
    steps = steps[shapely.intersects(land, shapely.linestrings(steps))]
    points, at = np.unique(on_grid(steps.reshape(-1, 2)), axis=0, return_inverse=True)
    return points, np.unique(np.sort(at.reshape(-1, 2)), axis=0)


def dead_ends(points: np.ndarray, at_sea: np.ndarray, rivers: np.ndarray) -> np.ndarray:
    """The edges, cut so that no river or canal leads from the ocean back to the ocean.

    Each point beyond the ocean belongs to the mouth that is nearest by water, and no edge joins
    those of two mouths. So a canal is closed unless it is listed as a passage.
    """
    _, part = connected_components(graph_of(points, at_sea), directed=False)
    ocean = np.flatnonzero(part == np.bincount(part).argmax())
    graph = graph_of(points, np.vstack([at_sea, rivers]))
    *_, mouth = dijkstra(graph, False, ocean, return_predecessors=True, min_only=True)
    edges = np.vstack([at_sea, rivers])
    same = mouth[edges[:, 0]] == mouth[edges[:, 1]]
    in_ocean = np.isin(edges[:, 0], ocean) & (np.arange(len(edges)) < len(at_sea))
    return edges[in_ocean | (same & (mouth[edges[:, 0]] >= 0))]


def on_grid(points: np.ndarray) -> np.ndarray:
    return np.rint(points * STEPS_PER_DEGREE) / STEPS_PER_DEGREE


def steps(rows: np.ndarray) -> np.ndarray:
    """Each row less the one before, by column, which compresses well."""
    return np.ascontiguousarray(np.diff(np.rint(rows).astype(np.int32), axis=0, prepend=0).T)


def main(path: str) -> None:
    lanes = read_lanes()
    land = rings_of(read_land(path), lanes)
    rings = [np.array(ring.coords) for ring in shapely.get_rings(shapely.get_parts(land))]
    capes, sides = headlands(rings)
    capes, sides = (each[is_ice_free(capes)] for each in (capes, sides))
    ocean = ocean_points()[is_ice_free(ocean_points())]
    river_points, rivers = river_lanes(land, lanes)
    points = on_grid(np.vstack([capes, ocean, river_points]))
    rivers += len(capes) + len(ocean)
    sides = np.vstack([sides, np.zeros((len(points) - len(capes), 2, 2))])
    inland = shapely.intersects_xy(land, *points.T)

    afloat = np.flatnonzero(~inland & (abs(points[:, 0]) < 180))
    coastal = afloat[sea_edges(land, points[afloat], sides[afloat])]
    long = pairs_within(ocean, OCEAN_NM) + len(capes)
    at_sea = np.unique(np.vstack([coastal, long[~crosses(land, points, long)]]), axis=0)
    edges = dead_ends(points, without_detours(points, at_sea), rivers)
    edges = edges[~crosses(BARRIERS, points, edges)]

    used, edges = np.unique(edges, return_inverse=True)
    np.savez_compressed(
        FILE,
        coast=steps(np.vstack(rings) * STEPS_PER_DEGREE),
        ring_sizes=np.array([len(ring) for ring in rings]),
        waypoints=steps(points[used] * STEPS_PER_DEGREE),
        inland=inland[used],
        edges=steps(np.unique(np.sort(edges.reshape(-1, 2)), axis=0)),
    )


if __name__ == "__main__":
    main(sys.argv[1])
