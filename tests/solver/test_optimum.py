"""On instances of up to five ports, the search finds the optimum that enumeration does."""

from pathlib import Path

import pytest

from lsndp import Rules, design, evaluate, read_instance, read_network, upper_bound
from tests.builders import SMALL, network, service, tiny_instance, with_route
from tests.oracle.enumeration import best_network
from tests.oracle.enumeration import tiny_instance as generated

CASE = Path(__file__).parents[1] / "cases" / "two-of-a-kind"
RESOLUTION = 1e-6
"""The search adds up cargo in single precision, so it cannot rank networks that are closer."""
QUICK = [pytest.param(seed, 150_000) for seed in range(6)]
WIDE = [pytest.param(seed, 400_000, marks=pytest.mark.slow) for seed in range(6, 60)]


@pytest.mark.parametrize(("seed", "iterations"), QUICK + WIDE)
def test_the_search_reaches_the_optimum_and_the_bound_is_above_it(seed, iterations):
    """The enumeration is complete under the standard rules.

    Under the timed rules it leaves out uneven speeds, so the search may pass it. But these
    instances have no carbon price, so one speed is cheapest, and no timed network earns more than
    the standard optimum. Where the two enumerations agree, the timed one is exact too.
    """
    optima = {}
    for rules in (Rules.STANDARD, Rules.TIMED):
        instance = generated(seed, rules)
        optima[rules], _ = best_network(instance)
        found = design(instance, iterations=iterations, seed=seed, threads=1).evaluation
        least_usd = optima[rules] - RESOLUTION * abs(optima[rules])
        assert least_usd <= found.profit_usd <= optima[Rules.STANDARD] + 0.01
        assert upper_bound(instance, time_limit_s=600).profit_usd >= found.profit_usd


def test_enumeration_finds_what_is_best_on_paper():
    """One vessel cannot reach C and come back within the week while calling at B too.

    On A-B it earns 80 x 1,800, less the shuttle's 83,800 and the penalty on 10 FFE for C.
    """
    demands, fleet = [("A", "B", 80, 2000), ("A", "C", 10, 2000)], [SMALL._with_vessels(1)]
    instance = tiny_instance(demands, fleet=fleet).with_parameters(max_calls=3)
    usd, best = best_network(instance)
    assert usd == pytest.approx(80 * 1800 - 83_800 - 10_000)
    assert [each.calls for each in best.services] == [("A", "B")]


@pytest.mark.parametrize("seed", range(4))
def test_two_of_a_kind(seed):
    """The best networks have services that one vessel can sail, but not in whole hours."""
    instance = read_instance(CASE / "line")
    found = design(instance, iterations=20_000, seed=seed, threads=1 + seed % 2).evaluation
    better = evaluate(instance, read_network(CASE / "better.json"))
    assert found.profit_usd >= best_network(instance)[0] - 0.01 >= better.profit_usd


def test_the_timed_search_builds_a_service_that_whole_hours_would_not_fit():
    """Two legs of 59.5 hours at 20 knots fit the 119 that the calls leave, and two of 60 do not."""
    instance = tiny_instance([("A", "B", 100, 9000)], rules="timed", fleet=[SMALL._with_vessels(1)])
    instance = with_route(instance, "AB", "open", 1190).with_parameters(call_hours=24.5)
    shuttle = evaluate(instance, network(service("AB", 1)))
    found = design(instance, iterations=2000, threads=1).evaluation
    assert found.profit_usd == pytest.approx(shuttle.profit_usd)
