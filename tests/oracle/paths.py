"""Adding up the cargo paths of an evaluation."""

import numpy as np

from lsndp.solver.evaluation import Evaluation
from tests.oracle.account import Cargo
from tests.oracle.timetable import Timetable


def retrace(evaluation: Evaluation) -> tuple[Cargo, list[np.ndarray]]:
    """Follow each path from origin to destination; return the cargo and leg loads they add to.

    Each path must take the hours that it states, and be on time where the rules ask for that.
    """
    instance, services = evaluation.instance, evaluation.network.services
    carried = np.zeros(len(instance.demands))
    loads = [np.zeros(len(service.calls)) for service in services]
    transshipment_usd = 0.0
    timetable = Timetable(instance, evaluation.network)
    for path in evaluation.paths:
        assert path.ffe > 0
        hours = timetable.transit_hours(timetable.legs_of(path.rides))
        assert abs(path.transit_hours - hours) < 1e-6, (path, hours)
        assert timetable.on_time(path.demand, hours), path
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
