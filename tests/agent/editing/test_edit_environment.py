"""``NetworkEditing-v0``."""

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from lsndp import InputError
from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.problem import Limits
from lsndp.solver import violations
from lsndp.solver.changes import count_changes


@pytest.fixture
def make(example, in_service):
    def make(**options):
        given = {"instance": example, "network": in_service, "iterations": 1000} | options
        return gymnasium.make("lsndp.envs:NetworkEditing-v0", **given)

    return make


@pytest.mark.filterwarnings("ignore:.*Box action space m")
def test_it_passes_gymnasiums_checks(make):
    check_env(make(disruptions=0.5).unwrapped, skip_render_check=True)


def test_an_episodes_rewards_sum_to_its_gain_within_the_limits(make, example, in_service):
    env, rewards, ended = make(perturb=0.6, limits=Limits(2), steps=3, iterations=6000), [], False
    env.action_space.seed(0)
    _, first = env.reset(seed=0)
    while not ended:
        action = {name: 0.1 * values for name, values in env.action_space.sample().items()}
        graph, reward, ended, truncated, info = env.step(action)
        assert graph in env.observation_space
        assert not truncated
        rewards.append(reward * info["reward_usd"])
    assert len(rewards) == 3
    assert 0 < sum(rewards) == pytest.approx(info["profit_usd"] - first["profit_usd"])
    assert not violations(example, best := env.unwrapped.best_network())
    assert 0 < count_changes(in_service, best) <= 2


def test_a_long_stretch_is_thinned_and_still_counts_every_batch(make, policy, example):
    """A batch is 16 iterations, or fewer if a move is accepted. Its last choice draws the next."""
    env = make(iterations=200_000, steps=1)
    graph, _ = env.reset(seed=0)
    choices = env.step(policy.action(example, graph))[-1]["choices"]
    assert len(choices.counts) < 4096
    assert choices.counts.min() >= 2
    assert 0.8 < choices.counts[choices.drawing_work > 0].sum() / (200_000 / 16) < 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"steps": 0}, "steps"),
        ({"seconds": 1.0}, "either a time limit or a number of iterations"),
        ({"network": "network.json"}, "network"),
        ({"disruptions": 2}, "share of disruptions"),
    ],
)
def test_bad_options_are_refused(make, options, message):
    with pytest.raises((InputError, TypeError), match=message):
        make(**options)


def test_a_bad_action_is_refused(example, in_service):
    env = NetworkEditingEnv(example, in_service)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(action := env.action_space.sample())
    env.reset(seed=0)
    with pytest.raises(InputError, match="arrays of the shapes"):
        env.step(action | {"first": action["first"].T})
    with pytest.raises(InputError, match="finite"):
        env.step(action | {"last": action["last"] * np.inf})
