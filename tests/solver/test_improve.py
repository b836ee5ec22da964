"""The search."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from lsndp.formats import read_instance
from lsndp.problem import (
    VIAS,
    Demands,
    Flow,
    InfeasibleNetworkError,
    InputError,
    Network,
    Routes,
    Rules,
)
from lsndp.solver import SearchRequest, evaluate, exact, improve
from tests import oracle
from tests.builders import SHUTTLE_USD, SMALL, network, service, tiny_instance, with_route
from tests.oracle.generate import random_case


def test_the_one_paying_shuttle_is_found():
    """80 FFE at 2,000 less two lifts, on the one Small vessel that there is."""
    instance = tiny_instance(fleet=[replace(SMALL, vessels=1)])
    found = improve(instance, SearchRequest(iterations=2000, threads=1)).evaluation
    assert found.profit_usd == pytest.approx(80 * 1800 - SHUTTLE_USD)


def test_a_second_vessel_is_used_where_sailing_slowly_pays():
    """At 10 knots, not 12, the fuel is 50,000 USD, not 72,000; the vessel adds 14,200."""
    (only,) = improve(
        tiny_instance(), SearchRequest(iterations=2000, threads=1)
    ).evaluation.network.services
    assert (sorted(only.calls), only.vessels) == (["A", "B"], 2)


@pytest.mark.parametrize(("fee_usd", "via"), [(1000, "suez"), (90_000, "open")])
def test_a_canal_is_taken_only_if_it_saves_more_than_its_fee(fee_usd, via):
    """The canal saves 720 miles each way, which is about 30,000 USD."""
    instance = tiny_instance([("A", "C", 100, 9000)], fleet=[replace(SMALL, suez_fee_usd=fee_usd)])
    found = improve(
        with_route(instance, "AC", "suez", 720), SearchRequest(iterations=2000, threads=1)
    )
    assert [each.via for each in found.evaluation.network.services] == [(via, via)]


@pytest.mark.parametrize(
    "instance",
    [
        tiny_instance([]),
        tiny_instance([("A", "B", 1, 2000)]),
        tiny_instance(fleet=[replace(SMALL, vessels=0)]),
        tiny_instance(fleet=[replace(SMALL, draft_m=99)]),
    ],
    ids=["no demand", "too little demand", "no vessels", "no port deep enough"],
)
def test_nothing_sails_where_nothing_pays(instance):
    assert improve(
        instance, SearchRequest(iterations=2000, threads=2)
    ).evaluation.network == Network(())


@pytest.mark.parametrize("seed", range(30))
def test_generated_cases_end_feasible_and_no_worse(seed):
    instance, start = random_case(seed)
    result = improve(
        instance, SearchRequest([start], iterations=1500, seed=seed, threads=1 + seed % 3)
    )
    found = result.evaluation
    assert oracle.broken_rules(instance, found.network) == []
    cargo = oracle.arc_flow(instance, found.network)
    assert found.profit_usd == pytest.approx(oracle.profit_usd(instance, found.network, cargo))
    assert found.profit_usd >= evaluate(instance, start).profit_usd
    assert result.iterations == 1500


@pytest.mark.parametrize("rules", Rules)
@pytest.mark.real_time
def test_the_search_beats_sailing_nothing_and_knows_its_profit(example, rules):
    instance, seen = replace(example, rules=rules), []
    found = improve(
        instance, SearchRequest(time_limit_s=1, threads=2), on_progress=seen.append
    ).evaluation
    gain_usd = found.profit_usd - evaluate(instance, Network(())).profit_usd
    estimates = [progress.profit_usd for progress in seen]
    assert gain_usd > 0
    falls = sum(later < earlier for earlier, later in pairwise(estimates))
    assert falls <= (rules is Rules.SCHEDULED), "only a draft's timetable lowers the estimate"
    assert estimates[-1] == pytest.approx(found.profit_usd, abs=0.1 * gain_usd)


@pytest.mark.parametrize("rules", ["timed", "scheduled"])
def test_the_trunk_route_gets_the_class_that_pays_only_with_feeders(rules):
    """A floor on quality. A search that leaves the middle class there earns about 2 million."""
    request = SearchRequest(iterations=600_000, threads=1)
    assert improve(read_instance("example", rules=rules), request).evaluation.profit_usd > 4.2e6


def test_a_service_is_opened_that_pays_only_when_it_is_long():
    """Each of 380 lanes gives 1,800 USD and a call costs 24,200, so 14 calls or fewer lose."""
    tiny, count = tiny_instance(fleet=[replace(SMALL, capacity_ffe=400)]), 20
    port = replace(tiny.ports[0], call_usd=24_200, call_usd_per_ffe=0)
    ports = [replace(port, code=f"P{at}") for at in range(count)]
    miles = np.full((len(VIAS), count, count), np.inf)
    miles[0][~np.eye(count, dtype=bool)] = 50
    origin, destination = np.nonzero(np.isfinite(miles[0]))
    one = np.ones(len(origin))
    instance = replace(
        tiny.with_parameters(rejection_usd_per_ffe=0),
        ports=ports,
        routes=Routes(miles, np.full_like(miles, np.inf)),
        demands=Demands(origin, destination, one, 2000 * one, np.nan * one),
    )

    def carried_ffe(**settings):
        request = SearchRequest(iterations=50_000, threads=1, settings=settings)
        return improve(instance, request).evaluation.carried_ffe.sum()

    assert (carried_ffe(grown_share=0), carried_ffe()) == (0, pytest.approx(380))


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_a_seed_repeats_and_another_differs(example, threads):
    def search(seed):
        return improve(
            example, SearchRequest(iterations=1000, seed=seed, threads=threads)
        ).evaluation.network

    assert search(7) == search(7) != search(8)


@pytest.mark.parametrize("flow", Flow)
def test_the_best_start_is_returned_if_nothing_beats_it(flow):
    starts = [network(service("AB", 1)), network(service("AB", 2)), network(service("AC"))]
    result = improve(tiny_instance(), SearchRequest(starts, iterations=500, flow=flow))
    assert (result.start, result.improved) == (1, False)
    assert result.evaluation.network == evaluate(tiny_instance(), starts[1]).network


def test_a_start_with_a_very_long_service_is_searched_from():
    instance = tiny_instance(fleet=[replace(SMALL, vessels=50)])
    start = network(service("AB" * 30))
    result = improve(instance, SearchRequest([start], iterations=3000, threads=1))
    assert result.evaluation.profit_usd == pytest.approx(80 * 1800 - 76_000)


@pytest.mark.real_time
def test_ctrl_c_returns_the_best_so_far(example):
    def interrupt(progress):
        if progress.profit_usd > 0:
            raise KeyboardInterrupt

    result = improve(example, SearchRequest(time_limit_s=60), on_progress=interrupt)
    assert result.interrupted
    assert result.evaluation.profit_usd > evaluate(example, Network(())).profit_usd


def test_ctrl_c_while_the_start_is_scored_returns_the_start(monkeypatch):
    solve = exact.solve

    def interrupted_once(*_):
        monkeypatch.setattr(exact, "solve", solve)
        raise KeyboardInterrupt

    monkeypatch.setattr(exact, "solve", interrupted_once)
    result = improve(
        tiny_instance(), SearchRequest([network(service("AB", 2))], time_limit_s=60, threads=1)
    )
    assert (result.interrupted, result.improved, result.iterations) == (True, False, 0)


@pytest.mark.real_time
def test_a_second_ctrl_c_returns_what_is_already_scored(monkeypatch):
    def interrupt(*_):
        monkeypatch.setattr(exact, "solve", interrupt)
        raise KeyboardInterrupt

    start = network(service("AB", 1))
    result = improve(
        tiny_instance(), SearchRequest([start], time_limit_s=60, threads=1), on_progress=interrupt
    )
    assert (result.interrupted, result.improved) == (True, False)


def test_an_infeasible_start_is_refused():
    with pytest.raises(InfeasibleNetworkError, match="needs 5 Small"):
        improve(tiny_instance(), SearchRequest([network(service("AB", 5))], iterations=1))


@pytest.mark.parametrize(
    "limits",
    [
        {},
        {"iterations": 1, "time_limit_s": 1},
        {"iterations": -1},
        {"time_limit_s": float("nan")},
        {"iterations": 1, "seed": -1},
        {"iterations": 1, "threads": 0},
    ],
)
def test_unusable_limits_are_refused(limits):
    with pytest.raises(InputError):
        improve(tiny_instance(), SearchRequest(**limits))
