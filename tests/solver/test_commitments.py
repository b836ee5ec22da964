"""Carbon and a carrier's commitments, on paper. `tests.builders` gives the ports and vessels."""

from dataclasses import replace

import pytest

from lsndp.problem import InputError, Rules
from lsndp.solver import evaluate, violations
from tests.builders import (
    SHUTTLE_USD,
    SMALL,
    network,
    service,
    tiny_instance,
    with_parameters,
    with_ports,
    with_route,
)

TIMED = tiny_instance(rules="timed")
SCHEDULED = tiny_instance(rules="scheduled")

every_rule_set = pytest.mark.parametrize("rules", Rules)


def shuttle(hours=(60, 60), start_hour=0):
    return network(service("AB", 1, hours=hours, start_hour=start_hour))


@every_rule_set
@pytest.mark.parametrize(("priced", "tonnes"), [("", 0), ("C", 0), ("A", 60 + 2), ("AB", 124)])
def test_carbon_is_paid_in_full_inside_and_by_half_on_the_way_in_and_out(rules, priced, tonnes):
    """Each leg burns 60 tonnes and each stay 2."""
    instance = with_ports(
        tiny_instance(rules=rules, fleet=[replace(SMALL, vessels=1)]),
        priced,
        carbon_usd_per_tonne=100,
    )
    evaluation, carbon_usd = evaluate(instance, shuttle()), tonnes * 3.114 * 100
    assert evaluation.services[0].co2_tonnes == pytest.approx(124 * 3.114)
    assert evaluation.costs.carbon_usd == pytest.approx(carbon_usd)
    assert evaluation.profit_usd == pytest.approx(80 * 1800 - SHUTTLE_USD - carbon_usd)


def test_waiting_pays_the_carbon_price_of_its_leg():
    """Only C has a price. Waiting between A and B pays none of it, and between B and C half."""
    instance = with_parameters(
        with_ports(TIMED, "C", carbon_usd_per_tonne=100), co2_tonnes_per_tonne=3
    )
    for_b, for_c = (
        evaluate(instance, network(service("ABC", 3, hours=hours))).costs.carbon_usd
        for hours in ((216, 72, 144), (156, 132, 144))
    )
    assert for_b == pytest.approx((216 * (10 / 12) ** 3 / 2 + 2) * 3 * 100)
    assert for_c - for_b == pytest.approx(60 / 24 * 2 / 2 * 3 * 100)


def test_a_ports_own_stay_sets_the_speed_the_idle_fuel_and_its_carbon():
    """Stays of 48 and 24 leave 96 hours, so 15 knots: each leg burns 48 x 1.25 ** 3 tonnes."""
    instance = with_ports(tiny_instance(), "A", stay_hours=48, carbon_usd_per_tonne=100)
    (sailed,) = evaluate(instance, network(service("AB", 1))).services
    assert (sailed.speed_knots, sailed.idle_fuel_usd) == pytest.approx((15, 3 * 2 * 600))
    assert sailed.carbon_usd == pytest.approx((48 * 1.25**3 + 4) * 3.114 * 100)


def test_a_timetable_needs_whole_stays():
    with pytest.raises(InputError, match="whole"):
        evaluate(with_ports(SCHEDULED, "A", stay_hours=23.5), shuttle())


@every_rule_set
@pytest.mark.parametrize(("owned", "laid_up"), [(0, 0), (1, 0), (3, 2)])
def test_owned_vessels_that_do_not_sail_still_cost_their_rate(rules, owned, laid_up):
    chartered, mixed = (
        evaluate(tiny_instance(rules=rules, fleet=[replace(SMALL, owned_vessels=n)]), shuttle())
        for n in (0, owned)
    )
    lay_up_usd = 0 if rules is Rules.RELAXED else 7000 * laid_up
    assert mixed.costs == replace(chartered.costs, lay_up_usd=lay_up_usd)
    assert mixed.profit_usd == pytest.approx(chartered.profit_usd - lay_up_usd)


@pytest.mark.parametrize(
    ("owned", "carbon_usd", "expected"),
    [(0, 0, [1, 1]), (2, 0, [1, 1]), (3, 0, [1, 2]), (9, 0, [2, 2]), (0, 200, [1, 2])],
)
def test_missing_counts_heed_owned_vessels_and_carbon(owned, carbon_usd, expected):
    """A second vessel costs 21,000 USD. It saves 13,600 on A-B, and 16,300 on the longer C-D."""
    fleet = [replace(SMALL, vessels=9, daily_rate_usd=3000, owned_vessels=owned)]
    instance = with_route(tiny_instance(fleet=fleet), "CD", "open", 730)
    instance = with_ports(instance, "CD", carbon_usd_per_tonne=carbon_usd)
    found = evaluate(instance, network(service("AB"), service("CD"))).network
    assert [each.vessels for each in found.services] == expected


def test_a_buffer_lengthens_the_least_hours_of_a_leg_and_costs_nothing():
    """720 miles take 36 hours at full speed, and 45 with a quarter more."""
    instance = with_parameters(TIMED, buffer_share=0.25)
    assert evaluate(instance, shuttle((45, 75))).costs == evaluate(TIMED, shuttle((45, 75))).costs
    assert violations(instance, shuttle((44, 76))) == [
        "service 1 has 44 hours for the 720 miles from A to B, which is 16.36 knots, "
        "but a buffer of 25% limits Small to 16.00"
    ]


@pytest.mark.parametrize(
    ("rules", "holds"), [("standard", True), ("timed", True), ("relaxed", False)]
)
def test_a_buffer_limits_a_service_without_hours_too(rules, holds):
    instance = with_parameters(tiny_instance(rules=rules), buffer_share=1)
    broken = "service 1 would sail at 12.00 knots with 1 vessel, "
    broken += "but a buffer of 100% limits Small to 10.00"
    assert violations(instance, network(service("AB", 1))) == [broken] * holds


@pytest.mark.parametrize(
    ("windows", "start_hours"),
    [
        (((10, 34),), [10]),
        (((10, 36), (100, 123)), [10, 11, 12]),
        (((10, 20), (20, 35)), [10, 11]),
        (((160, 17),), [160, 161]),
        (((0, 17), (160, 0)), [160, 161]),
        (((10, 30), (20, 35)), [10, 11]),
        (((30, 30),), list(range(168))),
    ],
    ids=[
        "exact",
        "one too short",
        "adjoining",
        "over Sunday",
        "joined on Sunday",
        "overlapping",
        "always",
    ],
)
def test_the_whole_stay_must_lie_within_a_berth_window(windows, start_hours):
    instance = with_ports(SCHEDULED, "A", berth_windows=windows)
    taken = [hour for hour in range(168) if not violations(instance, shuttle(start_hour=hour))]
    assert taken == start_hours


def test_a_missed_window_is_named_and_only_a_timetable_can_miss_one():
    instance = with_ports(SCHEDULED, "B", berth_windows=((6, 66),))
    assert violations(instance, shuttle()) == [
        "service 1 is at B from Thu 12:00 to Fri 12:00, which is not within its berth windows: "
        "Mon 06:00 to Wed 18:00"
    ]
    assert violations(replace(instance, rules=Rules.TIMED), shuttle()) == []


def test_windows_that_cannot_hold_the_stay_are_refused():
    with pytest.raises(InputError, match="window"):
        evaluate(with_ports(SCHEDULED, "D", berth_windows=((0, 23),)), shuttle())


@every_rule_set
def test_too_few_calls_at_a_required_port_are_named(rules):
    instance = with_ports(tiny_instance(rules=rules), "B", required_calls=2)
    assert violations(instance, shuttle()) == [
        "the network makes 1 call a week at B, but must make 2"
    ]
    assert violations(instance, network(*shuttle().services * 2)) == []


def test_both_calls_of_one_service_count_as_required_calls():
    instance = with_ports(tiny_instance(), "B", required_calls=2)
    assert violations(instance, network(service("ABCB"))) == []


@every_rule_set
def test_a_service_longer_than_max_calls_is_named(rules):
    ring = network(service("ABC", 2, hours=(66, 66, 132), start_hour=0))
    instance = tiny_instance(rules=rules)
    assert violations(with_parameters(instance, max_calls=3), ring) == []
    assert violations(with_parameters(instance, max_calls=2), ring) == [
        "service 1 has 3 calls, but max_calls is 2"
    ]
