"""The figures are those of ``tests/builders.py``."""

from dataclasses import replace

import numpy as np
import pytest

from lsndp import evaluate
from lsndp.problem import Parameters
from lsndp.results import explain
from tests.builders import SHUTTLE_USD, network, service, tiny_instance

RELAY = network(service("AB", 1), service("BC", 1))


def test_each_rejection_has_its_reason():
    """With no penalty, 240 USD pays both lifts but not the 50 of changing at B."""
    demands = [("A", "B", 130, 900), ("A", "D", 1, 900), ("C", "A", 1, 240), ("C", "B", 1, 240)]
    instance = replace(tiny_instance(demands), parameters=Parameters(rejection_usd_per_ffe=0))
    assert explain.rejections(evaluate(instance, RELAY)) == {
        0: ("no room", 60),
        1: ("port not served", None),
        2: ("unprofitable", 60 + 48 + 60),
    }
    apart = network(service("AB", 1), service("CD", 1))
    assert explain.rejections(evaluate(instance, apart))[1] == ("no connection", None)


def test_a_full_leg_is_priced_at_what_one_more_ffe_would_earn():
    """The next FFE from A to B pays 900, saves the penalty of 1,000 and costs two lifts."""
    instance = tiny_instance([("A", "B", 130, 900), ("A", "C", 10, 5000)])
    legs = [leg for sailed in evaluate(instance, RELAY).services for leg in sailed.legs]
    assert [leg.shadow_price_usd for leg in legs] == pytest.approx([1700, 0, 0, 0])
    assert [leg.shadow_price_cash_usd for leg in legs] == pytest.approx([700, 0, 0, 0])
    assert evaluate(instance, RELAY, "greedy").services[0].legs[0].shadow_price_usd is None


def test_a_service_is_worth_the_profit_lost_without_it():
    """Without either, 80 FFE lose 3,000 + 1,000 - 250 each, and a shuttle's cost is saved."""
    found = evaluate(tiny_instance([("A", "C", 80, 3000)]), RELAY)
    assert (
        explain.worth_usd(found)
        == [pytest.approx((80 * 3750 - SHUTTLE_USD, 80 * 2750 - SHUTTLE_USD))] * 2
    )


def test_a_service_that_makes_a_required_call_has_a_worth():
    instance = tiny_instance([("A", "C", 80, 3000)])
    ports = (replace(instance.ports[0], required_calls=1), *instance.ports[1:])
    found = evaluate(replace(instance, ports=ports), RELAY)
    assert (
        explain.worth_usd(found)
        == [pytest.approx((80 * 3750 - SHUTTLE_USD, 80 * 2750 - SHUTTLE_USD))] * 2
    )


@pytest.mark.parametrize("rules", ["standard", "timed"])
@pytest.mark.parametrize(("over_hours", "late"), [(0, False), (0.9e-6, False), (1.1e-6, True)])
def test_the_tables_and_the_flows_agree_on_what_is_late(rules, over_hours, late):
    """The leg takes 60 hours. What the standard rules call late, the timed rules reject."""
    instance = tiny_instance(rules=rules)
    limits = replace(instance.demands, transit_days=np.array([(60 - over_hours) / 24]))
    found = evaluate(replace(instance, demands=limits), RELAY).tables
    refused = late and rules == "timed"
    assert found.paths.late.tolist() == ([] if refused else [late])
    assert found.rejected.rejection_reason.tolist() == ["too slow"] * refused


def test_transit_times_count_sailing_calls_and_transshipments():
    """A leg is 60 hours at 12 knots. A-B-C with two vessels sails 2,880 miles in 264 hours."""
    instance = tiny_instance([("A", "C", 30, 3000), ("A", "B", 10, 3000), ("B", "C", 10, 3000)])
    limits = replace(instance.demands, transit_days=np.array([6.9, 2.5, np.nan]))
    found = evaluate(replace(instance, demands=limits), RELAY)
    assert found.tables.paths.transit_days.tolist() == [7, 2.5, 2.5]
    assert found.tables.account.late_share[0] == pytest.approx(30 / 50)

    through = evaluate(instance, network(service("BCA", 2)))
    assert through.tables.paths.transit_days[0] == pytest.approx((132 + 24) / 24)


def test_profit_over_sampled_demand():
    """Each FFE earns 1,800, so the profit is normal with a deviation of 5 x 1,800."""
    found = evaluate(tiny_instance([("A", "B", 50, 2000)]), network(service("AB", 1)), "greedy")
    spread = explain.spread(found, 1000, 0.1, seed=0)
    expected = found.profit_usd + 9000 * np.array([0, -1.645, 1.645])
    assert (spread.mean_usd, spread.p5_usd, spread.p95_usd) == pytest.approx(expected, abs=1200)
