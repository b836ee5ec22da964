import numpy as np
import pytest
import torch

from lsndp.agent import checkpoint
from lsndp.agent.building import ppo
from lsndp.agent.building.imitation import canonical_form, examples_of, negative_log_likelihood
from lsndp.agent.building.run import train
from lsndp.agent.building.teacher import Teacher
from lsndp.agent.draws import Draws
from lsndp.agent.episodes import Action
from lsndp.agent.policies.encoder import Architecture
from lsndp.agent.proposal import sample_networks
from lsndp.problem import Flow, Network, Service
from lsndp.solver import SearchRequest, improve


def test_one_network_is_always_taught_in_one_way(coast):
    """A trades the most, then B, then C, so the butterfly begins with A and B."""
    butterflies = [Service("small", calls, vessels=2) for calls in ("CABA", "ACAB")]
    taught = {
        canonical_form(Network([butterfly, Service("large", "BA")]), coast)
        for butterfly in butterflies
    }
    assert taught == {Network([Service("large", "AB"), Service("small", "ABAC")])}


def test_a_lesson_skips_what_the_masks_refuse_and_ends_with_a_stop(coast):
    """The large class cannot enter C."""
    network = Network([Service("large", "AC"), Service("small", "AB")])
    examples = examples_of([(coast, network)], Flow.GREEDY, 1)
    assert [example.action for example in examples] == [Action(0, (0, 1)), Action(2)]
    assert [len(example.state.network.services) for example in examples] == [0, 1]


def test_a_policy_learns_to_build_the_network_that_it_is_shown(example):
    found = improve(example, SearchRequest(iterations=2000, threads=1)).evaluation.network
    network = canonical_form(Network(found.services[:3]), example)
    examples = examples_of([(example, network)], Flow.GREEDY, 1)
    model = checkpoint.Model.untrained("encoder-decoder", Architecture(), 0, torch.device("cpu"))
    model.policy.meet_ports(example)

    def sampled():
        networks = sample_networks(model.policy, example, 10, Flow.GREEDY, np.random.default_rng(0))
        return [canonical_form(each, example) for each in networks]

    assert network not in sampled()
    for _ in range(80):
        ppo.descend(
            model.policy,
            model.optimiser,
            negative_log_likelihood(model.policy, examples),
            8e-3,
            1.0,
        )
    assert network in sampled()


def test_lessons_survive_lost_vessels_and_closed_ports_and_can_be_restored(coast):
    draws = Draws(coast, level=1.0, disruptions=1.0, seed=0)
    teacher = Teacher(draws, Flow.GREEDY, 1)
    teacher.begin(Network(), 0.05)
    for _ in range(12):
        teacher.vary(0.01)
    examples = teacher.examples()
    assert any(example.state.instance.routes.closed_ports() for example in examples)
    restored = Teacher(draws, Flow.GREEDY, 1, teacher.saved()).examples()
    assert [(e.action, e.state.profit_usd) for e in restored] == [
        (e.action, e.state.profit_usd) for e in examples
    ]


def test_a_run_searches_imitates_and_then_plays_and_keeps_its_lessons_if_stopped(
    coast, tmp_path, monkeypatch
):
    """Time is counted in steps here, so that no phase depends on the machine's speed."""
    seen = []

    def note(progress):
        seen.append(progress)
        if len(seen) == 3:
            raise KeyboardInterrupt

    search = Teacher._search
    monkeypatch.setattr(Teacher, "_search", lambda *a: search(*a[:3], 0.05, *a[4:]))
    monkeypatch.setattr(
        "lsndp.agent.building.schedule.Schedule._time_spent", lambda _: len(seen) / 6
    )
    monkeypatch.setattr("lsndp.agent.building.schedule._SAVING_INTERVAL_S", 0)
    settings = {"time_limit_s": 600, "updates": 1, "imitate": True, "on_progress": note}
    with pytest.raises(KeyboardInterrupt):
        train(coast, tmp_path, **settings)
    result = train(coast, tmp_path, **settings)
    assert [progress.phase for progress in seen] == [*["search"] * 3, *["imitation"] * 2, "PPO"]
    assert seen[4].figures["imitation_loss"] < seen[3].figures["imitation_loss"]
    assert (result.resumed, result.lessons) == (True, 3)
