"""What passes the test must be within the limits, as the search's whole result was."""

import lsndp
from lsndp.planning.gain_test import GainTest
from lsndp.planning.parts import passing
from lsndp.problem import Limits
from tests.builders import network, service, tiny_instance


def kept(demands, old, new, **limits):
    instance = tiny_instance(demands).with_parameters(rejection_usd_per_ffe=0, demand_noise=0)
    expected = lsndp.forecast(instance)
    before, best = (lsndp.evaluate(expected.instance, network(*each)) for each in (old, new))
    verdict = passing(before, best, Limits(**limits), 0, GainTest(expected, (), 0, 1))
    return sorted("".join(each.calls) for each in verdict.network.services)


def test_a_part_that_keeps_a_lane_direct_stays_with_the_part_that_needs_it():
    """The shuttle B-C has no cargo, but costs less than cutting the long loop saves."""
    given = [("A", "B", 80, 2000)], [service("ABCD", 3)], [service("AB", 1), service("BC", 1)]
    assert kept(*given) == ["AB"]
    assert kept(*given, keep_direct=["B-C"]) == ["AB", "BC"]


def test_each_part_pays_for_its_own_edits():
    """Each shuttle is two edits. C-D gains about 36,000 USD, and A-B 96,000."""
    demands = [("A", "B", 90, 2200), ("C", "D", 60, 2200)]
    shuttles = [service("AB", 1), service("CD", 1)]
    assert kept(demands, [], shuttles, edit_cost_usd=10_000) == ["AB", "CD"]
    assert kept(demands, [], shuttles, edit_cost_usd=30_000) == ["AB"]
