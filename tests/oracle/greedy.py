"""The greedy flow of Dutta, Lin and Jin, with one Dijkstra search per path."""

import heapq

from lsndp.problem import Instance, Network
from tests.oracle.account import Cargo
from tests.oracle.services import vessel_of

NOTHING_FFE = 1e-9


class CallGraph:
    """A network's calls, numbered service after service. Leg ``i`` leaves call ``i``."""

    def __init__(self, instance: Instance, network: Network) -> None:
        self.transshipment_usd = [port.transshipment_usd_per_ffe for port in instance.ports]
        self.port: list[int] = []
        self.next_call: list[int] = []
        self.room_ffe: list[float] = []
        self.calls_at: list[list[int]] = [[] for _ in instance.ports]
        for service in network.services:
            first = len(self.port)
            for position, code in enumerate(service.calls):
                self.calls_at[instance.port_index[code]].append(first + position)
                self.port.append(instance.port_index[code])
                self.next_call.append(first + (position + 1) % len(service.calls))
                self.room_ffe.append(vessel_of(instance, service).capacity_ffe)

    def cheapest_path(self, origin: int, destination: int) -> tuple[float, list[int]] | None:
        """Return the transshipment cost and legs of the best path that has room.

        Ties go to the fewest legs.
        """
        if not self.calls_at[destination]:
            return None
        # Each entry: cost, legs so far, the call reached, and the call that it was reached from.
        heap = [(0.0, 0, call, -1) for call in self.calls_at[origin]]
        came_from: dict[int, int] = {}
        changed_at = {origin}
        while heap:
            usd, legs, call, previous = heapq.heappop(heap)
            if call in came_from:
                continue
            came_from[call] = previous
            port = self.port[call]
            if port == destination:
                return usd, self._legs_to(call, came_from)
            if self.room_ffe[call] > NOTHING_FFE and self.next_call[call] not in came_from:
                heapq.heappush(heap, (usd, legs + 1, self.next_call[call], call))
            if port not in changed_at:
                changed_at.add(port)
                for other in self.calls_at[port]:
                    if other not in came_from:
                        heapq.heappush(
                            heap, (usd + self.transshipment_usd[port], legs, other, call)
                        )
        return None

    def _legs_to(self, call: int, came_from: dict[int, int]) -> list[int]:
        legs = []
        while (previous := came_from[call]) >= 0:
            if self.port[previous] != self.port[call]:
                legs.append(previous)
            call = previous
        return legs[::-1]


def greedy_flow(instance: Instance, network: Network) -> Cargo:
    """Load demands by falling revenue per FFE, each on its cheapest paths until none has room."""
    graph, demands = CallGraph(instance, network), instance.demands
    origins, destinations = demands.origin.tolist(), demands.destination.tolist()
    offered, revenue = demands.ffe_per_week.tolist(), demands.revenue_usd_per_ffe.tolist()
    carried, transshipment_usd = [0.0] * len(demands), 0.0
    for demand in sorted(range(len(demands)), key=lambda demand: -revenue[demand]):
        while (left := offered[demand] - carried[demand]) > NOTHING_FFE:
            found = graph.cheapest_path(origins[demand], destinations[demand])
            if found is None:
                break
            usd, legs = found
            ffe = min(left, *(graph.room_ffe[leg] for leg in legs))
            for leg in legs:
                graph.room_ffe[leg] -= ffe
            carried[demand] += ffe
            transshipment_usd += ffe * usd
    return Cargo(carried, transshipment_usd)
