from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest
import torch

from lsndp.agent import ppo
from lsndp.agent.episodes import Episodes
from lsndp.agent.features import Observer
from lsndp.agent.masks import ActionRules
from lsndp.agent.runtime import Deadline
from lsndp.problem import Flow


@pytest.fixture
def episodes(model, example):
    observer = Observer(ActionRules(example), model.scaling)
    return Episodes(observer, [example] * 8, Flow.GREEDY, threads=1)


def test_advantages_match_a_worked_example():
    """With lambda 0.5, the first episode terminates and the second is truncated at value 4.

    First: A1 = 2 + 0 - 1 = 1, and A0 = (1 + 1 - 0.5) + 0.5 * 1 = 2. Second: A0 = 3 + 4 - 2 = 5.
    """
    rewards = np.array([[1.0, 3.0], [2.0, 0.0], [0.0, 0.0]])
    values = np.array([[0.5, 2.0], [1.0, 4.0], [0.0, 0.0]])
    taken = np.array([[True, True], [True, False], [False, False]])
    advantage = ppo.estimate_advantages(rewards, values, taken, gae_lambda=0.5)
    assert advantage.tolist() == [[2, 5], [1, 0], [0, 0]]


def test_each_advantage_is_centred_on_the_other_episodes_of_its_draw():
    """In the first draw 1 - (2 + 6) / 2 = -3, and so on. An episode left alone keeps its own."""
    advantage = np.array([[1.0, 2.0, 6.0, 7.0, 0.0, 0.0]])
    centred = ppo.centre_on_siblings(advantage, advantage != 0, siblings=3)
    assert centred.tolist() == [[-3, -1.5, 4.5, 7, 0, 0]]


def test_the_objective_clips_gains_but_not_losses():
    """The terms are 1.2 (clipped), 0.5, -1.5 and -0.8 (clipped); only the middle two pull."""
    ratio = torch.tensor([1.5, 0.5, 1.5, 0.5], requires_grad=True)
    objective = ppo.clipped_objective(ratio, torch.tensor([1.0, 1.0, -1.0, -1.0]), clip=0.2)
    objective.backward()
    assert objective.item() == pytest.approx(-0.6 / 4)
    assert ratio.grad.tolist() == [0, 0.25, -0.25, 0]


def test_with_lambda_one_the_first_value_target_is_the_whole_gain(model, episodes):
    empty_usd = episodes.traffic.profit_usd.copy()
    settings = ppo.Hyperparameters(gae_lambda=1.0)
    rollout = ppo.collect(model.policy, episodes, settings, np.random.default_rng(0))
    gain = (episodes.traffic.profit_usd - empty_usd) / episodes.observer.reward_usd
    np.testing.assert_allclose(rollout.value_target[:8], gain)


def test_a_passed_deadline_truncates_every_episode(model, episodes):
    rng = np.random.default_rng(0)
    assert ppo.collect(model.policy, episodes, ppo.Hyperparameters(), rng, Deadline(0)) is None
    assert episodes.truncated.all()


@pytest.mark.parametrize(("target_kl", "steps"), [(1e-7, 1), (1e9, 3)])
def test_an_update_ends_at_the_target_kl(model, episodes, target_kl, steps):
    settings = ppo.Hyperparameters(epochs=3, minibatch=10_000, target_kl=target_kl)
    rng = np.random.default_rng(0)
    rollout = ppo.collect(model.policy, episodes, settings, rng)
    ppo.update(model.policy, model.optimiser, episodes.observer, rollout, settings, 0.0, rng)
    assert model.optimiser.state[model.policy.begin]["step"] == steps


def test_entropy_pulls_harder_as_the_advantages_shrink(model, episodes):
    """Advantages are normalised, so a tenth of them is the same as ten times the entropy weight."""
    settings = ppo.Hyperparameters(epochs=1, minibatch=10_000)
    rollout = ppo.collect(model.policy, episodes, settings, np.random.default_rng(0))

    def step(advantage_scale, entropy_weight):
        policy = deepcopy(model.policy)
        ppo.update(
            policy,
            torch.optim.SGD(policy.parameters()),
            episodes.observer,
            replace(rollout, advantage=advantage_scale * rollout.advantage),
            replace(settings, entropy_weight=entropy_weight, learning_rate=1.0),
            0.0,
            np.random.default_rng(0),
        )
        return policy.call_weights.detach()

    torch.testing.assert_close(step(1, 0.1), step(10, 1.0), rtol=0, atol=1e-3)
    assert (step(1, 0.1) - step(10, 0.1)).abs().max() > 1e-2
