"""Distances from coordinates, over searoute's graph of shipping lanes."""

import logging
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from searoute.searoute import setup_M

from lsndp.problem import VIAS, Port, Via
from lsndp.problem.arrays import Floats

logger = logging.getLogger(__name__)

_FAR_NM = 200
_KM_PER_NM = 1.852
_EARTH_NM = 3440.07
_PASSED = {Via.OPEN: (), Via.SUEZ: ("suez",), Via.PANAMA: ("panama",), Via.BOTH: ("suez", "panama")}


def sea_distances(ports: Sequence[Port]) -> Floats:
    """Nautical miles by ``[via, port, port]``; infinite where those canals save nothing.

    A port joins the graph at the nearest node that the open sea reaches. One search from each port
    serves all its pairs; searoute itself would search once for each route.
    """
    lanes = setup_M()
    index = {node: at for at, node in enumerate(lanes.nodes)}
    edges = [(index[a], index[b], e["weight"], e.get("passage")) for a, b, e in lanes.edges.data()]
    start, end, km, passage = map(np.array, zip(*edges, strict=True))

    def graph(via: Via) -> csr_array:
        barred = {"northwest", "suez", "panama"}.difference(_PASSED[via])
        kept = np.array([name not in barred for name in passage])
        # An edge of length zero, such as those across the date line, would be taken for none.
        nm = km[kept] / _KM_PER_NM + 1e-9
        return csr_array((nm, (start[kept], end[kept])), shape=(len(index),) * 2)

    _, parts = connected_components(graph(Via.OPEN), directed=False)
    at_sea = np.flatnonzero(parts == np.bincount(parts).argmax())
    places = np.array([(port.longitude, port.latitude) for port in ports])
    offshore_nm = _great_circle_nm(places, np.array(list(index))[at_sea])
    nodes, approach_nm = at_sea[offshore_nm.argmin(axis=1)], offshore_nm.min(axis=1)
    for port, nm in zip(ports, approach_nm, strict=True):
        if nm > _FAR_NM:
            logger.warning(
                "%s is %.0f miles from a shipping lane; check its coordinates", port.code, nm
            )
    miles = np.stack([dijkstra(graph(via), False, nodes)[:, nodes] for via in VIAS])
    miles += approach_nm[:, None] + approach_nm
    miles = (
        np.where(nodes[:, None] == nodes, _great_circle_nm(places, places), miles).round().clip(1)
    )
    sea, suez, panama, both = (miles[VIAS.index(via)].copy() for via in _PASSED)
    for via, saves in (
        (Via.SUEZ, suez < sea),
        (Via.PANAMA, panama < sea),
        (Via.BOTH, both < np.minimum(suez, panama)),
    ):
        miles[VIAS.index(via)][~saves] = np.inf
    miles[:, np.eye(len(ports), dtype=bool)] = np.inf
    return miles


def _great_circle_nm(one: Floats, other: Floats) -> Floats:
    (x0, y0), (x1, y1) = np.radians(one).T[:, :, None], np.radians(other).T[:, None, :]
    haversine = np.sin((y1 - y0) / 2) ** 2 + np.cos(y0) * np.cos(y1) * np.sin((x1 - x0) / 2) ** 2
    return 2 * _EARTH_NM * np.arcsin(np.sqrt(haversine.clip(0, 1)))
