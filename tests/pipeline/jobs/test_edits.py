"""The job with a design in service: it trains the edit policy, and searches with it."""

from dataclasses import replace

import pytest

from lsndp.agent import checkpoint, shipped
from lsndp.agent.editing import edit_checkpoint, edit_training
from lsndp.pipeline.jobs import searching as step
from lsndp.pipeline.jobs import training
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.training import fine_tune
from lsndp.planning.budget import Budget
from lsndp.problem.terms import Terms
from lsndp.store import open_store
from tests.feeds import new_run

TERMS = Terms(max_changes=2, locked=["1"])


@pytest.fixture(autouse=True)
def _three_short_episodes(monkeypatch):
    train, fixed = training.train_edits, {"time_limit_s": None, "episodes": 3, "threads": 1}
    monkeypatch.setattr(training, "train_edits", lambda *a, **named: train(*a, **named | fixed))
    monkeypatch.setattr("lsndp.agent.editing.shocks._ITERATIONS", 500)
    monkeypatch.setattr(edit_training, "_LONGEST_S", 0.02)
    monkeypatch.setattr(edit_training, "_SHORTEST_S", 0.02)


@pytest.mark.parametrize("won", [True, False])
def test_the_edit_policy_guides_a_limited_redesign_once_it_has_won(store, monkeypatch, won):
    monkeypatch.setattr(edit_training, "is_won", lambda _: won)
    first = new_run(store, "monday")
    builder = fine_tune(store, first, Budget(0.5))
    redesign(store, first, Budget(0.5))

    model = fine_tune(store, replace(new_run(store, "training"), terms=TERMS), Budget(99))
    assert (model.parent_md5, model.md5 != builder.md5) == (builder.md5, won)
    with store.artifacts.restored(model.md5, "model") as folder:
        assert checkpoint.read_manifest(folder).policy == "encoder-decoder"
        assert edit_checkpoint.has_edits(folder) == won
        if won:
            recipe = edit_checkpoint.load(folder)[1].recipe
            assert (recipe.max_changes, recipe.locked) == (2, (1,))

    results, design = [], step.design
    monkeypatch.setattr(
        step, "design", lambda *a, **k: results.append(design(*a, **k)) or results[0]
    )
    published, _ = redesign(store, replace(new_run(store, "tuesday"), terms=TERMS), Budget(0.5))
    assert (results[0].guided, results[0].policy_profit_usd) == (won, None)
    assert published.model_md5 == (model.md5 if won else None)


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
