"""The registered environment. Only the comparisons with the trainer look behind its name."""

import subprocess
import sys
from dataclasses import replace
from itertools import product
from pathlib import Path

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence
from gymnasium.vector import AutoresetMode

from lsndp.agent.building import ppo
from lsndp.agent.choices import OpenService
from lsndp.agent.deadline import Deadline
from lsndp.agent.episodes import Action, Episodes
from lsndp.agent.hyperparameters import Hyperparameters
from lsndp.problem import Flow, InputError, Network, Parameters, Rules, Service
from lsndp.solver import evaluate, violations
from lsndp.solver.construct import State, episode_view

NAME = "lsndp.envs:NetworkDesign-v0"
SMALL, LARGE, A, B, C, D, END = range(7)


def started(instance, **options):
    env = gymnasium.make(NAME, instance=instance, **{"flow": "greedy", **options}).unwrapped
    env.reset(seed=0)
    return env


def play(env, *choices):
    """The result of the last step."""
    return [env.step(choice) for choice in choices][-1]


def offered(state, *choices):
    service = OpenService(state)
    for choice in choices:
        service.choose(choice)
        if service.illegal:
            return False
    return True


def any_legal(mask, rng):
    """Rotations are kept short, so that an episode has several."""
    return len(mask) - 1 if mask[-1] and rng.random() < 0.3 else rng.choice(np.flatnonzero(mask))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rules", Rules)
def test_check_env_passes(example, rules):
    check_env(started(replace(example, rules=rules), flow="priced", perturb=0.1, disruptions=0.5))


def test_by_default_a_service_must_close_at_its_twentieth_call(coast):
    fleet = [replace(each, vessels=50) for each in coast.fleet]
    env = started(replace(coast, fleet=fleet, parameters=Parameters()).with_rules(None))
    *_, terminated, _, _ = play(env, SMALL, *[A, B] * 10)
    assert (terminated, list(np.flatnonzero(env.action_masks()))) == (False, [END])


def test_making_it_loads_no_torch():
    code = (
        "import sys, gymnasium, lsndp;"
        f"gymnasium.make({NAME!r}, instance=lsndp.read_instance('example')).reset();"
        "sys.exit('torch' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("before", [(), (Action(SMALL, (0, 2)),)])
def test_the_mask_offers_a_service_exactly_when_the_validator_accepts_it(any_coast, before):
    """Every class with every order of up to four ports, on an empty and a part-used fleet.

    Each call needs a route back to the first, so a cycle with both B and D begins elsewhere.
    """
    episodes, view = Episodes([State.empty(any_coast)], Flow.GREEDY, 1), episode_view(any_coast)
    (state,), *_ = episodes.step(before or [None])
    verdicts = set()
    for vessel, length in product((SMALL, LARGE), (1, 2, 3, 4)):
        for calls in product((A, B, C, D), repeat=length):
            service = Service(any_coast.fleet[vessel].name, ["ABCD"[call - A] for call in calls])
            feasible = not violations(view, Network((*state.network.services, service)))
            turns = (calls[at:] + calls[:at] for at in range(length))
            assert any(offered(state, vessel, *turn, END) for turn in turns) == feasible, service
            verdicts.add(feasible)
    assert verdicts == {True, False}


def test_a_rotation_that_needs_exactly_top_speed_is_offered(coast):
    """Two calls leave one vessel 120 hours, which is 1,680 miles at 14 knots."""
    for leg_nm, expected in ((840.0, True), (840.5, False)):
        distance = coast.routes.distance_nm.copy()
        distance[0, [0, 1], [1, 0]] = leg_nm
        fleet = (replace(coast.fleet[SMALL], vessels=1), coast.fleet[LARGE])
        instance = replace(coast, fleet=fleet, routes=replace(coast.routes, distance_nm=distance))
        assert offered(State.empty(instance), SMALL, A, B, END) is expected
        assert (not violations(instance, Network([Service("small", "AB")]))) is expected


def test_a_port_may_be_called_twice_except_under_the_relaxed_rules(any_coast):
    butterfly = (SMALL, A, B, A, C, END)
    assert offered(State.empty(any_coast), *butterfly) == (any_coast.rules is not Rules.RELAXED)


@pytest.mark.parametrize("rules", Rules)
def test_random_legal_play_is_feasible_and_its_rewards_add_up_to_the_profit(example, rules):
    instance = replace(example, rules=rules)
    view = episode_view(instance)
    assert view.rules is (Rules.TIMED if rules is Rules.SCHEDULED else rules)
    env, rng = started(instance), np.random.default_rng(0)
    for _ in range(8):
        observation, info = env.reset()
        total_usd, done = info["profit_usd"], False
        while not done:
            assert observation["action_mask"].tolist() == env.action_masks().tolist()
            observation, reward, done, _, info = env.step(any_legal(env.action_masks(), rng))
            total_usd += reward * info["reward_usd"]
            assert observation in env.observation_space
            assert not info["illegal"]
            assert violations(view, info["network"]) == []
        assert total_usd == pytest.approx(evaluate(view, info["network"], Flow.GREEDY).profit_usd)


def test_the_best_network_keeps_the_rules_that_episodes_leave_out(coast):
    ports = (*coast.ports[:3], replace(coast.ports[3], required_calls=1))
    instance = replace(coast, ports=ports, rules=Rules.SCHEDULED)
    env = started(instance)
    assert violations(instance, play(env, LARGE, A, B, END)[4]["network"])
    assert violations(instance, env.best_network()) == []


def test_the_best_network_leaves_out_a_last_service_that_loses(coast):
    """D's 20 FFE do not pay for a call."""
    env = started(coast)
    _, reward, *_, info = play(env, LARGE, A, B, END, SMALL, A, D, END)
    assert (reward < 0, len(info["network"].services)) == (True, 2)
    assert [service.calls for service in env.best_network().services] == [("A", "B")]


def test_the_observation_shows_what_two_shuttles_leave(coast):
    """400 FFE each way leave 450 of A's 850 for B and 200 of B's 600. C's shuttle has 50 spare
    on the way out and 200 back, and D's 20 FFE are left. The average vessel holds 1,700 / 3."""
    observation, *_ = play(started(coast), SMALL, A, B, END, SMALL, A, C, END)
    ffe = np.expm1(observation["ports"]) * 1700 / 3
    assert ffe[:, 0] == pytest.approx([450, 200, 0, 20], abs=0.01)
    assert ffe[:, 4] == pytest.approx([50, 0, 200, 0], abs=0.01)
    assert np.flatnonzero(observation["action_mask"]).tolist() == [LARGE, END]


def test_the_observation_shows_the_open_service(coast):
    """C is too shallow for the large class, and no route joins B and D."""
    observation, reward, *_ = play(started(coast), LARGE, A, B)
    assert (observation["service"][:5].tolist(), reward) == ([LARGE, A, B, END, END], 0)
    assert observation["action_mask"][[SMALL, LARGE, B, C, D, END]].tolist() == [0, 0, 0, 0, 0, 1]
    assert observation["calls"][:, 0].tolist() == [0, 0, 0, 0, 1]


def test_an_illegal_action_ends_the_episode_and_changes_nothing(coast):
    env = started(coast)
    for choices in ((LARGE, A, C), (SMALL, A, B, END)):
        _, reward, terminated, truncated, info = play(env, *choices)
        assert (reward, terminated, truncated, info["illegal"]) == (0, True, False, True)
        assert info["network"] == Network()
    assert not env.reset()[1]["illegal"]


def test_stopping_is_the_only_action_without_vessels(coast):
    assert not started(coast).action_masks()[END]
    env = started(replace(coast, fleet=tuple(replace(each, vessels=0) for each in coast.fleet)))
    assert np.flatnonzero(env.action_masks()).tolist() == [END]
    _, _, terminated, _, info = env.step(END)
    assert (terminated, info["illegal"]) == (True, False)


def test_a_seed_replays_its_demand(coast):
    env = started(coast, perturb=0.3)
    first, other, again = (env.reset(seed=seed)[1]["profit_usd"] for seed in (1, 2, 1))
    assert first == again != other


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda _: started("example"), "instance must be an lsndp.Instance"),
        (lambda coast: started(coast, perturb=-1), "perturbation level"),
        (lambda coast: started(coast, disruptions=2), "share of disruptions"),
        (lambda coast: started(coast, flow="quick"), "quick"),
        (lambda coast: started(coast).step(END + 1), r"must be in Discrete\(7\)"),
        (lambda coast: started(coast).step(-1), "must be in Discrete"),
        (lambda coast: started(coast).step(0.5), "must be in Discrete"),
        (lambda coast: started(coast).reset(options={"start": 1}), "no option 'start'"),
        (lambda coast: gymnasium.make_vec(NAME, 0, instance=coast), "num_envs must be"),
        (
            lambda coast: gymnasium.make_vec(NAME, 2, instance=coast).reset(
                options={"reset_mask": [0, 1]}
            ),
            "reset_mask must be 2 booleans",
        ),
    ],
)
def test_bad_use_is_refused(coast, use, message):
    with pytest.raises(InputError, match=message):
        use(coast)


@pytest.mark.filterwarnings("error")
def test_the_vector_environment_plays_as_gymnasiums_own_batch_of_single_ones(example):
    options = {"instance": example, "perturb": 0.2, "disruptions": 0.5}
    batched = gymnasium.make_vec(NAME, 3, **options)
    assert batched.metadata["autoreset_mode"] is AutoresetMode.DISABLED
    mode = {"autoreset_mode": AutoresetMode.DISABLED}
    singles, rng = gymnasium.make_vec(NAME, 3, "sync", mode, **options), np.random.default_rng(0)
    assert data_equivalence(batched.reset(seed=4), singles.reset(seed=4))
    episodes = 0
    while episodes < 6:
        actions = np.array([any_legal(mask, rng) for mask in batched.action_masks()])
        result = batched.step(actions)
        assert data_equivalence(result, singles.step(actions))
        assert result[0] in batched.observation_space
        if (ended := result[2]).any():
            episodes += ended.sum()
            seen = (env.reset(options={"reset_mask": ended})[0] for env in (batched, singles))
            assert data_equivalence(*seen)
    assert len(batched.unwrapped.builder._accounts) <= 3


def test_the_trainers_episodes_are_those_of_the_registered_environment(model, example):
    """Played a choice at a time, the trainer's actions are legal and end in its networks."""
    episodes = Episodes([State.empty(example)] * 4, Flow.PRICED, threads=1)
    assert type(gymnasium.make_vec(NAME, instance=example).unwrapped) is Episodes
    settings, env = Hyperparameters(episodes_per_draw=4), started(example, flow="priced")
    rollout = ppo.collect(model.policy, episodes, settings, np.random.default_rng(0))
    first_port, end, ends = len(example.fleet), env.action_space.n - 1, []
    for vessel, calls, _ in rollout.actions:
        choices = [vessel, *(first_port + call for call in calls)] if calls else []
        *_, terminated, _, info = play(env, *choices, end)
        assert not (calls and info["illegal"])
        if terminated:
            ends.append((info["network"], info["profit_usd"]))
            env.reset()
    assert ends == [(state.network, state.profit_usd) for state in episodes.states]


def test_a_deadline_truncates_only_the_episodes_that_had_not_stopped(coast):
    episodes = Episodes([State.empty(coast)] * 2, Flow.GREEDY, 1, Deadline(0))
    _, rewards, terminated, truncated, _ = episodes.step([Action(SMALL), Action(SMALL, (0, 1))])
    assert [each.tolist() for each in (rewards, terminated, truncated)] == [[0, 0], [1, 0], [0, 1]]


def test_the_manuals_example_runs():
    page = (Path(__file__).parents[2] / "docs" / "environment.md").read_text("utf-8")
    names = {}
    exec(page.split("```python")[1].split("```")[0], names)
    assert not names["info"]["illegal"]
    assert violations(names["line"], names["network"]) == []
