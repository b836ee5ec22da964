"""The optimal cargo flow as one linear programme in arc form, with a commodity per origin."""

import time
from collections.abc import Mapping

import highspy
import numpy as np

from lsndp.problem import Instance, Network
from tests.oracle.account import Cargo
from tests.oracle.greedy import CallGraph

Options = Mapping[str, str | float]


class NoOptimumError(RuntimeError):
    """HiGHS stopped early, at its time limit for instance."""


def arc_flow(instance: Instance, network: Network, options: Options | None = None) -> Cargo:
    """Solve the programme with HiGHS under the given options, such as ``{"solver": "ipm"}``."""
    return timed_arc_flow(instance, network, options)[0]


def timed_arc_flow(
    instance: Instance, network: Network, options: Options | None = None
) -> tuple[Cargo, float]:
    """Return the optimal cargo, and the seconds that HiGHS took once the programme was built.

    Each origin has a node per call and per port that is called at. Its columns are the cargo
    that sails from, boards at and alights at each call; boarding anywhere but at the origin is a
    transshipment. One column per demand returns the cargo carried from its destination to its
    origin, which closes the circulation. The legs' capacities tie the origins together.
    """
    assert not instance.rules.limits_transit, "arcs know no transit times: use path_flow"
    graph, demands = CallGraph(instance, network), instance.demands
    called, port_of_call = np.unique(np.array(graph.port, dtype=int), return_inverse=True)
    served = np.flatnonzero(np.isin(demands.origin, called) & np.isin(demands.destination, called))
    carried = np.zeros(len(demands))
    if not served.size:
        return Cargo(carried.tolist(), 0.0), 0.0
    starts, ends = demands.origin[served], demands.destination[served]
    origins, commodity = np.unique(starts, return_inverse=True)

    # Rows: the legs' capacities, then each origin's balances at calls and at ports.
    calls = len(graph.port)
    nodes = calls + len(called)
    base = calls + nodes * np.arange(len(origins))[:, None]
    at_call, at_next = base + np.arange(calls), base + graph.next_call
    at_port = base + calls + port_of_call
    first_port = base[commodity, 0] + calls
    at_start, at_end = (first_port + np.searchsorted(called, ports) for ports in (starts, ends))

    lift = np.array([port.lift_usd_per_ffe for port in instance.ports])
    margin = demands.revenue_usd_per_ffe[served] + instance.parameters.rejection_usd_per_ffe
    margin -= lift[starts] + lift[ends]
    boarding = np.take(graph.transshipment_usd, graph.port) * (origins[:, None] != graph.port)
    # Each block: the rows of its entries, their signs, and its columns' costs and upper bounds.
    blocks: list[tuple[list[np.ndarray], list[int], np.ndarray | float, np.ndarray | float]] = [
        ([at_call, at_next, np.arange(calls)], [-1, 1, 1], 0.0, np.inf),
        ([at_call, at_port], [-1, 1], 0.0, np.inf),
        ([at_port, at_call], [-1, 1], boarding.ravel(), np.inf),
        ([at_end, at_start], [-1, 1], -margin, demands.ffe_per_week[served]),
    ]

    highs = highspy.Highs()
    for name, value in {"output_flag": False, **(options or {})}.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses the option {name}={value!r}")
    balances = np.zeros(nodes * len(origins))
    lower, upper = np.r_[np.full(calls, -np.inf), balances], np.r_[graph.room_ffe, balances]
    highs.addRows(len(lower), lower, upper, 0, [], [], [])
    for rows, signs, cost, bound in blocks:
        index = np.stack(np.broadcast_arrays(*rows), axis=-1).ravel()
        count = len(index) // len(signs)
        zeros, offsets = np.zeros(count), np.arange(count) * len(signs)
        values = np.tile(signs, count)
        highs.addCols(count, zeros + cost, zeros, zeros + bound, len(index), offsets, index, values)
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise NoOptimumError(f"HiGHS stopped with {highs.modelStatusToString(status)}")

    solution = np.array(highs.getSolution().col_value)
    carried[served] = solution[-len(served) :]
    boarded = solution[2 * boarding.size : 3 * boarding.size]
    return Cargo(carried.tolist(), float(boarding.ravel() @ boarded)), seconds
