"""The tiny instance offers 80 FFE from A to B, which one Small shuttle can carry."""

import doctest
import time
from dataclasses import replace

import pytest

import lsndp
from lsndp import InfeasibleNetworkError, InputError, Source, design, evaluate
from lsndp.agent import proposal
from lsndp.agent.building.run import train
from tests.builders import SHUTTLE_USD, SMALL, network, service, tiny_instance
from tests.clock import StoppedBudget

SHUTTLE = network(service("AB", 1))
SHUTTLE_PROFIT_USD = 80 * (2000 - 2 * 100) - SHUTTLE_USD
DETOUR = network(service("ABC", 2))


@pytest.fixture(scope="module")
def model(example, tmp_path_factory):
    """An untrained policy, whose proposals are feasible but poor."""
    return train(example, tmp_path_factory.mktemp("model"), updates=0).out


def press_ctrl_c(*_, **__):
    raise KeyboardInterrupt


def test_the_packages_own_example_runs():
    assert doctest.testmod(lsndp) == (0, 4)


def test_the_search_starts_from_nothing(example):
    result = design(example, iterations=2000, threads=1)

    assert (result.source, result.origin, result.policy_profit_usd) == (Source.SEARCH, None, None)
    assert result.evaluation.profit_usd > 0
    assert evaluate(example, result.evaluation.network).profit_usd == pytest.approx(
        result.evaluation.profit_usd
    )


def test_a_poor_start_is_improved():
    result = design(tiny_instance(), iterations=2000, start_from=DETOUR)

    assert (result.source, result.origin) == (Source.SEARCH, Source.PREVIOUS)
    assert result.evaluation.profit_usd >= SHUTTLE_PROFIT_USD - 0.01


@pytest.mark.parametrize("settings", [{"search": False}, {"iterations": 2000}])
def test_a_start_that_cannot_be_beaten_comes_back(settings):
    """With one vessel in the fleet, no other network carries the cargo."""
    instance = tiny_instance(fleet=[replace(SMALL, vessels=1)])

    result = design(instance, start_from=SHUTTLE, **settings)

    assert (result.source, result.origin) == (Source.PREVIOUS, Source.PREVIOUS)
    assert result.evaluation.profit_usd == pytest.approx(SHUTTLE_PROFIT_USD)


@pytest.mark.parametrize("flow", list(lsndp.Flow))
def test_each_stage_keeps_the_best_of_its_starts(example, model, flow):
    common = {"model": model, "samples": 8, "flow": flow, "threads": 1}

    proposed = design(example, search=False, **common)
    searched = design(example, iterations=2000, **common)
    kept = design(example, search=False, start_from=searched.evaluation.network, **common)

    assert (proposed.source, proposed.evaluation.flow) == (Source.POLICY, flow)
    assert proposed.policy_profit_usd == proposed.evaluation.profit_usd
    assert (searched.source, searched.origin) == (Source.SEARCH, Source.POLICY)
    assert searched.evaluation.profit_usd > searched.policy_profit_usd == proposed.policy_profit_usd
    assert kept.source is Source.PREVIOUS
    assert kept.evaluation.profit_usd >= searched.evaluation.profit_usd - 0.01


def test_iterations_and_a_seed_repeat_a_design(example, model):
    first, second = (
        design(example, iterations=300, seed=4, threads=2, model=model, samples=4) for _ in range(2)
    )
    assert first.evaluation.network == second.evaluation.network


@pytest.mark.real_time
def test_the_time_limit_covers_the_policy_and_leaves_most_to_the_search(example, model):
    """What must not be exceeded is measured in CPU time, which other processes cannot stretch."""
    searching_at, started, cpu_started = [], time.monotonic(), time.process_time()

    def note(_):
        searching_at.append(time.process_time())

    result = design(example, time_limit_s=3, threads=1, model=model, samples=500, on_progress=note)

    assert time.process_time() - cpu_started < 3.6
    assert searching_at[0] - cpu_started < 1.5 < result.seconds <= time.monotonic() - started


def test_ctrl_c_during_the_policy_returns_the_start_if_there_is_one(model, monkeypatch):
    monkeypatch.setattr(proposal, "propose", press_ctrl_c)

    result = design(tiny_instance(), model=model, start_from=SHUTTLE)

    assert (result.interrupted, result.source, result.iterations) == (True, Source.PREVIOUS, 0)
    assert result.evaluation.profit_usd == pytest.approx(SHUTTLE_PROFIT_USD)
    with pytest.raises(KeyboardInterrupt):
        design(tiny_instance(), model=model)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"time_limit_s": 1, "iterations": 1}, "not both"),
        ({"time_limit_s": 0}, "above 0"),
        ({"time_limit_s": float("nan")}, "above 0"),
        ({"iterations": -1}, "0 or more"),
        ({"search": False}, "a model or a network"),
        ({"search": False, "iterations": 5, "start_from": SHUTTLE}, "switched off"),
        ({"flow": "fast"}, "unknown flow"),
        ({"model": "no such model"}, "cannot read the model"),
    ],
)
def test_unusable_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        design(tiny_instance(), **settings)


def test_an_infeasible_start_is_refused_before_the_model_is_read():
    with pytest.raises(InfeasibleNetworkError, match="service 1"):
        design(tiny_instance(), model="no such model", start_from=network(service("AD", 1)))


@pytest.mark.parametrize(("spent_s", "left_s"), [(10, 30), (35, 20), (500, 20)])
def test_a_budget_keeps_its_reserve_but_grants_its_least(spent_s, left_s):
    budget = StoppedBudget(100, spent=spent_s)
    assert budget.left_s(reserve=0.6, at_least=0.2) == pytest.approx(left_s)
