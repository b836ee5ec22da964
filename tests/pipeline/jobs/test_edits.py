"""The job with a design in service: it trains the edit policy, and searches with it."""

from dataclasses import replace

import pytest

from lsndp.agent import checkpoint, shipped
from lsndp.agent.editing import edit_checkpoint, edit_training
from lsndp.agent.options import Device
from lsndp.pipeline.jobs import searching as step
from lsndp.pipeline.jobs import training
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.training import fine_tune
from lsndp.planning.budget import Budget
from lsndp.problem.terms import Terms
from lsndp.store import open_store
from lsndp.store.database.models import current_model
from tests.feeds import new_run
from tests.models import with_trial_gains
from tests.postgres import query

TERMS = Terms(max_changes=2, locked=["1"])


@pytest.fixture(autouse=True)
def _three_short_episodes(monkeypatch):
    train, fixed = training.train_edits, {"time_limit_s": None, "updates": 3, "threads": 1}
    monkeypatch.setattr(training, "train_edits", lambda *a, **named: train(*a, **named | fixed))
    monkeypatch.setattr("lsndp.agent.editing.edit_environment._ITERATIONS", 500)
    monkeypatch.setattr(edit_training, "_LONGEST_S", 0.02)
    monkeypatch.setattr(edit_training, "_SHORTEST_S", 0.02)


@pytest.mark.parametrize("won", [True, False])
def test_the_edit_policy_guides_a_limited_redesign_once_it_has_won(store, monkeypatch, won):
    with_trial_gains(monkeypatch, [1.0 if won else -1.0] * 12)
    first = new_run(store, "monday")
    builder = fine_tune(store, first, Budget(0.5))
    redesign(store, first, Budget(0.5))

    model = fine_tune(store, replace(new_run(store, "training"), terms=TERMS), Budget(99))
    assert model.parent_md5 == builder.md5 != model.md5
    with store.artifacts.restored(model.md5, "model") as folder:
        assert checkpoint.read_manifest(folder).policy == "encoder-decoder"
        saved = edit_checkpoint.load(folder).manifest
        assert (saved.in_use, saved.recipe.max_changes, saved.recipe.locked) == (won, 2, (1,))

    results, design = [], step.design
    monkeypatch.setattr(
        step, "design", lambda *a, **k: results.append(design(*a, **k)) or results[0]
    )
    published, _ = redesign(store, replace(new_run(store, "tuesday"), terms=TERMS), Budget(0.5))
    assert (results[0].guided, results[0].policy_profit_usd) == (won, None)
    assert published.model_md5 == (model.md5 if won else None)


def test_learning_and_evidence_go_on_from_night_to_night(store, monkeypatch):
    """Four shocks won are not enough for a promotion, and eight are."""
    with_trial_gains(monkeypatch, [5.0] * 4)
    redesign(store, new_run(store, "sunday"), Budget(0.5))
    for night in ("monday", "tuesday", "wednesday"):
        fine_tune(store, new_run(store, night), Budget(99), device=Device.CPU)
    columns = (
        "algorithm, device, updates, trial_gain_usd, evidence_shocks, evidence >= 20, promoted"
    )
    assert query(store.database.url, f"select {columns} from model_history order by model_id") == [
        ("ppo", "cpu", 3, 5, 4, False, False),
        ("ppo", "cpu", 6, 5, 8, True, True),
        ("ppo", "cpu", 9, 5, 4, False, False),
    ]


def test_a_slow_run_does_not_take_the_place_of_a_champion_that_came_meanwhile(store, monkeypatch):
    redesign(store, new_run(store, "sunday"), Budget(0.5))
    quick = []

    def overtake(_):
        if not quick:
            with_trial_gains(monkeypatch, [1.0] * 12)
            quick.append(fine_tune(store, new_run(store, "quick"), Budget(99)))
            with_trial_gains(monkeypatch, [-1.0] * 12)

    slow = fine_tune(store, run := new_run(store, "slow"), Budget(99), on_progress=overtake)
    assert slow.md5 == quick[0].md5
    assert current_model(store.database, run) == quick[0]


def test_a_first_model_that_edits_can_also_build(store):
    redesign(store, new_run(store, "monday"), Budget(0.5))
    model = fine_tune(store, new_run(store, "tuesday"), Budget(99))
    with store.artifacts.restored(model.md5, "model") as folder:
        assert edit_checkpoint.has_edits(folder)
        assert checkpoint.read_manifest(folder) == checkpoint.read_manifest(shipped.FOLDER)


def test_another_worker_goes_on_from_the_last_episode(remote, store, tmp_path, monkeypatch):
    def kill(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(training, "_SHARING_INTERVAL_S", 0)
    redesign(store, new_run(store, "monday"), Budget(0.5))
    job, seen = new_run(store, "tuesday"), []
    with pytest.raises(KeyboardInterrupt):
        fine_tune(store, job, Budget(99), resumable=True, on_progress=kill)
    monkeypatch.setenv("LSNDP_WORKSPACE", str(tmp_path / "other worker"))
    fine_tune(open_store(), job, Budget(99), resumable=True, on_progress=seen.append)
    assert [(each.phase, each.updates) for each in seen] == [("edits", 2), ("edits", 3)]
