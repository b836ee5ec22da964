"""A retried training step, on real PostgreSQL and DVC. Each worker has a workspace of its own."""

from functools import partial

import pytest

from lsndp.agent import shipped
from lsndp.agent.building import presets
from lsndp.agent.building.validation import HeldOutSet
from lsndp.agent.checkpoint import read_manifest
from lsndp.agent.hyperparameters import Hyperparameters
from lsndp.agent.options import Device, Preset
from lsndp.pipeline.jobs import training
from lsndp.planning.budget import Budget
from lsndp.problem import InputError
from lsndp.store import open_store
from lsndp.store.database.models import model_of
from tests.feeds import new_run

UPDATES = 3


class KilledError(Exception):
    pass


@pytest.fixture(autouse=True)
def _three_small_updates_each_shared(monkeypatch):
    """Without its time limit, training gives the same weights every time. They are measured by
    the size of the ports' vectors, which start at zero, so that training always wins."""

    def size(_, policy, *__):
        return policy.encoder.identity.weight.abs().sum().item()

    monkeypatch.setattr(HeldOutSet, "measure", size)
    monkeypatch.setattr(HeldOutSet, "calibrate", lambda *given: (1, size(*given)))
    train, small = training.train, Hyperparameters(demand_draws=1, episodes_per_draw=4)
    fixed = {"time_limit_s": None, "updates": UPDATES, "flow": "greedy", "threads": 1}
    monkeypatch.setattr(training, "train", lambda *given, **named: train(*given, **named | fixed))
    monkeypatch.setattr(presets, "hyperparameters", lambda *_: small)
    monkeypatch.setattr(training, "_SHARING_INTERVAL_S", 0)
    monkeypatch.setattr("lsndp.agent.building.schedule._SAVING_INTERVAL_S", 0)


@pytest.fixture
def other_worker(remote, store, tmp_path, monkeypatch):
    monkeypatch.setenv("LSNDP_WORKSPACE", str(tmp_path / "other worker"))
    return open_store()


fine_tune = partial(training.fine_tune, budget=Budget(99), resumable=True)


def kill_after_an_update(store, run):
    def kill(_):
        raise KilledError

    with pytest.raises(KilledError):
        fine_tune(store, run, on_progress=kill)
    assert model_of(store.database, run) is None


def updates_taken(store, run):
    seen = []
    fine_tune(store, run, on_progress=seen.append)
    return [progress.updates for progress in seen]


def manifest(store, run):
    with store.artifacts.restored(model_of(store.database, run).md5, "model") as folder:
        return read_manifest(folder)


def test_another_worker_ends_a_killed_run_as_if_it_had_not_stopped(remote, store, other_worker):
    fine_tune(store, new_run(store, "monday"), resumable=False)
    run, models = new_run(store, "tuesday"), store.database.tables.models
    kill_after_an_update(store, run)
    assert updates_taken(other_worker, run) == [2, 3]
    assert list((remote / "unfinished").iterdir()) == []
    resumed = manifest(store, run)
    assert (resumed.run.updates, len(resumed.lineage)) == (UPDATES, 2)

    with store.database.transaction() as connection:
        connection.execute(models.delete().where(models.c.run_id == run.run_id))
    fine_tune(store, run, resumable=False)
    assert manifest(store, run) == resumed


def test_with_no_remote_the_workspace_keeps_the_checkpoint(store):
    run = new_run(store, "monday")
    kill_after_an_update(store, run)
    assert updates_taken(store, run) == [2, 3]


def test_training_outlasts_a_remote_that_is_away_for_a_while(remote, store, caplog):
    def unmount_then_mount(progress):
        here, away = remote, remote.with_name("away")
        if progress.updates < UPDATES:
            here.rename(away) if here.exists() else away.rename(here)

    fine_tune(store, new_run(store, "monday"), on_progress=unmount_then_mount)
    assert "a retry would not resume from this checkpoint" in caplog.text


def test_an_instances_first_model_starts_from_the_shipped_one(store):
    run = new_run(store, "monday")
    assert fine_tune(store, run).parent_md5 is None
    (ancestor,) = manifest(store, run).lineage
    assert ancestor.tensors_sha256 == read_manifest(shipped.FOLDER).tensors_sha256


def test_the_preset_and_the_device_reach_the_trainer(store, monkeypatch):
    run = new_run(store, "monday")
    monkeypatch.setattr("torch.cuda.is_available", lambda: False)
    with pytest.raises(InputError, match="finds no CUDA GPU"):
        fine_tune(store, run, device=Device.CUDA)
    fine_tune(store, run, preset=Preset.GPU, device=Device.CPU, resumable=False)
    assert manifest(store, run).architecture == presets.architecture("gpu")
