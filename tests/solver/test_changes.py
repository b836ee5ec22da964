"""Counting changes, searching within limits, and repairing."""

from dataclasses import replace

import numpy as np
import pytest

from lsndp import InputError, design
from lsndp.problem import Limits, Network, Rules, Scenario, perturb
from lsndp.problem.change_limits import numbers_of
from lsndp.solver import SearchRequest, evaluate, improve, violations
from lsndp.solver.changes import count_changes
from lsndp.solver.repair import repair
from tests import oracle
from tests.builders import SMALL, network, service, tiny_instance, with_route


def stated(*services, instance=None):
    return evaluate(instance or tiny_instance(), network(*services)).network


@pytest.mark.parametrize(
    ("new", "changes"),
    [
        ([service("CD", 1), service("BCA", 2)], 0),
        ([service("ACB", 2), service("CD", 1)], 1),
        ([service("ABC", 3), service("CD", 1)], 1),
        ([service("ABC", 2), service("CD", 1), service("CD", 1)], 1),
        ([service("AB", 1)], 2),
    ],
)
def test_changes_are_the_larger_of_those_new_and_those_gone(new, changes):
    assert count_changes(stated(service("ABC", 2), service("CD", 1)), stated(*new)) == changes


def test_a_service_is_named_by_its_number_or_its_rotation():
    found = network(service("ABC"), service("CD"), service("DC"))
    names = ("2", "4", "b c a", "A-C-B", "D,C")
    assert [numbers_of(found, name) for name in names] == [{2}, set(), {1}, set(), {2, 3}]


@pytest.fixture(scope="module", params=list(Rules))
def outgrown(example, request):
    """The example, and a network that was made for very different demand."""
    instance = replace(example, rules=request.param)
    other = perturb(instance, 1.5, np.random.default_rng(4))
    return instance, improve(other, SearchRequest(iterations=4000, threads=1)).evaluation.network


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("most", [0, 1, 2])
def test_a_search_makes_at_most_so_many_changes_and_gains_by_them(outgrown, most, threads):
    instance, old = outgrown
    found = design(instance, start_from=old, max_changes=most, iterations=6000, threads=threads)
    new = found.evaluation.network
    assert min(most, 1) <= len([s for s in new.services if s not in old.services]) <= most
    assert len([s for s in old.services if s not in new.services]) <= most
    assert (found.evaluation.profit_usd > evaluate(instance, old).profit_usd + 1) == (most > 0)
    assert oracle.broken_rules(instance, new) == []


def test_a_locked_service_stays_and_each_change_must_pay(outgrown):
    instance, old = outgrown
    settings = {"start_from": old, "iterations": 6000, "threads": 1}
    free = design(instance, locked=[1, 2], **settings).evaluation
    assert set(old.services[:2]) <= set(free.network.services)
    gain_usd = free.profit_usd - evaluate(instance, old).profit_usd
    assert gain_usd > 0
    assert design(instance, change_cost_usd=100 * gain_usd, **settings).evaluation.network == old
    assert design(instance, change_cost_usd=gain_usd / 20, **settings).source == "search"


def test_a_search_goes_on_from_a_network_that_is_already_changed(outgrown):
    instance, old = outgrown
    one = improve(
        instance, SearchRequest([old], limits=Limits(1), iterations=3000, threads=1)
    ).evaluation
    two = improve(
        instance, SearchRequest([old, one.network], limits=Limits(2), iterations=3000, threads=1)
    )
    assert (two.start, two.evaluation.profit_usd >= one.profit_usd) == (1, True)
    assert count_changes(old, two.evaluation.network) <= 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"max_changes": 1}, "need a network to start from"),
        ({"start_from": Network(), "locked": [1]}, "no service 1 to lock"),
        ({"start_from": Network(), "change_cost_usd": float("inf")}, "cost of a change"),
    ],
)
def test_limits_that_mean_nothing_are_refused(example, arguments, message):
    with pytest.raises(InputError, match=message):
        design(example, iterations=1, **arguments)


def test_a_closed_canal_is_sailed_round_with_a_vessel_from_the_service_that_can_spare_one():
    """Round by open sea, A-D is 4,320 miles: 36 knots with one vessel, and 15 with two."""
    base = with_route(tiny_instance(fleet=[SMALL]), "AD", "suez", 700)
    old = stated(service("AD", 1), service("AB", 1), service("BC", 2), instance=base)
    found = repair(base.under(Scenario(("suez",))), old)
    assert found.network == stated(service("AD", 2), service("AB", 1), service("BC", 1))


def test_a_closed_port_loses_its_calls_and_its_shuttle():
    old = stated(service("CD", 1), service("ACBC", 3))
    found = repair(tiny_instance().under(Scenario(close_ports=("C",))), old)
    assert ([s.calls for s in found.network.services], found.numbers) == ([("A", "B")], (2,))
    assert found.renumbered({1, 2}) == {1}


@pytest.mark.parametrize(("locked", "remaining"), [((), (1,)), ((2,), (2,))])
def test_a_lost_vessel_closes_the_service_that_earns_least_unless_it_is_locked(locked, remaining):
    """Only A-B has cargo."""
    instance = tiny_instance(fleet=[replace(SMALL, vessels=1)])
    assert repair(instance, stated(service("AB", 1), service("CD", 1)), locked).numbers == remaining


@pytest.mark.parametrize("seed", range(12))
def test_any_disruption_is_repaired(outgrown, seed):
    (base, old), rng = outgrown, np.random.default_rng(seed)
    ports = rng.choice(list(base.port_index), rng.integers(6)).tolist()
    lost = {
        vessel.name: -int(rng.integers(vessel.vessels + 1)) for vessel in base.fleet[seed % 3 :]
    }
    instance = base.under(Scenario(("suez",) * (seed % 2), ports, lost))
    found = repair(instance, old).network
    assert violations(instance, found) == oracle.broken_rules(instance, found) == []
