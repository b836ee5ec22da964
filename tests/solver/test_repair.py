"""A repair does only what is forced, in the way that earns most, whatever the order of the rows."""

from dataclasses import replace
from itertools import permutations, product
from pathlib import Path

import pytest

from lsndp import Instance, design, read_instance, read_network
from lsndp.planning.start import start_under
from lsndp.problem import InfeasibleNetworkError, Network, Rules, Scenario
from lsndp.problem.parameters import LINERLIB
from lsndp.solver import completed, evaluate, violations
from lsndp.solver.repair import repair
from tests import oracle
from tests.builders import (
    LARGE,
    SHUTTLE_USD,
    SMALL,
    network,
    service,
    tiny_instance,
    with_ports,
    with_route,
)

CASES = Path(__file__).parents[1] / "cases"
STRAITS = CASES / "straits"


@pytest.fixture(scope="module")
def straits():
    return read_instance(STRAITS / "line", rules="standard", parameters=LINERLIB)


def repaired(instance, file, **disruption):
    instance = instance.under(Scenario(**disruption))
    start = start_under(instance, read_network(STRAITS / file, instance))
    return start, evaluate(instance, start.network).profit_usd


def fleet(small, large=0):
    return replace(SMALL, vessels=small), replace(LARGE, vessels=large)


def deployed(found):
    return [("".join(s.calls), s.vessel_class, s.vessels) for s in found.network.services]


@pytest.mark.parametrize("file", ["today.csv", "swapped.csv"])
def test_the_cost_of_lost_vessels_does_not_depend_on_the_order_of_rows(straits, file):
    """Taking the vessel from JTV instead earns 828,553."""
    start, profit_usd = repaired(straits, file, vessels={"C2800": -2})
    assert round(profit_usd) == 1_030_402
    assert [each.split("(")[1] for each in start.forced] == ["CIX, C2800) has 3 vessels, not 4."]
    assert [s.name for s in start.network.services] == [s.name for s in start.given.services]


def test_a_spare_class_takes_over_a_service_and_its_timetable():
    tuned = read_instance(STRAITS / "tuned", demand=STRAITS / "week.xlsx")
    start, profit_usd = repaired(tuned, "timetable.json", vessels={"W1800": -2})
    assert start.network == read_network(STRAITS / "substituted.json")
    assert round(profit_usd) == 2_451_884
    assert start.forced == ["Service 3 (CTX, W1800) changes to C2800."]


def test_a_service_that_omits_a_call_keeps_its_vessels(straits):
    start, profit_usd = repaired(straits, "today.csv", close_ports="IDSUB")
    assert start.network == completed(straits, read_network(STRAITS / "call-omitted.csv", straits))
    assert round(profit_usd) == 382_105


@pytest.mark.parametrize("rules", ["standard", "timed"])
def test_no_way_of_sharing_out_a_shortage_earns_more(straits, rules):
    """Two classes are each a vessel short, and none has enough spare to take over a service."""
    instance = straits.with_rules(rules)
    lost = {"C2800": -2, "W1800": -2}
    start, profit_usd = repaired(instance, "today.csv", vessels=lost)
    instance, profits_usd = instance.under(Scenario(vessels=lost)), []
    for givers in product((0, 1), (2, 3)):
        services = enumerate(start.given.services)
        way = Network([replace(s, vessels=s.vessels - (at in givers)) for at, s in services])
        if not violations(instance, way):
            profits_usd.append(evaluate(instance, way).profit_usd)
    assert len(profits_usd) > 1
    assert profit_usd == pytest.approx(max(profits_usd))


def test_of_services_that_are_alike_the_same_one_is_closed_in_any_order():
    alike = [replace(service("AB", 1), name=name) for name in "XYZ"]
    instance = tiny_instance(fleet=fleet(2))
    kept = (repair(instance, Network(order)).network.services for order in permutations(alike))
    assert len({frozenset(each) for each in kept}) == 1


def test_a_service_that_loses_money_is_not_closed_while_faster_sailing_would_do():
    """B-C has no cargo, so closing it would pay with or without the shortage."""
    found = repair(tiny_instance(fleet=fleet(2)), network(service("AB", 2), service("BC", 1)))
    assert deployed(found) == [("AB", "Small", 1), ("BC", "Small", 1)]


@pytest.mark.parametrize(
    ("ffe", "substitute", "expected"),
    [(80, True, [("AB", "Large", 1)]), (10, True, []), (80, False, [])],
)
def test_a_spare_class_is_used_only_if_that_earns_more_than_closing(ffe, substitute, expected):
    """A Large vessel costs 90,840 USD here, and each FFE gains 2,800."""
    instance = tiny_instance([("A", "B", ffe, 2000)], fleet=fleet(0, 1))
    assert deployed(repair(instance, network(service("AB", 1)), substitute=substitute)) == expected


def test_a_substitute_takes_no_vessel_from_a_service_that_was_not_affected():
    old = network(service("AB", 1), service("BC", 2, "Large"))
    assert deployed(repair(tiny_instance(fleet=fleet(0, 2)), old)) == [("BC", "Large", 2)]


@pytest.mark.parametrize("vessel_class", ["Large", "Sold"])
def test_a_class_that_cannot_make_the_calls_gives_way_to_one_that_can(vessel_class):
    """D is too shallow for Large, and the fleet has no class Sold."""
    instance = tiny_instance([("C", "D", 80, 2000)])
    found = repair(instance, network(service("CD", 1, vessel_class)))
    assert deployed(found) == [("CD", "Small", 1)]


def test_a_locked_service_keeps_its_vessels_while_another_can_be_closed():
    instance, old = tiny_instance(fleet=fleet(2)), network(service("AB", 1), service("BC", 2))
    assert deployed(repair(instance, old, locked=[2])) == [("BC", "Small", 2)]
    assert deployed(repair(instance, old, [1, 2])) == [("AB", "Small", 1), ("BC", "Small", 1)]


def test_a_lock_given_by_calls_follows_its_service():
    old = network(service("CD", 1), service("ABD", 3))
    closed = tiny_instance().under(Scenario(close_ports="D"))
    assert start_under(closed, old, ["A B D", 1]).locks == {"A B D": {1}, 1: set()}


@pytest.mark.parametrize(
    ("disruption", "vessels", "lay_up_usd"),
    [
        ({"vessels": {"Small": -1}}, 3, 14_000),
        ({"owned_vessels": {"Small": -1}}, 3, 7_000),
        ({"owned_vessels": {"Small": 1}}, 5, 21_000),
        ({"dry_dock": {"Small": 1}}, 3, 14_000),
        ({"dry_dock": {"Small": 3}}, 1, 21_000),
    ],
)
def test_a_vessel_that_is_sold_costs_nothing_and_one_in_dock_its_rate(
    disruption, vessels, lay_up_usd
):
    """Three of four are owned, at 7,000 USD a week each. With all three in dock, one is hired."""
    base = tiny_instance(fleet=[replace(SMALL, owned_vessels=3)])
    instance = base.under(Scenario(**disruption))
    found = evaluate(instance, network(service("AB", 1)))
    assert (instance.fleet[0].vessels, found.costs.lay_up_usd) == (vessels, lay_up_usd)
    assert found.profit_usd == pytest.approx(80 * 1800 - SHUTTLE_USD - lay_up_usd)
    assert Instance.from_tables(**instance.to_tables()).fleet == instance.fleet


@pytest.mark.parametrize("rules", ["standard", "timed", "scheduled"])
def test_one_vessel_makes_two_required_calls_by_sailing_its_shuttle_twice(rules):
    line = read_instance(CASES / "required-calls" / "line", rules=rules)
    assert round(design(line, iterations=100, threads=1).evaluation.profit_usd) == 300_288


@pytest.mark.parametrize("rules", Rules)
def test_a_class_that_one_port_needs_is_not_used_up_on_others(rules):
    """Only Small can enter D. It is the cheaper class for the others too, but has no time."""
    instance = with_ports(tiny_instance(rules=rules, fleet=fleet(1, 1)), "ABCD", required_calls=1)
    assert oracle.broken_rules(instance, repair(instance, Network()).network) == []


def test_required_calls_are_moved_about_until_the_fleet_can_make_them():
    """A and D each lie nearest to a port that needs no call, and one vessel must serve both."""
    instance = with_ports(tiny_instance(fleet=fleet(1)), "AD", required_calls=1)
    instance = with_route(instance, "AD", "open", 1150)
    assert sorted(*(s.calls for s in repair(instance, Network()).network.services)) == ["A", "D"]
    assert deployed(repair(instance, network(service("BC", 1))))[0][0] in ("AD", "DA")


def test_a_required_call_goes_where_it_earns_most(straits):
    """It is compared with every place on every service that has the vessels for it."""
    ports = [replace(port, required_calls=2 * (port.code == "PHMNL")) for port in straits.ports]
    instance = replace(straits, ports=tuple(ports))
    old = completed(straits, read_network(STRAITS / "today.csv", straits)).services
    profits_usd = []
    for at, own in enumerate(old):
        for call in range(1, len(own.calls) + 1):
            calls = (*own.calls[:call], "PHMNL", *own.calls[call:])
            way = Network([*old[:at], replace(own, calls=calls, via=None), *old[at + 1 :]])
            if not violations(instance, way):
                profits_usd.append(evaluate(instance, way).profit_usd)
    found = evaluate(instance, repair(instance, Network(old)).network)
    assert found.profit_usd >= max(profits_usd) - 0.01


@pytest.mark.parametrize(("calls", "services"), [(18, 1), (20, 2), (22, 1)])
def test_a_required_call_takes_no_service_past_twenty_calls_unless_it_was_longer(calls, services):
    instance = with_ports(tiny_instance(fleet=fleet(20)), "C", required_calls=1)
    old = network(service("AB" * (calls // 2), 12))
    found = repair(instance.with_parameters(max_calls="auto"), old).network
    assert len(found.services) == services
    assert found.services[0].calls[0] == "A"


@pytest.mark.parametrize(
    ("vessels", "codes", "calls", "cause"),
    [
        ((0, 0), "A", 1, "no vessel can call at A, since the fleet has none"),
        ((0, 2), "D", 1, "at D, whose draft is 9 m, since the shallowest draws 12 m"),
        ((1, 9), "D", 2, r"\(2 at D\) take at least 240 hours a week .* have 168 in all"),
        ((1, 0), "ABC", 1, r"\(1 at A, 1 at B, 1 at C\) take at least 180 hours"),
        ((1, 0), "AD", 1, r"no way was found .* \(1 at D, 1 at A\)"),
    ],
)
def test_impossible_required_calls_are_refused_with_the_cause(vessels, codes, calls, cause):
    """A stay and the shortest leg take 60 hours. A and D are 108 hours apart."""
    instance = with_ports(tiny_instance(fleet=fleet(*vessels)), codes, required_calls=calls)
    with pytest.raises(InfeasibleNetworkError, match=f"(?s)^the required calls cannot.*{cause}"):
        design(instance, time_limit_s=600)
