"""The optimal cargo flow as one linear programme over every on-time path. For small cases only."""

import highspy
import numpy as np

from lsndp.problem import Instance, Network
from tests.oracle.account import Cargo
from tests.oracle.timetable import Timetable


def path_flow(instance: Instance, network: Network) -> Cargo:
    """Solve the programme, with a row for each leg and each demand, and a column for each path."""
    timetable, demands = Timetable(instance, network), instance.demands
    lift = np.array([port.lift_usd_per_ffe for port in instance.ports])
    margin = demands.revenue_usd_per_ffe + instance.parameters.rejection_usd_per_ffe
    margin -= lift[demands.origin] + lift[demands.destination]
    most = np.r_[timetable.room_ffe, demands.ffe_per_week]
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.addRows(len(most), np.zeros(len(most)), most, 0, [], [], [])
    columns = []
    for demand in range(len(demands)):
        for legs in timetable.on_time_paths(demand):
            usd, rows = timetable.path_usd(legs), [*legs, len(timetable.port) + demand]
            highs.addCol(usd - margin[demand], 0, np.inf, len(rows), rows, np.ones(len(rows)))
            columns.append((demand, usd))
    carried, transshipment_usd = [0.0] * len(demands), 0.0
    if columns:
        highs.run()
        assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        for (demand, usd), ffe in zip(columns, highs.getSolution().col_value, strict=True):
            carried[demand] += ffe
            transshipment_usd += ffe * usd
    return Cargo(carried, transshipment_usd)
