"""``lsndp versions``, and a run that meets a damaged model."""

import shutil

import pytest

from lsndp.pipeline.jobs.checkpoints import restored_if_kept
from lsndp.store.database.models import record_model
from lsndp.store.errors import DamagedArtifactError
from tests.cli.command import in_process
from tests.feeds import drop, new_run
from tests.store.test_artifacts import damage


def failure(*arguments):
    return str(in_process("versions", *arguments, status=1).exception)


def test_a_copy_or_a_check_fails_unless_every_version_is_whole(store, tmp_path, monkeypatch):
    good, bad, cache = tmp_path / "good", tmp_path / "bad", store.workspace.artifacts
    for folder in (good, bad):
        folder.mkdir()
    assert "the database names no version" in failure("pull", good)
    run = new_run(store, "night")
    assert "3 of 3 versions could not be copied" in failure("pull", good)
    assert f"does not hold version {run.instance_md5}" in failure("verify", good)
    assert in_process("versions", "push", good).stdout == "Copied 3 versions.\n"

    damage(cache, run.feed_md5)
    for command in (["verify"], ["push", bad]):
        assert f"version {run.feed_md5} is damaged in {cache}" in failure(*command)
    assert f"does not hold version {run.feed_md5}" in failure("verify", bad)
    in_process("versions", "pull", good)
    assert "Verified 3 versions" in in_process("versions", "verify").stdout

    monkeypatch.delenv("LSNDP_DATABASE_URL")
    shutil.rmtree(store.workspace.root)
    assert "none is missing" in in_process("versions", "verify", good).stdout
    damage(good, run.instance_md5)
    assert f"version {run.instance_md5} is damaged in {good}" in failure("verify", good)
    assert "holds no version" in failure("verify", tmp_path)
    assert not store.workspace.root.exists()


def test_a_damaged_model_stops_a_run_and_a_lost_one_does_not(store, tmp_path, caplog):
    md5 = store.artifacts.add(drop(tmp_path / "model", "weights", "whole").parent)
    model = record_model(store.database, new_run(store, "night"), md5, None)
    damage(store.workspace.artifacts, md5)
    with pytest.raises(DamagedArtifactError, match=md5), restored_if_kept(store, model, "none"):
        pass

    next(store.workspace.artifacts.rglob(md5[2:])).unlink()
    with restored_if_kept(store, model, "it goes on") as found:
        assert found == (None, None)
    assert f"does not hold model {md5}, so it goes on" in caplog.text
