"""The edit policy inside the search: what it sees, and that it steers."""

import zlib
from dataclasses import replace
from functools import reduce
from itertools import product

import numpy as np
import pytest
import torch

from lsndp import Network, Rules, design
from lsndp.agent.deadline import NEVER, Deadline
from lsndp.agent.editing.edit_checkpoint import FORMAT
from lsndp.agent.editing.network import EditNetwork, random_weights
from lsndp.agent.editing.regression import EditLearner, rewards
from lsndp.problem import InputError, Limits, perturb
from lsndp.solver import SearchRequest, improve, violations
from lsndp.solver.changes import count_changes
from lsndp.solver.edit_policy import FIGURES, SHAPES, EditPolicy, Tries, unsquashed

CPU = torch.device("cpu")


def weights(seed=0):
    rng = np.random.default_rng(seed)
    return random_weights(rng) | {"table": rng.normal(0, 0.2, SHAPES["table"]).astype(np.float32)}


def favouring(figure, slope):
    made = {name: np.zeros(shape, np.float32) for name, shape in SHAPES.items()}
    made["first"][FIGURES.index(figure), 0] = made["second"][0, 0] = 1
    made["last"][[0, -1], 0] = slope, -10
    return EditPolicy(**made)


def search(instance, start, policy, iterations=4000, **options):
    heard = []
    options = {"iterations": iterations, "threads": 1} | options
    return improve(
        instance, SearchRequest([start], policy=policy, **options), on_tries=heard.append
    ), heard[0]


def column(tries, figure):
    return tries.figures[:, FIGURES.index(figure)]


@pytest.fixture(scope="module")
def in_service(example):
    return design(example, iterations=5000, threads=1).evaluation.network


@pytest.fixture(scope="module")
def shocked(example):
    return perturb(example, 0.4, np.random.default_rng(1))


@pytest.fixture(scope="module")
def tries(shocked, in_service):
    return search(shocked, in_service, EditPolicy(**weights()), 40_000)[1]


def test_the_core_predicts_what_torch_does(tries):
    keys = torch.tensor(tries.keys[:200].astype(np.int32))
    expected = EditNetwork(weights())(torch.tensor(tries.figures[:200]), keys).detach().numpy()
    policy = EditPolicy(**weights())
    found = [policy.predict(*row) for row in zip(tries.figures[:200], keys.tolist(), strict=True)]
    assert expected.std(axis=0).min() > 0.01
    np.testing.assert_allclose(found, expected, atol=1e-4)


def test_every_figure_is_finite_and_counts_can_be_read_back(tries):
    assert np.isfinite(tries.figures).all()
    services = unsquashed(column(tries, "services"))
    assert set(services.round(3).tolist()) == {1, 2}


def test_figures_and_keys_mean_what_saved_weights_expect(tries, example):
    """The keys of dropped calls are worked out here from the codes, by FNV-1a and a mixer."""

    def mix(one, other):
        spread = (one ^ other) * 0x9E3779B97F4A7C15 % 2**64
        return (spread ^ spread >> 32) * 0x9E3779B97F4A7C15 % 2**64

    def key(name):
        fnv = reduce(
            lambda h, b: (h ^ b) * 0x100000001B3 % 2**64, name.encode(), 0xCBF29CE484222325
        )
        return mix(fnv, 0)

    calls = product(example.ports, example.fleet)
    known = {mix(key(port.code) ^ key(vessel.name), 17) >> 49 for port, vessel in calls}
    assert set() < set(tries.keys[:, 17].tolist()) - {0} <= known
    assert (FORMAT, zlib.crc32(" ".join(FIGURES).encode())) == (2, 1468197494)


@pytest.mark.parametrize(
    "figure", ["removed_load", "removed_places", "rejected_no_room", "tight", "late"]
)
def test_it_sees_loads_prices_rejections_and_hours_to_spare(shocked, figure):
    timed = replace(shocked, rules=Rules.TIMED)
    start = design(timed, iterations=1500, threads=1).evaluation.network
    timed = replace(
        timed, demands=replace(timed.demands, ffe_per_week=3 * timed.demands.ffe_per_week)
    )
    assert column(search(timed, start, EditPolicy(**weights()), 1500)[1], figure).max() > 0


def test_the_policy_decides_which_edits_are_tried(shocked, in_service):
    def share_dropping_a_call(slope):
        tried = search(shocked, in_service, favouring("dropped_calls", slope), 20_000)[1]
        return np.average(column(tried, "dropped_calls") > 0, weights=tried.counts)

    assert share_dropping_a_call(-15) < 0.1 < 0.9 < share_dropping_a_call(5)


@pytest.mark.parametrize("rules", list(Rules))
def test_a_guided_search_keeps_the_rules_and_the_limits(example, shocked, rules):
    start = design(replace(example, rules=rules), iterations=5000, threads=1).evaluation.network
    # With twice the cargo, there is surely something to gain.
    demands = replace(shocked.demands, ffe_per_week=2 * shocked.demands.ffe_per_week)
    instance, limits = (
        replace(shocked, rules=rules, demands=demands),
        Limits(2, locked=frozenset({1})),
    )
    result, tried = search(instance, start, EditPolicy(**weights()), limits=limits, threads=2)
    network = result.evaluation.network
    assert result.improved
    assert not violations(instance, network)
    assert count_changes(start, network) <= 2
    assert start.services[0] in network.services
    assert column(tried, "changes_left").max() > 0


def test_a_guided_search_by_iterations_is_repeatable(shocked):
    first, second = (search(shocked, Network(), EditPolicy(**weights()), threads=2) for _ in "12")
    assert first[0].evaluation.network == second[0].evaluation.network
    np.testing.assert_array_equal(first[1].figures, second[1].figures)


@pytest.mark.parametrize("name", list(SHAPES))
def test_the_core_refuses_weights_of_another_size_or_not_finite(name):
    for bad in (weights()[name][1:], np.full(SHAPES[name], np.nan, np.float32)):
        with pytest.raises(InputError, match="finite weights"):
            EditPolicy(**weights() | {name: bad})


def test_the_reward_is_how_far_the_profit_moved_and_less_for_a_repeat():
    """Three earlier acceptances are squashed to (1 + 4 * 3) ** 0.25 - 1, and halve the reward."""
    figures = np.zeros((5, len(FIGURES)), np.float32)
    figures[4, FIGURES.index("acceptances")] = 13**0.25 - 1
    gains = np.array([np.nan, 1, -1, 1e6, 1], np.float32)
    found = rewards(Tries(figures, None, gains, None, None))
    np.testing.assert_allclose(found, [0, 1, 1, 10, 0.5], rtol=1e-5)


def test_fitting_finds_the_mean_reward_of_all_tries_from_a_sample_of_the_refusals():
    """One acceptance with a reward of 1, and one row for eight refusals, give a mean of 1/9."""
    row = (0.5 * (np.arange(len(FIGURES)) < 9)).astype(np.float32)
    gains, work, counts = np.array([[1, np.nan], [10, 1], [1, 8]], np.float32)
    rng = np.random.default_rng(0)
    learner = EditLearner(random_weights(rng), CPU)
    learner.remember(Tries(np.stack([row, row]), np.zeros((2, 19), np.uint16), gains, work, counts))
    learner.fit(300_000, rng, NEVER)
    assert np.exp(learner.policy().predict(row, [0] * 19)) == pytest.approx([1 / 9, 2], rel=0.1)


def test_a_fitted_policy_has_more_of_its_tries_accepted(shocked, in_service, tries):
    rng = np.random.default_rng(0)
    learner = EditLearner(random_weights(rng), CPU)
    learner.remember(tries)
    assert learner.fit(100_000, rng, Deadline(0)) is None
    learner.fit(200_000, rng, NEVER)
    later = search(shocked, in_service, learner.policy(), 40_000, seed=1)[1]
    before, after = (np.isfinite(each.gains).sum() / each.counts.sum() for each in (tries, later))
    assert after > 3 * before


def test_new_tries_replace_the_oldest_and_unused_keys_decay_to_zero(monkeypatch):
    """Three of the four rows that are left took a work of 5, and one a work of 1."""
    monkeypatch.setattr("lsndp.agent.editing.regression._MOST_ROWS", 4)
    monkeypatch.setattr("lsndp.agent.editing.regression._MINIBATCH", 64)
    ones, keys = np.ones(3, np.float32), np.zeros((3, 19), np.uint16)
    learner = EditLearner(weights(), CPU)
    for work in (100, 1, 5):
        learner.remember(Tries(np.zeros((3, len(FIGURES)), "f4"), keys, ones, work * ones, ones))
    learner.fit(64 * 1200, np.random.default_rng(0), NEVER)
    assert learner.rows == 4
    work = learner.policy().predict([0] * len(FIGURES), [0] * 19)[1]
    assert np.exp(work) == pytest.approx(4, rel=0.1)
    assert not learner.network.weights()["table"].any()
