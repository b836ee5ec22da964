"""A run that trains the edit policy: its folder, its trial, and resuming."""

import json
import time
from dataclasses import replace

import numpy as np
import pytest

from lsndp import InputError, Rules, design
from lsndp.agent import checkpoint
from lsndp.agent.deadline import NEVER, Deadline
from lsndp.agent.draws import Draws
from lsndp.agent.editing import edit_checkpoint, edit_training
from lsndp.agent.editing.edit_checkpoint import PolicyTrial
from lsndp.agent.editing.edit_training import train_edits
from lsndp.agent.editing.shocks import Episode, ShockResult
from lsndp.agent.editing.trial import hold_trial, is_won
from lsndp.problem import Limits
from lsndp.solver import violations
from tests.models import with_edit_policy


@pytest.fixture(autouse=True)
def _short_searches(monkeypatch):
    monkeypatch.setattr("lsndp.agent.editing.shocks._ITERATIONS", 1000)
    monkeypatch.setattr(edit_training, "_LONGEST_S", 0.02)
    monkeypatch.setattr(edit_training, "_SHORTEST_S", 0.02)


@pytest.fixture(scope="module")
def in_service(example):
    return design(example, iterations=3000, threads=1).evaluation.network


@pytest.fixture
def learn(example, in_service):
    def learn(out, episodes=2, **options):
        return train_edits(example, in_service, out, episodes=episodes, threads=1, **options)

    return learn


@pytest.fixture
def verdict(monkeypatch):
    return lambda won: monkeypatch.setattr(edit_training, "is_won", lambda _: won)


def manifest(folder):
    return edit_checkpoint.load(folder)[1]


@pytest.mark.parametrize("rules", [Rules.STANDARD, Rules.TIMED, Rules.SCHEDULED])
def test_it_trains_under_each_rule_set_with_limits(example, rules, tmp_path):
    instance = replace(example, rules=rules)
    start, seen = design(instance, iterations=1500, threads=1).evaluation.network, []
    options = {"limits": Limits(2, 100.0, frozenset({1})), "disruptions": 1.0, "threads": 1}
    result = train_edits(instance, start, tmp_path, episodes=4, on_progress=seen.append, **options)
    assert [each.updates for each in seen] == [1, 2, 3, 4]
    assert min(each.figures["gain_usd"] for each in seen) >= 0
    assert max(each.figures["gain_usd"] for each in seen) > 0
    saved = manifest(tmp_path)
    assert (saved.episodes, saved.trial, saved.in_use) == (4, result.trial, result.promoted)
    assert (saved.recipe.max_changes, saved.recipe.locked, saved.trial.shocks) == (2, (1,), 4)
    assert (tmp_path / "dvclive/plots/metrics/gain_usd.tsv").read_text().count("\n") == 5


def test_an_episode_starts_from_the_network_in_service_repaired(example, in_service):
    draws, kept = Draws(example, 0.5, 1.0, 0), []
    for seed in range(12):
        episode = Episode.drawn(draws, in_service, Limits(), np.random.default_rng(seed), 1)
        assert not violations(episode.instance, episode.network)
        kept.append(episode.network == in_service)
        assert kept[-1] == (not violations(episode.instance, in_service))
    assert set(kept) == {False, True}


def test_a_seed_gives_the_same_weights_again(learn, tmp_path):
    hashes = [
        manifest(learn(tmp_path / str(at), seed=seed).out).tensors_sha256
        for at, seed in enumerate((1, 1, 2))
    ]
    assert hashes[0] == hashes[1] != hashes[2]


def test_no_shock_is_met_twice_in_training_trials_and_later_runs(learn, tmp_path, monkeypatch):
    met, drawn = [], Episode.drawn

    def noting(*given):
        met.append((episode := drawn(*given)).instance.demands.ffe_per_week.tobytes())
        return episode

    monkeypatch.setattr(Episode, "drawn", noting)
    learn(tmp_path)
    learn(tmp_path, parent=tmp_path)
    assert len(set(met)) == len(met) >= 10


class Scripted:
    """An episode in which the search alone earns 100, and one with a policy ``gain`` more."""

    def __init__(self, gain):
        self.gain = gain

    def play(self, policy, seconds):
        gain = self.gain * (policy is not None)
        return ShockResult(100 + gain, gain_usd=0, profit_before_penalty_usd=150 + gain / 3)


def test_a_trial_gives_the_mean_paired_gain_and_its_error():
    """Gains of 1, 2 and 6 have a mean of 3 and a variance of 7."""
    trial = hold_trial("policy", None, map(Scripted, [1, 2, 6]), 1, NEVER)
    assert (trial.shocks, trial.rival_profit_usd, trial.gain_usd) == (3, 100, 3)
    assert trial.standard_error_usd == pytest.approx((7 / 3) ** 0.5)
    assert trial.gain_before_penalty_usd == pytest.approx(1)
    assert is_won(trial)
    assert not is_won(hold_trial("policy", None, map(Scripted, [-5, 2, 6]), 1, NEVER))
    assert not is_won(PolicyTrial(shocks=3, rival_profit_usd=1, gain_usd=0, standard_error_usd=0))
    assert hold_trial("policy", None, map(Scripted, [1, 2, 6]), 1, Deadline(0)) is None


@pytest.mark.parametrize("won", [True, False])
def test_a_policy_in_use_is_replaced_only_by_one_that_beats_it(learn, verdict, tmp_path, won):
    verdict(True)
    parent = manifest(learn(tmp_path / "old").out)
    verdict(won)
    result = learn(tmp_path / "new", parent=tmp_path / "old")
    assert (result.rival, result.promoted) == ("parent", won)
    child = manifest(result.out)
    assert (child == parent) != won
    assert child.in_use
    assert (child.recipe.parent_sha256 == parent.tensors_sha256) == won


def test_a_policy_that_lost_to_the_search_is_kept_but_not_used(
    learn, verdict, example, in_service, tmp_path, caplog
):
    verdict(False)
    caplog.set_level("INFO", "lsndp")
    assert learn(tmp_path).rival == "search"
    options = {"start_from": in_service, "iterations": 500, "threads": 1}
    result = design(example, model=tmp_path, **options)
    assert not result.guided
    assert result.evaluation.network == design(example, **options).evaluation.network
    assert "the edit policy is not used" in caplog.text
    assert learn(tmp_path, parent=tmp_path).rival == "search"
    assert manifest(tmp_path).earlier_episodes == 2


def test_the_parents_policy_for_building_comes_along(learn, verdict, trained, example, tmp_path):
    verdict(True)
    learn(tmp_path, parent=trained.out)
    assert checkpoint.read_manifest(tmp_path) == checkpoint.read_manifest(trained.out)
    built = design(example, model=tmp_path, samples=2, search=False, threads=1)
    assert (built.source, built.guided) == ("policy", False)
    edited = design(example, model=tmp_path, start_from=built.evaluation.network, iterations=99)
    assert (edited.policy_profit_usd, edited.guided) == (None, True)


def test_an_edit_policy_alone_cannot_design_from_nothing(example, tmp_path):
    with pytest.raises(InputError, match="has only an edit policy"):
        design(example, model=with_edit_policy(tmp_path), iterations=10)


@pytest.mark.parametrize(("seed", "expected"), [(0, [2, 3]), (1, [1, 2, 3])])
def test_a_killed_run_is_resumed_by_the_same_settings(learn, tmp_path, seed, expected):
    def kill(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        learn(tmp_path, 3, on_progress=kill)
    assert not edit_checkpoint.has_edits(tmp_path)
    seen = []
    assert learn(tmp_path, 3, seed=seed, on_progress=seen.append).resumed == (seed == 0)
    assert [each.updates for each in seen] == expected
    assert {path.name[:6] for path in tmp_path.iterdir()} == {"dvcliv", "edits.", "edits-"}


def test_a_run_with_no_time_ends_with_an_unused_policy(example, in_service, tmp_path):
    result = train_edits(example, in_service, tmp_path, time_limit_s=0)
    assert (result.episodes, result.trial, result.promoted) == (0, None, False)
    assert edit_checkpoint.edit_policy_in(tmp_path) is None


def test_no_episode_begins_that_the_exact_flow_would_fill(
    example, in_service, tmp_path, monkeypatch
):
    """Scoring takes half a second, so a search needs four, and three are allowed."""
    monkeypatch.setattr(edit_training, "evaluate", lambda *_: time.sleep(0.5))
    assert train_edits(example, in_service, tmp_path, time_limit_s=3).episodes == 0


def test_a_parent_that_is_no_model_is_refused(learn, tmp_path):
    with pytest.raises(InputError, match=r"cannot read the model file .*model\.json"):
        learn(tmp_path / "out", parent=tmp_path / "nothing")


def _rewrite(folder, **changes):
    path = folder / "edits.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def _resave(folder, **changes):
    weights, saved = edit_checkpoint.load(folder)
    edit_checkpoint.save(folder, weights | changes, saved)


def _tensors(folder):
    return next(folder.glob("edits-*"))


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda f: _rewrite(f, format=3), r"edits\.json has checkpoint format 3.*upgrade"),
        (lambda f: _rewrite(f, in_use="perhaps"), r"edits\.json is damaged: in_use"),
        (lambda f: _tensors(f).unlink(), "cannot read the model file"),
        (lambda f: _tensors(f).write_bytes(b"cut"), "its SHA-256 is not the one in edits.json"),
        (lambda f: _resave(f, last=np.zeros((2, 2), np.float32)), "last is not as an edit policy"),
        (lambda f: _resave(f, more=np.zeros(2, np.float32)), "more is not as an edit policy"),
    ],
)
def test_a_damaged_policy_is_refused_with_its_file(example, in_service, tmp_path, damage, cause):
    damage(with_edit_policy(tmp_path))
    with pytest.raises(InputError, match=cause):
        design(example, model=tmp_path, start_from=in_service, iterations=10)
