"""Hours, transit limits and timetables, on paper. `tests.builders` gives the ports and vessels."""

from dataclasses import replace

import pytest

from lsndp.problem import Flow
from lsndp.solver import evaluate, violations
from tests.builders import (
    SMALL,
    network,
    service,
    tiny_instance,
    with_limits,
    with_parameters,
    with_ports,
    with_route,
)

TIMED = tiny_instance(rules="timed")
SCHEDULED = tiny_instance(rules="scheduled")

every_flow = pytest.mark.parametrize("flow", Flow)


def shuttle(calls="AB", hours=(60, 60), start_hour=0, vessels=1):
    return service(calls, vessels, hours=hours, start_hour=start_hour)


def test_each_leg_burns_fuel_at_its_own_speed_and_waits_below_the_minimum():
    """40 hours need 18 knots. 80 would need 9, so that leg sails 72 at 10 knots and waits 8."""
    (sailed,) = evaluate(TIMED, network(shuttle(hours=(40, 80)))).services
    assert [leg.speed_knots for leg in sailed.legs] == [18, 10]
    assert sailed.speed_knots == pytest.approx(1440 / 112)
    assert sailed.sailing_fuel_usd == pytest.approx((40 * 1.5**3 + 72 * (10 / 12) ** 3) * 600)
    assert sailed.idle_fuel_usd == pytest.approx((48 + 8) / 24 * 2 * 600)


def test_the_vessel_count_follows_from_the_hours():
    (sailed,) = evaluate(TIMED, network(shuttle(hours=(400, 56), vessels=None))).services
    assert sailed.vessels == 3


def test_a_timetable_counts_from_the_monday_of_its_first_arrival():
    instance = with_ports(SCHEDULED, "B", stay_hours=10)
    (sailed,) = evaluate(instance, network(shuttle(hours=(64, 70), start_hour=150))).services
    times = [(leg.departure_hour, leg.arrival_hour) for leg in sailed.legs]
    assert times == [(174, 238), (248, 318)]


@every_flow
@pytest.mark.parametrize(("limit", "carried"), [(156, 60), (156 - 1e-7, 60), (156 - 1e-5, 0)])
def test_transit_counts_the_stays_on_board_but_not_those_at_the_ends(flow, limit, carried):
    """The ring's 264 hours at sea are shared by miles: 66 to B, a stay of 24, and 66 to C."""
    instance = with_limits(tiny_instance([("A", "C", 60, 2000)], rules="timed"), limit)
    assert evaluate(instance, network(service("ABC", 2)), flow).carried_ffe.tolist() == [carried]


@pytest.mark.parametrize(("rules", "hours"), [("standard", 72), ("timed", 144)])
def test_waiting_at_minimum_speed_counts_as_transit_only_under_limits(rules, hours):
    (path,) = evaluate(tiny_instance(rules=rules), network(service("AB", 2))).paths
    assert path.transit_hours == hours


@every_flow
@pytest.mark.parametrize(
    ("rules", "start_hour", "least", "wait"),
    [
        ("timed", 107, 48, 48),
        ("scheduled", 108, 48, 48),
        ("scheduled", 107, 48, 215),
        ("scheduled", 60, 0, 0),
        ("scheduled", 60, 0.5, 168),
        ("scheduled", 70, 200, 346),
    ],
)
def test_a_connection_lasts_until_the_first_departure_far_enough_off(
    flow, rules, start_hour, least, wait
):
    """The box reaches B at hour 84, and the second vessel leaves 24 hours after it arrives."""
    instance = tiny_instance([("A", "C", 60, 2000)], rules=rules)
    instance = with_parameters(instance, connection_hours=least)
    (path,) = evaluate(
        instance, network(shuttle(), shuttle("BC", start_hour=start_hour)), flow
    ).paths
    assert [ride.wait_hours for ride in path.rides] == [0, wait]
    assert path.transit_hours == 120 + wait


@every_flow
def test_a_short_connection_beats_a_stay_on_another_vessel_but_not_on_the_same(flow):
    """On board, A to C takes 156 hours. A connection of 2 in place of the stay makes it 134."""
    instance = tiny_instance([("A", "C", 60, 2000)], rules="timed")
    instance, ring = (
        with_parameters(with_limits(instance, 140), connection_hours=2),
        service("ABC", 2),
    )
    assert evaluate(instance, network(ring), flow).paths == ()
    paths = evaluate(instance, network(ring, ring), flow).paths
    assert {path.transit_hours for path in paths} == {134}


@every_flow
def test_two_demands_of_one_pair_each_keep_their_own_limit(flow):
    """The slow leg takes 80 hours and the quick one 40, which must go to the urgent cargo."""
    demands = [("A", "B", 100, 3000), ("A", "B", 100, 2000), ("A", "B", 100, 9000)]
    instance = with_limits(tiny_instance(demands, rules="timed"), 40, float("nan"), 39)
    both = network(shuttle(hours=(80, 40)), shuttle(hours=(40, 80)))
    paths = evaluate(instance, both, flow).paths
    assert [(path.demand, path.transit_hours) for path in paths] == [(0, 40), (1, 80)]
    assert [path.ffe for path in paths] == pytest.approx([100, 100], rel=0.02)


@every_flow
@pytest.mark.parametrize("rules", ["timed", "scheduled"])
def test_cargo_in_a_hurry_changes_to_an_earlier_vessel_of_its_own_service(flow, rules):
    """It reaches B at hour 84. Its own vessel leaves for D at 444, and the one ahead at 276."""
    instance = tiny_instance([("A", "D", 60, 2000)], rules=rules)
    butterfly = network(service("ABCBD", 4, hours=(60, 144, 144, 84, 120), start_hour=0))
    (patient,), (hurried,) = (
        evaluate(with_limits(instance, hours), butterfly, flow).paths for hours in (504, 503)
    )
    assert (len(patient.rides), patient.transit_hours) == (1, 504)
    assert [ride.wait_hours for ride in hurried.rides] == [0, 48 if rules == "timed" else 192]


def test_cargo_with_only_late_paths_is_too_slow_and_shows_its_best_time():
    demands = [("A", "C", 60, 2000), ("A", "D", 60, 2000)]
    instance = with_limits(tiny_instance(demands, rules="timed"), 150, 150)
    slow, unserved = evaluate(instance, network(shuttle(), shuttle("BC", (50, 70))))._diagnoses
    assert slow == ("too slow", 60 + 48 + 50)
    assert unserved[0] != "too slow"
    assert unserved[1] is None


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 2, 0), (2, 0, 1)])
@pytest.mark.parametrize(("ffe", "expected"), [(80, {60: 80}), (150, {60: 100, 72: 50})])
def test_standard_takes_the_quickest_of_equally_dear_paths_that_has_room(order, ffe, expected):
    """All are direct. One vessel takes 60 hours, two take 72, and the way round by C over 200."""
    instance = tiny_instance([("A", "B", ffe, 2000)], fleet=[replace(SMALL, vessels=5)])
    services = [service("AB", 1), service("AB", 2), service("ACB", 2)]
    paths = evaluate(instance, network(*(services[at] for at in order))).paths
    assert {path.transit_hours: path.ffe for path in paths} == pytest.approx(expected)


def test_standard_pays_nothing_for_speed():
    """Changing at B would be quicker than staying on board by way of D, but costs 50 USD."""
    instance = tiny_instance([("A", "C", 60, 2000)], fleet=[replace(SMALL, vessels=9)])
    (path,) = evaluate(instance, network(service("ABDC", 3), service("BC", 1))).paths
    assert len(path.rides) == 1


BROKEN = {
    "has 35 hours for the 720 miles from A to B, which is 20.57 knots, "
    "but Small is limited to 20": (
        TIMED,
        shuttle(hours=(35, 85)),
    ),
    "takes 169 hours with its stays, but with 1 vessel it must take 168": (
        TIMED,
        shuttle(hours=(60, 61)),
    ),
    "takes 168.5 hours with its stays, which is not a whole number of weeks": (
        TIMED,
        shuttle(hours=(60, 60.5), vessels=None),
    ),
    "takes 168 hours with its stays, but has no vessel": (TIMED, shuttle(vessels=0)),
    "has no timetable, which is its hours and a start_hour: `lsndp retime` makes one": (
        SCHEDULED,
        shuttle(start_hour=None),
    ),
    "has a timetable that is not in whole hours: `lsndp retime` makes one": (
        SCHEDULED,
        shuttle(hours=(59.5, 60.5)),
    ),
}


@pytest.mark.parametrize("rule", BROKEN)
def test_a_broken_rule_is_named(rule):
    instance, broken = BROKEN[rule]
    assert violations(instance, network(broken)) == [f"service 1 {rule}"]


@pytest.mark.parametrize("rules", ["standard", "relaxed"])
def test_the_other_rules_ignore_a_timetable(rules):
    instance = tiny_instance(rules=rules)
    plain, timed = (
        evaluate(instance, network(s)) for s in (service("AB", 1), shuttle(hours=(1, 2)))
    )
    assert (timed.network, timed.costs) == (plain.network, plain.costs)


def test_a_service_of_no_miles_pays_for_the_carbon_of_its_waiting():
    """It burns 2 tonnes on each of 7 days."""
    instance = with_ports(
        with_route(tiny_instance(), "AB", "open", 0), "AB", carbon_usd_per_tonne=100
    )
    costs = evaluate(instance, network(service("AB", 1))).costs
    assert costs.carbon_usd == pytest.approx(14 * 3.114 * 100)
