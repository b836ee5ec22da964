from dataclasses import replace

import pytest

from lsndp import InfeasibleNetworkError, Network, Rules, Service, Source, design, evaluate, retime
from lsndp.problem.network import named
from tests.builders import SMALL, network, service, tiny_instance

QUICK = {"iterations": 1500, "threads": 1}


def untimed(network):
    return [replace(each, hours=None, start_hour=None) for each in network.services]


def with_windows(instance, **windows):
    ports = [replace(p, berth_windows=windows.get(p.code, ())) for p in instance.ports]
    return replace(instance, ports=ports)


# A vessel must reach B 24 hours after it leaves A, which is 30 knots, or else a week later.
NARROW = {"A": [(0, 24)], "B": [(48, 72)]}


@pytest.mark.parametrize(
    ("rules", "used"), [("standard", "scheduled"), ("scheduled", "scheduled"), ("timed", "timed")]
)
def test_only_the_times_change(example, rules, used):
    given = design(example, iterations=4000, threads=1).evaluation.network
    given = named(given, [f"S{n}" for n in range(len(given.services))])
    instance = replace(example, rules=rules)

    first = retime(instance, given, iterations=0, threads=1).evaluation
    found = retime(instance, given, **QUICK).evaluation

    assert found.instance.rules == used
    assert untimed(found.network) == untimed(first.network) == list(given.services)
    assert found.profit_usd > first.profit_usd
    assert evaluate(found.instance, found.network).profit_usd == pytest.approx(found.profit_usd)


def test_a_timetable_that_cannot_be_bettered_is_kept():
    """Fuel is least at one speed, and with one service the start hour does not matter."""
    given = Network([Service("Small", "AB", 1, ["open"] * 2, [60, 60], 17)])
    found = retime(tiny_instance(), given, **QUICK)
    assert (found.evaluation.network, found.source) == (given, Source.PREVIOUS)


def test_the_outward_leg_is_hurried_to_meet_a_limit():
    """Two days are allowed, so 48 of the 120 hours at sea go to the leg with the cargo."""
    instance = tiny_instance()
    instance = replace(instance, demands=replace(instance.demands, transit_days=[2.0]))
    found = retime(instance, network(service("AB", 1)), **QUICK).evaluation
    assert found.network.services[0].hours == (48, 72)


def test_times_that_break_the_rules_are_replaced_and_their_vessels_kept():
    given = Network([Service("Small", "AB", hours=[0.5, 287.5], start_hour=0.5)])
    (found,) = retime(tiny_instance(), given, **QUICK).evaluation.network.services
    assert (found.vessels, sum(found.hours)) == (2, 288)


def test_too_few_vessels_for_the_windows_are_refused_unless_the_count_is_open():
    instance = with_windows(tiny_instance(), **NARROW)
    with pytest.raises(InfeasibleNetworkError, match=r"service 2 has 1 vessel, .* needs 2"):
        retime(instance, network(service("CD", 1), service("AB", 1)), **QUICK)
    (found,) = retime(instance, network(service("AB")), **QUICK).evaluation.network.services
    assert (found.vessels, found.hours, found.start_hour) == (2, (192, 96), 0)


def test_no_service_is_closed_to_find_the_vessels():
    instance = with_windows(tiny_instance(fleet=[replace(SMALL, vessels=2)]), **NARROW)
    with pytest.raises(InfeasibleNetworkError, match="Small"):
        retime(instance, network(service("CD", 1), service("AB")), **QUICK)


@pytest.mark.parametrize("rules", [Rules.TIMED, Rules.SCHEDULED])
@pytest.mark.parametrize(
    ("given", "cause"),
    [(service("AD", 1), "knots"), (service("AX", 1), "X"), (service("AD", 2, "Large"), "draft")],
)
def test_what_no_timetable_can_mend_is_refused_for_its_own_cause(rules, given, cause):
    with pytest.raises(InfeasibleNetworkError, match=cause) as refusal:
        retime(tiny_instance(rules=rules), network(given), **QUICK)
    assert "retime" not in str(refusal.value)


def test_the_empty_network_stays_empty():
    assert retime(tiny_instance(), Network(), **QUICK).evaluation.network == Network()
