"""Quotes and short disruptions on drawn instances that have every optional rule on cargo."""

from dataclasses import replace

import numpy as np
import pytest

from lsndp import Rules, Scenario, evaluate, quote, short_disruption
from lsndp.problem import Demands
from tests.oracle.generate_carrier import RULES, carrier_case

CASES = [(seed, rules) for seed in range(8) for rules in (Rules.STANDARD, Rules.SCHEDULED)]


@pytest.mark.parametrize(("seed", "rules"), CASES)
def test_the_break_even_rate_is_what_a_feed_with_the_cargo_must_be_paid(seed, rules):
    """It is the profit without the row, less that with it carried for nothing."""
    instance, network = carrier_case(seed, rules, set(RULES))
    ends = network.services[0].calls[:2]
    (row,) = quote(instance, network, ends, 150).lanes.to_dict("records")
    new = Demands(*np.array([[*map(instance.port_index.get, ends), 150, 1e5, np.nan]]).T)
    new = replace(new, rejection_usd_per_ffe=[0])
    fed = evaluate(replace(instance, demands=Demands._joined([new, instance.demands])), network)
    fits_ffe = fed.carried_ffe[0]
    lost_usd = evaluate(instance, network).profit_usd - (fed.profit_usd - fits_ffe * 1e5)
    assert row["fits_ffe"] == pytest.approx(fits_ffe)
    if fits_ffe:
        assert row["break_even_usd_per_ffe"] == pytest.approx(lost_usd / fits_ffe, abs=0.01)


@pytest.mark.parametrize(("seed", "rules"), CASES)
def test_a_disruption_that_changes_nothing_costs_nothing(seed, rules):
    instance, network = carrier_case(seed, rules, set(RULES))
    found = short_disruption(instance, network, Scenario(weeks=2), iterations=0, threads=1)
    assert found.options["total_cost_usd"].tolist() == pytest.approx([0, 0], abs=0.01)
    assert found.actions.empty
