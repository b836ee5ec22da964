"""What the edit policy learns from, and that it learns."""

from dataclasses import replace

import numpy as np
import pytest
import torch

from lsndp.agent.deadline import Deadline
from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.agent.editing.edit_ppo import (
    EditHyperparameters,
    EditLearner,
    actor_loss,
    critic_loss,
    log_chances,
)
from lsndp.agent.editing.network import EditNetwork
from lsndp.agent.editing.rollouts import Rollout, advantages, play, rewards
from lsndp.solver.edit_policy import FIGURES, Choices, Head

CPU = torch.device("cpu")
SMALL = EditHyperparameters(tries=192, choices=16)


def choices_with(**columns):
    count = len(columns["gains"])
    blank = dict.fromkeys(Choices._fields, np.zeros(count, np.float32))
    blank["figures"] = np.zeros((count, 16, len(FIGURES)), np.float32)
    return Choices(**blank | {name: np.float32(values) for name, values in columns.items()})


def none_of(choices):
    return Choices(*(each[:0] for each in choices))


def predictions(policy, stretches, head=Head.MOVES):
    rollout, network = Rollout.of(stretches, policy.known, CPU, head), EditNetwork(policy)
    chosen = rollout.chosen
    with torch.no_grad():
        found = network(
            network.encode(rollout.graphs),
            chosen.figures.flatten(0, 1),
            chosen.pairs.flatten(0, 1),
            head,
        )
    return chosen, *found.view(*chosen.priors.shape, 3).unbind(2)


@pytest.mark.parametrize("head", Head)
def test_torch_gives_each_choice_the_chance_and_value_that_the_search_did(policy, stretches, head):
    """The search's come from the graph network in NumPy, and from the head in the core.

    A large step may end in the stretch after that of its choice, so only the first is compared.
    """
    stretches = stretches if head is Head.MOVES else stretches[:1]
    chosen, reward, work, preference = predictions(policy, stretches, head)
    log_p = log_chances(chosen.priors, preference)
    taken = torch.where(chosen.passed, log_p[:, -1], log_p[:, 0])
    assert preference[:, 0].std() > 0.1
    assert (0 < chosen.passed.sum() < len(taken)) == (head is Head.MOVES)
    np.testing.assert_allclose(taken, chosen.log_probabilities, atol=1e-3)
    for name, logs in (("expected_rewards", reward), ("expected_work", work)):
        recorded = np.concatenate([getattr(each.made_by(head), name) for each in stretches])
        np.testing.assert_allclose((log_p[:, :-1] + logs).exp().sum(1), recorded, rtol=2e-3)


def test_the_search_passes_as_often_as_its_chances_say(policy, stretches):
    chosen, _, _, preference = predictions(policy, stretches)
    chance = log_chances(chosen.priors, preference)[:, -1].exp()
    share, expected = (np.average(each, weights=chosen.counts) for each in (chosen.passed, chance))
    assert share == pytest.approx(expected, rel=0.4)


def test_the_reward_is_how_far_the_profit_moved_and_less_for_a_loss_or_a_repeat():
    """Three earlier acceptances are squashed to (1 + 4 * 3) ** 0.25 - 1, and halve the reward."""
    choices = choices_with(gains=[0, 1, -1, 1e6, 1])
    choices.figures[4, 0, FIGURES.index("acceptances")] = 13**0.25 - 1
    np.testing.assert_allclose(rewards(choices), [0, 1, 0.15, 10, 0.5], rtol=1e-5)


def test_an_advantage_is_the_surprise_in_reward_less_that_in_work():
    """One reward of 1 took a work of 2 + 8 * 0.5 + 4 in all, so work is worth 0.1."""
    choices = choices_with(
        gains=[1, 0, 0],
        counts=[1, 8, 4],
        work=[2, 0.5, 0],
        drawing_work=[0, 0, 1],
        expected_rewards=[0.2, 0.2, 0.2],
        expected_work=[1, 1, 1],
    )
    np.testing.assert_allclose(advantages(choices), [0.7, -0.15, -0.1], rtol=1e-5)


def test_the_critic_finds_the_mean_of_all_tries_from_a_sample_of_the_refusals(policy, stretches):
    """One acceptance with a reward of 1, and one row for eight refusals, give a mean of 1/9."""
    first = stretches[0]
    row = np.flatnonzero(~first.choices.passed)[:1].repeat(2)
    gains, work, counts = np.float32([[1, 0], [10, 1], [1, 8]])
    choices = Choices(*(column[row] for column in first.choices))
    choices = choices._replace(gains=gains, work=work, counts=counts)
    same = [first._replace(choices=choices, step_choices=none_of(choices))]
    learner = EditLearner(policy, CPU, replace(SMALL, replays=15_000))
    learner.update(same, (0, 1), np.random.default_rng(0))
    _, reward, work, _ = predictions(learner.network.policy(), same)
    assert [reward[0, 0].exp(), work[0, 0].exp()] == pytest.approx([1 / 9, 2], rel=0.15)


def test_ppo_alone_raises_the_preference_for_what_has_an_advantage(policy, stretches):
    """Moves that drop a call are given one, and the others the opposite."""
    rollout, network = Rollout.of(stretches, policy.known, CPU), EditNetwork(policy)
    chosen = rollout.chosen._make(column[:300] for column in rollout.chosen)
    drops = chosen.figures[..., FIGURES.index("dropped_calls")] > 0
    chosen = chosen._replace(advantages=torch.where(drops[:, 0], 1.0, -1.0) * ~chosen.passed)
    optimiser, clipped = torch.optim.Adam(network.parameters(), 3e-3), []
    for _ in range(15):
        vectors = network.encode(rollout.graphs)
        loss, (_, share, _) = actor_loss(
            network, vectors, Head.MOVES, chosen, SMALL, torch.tensor(0.1)
        )
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        clipped.append(share)
    rise = (predictions(network.policy(), stretches)[3] - predictions(policy, stretches)[3])[:300]
    offered = chosen.priors.isfinite()
    assert rise[drops & offered].mean() > rise[~drops & offered].mean() + 0.2
    assert clipped[0] == 0 < clipped[-1]
    assert not np.array_equal(network.policy().weights["source_0"], policy.weights["source_0"])


def test_a_trained_policy_has_more_of_its_tries_accepted(example, in_service, policy, stretches):
    def accepted(played):
        counts = [(c.counts[c.accepted], c.counts[~c.passed]) for _, _, c, *_ in played]
        return sum(each.sum() for each, _ in counts) / sum(each.sum() for _, each in counts)

    learner, rng = EditLearner(policy, CPU), np.random.default_rng(0)
    assert learner.update(stretches, (0, 1), rng, Deadline(0)) == {}
    learner = EditLearner(policy, CPU, EditHyperparameters(tries=768, choices=32, replays=20))
    assert learner.update(stretches, (0, 1), rng)["edit_loss"] > 0
    environment = NetworkEditingEnv(example, in_service, perturb=0.4, iterations=40_000)
    assert accepted(play(environment, learner.network.policy(), 2)) > 2 * accepted(stretches)


def test_training_teaches_the_second_head_which_steps_are_accepted(policy, stretches):
    def lead(judging):
        """Of the reward that it expects from the steps that were accepted, as a logarithm."""
        accepted = np.concatenate([each.step_choices.accepted for each in stretches])
        reward = predictions(judging, stretches, Head.STEPS)[1][:, 0]
        return reward[accepted].mean() - reward[~accepted].mean()

    steps_alone = [each._replace(choices=none_of(each.choices)) for each in stretches]
    learner = EditLearner(policy, CPU, replace(SMALL, replays=40))
    learner.update(steps_alone, (0, 1), np.random.default_rng(0))
    trained = learner.network.policy()
    assert lead(trained) > max(lead(policy), 0) + 0.5
    np.testing.assert_array_equal(trained.weights["first"], policy.weights["first"])
    assert not np.array_equal(trained.weights["source_0"], policy.weights["source_0"])


def test_many_stretches_make_several_rollouts_and_those_with_no_try_make_none(policy, stretches):
    none = none_of(stretches[0].choices)
    empty = stretches[0]._replace(choices=none, step_choices=none)
    learner = EditLearner(policy, CPU, replace(SMALL, stretches=3, replays=1))
    assert learner.update([empty], (0, 1), rng := np.random.default_rng(0)) == {}
    assert learner.update([empty, *stretches], (0, 1), rng)
    named = len(stretches[0].names)
    assert [len(graphs.named) for graphs, _ in learner._earlier[Head.MOVES]] == [3 * named, named]


def test_new_tries_take_the_place_of_the_oldest(policy, stretches):
    learner = EditLearner(policy, CPU, replace(SMALL, most_remembered=1))
    rollouts = [Rollout.of([each], policy.known, CPU) for each in stretches[:2]]
    for rollout in rollouts:
        learner.remember(rollout)
    ((graphs, _),) = learner._earlier[Head.MOVES]
    assert graphs is rollouts[1].graphs


def test_the_losses_read_no_value_and_so_never_wait_for_a_device(policy, stretches):
    """Torch's device ``meta`` has shapes and no values, and refuses a tensor from another."""
    meta = torch.device("meta")
    rollout, network = Rollout.of(stretches, policy.known, meta), EditNetwork(policy).to(meta)
    vectors, one = network.encode(rollout.graphs), torch.ones((), device=meta)
    loss = actor_loss(network, vectors, Head.MOVES, rollout.chosen, SMALL, one)[0]
    (loss + critic_loss(network, vectors, Head.STEPS, rollout.tried, SMALL)).backward()
    assert {each.grad.device for each in network.parameters()} == {meta}
