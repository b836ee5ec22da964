"""Routes from coordinates: the shortest ways round the land, for a fleet of a given size."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from lsndp.problem import VIAS, Routes, VesselClass, Via
from lsndp.problem.arrays import Floats
from lsndp.seaways.graph import SeaGraph, on_one_river
from lsndp.seaways.passages import CANALS, Passage, shortcuts_for
from lsndp.seaways.sphere import great_circle_nm

_SEA_ROOM_SHARE, _MOST_SEA_ROOM_NM = 0.06, 20
"""Ships stand off headlands and follow channels, so they sail further than the shortest line."""


def sea_routes(places: Floats, fleet: Sequence[VesselClass]) -> Routes:
    """The open route between each two places, and each route by canal that is shorter.

    A pair has one open route for the whole fleet, so that route takes a shortcut only if every
    class fits it, or if there is no other way. A route's draft is the least of its passages'.
    """
    shortcuts = shortcuts_for(fleet)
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
    approach = graph.approach_nm[ends:]
    one_river = on_one_river(among, approach, approach[:, None])
    among = np.where(one_river, great_circle_nm(places[:, None], places), among)
    miles = np.block([[among, to_ends], [to_ends.T, among_ends]])
    return np.minimum(miles, miles.T)


@lru_cache(maxsize=4)
def _with_ends_of(passages: tuple[Passage, ...]) -> tuple[SeaGraph, Floats]:
    ends = np.vstack([passage.ends for passage in passages])
    graph = SeaGraph.of(ends)
    return graph, graph.miles_from_last(len(ends), len(ends))
