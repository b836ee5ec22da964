"""The cheapest path between every two ports, as rides on the layers with a charge at each hub."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import floyd_warshall

from lsndp.problem.arrays import Floats, Indices

_FREE = 1e-12
"""Stands for a cost of 0, which SciPy takes for no arc."""


@dataclass(frozen=True)
class Fares:
    """What an FFE pays on one layer. Arrays are indexed by positions in ``ports``."""

    ports: Indices
    legs: Floats
    alighting: Floats
    """At the end of each ride. It may be negative, by no more than any leg to that port costs."""
    at_origin: Floats
    at_destination: Floats


@dataclass(frozen=True)
class Rides:
    """Rides on one layer, each of one of the paths asked for. Ports count in the layer's."""

    layer: int
    path: Indices
    board: Indices
    alight: Indices
    is_first: bool
    is_last: bool


class Paths:
    """A path is one ride, or a first ride, any further ones from hub to hub, and a last one."""

    def __init__(self, fares: Sequence[Fares], hub_costs: Floats) -> None:
        count = len(hub_costs)
        self._fares, self._before = fares, []
        # Indexed by whether the ride is the first, whether it is the last, and its two ports.
        self._rides = np.full((2, 2, count, count), np.inf)
        self._layer = np.zeros((2, 2, count, count), np.int32)
        for layer, each in enumerate(fares):
            costs, before = _shortest(each.legs)
            np.fill_diagonal(costs, np.inf)
            self._before.append(before)
            where = np.ix_(each.ports, each.ports)
            for first, last in np.ndindex(2, 2):
                ends = first * each.at_origin[:, None] + last * each.at_destination + each.alighting
                offered = np.full((count, count), np.inf)
                offered[where] = costs + ends
                np.putmask(self._layer[first, last], offered < self._rides[first, last], layer)
                np.minimum(offered, self._rides[first, last], out=self._rides[first, last])
        self._between, self._hub_before = _shortest(self._rides[0, 0] + hub_costs)
        self._to_first_hub = self._rides[1, 0] + hub_costs
        self._to_last_hub = _chained(self._to_first_hub, self._between)
        self._relayed = _chained(self._to_last_hub, self._rides[0, 1])

    def costs(self, origin: Indices, destination: Indices, may_change: np.ndarray) -> Floats:
        """Infinite where there is no path."""
        relayed = np.where(may_change, self._relayed[origin, destination], np.inf)
        return np.minimum(self._rides[1, 1, origin, destination], relayed)

    def rides(
        self, origin: Indices, destination: Indices, may_change: np.ndarray
    ) -> Iterator[Rides]:
        """Those of the cheapest paths, which must exist."""
        costs = self.costs(origin, destination, may_change)
        is_direct = costs == self._rides[1, 1, origin, destination]
        path = np.flatnonzero(is_direct)
        yield from self._by_layer(path, origin[path], destination[path], True, True)
        path = np.flatnonzero(~is_direct)
        origin, destination = origin[path], destination[path]
        last = _middle(self._to_last_hub, self._rides[0, 1], origin, destination)
        first = _middle(self._to_first_hub, self._between, origin, last)
        yield from self._by_layer(path, origin, first, True, False)
        yield from self._by_layer(path, last, destination, False, True)
        at, board, alight = _steps(self._hub_before, first, last)
        yield from self._by_layer(path[at], board, alight, False, False)

    def legs(self, rides: Rides) -> tuple[Indices, Indices, Indices]:
        """For each leg of some rides: the path that it is on, and its two ports."""
        at, start, end = _steps(self._before[rides.layer], rides.board, rides.alight)
        return rides.path[at], start, end

    def _by_layer(
        self, path: Indices, board: Indices, alight: Indices, is_first: bool, is_last: bool
    ) -> Iterator[Rides]:
        layers = self._layer[int(is_first), int(is_last), board, alight]
        for layer in np.unique(layers):
            on, ports = layers == layer, self._fares[layer].ports
            ends = (np.searchsorted(ports, each[on]) for each in (board, alight))
            yield Rides(int(layer), path[on], next(ends), next(ends), is_first, is_last)


def _shortest(arcs: Floats) -> tuple[Floats, Indices]:
    graph = csr_array(np.where(np.isinf(arcs), 0, np.maximum(arcs, _FREE)))
    return floyd_warshall(graph, return_predecessors=True)


def _chained(first: Floats, second: Floats) -> Floats:
    """The least cost of a step of the first kind followed by one of the second."""
    return np.array([(row[:, None] + second).min(axis=0) for row in first])


def _middle(first: Floats, second: Floats, start: Indices, end: Indices) -> Indices:
    """Where the two steps of `_chained` meet."""
    middle = np.empty_like(start)
    for port in np.unique(start):
        middle[start == port] = (first[port, :, None] + second[:, end[start == port]]).argmin(0)
    return middle


def _steps(before: Indices, start: Indices, end: Indices) -> tuple[Indices, Indices, Indices]:
    """For each arc of some shortest paths: the position of its path, and its two nodes."""
    at = np.flatnonzero(start != end)
    found, end = [(at[:0], at[:0], at[:0])], end[at]
    while len(at):
        previous = before[start[at], end]
        found.append((at, previous, end))
        goes_on = previous != start[at]
        at, end = at[goes_on], previous[goes_on]
    at, start, end = map(np.concatenate, zip(*found, strict=True))
    return at, start, end
