from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from lsndp.agent.environment import NetworkDesignEnv
from lsndp.problem import Flow, InputError, Network, Rules, Service
from lsndp.solver import evaluate, violations
from lsndp.solver.construct import episode_view

SMALL, LARGE, STOP = range(3)
A, B, C, D, CLOSE = range(5)


def padded(env, *entries):
    return np.pad(entries, (0, env.action_space.shape[0] - len(entries)))


def random_action(env, rng):
    entries = []
    while (mask := env.action_mask(entries)) is not None:
        entries.append(rng.choice(np.flatnonzero(mask)))
    return padded(env, *entries)


def offered(env, *entries):
    try:
        return env.action_mask(entries) is None
    except InputError:
        return False


def started(instance, perturb=0.0):
    env = NetworkDesignEnv(instance, Flow.GREEDY, perturb)
    env.reset(seed=0)
    return env


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rules", Rules)
def test_check_env_passes(example, rules):
    check_env(
        NetworkDesignEnv(replace(example, rules=rules), perturb=0.1, disruptions=0.5),
        skip_render_check=True,
    )


@pytest.mark.parametrize("before", [(), (SMALL, A, C, CLOSE)])
def test_the_mask_offers_a_service_exactly_when_the_validator_accepts_it(any_coast, before):
    """Every class with every order of up to four ports, on an empty and a part-used fleet.

    Each call needs a route back to the first, so a cycle with both B and D begins elsewhere.
    """
    env, view = started(any_coast), episode_view(any_coast)
    if before:
        env.step(padded(env, *before))
    verdicts = set()
    for vessel, length in product((SMALL, LARGE), (1, 2, 3, 4)):
        for calls in product(range(4), repeat=length):
            service = Service(any_coast.fleet[vessel].name, ["ABCD"[call] for call in calls])
            feasible = not violations(view, Network((*env.network.services, service)))
            turns = (calls[at:] + calls[:at] for at in range(length))
            assert any(offered(env, vessel, *turn, CLOSE) for turn in turns) == feasible, service
            verdicts.add(feasible)
    assert verdicts == {True, False}


def test_a_rotation_that_needs_exactly_top_speed_is_offered(coast):
    """Two calls leave one vessel 120 hours, which is 1,680 miles at 14 knots."""
    for leg_nm, expected in ((840.0, True), (840.5, False)):
        distance = coast.routes.distance_nm.copy()
        distance[0, [A, B], [B, A]] = leg_nm
        fleet = (replace(coast.fleet[SMALL], vessels=1),)
        instance = replace(coast, fleet=fleet, routes=replace(coast.routes, distance_nm=distance))
        assert offered(started(instance), SMALL, A, B, CLOSE) is expected
        assert (not violations(instance, Network([Service("small", "AB")]))) is expected


def test_a_port_may_be_called_twice_except_under_the_relaxed_rules(any_coast):
    butterfly = (SMALL, A, B, A, C, CLOSE)
    assert offered(started(any_coast), *butterfly) == (any_coast.rules is not Rules.RELAXED)


@pytest.mark.parametrize("rules", Rules)
def test_random_legal_play_is_feasible_and_its_rewards_add_up_to_the_profit(example, rules):
    instance = replace(example, rules=rules)
    view = episode_view(instance)
    assert view.rules is (Rules.TIMED if rules is Rules.SCHEDULED else rules)
    env, rng = NetworkDesignEnv(instance, Flow.GREEDY), np.random.default_rng(0)
    for _ in range(8):
        _, info = env.reset()
        total_usd, done = info["profit_usd"], False
        while not done:
            observation, reward, done, _, info = env.step(random_action(env, rng))
            total_usd += reward * info["reward_usd"]
            assert observation in env.observation_space
            assert not info["illegal"]
            assert violations(view, env.network) == []
        assert total_usd == pytest.approx(evaluate(view, env.network, Flow.GREEDY).profit_usd)


def test_the_observation_shows_what_two_shuttles_leave(coast):
    """400 FFE each way leave 450 of A's 850 for B and 200 of B's 600. C's shuttle has 50 spare
    on the way out and 200 back, and D's 20 FFE are left. The average vessel holds 1,700 / 3."""
    env = started(coast)
    env.step(padded(env, SMALL, A, B, CLOSE))
    observation, *_ = env.step(padded(env, SMALL, A, C, CLOSE))
    ffe = np.expm1(observation["ports"]) * 1700 / 3
    assert ffe[:, 0] == pytest.approx([450, 200, 0, 20], abs=0.01)
    assert ffe[:, 4] == pytest.approx([50, 0, 200, 0], abs=0.01)
    assert observation["class_mask"].tolist() == [0, 1, 1]


def test_an_illegal_action_ends_the_episode_and_changes_nothing(coast):
    env = started(coast)
    _, reward, terminated, truncated, info = env.step(padded(env, LARGE, A, C, CLOSE))
    assert (reward, terminated, truncated, info["illegal"]) == (0, True, False, True)
    assert env.network == Network()


def test_stopping_is_the_only_action_without_vessels(coast):
    assert not started(coast).action_mask()[STOP]
    fleet = tuple(replace(vessel, vessels=0) for vessel in coast.fleet)
    assert started(replace(coast, fleet=fleet)).action_mask().tolist() == [False, False, True]


def test_a_seed_replays_its_demand(coast):
    env = started(coast, perturb=0.3)
    first, other, again = (env.reset(seed=seed)[1]["profit_usd"] for seed in (1, 2, 1))
    assert first == again != other
