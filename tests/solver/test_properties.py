"""What holds for every network, checked on generated ones against the oracle."""

import re
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from lsndp.problem import Flow, Network, Rules
from lsndp.solver import evaluate, violations
from tests import oracle
from tests.oracle.generate import random_case, random_instance
from tests.oracle.generate_timed import committed, timed_service
from tests.solver.checks import CENT, SLACK_FFE, check_cargo_and_account, check_services

SEEDS = range(40)

case = cache(random_case)
every_seed = pytest.mark.parametrize("seed", SEEDS)


@cache
def evaluated(seed, flow):
    return evaluate(*case(seed), flow)


def step(evaluation, path):
    """Return a path's FFE, its transshipment cost per FFE, and its legs in the oracle's numbers."""
    instance, services = evaluation.instance, evaluation.network.services
    changes = (services[ride.service].calls[ride.board_call] for ride in path.rides[1:])
    usd = sum(instance.ports[instance.port_index[c]].transshipment_usd_per_ffe for c in changes)
    legs = []
    for ride in path.rides:
        first = sum(len(service.calls) for service in services[: ride.service])
        count = len(services[ride.service].calls)
        sailed = range((ride.alight_call - ride.board_call) % count)
        legs += [first + (ride.board_call + leg) % count for leg in sailed]
    return path.ffe, usd, legs


@every_seed
@pytest.mark.parametrize("flow", Flow)
def test_cargo_is_conserved_fits_on_board_and_is_paid_for(seed, flow):
    check_cargo_and_account(evaluated(seed, flow), case(seed)[1])


@every_seed
def test_exact_equals_the_arc_form_programme_and_no_flow_beats_it(seed):
    best_usd = oracle.profit_usd(*case(seed), oracle.arc_flow(*case(seed)))
    assert evaluated(seed, Flow.EXACT).profit_usd == pytest.approx(best_usd, abs=CENT)
    for flow in (Flow.GREEDY, Flow.PRICED):
        assert evaluated(seed, flow).profit_usd <= best_usd + CENT


@every_seed
def test_each_greedy_step_fills_a_path_that_the_oracle_finds_cheapest(seed):
    """Paths can tie on both cost and legs, so the flow is replayed instead of compared."""
    evaluation = evaluated(seed, Flow.GREEDY)
    graph, demands = oracle.CallGraph(*case(seed)), evaluation.instance.demands
    for demand in np.argsort(-demands.revenue_usd_per_ffe, kind="stable"):
        ends = demands.origin[demand], demands.destination[demand]
        left = demands.ffe_per_week[demand]
        steps = [step(evaluation, path) for path in evaluation.paths if path.demand == demand]
        while left > SLACK_FFE and (cheapest := graph.cheapest_path(*ends)):
            allowed = [
                (ffe, usd, legs)
                for ffe, usd, legs in steps
                if (usd, len(legs)) == pytest.approx((cheapest[0], len(cheapest[1])))
                and ffe == pytest.approx(min(left, *(graph.room_ffe[leg] for leg in legs)))
            ]
            assert allowed
            ffe, _, legs = steps.pop(steps.index(allowed[0]))
            left -= ffe
            for leg in legs:
                graph.room_ffe[leg] -= ffe
        assert not steps


def test_greedy_equals_the_oracle_on_nearly_every_network():
    """The rest break a tie differently."""
    agree = [
        evaluated(seed, Flow.GREEDY).profit_usd
        == pytest.approx(oracle.profit_usd(*case(seed), oracle.greedy_flow(*case(seed))), abs=CENT)
        for seed in SEEDS
    ]
    assert np.mean(agree) >= 0.9


@every_seed
def test_routes_vessels_and_costs_of_each_service_equal_the_oracle(seed):
    check_services(evaluated(seed, Flow.GREEDY), case(seed)[1])


@pytest.mark.parametrize("seed", SEEDS[:10])
def test_the_completed_network_earns_the_same_in_any_order(seed):
    first = evaluated(seed, Flow.EXACT)
    again = evaluate(first.instance, Network(first.network.services[::-1]))
    assert again.profit_usd == pytest.approx(first.profit_usd, abs=CENT)


@pytest.mark.parametrize("rules", Rules)
def test_the_check_blames_the_same_services_and_classes_as_the_oracle(rules):
    rng = np.random.default_rng(0)
    verdicts = set()
    for draw in range(100):
        instance = random_instance(rng, rules)
        instance = committed(rng, instance) if draw % 2 else instance
        network = Network([timed_service(rng, instance) for _ in range(rng.integers(1, 7))])
        blamed = {
            re.match(r"(?:service|the network needs \d+) (\w+)", sentence)[1]
            for sentence in violations(instance, network)
        }
        assert blamed == {str(culprit) for _, culprit in oracle.broken_rules(instance, network)}
        verdicts.add(bool(blamed))
    assert verdicts == {True, False}


def test_the_generated_networks_are_hard_enough():
    """The properties above would hold trivially on networks with room for everything."""
    exact = [evaluated(seed, Flow.EXACT) for seed in SEEDS]
    greedy = [evaluated(seed, Flow.GREEDY) for seed in SEEDS]
    gains = [a.profit_usd - b.profit_usd for a, b in zip(exact, greedy, strict=True)]
    changes = [pair for each in exact for path in each.paths for pair in pairwise(path.rides)]
    assert np.median(gains) > 1000
    assert {on.service == off.service for on, off in changes} == {True, False}
    assert any(each.costs.canal_fees_usd for each in exact)
