import numpy as np
import pytest
import torch

from lsndp.agent.building import ppo
from lsndp.agent.deadline import Deadline
from lsndp.agent.episodes import Episodes
from lsndp.agent.objective import clipped_objective
from lsndp.problem import Flow
from lsndp.solver.construct import State

EPISODES = 8


@pytest.fixture
def episodes(example):
    return Episodes([State.empty(example)] * EPISODES, Flow.GREEDY, threads=1)


def test_advantages_match_a_worked_example():
    """With lambda 0.5, the first episode has A1 = 2 - 1 = 1 and A0 = (1 + 1 - 0.5) + 0.5 * 1 = 2.
    The second ends after one action, so A0 = 3 - 2 = 1, whatever follows it in the table."""
    rewards, values = np.array([[1.0, 2.0], [3.0, 9.0]]), np.array([[0.5, 1.0], [2.0, 4.0]])
    taken = np.array([[True, True], [True, False]])
    advantage = ppo.estimate_advantages(rewards, values, taken, gae_lambda=0.5)
    assert advantage.tolist() == [[2, 1], [1, 0]]


def test_returns_are_relative_to_their_draw_and_a_large_shortfall_counts_for_less():
    """Shortfalls of 0, e - 1 and e^5 - 1 become 0, -1 and -5, whose mean is -2."""
    profit = -np.expm1([[0.0, 1.0, 5.0]]) + [[0], [100]]
    assert ppo.relative_returns(profit, 1.0) == pytest.approx(np.array([[2, 1, -3]] * 2))
    assert ppo.relative_returns(np.array([[1.0, 5.0]]), None).tolist() == [[-2, 2]]


def test_the_entropy_weight_moves_against_the_entropy():
    assert ppo.steer_entropy(0.03, entropy=2, target=2) == (0.03, 0.03)
    base, weight = ppo.steer_entropy(0.03, entropy=1, target=2)
    assert 0.03 < base < 0.04
    assert weight == 2 * base
    assert ppo.steer_entropy(0.03, entropy=9, target=2)[1] < 0.01


def test_the_objective_clips_gains_but_not_losses():
    """The terms are 1.2 (clipped), 0.5, -1.5 and -0.8 (clipped); only the middle two pull."""
    ratio = torch.tensor([1.5, 0.5, 1.5, 0.5], requires_grad=True)
    objective = clipped_objective(ratio, torch.tensor([1.0, 1.0, -1.0, -1.0]), clip=0.2)
    objective.backward()
    assert objective.item() == pytest.approx(-0.6 / 4)
    assert ratio.grad.tolist() == [0, 0.25, -0.25, 0]


def test_with_lambda_one_each_value_target_is_the_final_profit_in_deviations(model, episodes):
    settings = ppo.Hyperparameters(episodes_per_draw=EPISODES, gae_lambda=1.0, regret_scale=None)
    rollout = ppo.collect(model.policy, episodes, settings, np.random.default_rng(0))
    profit = np.array([state.profit_usd for state in episodes.states])
    episode = np.cumsum([not state.network.services for state in rollout.states]) - 1
    expected = ((profit - profit.mean()) / profit.std())[episode]
    np.testing.assert_allclose(rollout.advantage + rollout.value, expected, rtol=0.01)


def test_a_passed_deadline_gives_no_rollout(model, example):
    rng = np.random.default_rng(0)
    episodes = Episodes([State.empty(example)] * EPISODES, Flow.GREEDY, 1, Deadline(0))
    assert ppo.collect(model.policy, episodes, ppo.Hyperparameters(), rng) is None
    assert episodes.truncated


@pytest.mark.parametrize(("target_kl", "steps"), [(1e-5, 1), (1e9, 3)])
def test_an_update_ends_at_the_target_kl(model, episodes, target_kl, steps):
    settings = ppo.Hyperparameters(
        episodes_per_draw=EPISODES, epochs=3, minibatch=10_000, target_kl=target_kl
    )
    rng = np.random.default_rng(0)
    rollout = ppo.collect(model.policy, episodes, settings, rng)
    ppo.update(model.policy, model.optimiser, rollout, settings, 0.03, 0.0, rng)
    assert {float(state["step"]) for state in model.optimiser.state.values()} == {steps}


def test_the_entropy_term_raises_the_entropy(model, episodes):
    settings, rng = ppo.Hyperparameters(episodes_per_draw=EPISODES), np.random.default_rng(0)
    rollout = ppo.collect(model.policy, episodes, settings, rng)
    before, after = (
        ppo.update(model.policy, model.optimiser, rollout, settings, 0.003, 1e3, rng).entropy
        for _ in range(2)
    )
    assert after > before
