"""A run that trains the edit policy: its folder, its trial, and resuming."""

import json
import time
from dataclasses import replace

import numpy as np
import pytest

from lsndp import InputError, Rules, design, forecast
from lsndp.agent import checkpoint, shipped
from lsndp.agent.building.run import train
from lsndp.agent.deadline import NEVER, Deadline
from lsndp.agent.draws import Draws
from lsndp.agent.editing import edit_checkpoint, edit_training
from lsndp.agent.editing.edit_training import train_edits
from lsndp.agent.editing.evidence import Evidence
from lsndp.agent.editing.policy import HASHED_SHAPES, HashedPolicy
from lsndp.agent.editing.shocks import Shock, ShockResult
from lsndp.agent.editing.trial import hold_trial
from lsndp.problem import Limits
from lsndp.problem.history import History
from lsndp.solver import violations
from tests.models import with_edit_policy, with_trial_gains


@pytest.fixture(autouse=True)
def _short_searches(monkeypatch):
    monkeypatch.setattr("lsndp.agent.editing.edit_environment._ITERATIONS", 1000)
    monkeypatch.setattr(edit_training, "_LONGEST_S", 0.02)
    monkeypatch.setattr(edit_training, "_SHORTEST_S", 0.02)


@pytest.fixture
def learn(example, in_service):
    def learn(out, updates=2, threads=1, **options):
        return train_edits(example, in_service, out, updates=updates, threads=threads, **options)

    return learn


@pytest.fixture
def verdict(monkeypatch):
    return lambda won: with_trial_gains(monkeypatch, [1.0 if won else -1.0] * 12)


def manifest(folder):
    return edit_checkpoint.load(folder).manifest


@pytest.mark.parametrize("rules", [Rules.STANDARD, Rules.TIMED, Rules.SCHEDULED])
def test_it_trains_under_each_rule_set_with_limits(example, rules, tmp_path):
    instance = replace(example, rules=rules)
    start, seen = design(instance, iterations=1500, threads=1).evaluation.network, []
    options = {"limits": Limits(2, 100.0, frozenset({1})), "disruptions": 1.0, "threads": 1}
    result = train_edits(instance, start, tmp_path, updates=4, on_progress=seen.append, **options)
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
        episode = Shock.drawn(draws, in_service, Limits(), np.random.default_rng(seed))
        assert not violations(episode.instance, episode.network)
        kept.append(episode.network == in_service)
        assert kept[-1] == (not violations(episode.instance, in_service))
    assert set(kept) == {False, True}


def test_a_seed_gives_the_same_weights_again(learn, tmp_path):
    hashes = [
        manifest(learn(tmp_path / str(at), seed=seed, threads=2).out).tensors_sha256
        for at, seed in enumerate((1, 1, 2))
    ]
    assert hashes[0] == hashes[1] != hashes[2]


def test_no_shock_is_met_twice_in_training_trials_and_later_runs(learn, tmp_path, monkeypatch):
    """Three shocks are too few to promote anything, so the first run's trial is lost."""
    met, drawn = [], Shock.drawn

    def noting(*given):
        met.append((episode := drawn(*given)).instance.demands.ffe_per_week.tobytes())
        return episode

    monkeypatch.setattr(Shock, "drawn", noting)
    assert not learn(tmp_path, threads=2).promoted
    learn(tmp_path, parent=tmp_path)
    assert len(set(met)) == len(met) >= 12


@pytest.mark.parametrize(("weeks", "is_used"), [(2, False), (6, True)])
def test_a_long_enough_history_gives_the_draws_their_spread(
    example, in_service, tmp_path, weeks, is_used
):
    """The first lane swings by half from week to week, and the others by a hundredth."""
    count, rng = len(example.demands), np.random.default_rng(0)
    rows = example.demands._rows(np.tile(np.arange(count), weeks))
    swings = rng.lognormal(0, 0.01, (weeks, count))
    swings[:, 0] = 1 + 0.5 * (-1) ** np.arange(weeks)
    rows = replace(rows, ffe_per_week=rows.ffe_per_week * swings.ravel())
    expected = forecast(replace(example, history=History(rows, np.arange(weeks).repeat(count))))
    train_edits(expected.instance, in_service, tmp_path, updates=0, forecast=expected)
    assert manifest(tmp_path).recipe.forecast_weeks == (weeks if is_used else None)
    if is_used:
        draws = Draws(expected.instance, 0.0, 0.0, 0, expected)
        drawn = np.array([draws.draw(rng).demands.ffe_per_week for _ in range(200)])
        np.testing.assert_allclose(drawn.mean(0), expected.instance.demands.ffe_per_week, rtol=0.15)
        spread = drawn.std(0) / drawn.mean(0)
        assert spread[0] > 1.5 * np.median(spread) > 0


class Scripted:
    """A shock after which the search alone earns 100, and one with a policy ``gain`` more."""

    def __init__(self, gain):
        self.gain = self.seed = gain

    def search(self, policy, seconds, threads):
        gain = self.gain * (policy is not None)
        return ShockResult(100 + gain, profit_before_penalty_usd=150 + gain / 3)


def test_a_trial_gives_the_paired_gains_with_their_mean_and_its_error():
    """Gains of 1, 2 and 6 have a mean of 3 and a variance of 7."""
    trial = hold_trial("policy", None, map(Scripted, [1, 2, 6]), 1, 1, NEVER)
    assert (trial.shocks, trial.rival_profit_usd, trial.gain_usd) == (3, 100, 3)
    assert trial.gains_usd == (1, 2, 6)
    assert trial.standard_error_usd == pytest.approx((7 / 3) ** 0.5)
    assert trial.gain_before_penalty_usd == pytest.approx(1)
    assert hold_trial("policy", None, map(Scripted, [1, 2, 6]), 1, 1, Deadline(0)) is None


def same(one, other):
    return all(np.array_equal(values, other.weights[name]) for name, values in one.weights.items())


@pytest.mark.parametrize("won", [True, False])
def test_the_newest_weights_go_on_and_the_champion_stays_unless_beaten(
    learn, verdict, tmp_path, won
):
    verdict(True)
    parent = edit_checkpoint.load(learn(tmp_path / "old").out)
    verdict(won)
    result = learn(tmp_path / "new", parent=tmp_path / "old")
    assert (result.rival, result.promoted, result.all_updates) == ("parent", won, 4)
    child = edit_checkpoint.load(result.out)
    assert not same(child.newest, parent.newest)
    assert same(edit_checkpoint.edit_policy_in(result.out), (child if won else parent).newest)
    assert child.manifest.recipe.parent_sha256 == parent.manifest.tensors_sha256
    grandchild = edit_checkpoint.load(learn(tmp_path / "next", 0, parent=result.out).out)
    assert same(grandchild.newest, child.newest)


def test_evidence_is_gathered_over_runs_and_begins_again_with_a_new_champion(
    learn, tmp_path, monkeypatch
):
    with_trial_gains(monkeypatch, [1.0] * 4)
    first = learn(tmp_path, 1)
    assert 1 < first.evidence.e_value < 20
    assert not first.promoted
    second = learn(tmp_path, 1, parent=tmp_path)
    assert (second.promoted, second.evidence.trials, second.evidence.shocks) == (True, 2, 8)
    assert manifest(tmp_path).evidence == Evidence()


def test_evidence_under_other_rules_does_not_count(
    learn, example, in_service, tmp_path, monkeypatch
):
    with_trial_gains(monkeypatch, [1.0] * 4)
    learn(tmp_path, 1)
    other = replace(
        example, rules=Rules.RELAXED if example.rules is Rules.STANDARD else Rules.STANDARD
    )
    start = design(other, iterations=500, threads=1).evaluation.network
    assert train_edits(other, start, tmp_path, updates=0, parent=tmp_path).evidence == Evidence()


@pytest.mark.parametrize("parent", [None, "shipped"])
def test_a_first_run_begins_from_the_shipped_weights_which_do_not_serve_untried(
    learn, tmp_path, parent
):
    model = edit_checkpoint.load(learn(tmp_path, 0, parent=parent).out)
    theirs = edit_checkpoint.load(shipped.FOLDER).newest
    np.testing.assert_array_equal(model.newest.weights["first"], theirs.weights["first"])
    assert "port SGSIN" in model.newest.known
    assert model.champion is None


def test_a_hashed_champion_serves_until_it_is_beaten(learn, verdict, tmp_path):
    hashed = HashedPolicy({name: np.zeros(shape, "f4") for name, shape in HASHED_SHAPES.items()})
    saved = manifest(learn(tmp_path, 0).out)
    edit_checkpoint.save(tmp_path, edit_checkpoint.EditModel(hashed, hashed, saved))
    for won in (False, True):
        verdict(won)
        learn(tmp_path, 1, parent=tmp_path)
        assert isinstance(edit_checkpoint.edit_policy_in(tmp_path), HashedPolicy) != won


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
    model = edit_checkpoint.load(folder)
    newest = replace(model.newest, weights=model.newest.weights | changes)
    edit_checkpoint.save(folder, replace(model, newest=newest))


def _tensors(folder):
    return next(folder.glob("edits-*"))


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda f: _rewrite(f, format=4), r"edits\.json has checkpoint format 4.*upgrade"),
        (lambda f: _rewrite(f, in_use="perhaps"), r"edits\.json is damaged: in_use"),
        (lambda f: _rewrite(f, names={}), "newest.first is not|newest.last is not"),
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


def test_the_edit_policy_goes_with_a_model_that_learns_to_build(learn, example, tmp_path):
    """A folder that has its own keeps that, and the shipped one has not won a trial here."""
    parent, new, other, first = (tmp_path / name for name in ("parent", "new", "other", "first"))
    learn(parent, parent="shipped")
    own = manifest(learn(other, seed=1).out)
    for out, start_from in ((new, parent), (other, parent), (first, "shipped")):
        train(example, out, updates=0, start_from=start_from, threads=1)
    assert manifest(new) == manifest(parent) != manifest(other) == own
    assert not edit_checkpoint.has_edits(first)
