"""The search and repair under transit limits and a carrier's commitments."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from lsndp.problem import InfeasibleNetworkError, Limits, Network, Rules, Scenario
from lsndp.solver import Scope, SearchRequest, evaluate, improve
from lsndp.solver.repair import repair
from tests import oracle
from tests.builders import (
    SMALL,
    network,
    service,
    tiny_instance,
    with_limits,
    with_parameters,
    with_ports,
)
from tests.oracle.generate_timed import committed, timed_case
from tests.solver.checks import check_cargo_and_account

STRICT = (Rules.STANDARD, Rules.TIMED, Rules.SCHEDULED)

every_seed = pytest.mark.parametrize("seed", range(6))
strict_rules = pytest.mark.parametrize("rules", STRICT)
limited_rules = pytest.mark.parametrize("rules", STRICT[1:])


@cache
def in_service(seed, rules):
    return evaluate(*timed_case(seed, rules))


def searched(instance, starts=(), seed=0, iterations=600, **options):
    """Search on one thread or three, and have the oracle check the result."""
    threads = 1 + 2 * (seed % 2)
    result = improve(
        instance,
        SearchRequest(starts, iterations=iterations, seed=seed, threads=threads, **options),
    )
    check_cargo_and_account(result.evaluation, result.evaluation.network)
    return result.evaluation


@every_seed
@pytest.mark.parametrize("rules", Rules)
def test_a_search_from_nothing_or_from_a_start_keeps_every_commitment(seed, rules):
    old = in_service(seed, rules)
    nothing = repair(old.instance, Network()).network
    assert searched(old.instance, [], seed).profit_usd > evaluate(old.instance, nothing).profit_usd
    assert searched(old.instance, [old.network], seed).profit_usd > old.profit_usd


@every_seed
@limited_rules
def test_one_change_leaves_the_other_timetables_and_the_locked_service_alone(seed, rules):
    old = in_service(seed, rules)
    new = searched(old.instance, [old.network], seed, limits=Limits(1, locked={1}))
    before, after = old.network.services, new.network.services
    assert new.profit_usd > old.profit_usd
    assert before[0] in after
    assert sum(each not in after for each in before) <= 1
    assert sum(each not in before for each in after) <= 1


@every_seed
@limited_rules
def test_a_search_over_hours_changes_nothing_else(seed, rules):
    old = in_service(seed, rules)
    new = searched(old.instance, [old.network], seed, scope=Scope.HOURS)
    assert new.profit_usd >= old.profit_usd
    for before, after in zip(old.network.services, new.network.services, strict=True):
        assert replace(after, hours=before.hours, start_hour=before.start_hour) == before


@limited_rules
def test_a_leg_is_hurried_just_enough_to_be_on_time(rules):
    """Even hours are the cheapest, but the cargo allows only 50 of the 120 for its leg."""
    instance = with_limits(tiny_instance(rules=rules), 50)
    start = network(service("AB", 1, hours=(60, 60), start_hour=0))
    found = searched(instance, [start], iterations=2000, scope=Scope.HOURS)
    assert found.network.services[0].hours == (50, 70)


def test_a_feeder_is_moved_in_the_week_to_make_its_connection():
    """At the start the box misses the feeder by an hour, and waits 215. It can afford 48."""
    instance = with_limits(tiny_instance([("A", "C", 80, 3000)], rules="scheduled"), 168)
    first, feeder = (service(calls, 1, hours=(60, 60), start_hour=0) for calls in ("AB", "BC"))
    start = network(first, replace(feeder, start_hour=107))
    assert evaluate(instance, start).paths == ()
    (path,) = searched(instance, [start], iterations=2000, scope=Scope.HOURS).paths
    assert (path.ffe, path.rides[1].wait_hours, path.transit_hours) == (80, 48, 168)


@strict_rules
def test_a_carbon_price_buys_a_second_vessel_and_slower_sailing(rules):
    """It saves 22.7 tonnes of fuel, so 13,600 USD, and costs 21,000. Carbon adds 14,100."""
    fleet = [replace(SMALL, daily_rate_usd=3000)]
    instance = tiny_instance([("A", "B", 100, 3000)], rules=rules, fleet=fleet)
    priced = with_ports(instance, "AB", carbon_usd_per_tonne=200)
    (free,), (dear,) = (searched(each, iterations=2000).services for each in (instance, priced))
    assert (free.vessels, dear.vessels) == (1, 2)
    assert dear.co2_tonnes < free.co2_tonnes


@strict_rules
@pytest.mark.parametrize(("owned", "used"), [(0, 1), (1, 1), (2, 2), (4, 2)])
def test_a_vessel_that_is_paid_for_anyway_is_put_to_use(rules, owned, used):
    """The second saves 13,600 USD of fuel, less than its charter. A third would only burn more."""
    fleet = [replace(SMALL, daily_rate_usd=3000, owned_vessels=owned)]
    assert searched(tiny_instance(rules=rules, fleet=fleet), iterations=2000).fleet[0].used == used


@pytest.mark.parametrize("rules", Rules)
def test_required_calls_are_made_though_nothing_pays(rules):
    instance = with_ports(tiny_instance([], rules=rules), "D", required_calls=2)
    found = searched(instance).network
    assert [code for each in found.services for code in each.calls].count("D") == 2


@every_seed
@strict_rules
def test_repair_leaves_a_feasible_network_as_it_is(seed, rules):
    old = in_service(seed, rules)
    assert repair(old.instance, old.network).network == old.network


@pytest.mark.parametrize("seed", range(12))
@strict_rules
def test_a_disruption_or_new_commitments_are_repaired(seed, rules):
    """A third of the networks have to take on a timetable as well."""
    old, rng = in_service(seed // 2, rules), np.random.default_rng(seed)
    instance = old.instance
    if seed % 3 == 0:
        instance = committed(rng, replace(instance, rules=Rules.SCHEDULED))
    elif seed % 3 == 1:
        instance = committed(rng, instance)
    closed = [port.code for port in instance.ports if not port.required_calls][: seed % 2]
    lost = {vessel.name: -int(rng.integers(4)) for vessel in instance.fleet}
    instance = instance.under(Scenario(("suez",) * (seed % 2), closed, lost))
    found = evaluate(instance, repair(instance, old.network).network)
    check_cargo_and_account(found, found.network)


def test_repair_keeps_the_timetables_that_a_closure_does_not_touch():
    instance = tiny_instance(rules="scheduled")
    spared = service("AB", 1, via="open open", hours=(45, 75), start_hour=100)
    old = network(spared, service("BCD", 2, hours=(60, 60, 144), start_hour=5))
    new = repair(instance.under(Scenario(close_ports=["D"])), old).network
    assert new.services[0] == spared
    assert new.services[1].calls == ("B", "C")


def test_repair_drops_the_least_used_call_to_meet_max_calls():
    instance = with_parameters(tiny_instance([("A", "C", 50, 3000)]), max_calls=2)
    (only,) = repair(instance, network(service("ABC", 2))).network.services
    assert only.calls == ("A", "C")


def test_a_required_port_that_no_vessel_can_reach_is_named():
    instance = with_ports(tiny_instance(), "D", required_calls=1, draft_m=1)
    assert oracle.broken_rules(instance, Network()) == [("required", "D")]
    with pytest.raises(InfeasibleNetworkError, match="at D"):
        improve(instance, SearchRequest(iterations=10, threads=1))


def test_a_service_opened_for_a_required_call_keeps_to_the_berth_windows():
    """In this case, the first service that comes to hand cannot keep to them."""
    instance, _ = timed_case(204, Rules.SCHEDULED)
    assert oracle.broken_rules(instance, repair(instance, Network()).network) == []
