"""The agent under transit limits, timetables, a cap on calls and required calls."""

from dataclasses import replace

import numpy as np
import pytest
import torch

from lsndp.agent import checkpoint
from lsndp.agent.building.run import train
from lsndp.agent.building.teacher import Teacher
from lsndp.agent.building.validation import HeldOutSet
from lsndp.agent.deadline import NEVER
from lsndp.agent.draws import Draws, Use
from lsndp.agent.episodes import Action, Episodes
from lsndp.agent.proposal import propose
from lsndp.agent.records import instance_sha256
from lsndp.problem import Flow, Network, Rules
from lsndp.solver import evaluate, violations
from lsndp.solver.construct import State
from lsndp.solver.repair import repair


@pytest.fixture(scope="module")
def promised(coast):
    """The coast with a timetable, three calls a service at most, and a call at D that loses."""
    a, b, c, d = coast.ports
    ports = (replace(a, berth_windows=((40, 140),)), b, c, replace(d, required_calls=1))
    demands = replace(coast.demands, transit_days=np.full(5, 9.0))
    instance = replace(coast, ports=ports, demands=demands, rules=Rules.SCHEDULED)
    return instance.with_parameters(max_calls=3)


@pytest.mark.parametrize("rules", [Rules.TIMED, Rules.SCHEDULED])
def test_late_cargo_earns_no_reward(coast, rules):
    """No vessel sails the 300 miles from A to B in 12 hours, so the shuttle carries nothing."""
    hurried = replace(coast, demands=replace(coast.demands, transit_days=np.full(5, 0.5)))
    gains = []
    for instance in (hurried, replace(hurried, rules=rules)):
        start = State.empty(instance)
        episodes = Episodes([start], Flow.PRICED, threads=1)
        episodes.step([Action(1, (0, 1))])
        gains.append(episodes.states[0].profit_usd - start.profit_usd)
    assert gains[1] < 0 < gains[0]


@pytest.mark.parametrize("rules", Rules)
def test_proposals_keep_every_rule_and_are_ranked_by_them(promised, trained, rules):
    instance = replace(promised, rules=rules)
    networks = propose(instance, trained.out, samples=12, flow=Flow.GREEDY, threads=1)
    profits = [evaluate(instance, network, Flow.GREEDY).profit_usd for network in networks]
    assert profits == sorted(profits, reverse=True)
    assert all(len(service.calls) <= 3 for each in networks for service in each.services)
    assert propose(instance, trained.out, samples=12, flow=Flow.GREEDY, threads=1) == networks
    (hurried,) = propose(instance, trained.out, time_limit_s=0)
    assert violations(instance, hurried) == []


def test_validation_is_by_the_instances_own_rules(promised, trained):
    """Without its required call the best network earns more than any that makes the call."""
    policy = checkpoint.load(trained.out, torch.device("cpu"))[0].policy
    bound, free = (
        HeldOutSet(Draws(each, 0, 0, 0), Use.VALIDATION, 8, Flow.GREEDY, 1).measure(
            policy, 1, NEVER
        )
        for each in (promised, promised._without_required_calls())
    )
    assert bound < free - 50_000


def test_a_model_is_fine_tuned_under_a_timetable_and_disruptions(promised, trained, tmp_path):
    result = train(
        promised, tmp_path, updates=1, start_from=trained.out, perturb=0.9, disruptions=1, threads=1
    )
    assert result.updates == 1
    assert result.validation_profit_usd >= result.starting_profit_usd


def test_every_disrupted_draw_has_a_feasible_network(promised):
    draws = Draws(promised, level=0.9, disruptions=1, seed=0)
    drawn = [draws.draw(draws.rng(Use.UPDATES, number)) for number in range(20)]
    assert {instance.ports[3].required_calls for instance in drawn} == {0, 1}
    assert all(violations(each, repair(each, Network()).network) == [] for each in drawn)


def test_lessons_keep_their_timetables_and_are_taught_without(promised):
    draws = Draws(promised, level=0.1, disruptions=0, seed=0)
    teacher = Teacher(draws, Flow.PRICED, threads=1)
    profit_usd = teacher.begin(Network(), 0.2)
    teacher.vary(0.05)

    assert profit_usd == pytest.approx(
        evaluate(promised, teacher.lessons[0], Flow.PRICED).profit_usd
    )
    resumed = Teacher(draws, Flow.PRICED, 1, teacher.saved())
    assert resumed.lessons == teacher.lessons
    taught = [sorted(example.action.calls) for example in resumed.examples()]
    assert sorted(filter(None, taught)) == sorted(
        sorted(promised.port_index[code] for code in service.calls)
        for lesson in teacher.lessons
        for service in lesson.services
    )


def test_an_optional_column_changes_the_hash(example):
    ports = (replace(example.ports[0], stay_hours=12.0), *example.ports[1:])
    assert instance_sha256(replace(example, ports=ports)) != instance_sha256(example)
