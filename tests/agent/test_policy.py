from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import torch

from lsndp.agent.episodes import Episodes
from lsndp.agent.features import Observer, Scaling
from lsndp.agent.masks import ActionRules
from lsndp.problem import Flow


def begin(instance, count):
    observer = Observer(ActionRules(instance), Scaling())
    return observer, Episodes(observer, [instance] * count, Flow.GREEDY, threads=1)


def test_replaying_shuffled_actions_gives_the_probabilities_they_were_drawn_with(model, example):
    observer, episodes = begin(example, 40)
    rng, stops = np.random.default_rng(0), 0
    for _ in range(4):
        observation = episodes.observe()
        sample = model.policy.sample(observer, observation, rng)
        rows = rng.permutation(len(sample.value))
        shuffled = {name: array[rows] for name, array in observation.items()}
        with torch.no_grad():
            replay = model.policy.assess(observer, shuffled, sample.decisions.take(rows))
        np.testing.assert_allclose(replay.log_probability, sample.log_probability[rows], atol=1e-4)
        np.testing.assert_allclose(replay.value, sample.value[rows], atol=1e-5)
        stops += (sample.decisions.lengths == 0).sum()
        episodes.step(sample.decisions.actions())
    assert stops > 0


def test_actions_are_drawn_as_often_as_their_probability_says(model, coast):
    observer, episodes = begin(coast, 4000)
    sample = model.policy.sample(observer, episodes.observe(), np.random.default_rng(0))
    actions = [tuple(action) for action in sample.decisions.actions()]
    for action, count in Counter(actions).most_common(4):
        probability = np.exp(sample.log_probability[actions.index(action)])
        assert count / 4000 == pytest.approx(probability, abs=0.025)


def test_the_order_of_the_ports_does_not_matter(model, coast):
    demands, routes = coast.demands, coast.routes
    mirrored = replace(
        coast,
        ports=coast.ports[::-1],
        routes=replace(routes, distance_nm=routes.distance_nm[:, ::-1, ::-1]),
        demands=replace(demands, origin=3 - demands.origin, destination=3 - demands.destination),
    )
    values = []
    for instance in (coast, mirrored):
        observer, episodes = begin(instance, 1)
        rng = np.random.default_rng(0)
        values.append(model.policy.sample(observer, episodes.observe(), rng).value[0])
    assert values[0] == pytest.approx(values[1], abs=1e-5)


def test_the_graph_is_sparse(example):
    _, target = begin(example, 1)[0].edges
    heard = np.bincount(target, minlength=len(example.ports))
    assert heard.min() >= 3
    assert heard.max() <= 6
