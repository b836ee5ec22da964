"""What the oracle asks of any result. Each check takes an instance and a feasible network."""

import numpy as np
import pytest

from lsndp.solver import evaluate
from tests import oracle

CENT = 0.01
SLACK_FFE = 1e-6


def check_cargo_and_account(evaluation, network):
    """The paths are on time, add up to what is stated and fit on board, and each line is right."""
    instance = evaluation.instance
    assert oracle.broken_rules(instance, evaluation.network) == []
    cargo, loads = oracle.retrace(evaluation)
    assert evaluation.carried_ffe == pytest.approx(cargo.carried_ffe, abs=SLACK_FFE)
    offered = evaluation.carried_ffe + evaluation.rejected_ffe
    assert offered == pytest.approx(instance.demands.ffe_per_week, abs=SLACK_FFE)
    for service, load in zip(evaluation.services, loads, strict=True):
        assert [leg.load_ffe for leg in service.legs] == pytest.approx(load, abs=SLACK_FFE)
        vessel = instance.fleet[instance.class_index[service.vessel_class]]
        assert load.max() <= vessel.capacity_ffe + SLACK_FFE
    lines = oracle.account(instance, network, cargo)
    assert vars(evaluation.costs) == pytest.approx(lines, abs=CENT)
    profit_usd = oracle.profit_usd(instance, network, cargo)
    assert evaluation.profit_usd == pytest.approx(profit_usd, abs=CENT)


def check_services(evaluation, network):
    """Each service has the oracle's routes, vessels, speeds, hours, costs and CO2."""
    sailings = oracle.sail_network(evaluation.instance, network)
    for service, sailing in zip(evaluation.services, sailings, strict=True):
        assert [leg.via for leg in service.legs] == [passage.via for passage in sailing.passages]
        assert [leg.speed_knots for leg in service.legs] == pytest.approx(sailing.leg_knots)
        assert [leg.hours for leg in service.legs] == pytest.approx(sailing.hours)
        names = ("vessels", "speed_knots", "co2_tonnes")
        expected = sailing.costs | {name: getattr(sailing, name) for name in names}
        found = {name: getattr(service, name) for name in expected}
        assert found == pytest.approx(expected, rel=1e-6, abs=1e-6)


def check_greedy_steps(evaluation):
    """Replay the flow: each step must fill an on-time path of least cost, then fewest legs."""
    instance = evaluation.instance
    table, demands = oracle.Timetable(instance, evaluation.network), instance.demands

    def room(legs):
        return min(table.room_ffe[leg] for leg in legs)

    for demand in np.argsort(-demands.revenue_usd_per_ffe, kind="stable"):
        left, usable = demands.ffe_per_week[demand], table.on_time_paths(demand)
        steps = [(p.ffe, table.legs_of(p.rides)) for p in evaluation.paths if p.demand == demand]
        while left > SLACK_FFE and (usable := [p for p in usable if room(p) > SLACK_FFE]):
            best = min((round(table.path_usd(p), 6), len(p)) for p in usable)
            allowed = [
                (ffe, legs)
                for ffe, legs in steps
                if (round(table.path_usd(legs), 6), len(legs)) == best
                and ffe == pytest.approx(min(left, room(legs)))
            ]
            assert allowed, (demand, best, steps)
            steps.remove(allowed[0])
            ffe, legs = allowed[0]
            left -= ffe
            for leg in legs:
                table.room_ffe[leg] -= ffe
        assert not steps


def check_diagnosis(instance, network):
    """A demand is too slow just when it has paths and none is on time; its best time is right."""
    table = oracle.Timetable(instance, network)
    for demand, (reason, hours) in enumerate(evaluate(instance, network)._diagnoses):
        best = min(map(table.transit_hours, table.paths(demand)), default=None)
        assert hours == pytest.approx(best), (demand, hours, best)
        assert (reason == "too slow") == (best is not None and not table.on_time(demand, best))


def check_simulation(instance, network, flow):
    """Boxes that follow the paths on simulated ships leave, wait and arrive when we say."""
    evaluation = evaluate(instance, network, flow)
    boxes = oracle.simulate(instance, evaluation.network, [p.rides for p in evaluation.paths])
    for path, box in zip(evaluation.paths, boxes, strict=True):
        assert box.arrivals[-1] - box.departures[0] == path.transit_hours
        waits = np.subtract(box.departures[1:], box.arrivals[:-1])
        assert [ride.wait_hours for ride in path.rides] == [0, *waits]
        for ride, left, came in zip(path.rides, box.departures, box.arrivals, strict=True):
            legs = evaluation.services[ride.service].legs
            assert (legs[ride.board_call].departure_hour - left) % 168 == 0
            assert (legs[ride.alight_call - 1].arrival_hour - came) % 168 == 0


def check_no_quicker_path_has_room(evaluation):
    """No cargo could move, at the same cost, to a quicker path whose other legs all have room."""
    table = oracle.Timetable(evaluation.instance, evaluation.network)
    room = table.room_ffe - np.concatenate([[], *oracle.retrace(evaluation)[1]])
    for path in evaluation.paths:
        taken = table.legs_of(path.rides)
        for legs in table.paths(path.demand):
            as_cheap = table.path_usd(legs) <= table.path_usd(taken) + 1e-9
            if as_cheap and all(leg in taken or room[leg] > 1e-3 for leg in legs):
                assert table.transit_hours(legs) > path.transit_hours - 1e-6, (path, legs)
