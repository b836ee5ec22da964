"""Adding up the cargo paths of an evaluation."""

import numpy as np

from lsndp.solver.evaluation import Evaluation
from tests.oracle.account import Cargo


def retrace(evaluation: Evaluation) -> tuple[Cargo, list[np.ndarray]]:
    """Follow each path from origin to destination; return the cargo and leg loads they add to."""
    instance, services = evaluation.instance, evaluation.network.services
    carried = np.zeros(len(instance.demands))
    loads = [np.zeros(len(service.calls)) for service in services]
    transshipment_usd = 0.0
    for path in evaluation.paths:
        assert path.ffe > 0
        carried[path.demand] += path.ffe
        port = instance.ports[instance.demands.origin[path.demand]]
        for position, ride in enumerate(path.rides):
            calls = services[ride.service].calls
            assert calls[ride.board_call] == port.code
            if position:
                transshipment_usd += path.ffe * port.transshipment_usd_per_ffe
            legs = (ride.alight_call - ride.board_call) % len(calls)
            assert legs > 0
            loads[ride.service][(ride.board_call + np.arange(legs)) % len(calls)] += path.ffe
            port = instance.ports[instance.port_index[calls[ride.alight_call]]]
        assert port == instance.ports[instance.demands.destination[path.demand]]
    return Cargo(carried.tolist(), transshipment_usd), loads
