"""A batch gives what its networks give one at a time, on any number of threads."""

from dataclasses import replace

import pytest

from lsndp.problem import Flow, InfeasibleNetworkError, InputError
from lsndp.solver import evaluate, evaluate_batch
from lsndp.solver.scoring import accounts
from tests.builders import network, service, tiny_instance
from tests.oracle.generate import random_case

TINY = tiny_instance()
SHUTTLE = network(service("AB", 1))

every_flow = pytest.mark.parametrize("flow", Flow)


@pytest.fixture(scope="module")
def cases():
    return [random_case(seed) for seed in range(12)]


@every_flow
@pytest.mark.parametrize("threads", [1, 3, None])
def test_scores_equal_single_evaluations_in_order(cases, flow, threads):
    scores = accounts(*zip(*cases, strict=True), flow, threads)
    for case, score in zip(cases, scores, strict=True):
        alone = evaluate(*case, flow)
        assert score.profit_usd() == pytest.approx(alone.profit_usd, abs=1e-6)
        assert score.carried_ffe().tolist() == alone.carried_ffe.tolist()
        loads = [leg.load_ffe for each in alone.services for leg in each.legs]
        assert [ffe for ffe, *_ in score.resources()["slots"]] == loads
        assert score.vessels_used().tolist() == [use.used for use in alone.fleet]


@every_flow
def test_evaluations_come_back_in_order(flow):
    networks = [network(), SHUTTLE, network(service("BC", 1))]
    evaluations = evaluate_batch(TINY, networks, flow, threads=2)
    assert [each.profit_usd for each in evaluations] == pytest.approx([-80_000, 60_200, -163_800])


def test_a_changed_copy_of_an_instance_is_scored_on_its_own_demand():
    """Each copy is freed before the next is made, so a cache keyed by address would go stale."""
    for ffe in range(10):
        demands = replace(TINY.demands, ffe_per_week=[ffe])
        (score,) = evaluate_batch(replace(TINY, demands=demands), [SHUTTLE], "greedy")
        assert score.carried_ffe.tolist() == [ffe]


@every_flow
def test_an_empty_batch_has_no_scores(flow):
    assert evaluate_batch(TINY, [], flow) == []


@every_flow
def test_an_infeasible_network_stops_the_batch_with_its_reason(flow):
    with pytest.raises(InfeasibleNetworkError, match="unknown port X"):
        evaluate_batch(TINY, [SHUTTLE, network(service("AX")), SHUTTLE], flow, threads=2)


def test_each_network_needs_an_instance():
    with pytest.raises(InputError, match="1 instances for 2 networks"):
        accounts([TINY], [SHUTTLE, SHUTTLE], Flow.GREEDY, 1)


@pytest.mark.parametrize("threads", [0, -1, 10**6])
def test_an_impossible_thread_count_is_refused(threads):
    with pytest.raises(InputError, match="threads must be from 1"):
        evaluate_batch(TINY, [SHUTTLE], "greedy", threads)
