"""The upper bound is what its relaxation gives on paper, and no network passes it."""

from dataclasses import replace

import pytest

from benchmarks.runs import Job, best_network_path
from lsndp import InputError, Partner, Rules, design, evaluate, read_network, upper_bound
from tests.builders import (
    SMALL,
    network,
    service,
    tiny_instance,
    with_limits,
    with_ports,
    with_route,
)
from tests.oracle.generate_carrier import RULES, carrier_case
from tests.oracle.generate_timed import timed_case

SAILED = (Rules.STANDARD, Rules.TIMED, Rules.SCHEDULED)
MARGIN_USD = 80 * 1800
"""What the 80 FFE from A to B leave after their lifts."""


def leg_usd(knots):
    """A Small vessel's 720 miles and the call after them: fuel, charter, dues and idle fuel."""
    days = 720 / knots / 24
    return days * 24 * (knots / 12) ** 3 * 600 + (days + 1) * 1000 + 1200 + 2 * 600


def shuttle(ffe=80, usd=2000, rules="standard", **fleet):
    return tiny_instance([("A", "B", ffe, usd)], rules=rules, fleet=[replace(SMALL, **fleet)])


def bound_usd(instance, given=None):
    bound = upper_bound(instance, given, time_limit_s=600)
    assert bound.converged
    return pytest.approx(bound.profit_usd, rel=1e-4)


def test_cargo_pays_for_a_whole_call_and_for_the_way_back():
    """The 80 FFE fill four fifths of a vessel, but a whole one must call, at its slowest.

    It takes 192 hours, so the real shuttle must hurry, or pay for a second vessel.
    """
    bound = upper_bound(shuttle(), network(service("AB", 1)), time_limit_s=600)
    assert bound.profit_usd == pytest.approx(MARGIN_USD - 2 * leg_usd(10), rel=1e-4)
    assert bound.gap_usd == pytest.approx(2 * (leg_usd(12) - leg_usd(10)), rel=1e-3)


def test_a_small_fleet_must_hurry():
    """One vessel has 120 hours for 1,440 miles, so here the bound is a real network's profit."""
    assert bound_usd(shuttle(usd=3000, vessels=1)) == 80 * 2800 - 2 * leg_usd(12)


def test_owned_and_docked_vessels_are_paid_for_whether_they_sail_or_not():
    """The 8 days that are sailed cost no charter of their own, and all five vessels cost 7 days."""
    instance = shuttle(owned_vessels=4, docked_vessels=1)
    assert bound_usd(instance) == MARGIN_USD - 2 * leg_usd(10) + 8000 - 5 * 7000


def test_a_required_call_is_paid_for():
    """There is no cargo for C, and its cheapest call is a round trip from B."""
    instance = with_ports(shuttle(), "C", required_calls=1)
    assert bound_usd(with_route(instance, "AC", "open", 9000)) == MARGIN_USD - 4 * leg_usd(10)


def test_a_limit_that_no_ship_keeps_leaves_only_the_penalty():
    """720 miles take 36 hours at full speed. The standard rules ignore the limit."""
    assert bound_usd(with_limits(shuttle(rules="timed"), 35)) == -80_000
    assert bound_usd(with_limits(shuttle(), 35)) == MARGIN_USD - 2 * leg_usd(10)


def test_a_limit_that_only_a_fast_ship_keeps_costs_fuel():
    """48 hours need 15 knots. The bound charges the cargo for most of its part of that."""
    instance = with_limits(shuttle(ffe=100, rules="timed"), 48)
    slow_usd, extra_usd = 100 * 1800 - 2 * leg_usd(10), leg_usd(15) - leg_usd(10)
    found_usd = upper_bound(instance, time_limit_s=600).profit_usd
    assert slow_usd - extra_usd <= found_usd < slow_usd - 0.8 * extra_usd


def test_a_partner_that_is_cheaper_than_our_own_vessels_raises_the_bound():
    """Its week costs 9,000 USD, and each FFE that boards 50."""
    partner = Partner("Theirs", ("A", "B"), (60, 60), 0, 80, 9000, 50)
    assert bound_usd(replace(shuttle(), partners=[partner])) == MARGIN_USD - 9000 - 80 * 50


def test_a_networks_shorter_stays_count():
    """Calls of 12 hours leave one vessel 144 at sea, which is 10 knots."""
    brisk = network(replace(service("AB", 1), stays=(12, 12)))
    assert bound_usd(shuttle(vessels=1), brisk) == evaluate(shuttle(), brisk).profit_usd


@pytest.mark.parametrize("instance", [shuttle(vessels=0), shuttle(ffe=0), shuttle(usd=0, ffe=1)])
def test_with_nothing_worth_sailing_the_bound_is_the_empty_networks_profit(instance):
    assert bound_usd(instance) == evaluate(instance, network()).profit_usd


def test_bad_arguments_are_refused():
    with pytest.raises(InputError, match="no upper bound under the relaxed rules"):
        upper_bound(shuttle(rules="relaxed"))
    with pytest.raises(InputError, match="time_limit_s"):
        upper_bound(shuttle(), time_limit_s=-1)


@pytest.mark.parametrize(
    "seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 150))]
)
def test_no_search_passes_it_under_any_mix_of_rules(seed):
    """Each case has every rule on cargo, one of them, or carbon, commitments and windows."""
    rules, mix = SAILED[seed // 3 % 3], [RULES, [RULES[seed % len(RULES)]], None][seed % 3]
    instance, start = carrier_case(seed, rules, mix) if mix else timed_case(seed, rules)
    found = design(instance, start_from=start, iterations=5000, threads=1).evaluation
    first, last = (upper_bound(instance, found.network, time_limit_s=s) for s in (0, 600))
    assert first.gap_usd >= last.gap_usd >= -0.01


@pytest.mark.parametrize("rules", SAILED)
@pytest.mark.parametrize(
    "name",
    [
        "Baltic",
        "WAF",
        *(
            pytest.param(name, marks=pytest.mark.slow)
            for name in (
                "Mediterranean",
                "Pacific",
                "WorldSmall_Fixed_Sep",
                "EuropeAsia",
                "WorldLarge",
            )
        ),
    ],
)
def test_our_best_networks_are_below_it(linerlib, name, rules):
    instance = Job(name, 0, 0, rules).read()
    assert upper_bound(instance, read_network(best_network_path(name, rules), instance)).gap_usd > 0


def test_areas_lead_to_the_bound_of_single_ports(linerlib, monkeypatch):
    """Mediterranean's 39 ports are first taken in areas. The relaxation's optimum is the same."""
    instance = Job("Mediterranean", 0, 0, "standard").read()
    staged = upper_bound(instance, time_limit_s=600).profit_usd
    monkeypatch.setattr("lsndp.solver.bound.descent._FIRST_AREAS", 39)
    assert upper_bound(instance, time_limit_s=600).profit_usd == pytest.approx(staged, abs=300)
