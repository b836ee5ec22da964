"""A flow that goes on from the last week's is the exact flow."""

from dataclasses import replace

import numpy as np
import pytest

from lsndp import Network, Rules, evaluate
from lsndp.solver.varying import VaryingFlow
from tests.builders import tiny_instance
from tests.oracle.generate import random_case
from tests.oracle.generate_timed import timed_case


@pytest.mark.parametrize("rules", [None, Rules.TIMED, Rules.SCHEDULED])
def test_each_week_has_the_exact_profit_and_its_slope(rules):
    for seed in range(8):
        instance, network = timed_case(seed, rules) if rules else random_case(seed)
        flow, rng = VaryingFlow(instance, network), np.random.default_rng(seed)

        def exact(ffe, instance=instance, network=network):
            return evaluate(
                replace(instance, demands=replace(instance.demands, ffe_per_week=ffe)), network
            )

        for _ in range(3):
            ffe = instance.demands.ffe_per_week * rng.lognormal(0, 1, len(instance.demands))
            week, expected = flow.week(ffe), exact(ffe)
            assert week.profit_usd == pytest.approx(expected.profit_usd, abs=1e-3)
            assert week.cash_usd == pytest.approx(expected.profit_before_penalty_usd, abs=1e-3)
        slope_usd = (exact(ffe * (1 + 1e-6)).profit_usd - expected.profit_usd) / 1e-6
        margin_usd = week.margin_usd - instance.parameters.rejection_usd_per_ffe
        assert margin_usd @ ffe == pytest.approx(slope_usd, rel=1e-4, abs=1)


def test_a_network_with_no_service_pays_the_penalty():
    assert VaryingFlow(tiny_instance(), Network()).week(np.array([7.0]))[:2] == (-7000, 0)
