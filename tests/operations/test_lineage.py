"""Replay, pruning, and backup and restore, from the command line."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.training import fine_tune
from lsndp.planning.budget import Budget
from lsndp.store import open_database, open_store, stop_embedded
from lsndp.store.retention import named_versions
from tests.cli.command import in_process_json, lsndp, lsndp_json
from tests.feeds import feed_text, new_run
from tests.postgres import query

PAGE = (Path(__file__).parents[2] / "docs" / "versions.md").read_text()


def three_nights(store, folder):
    """Each has its own feed. The first trains a model, and the last has one vessel fewer."""
    for night, volume in enumerate((1.0, 1.3, 1.6)):
        if night == 2:
            fleet = folder / "fleet.csv"
            fleet.write_text(fleet.read_text().replace("Feeder_700,9", "Feeder_700,8"))
        run = new_run(store, str(night), folder, feed_text(volume), case="high")
        if night == 0:
            fine_tune(store, run, Budget(1))
        redesign(store, run, Budget(0.4))
    shutil.rmtree(folder)
    return query(store.database.url, "table design_history order by 2")


def test_a_design_is_replayed_from_the_remote(remote, store, own_folder, tmp_path, monkeypatch):
    first, *_ = three_nights(store, own_folder)
    monkeypatch.setenv("LSNDP_WORKSPACE", str(tmp_path / "empty"))

    replayed = lsndp_json("replay", first.design_id)

    out = Path(replayed["out"])
    assert (out.parents[1], replayed["confirmed"]) == (tmp_path / "empty", True)
    assert replayed["replayed_profit_usd"] == pytest.approx(first.profit_usd, abs=0.01)
    assert (out / "feed" / "0.csv").read_text() == feed_text()
    assert (out / "feed-table.json").exists()
    assert "Feeder_700,9" in (out / "instance" / "fleet.csv").read_text()
    model = ("--model", out / "model", "--no-search", "--samples", 2)
    assert in_process_json("design", out / "instance", *model, "--out", out / "new.json")["source"]
    assert "is not an empty folder" in lsndp("replay", 1, "--out", out, status=1).stderr
    assert "has no design 9" in lsndp("replay", 9, status=1).stderr

    query(store.database.url, "update lsndp_private.designs set profit_usd = profit_usd + 1")
    assert "the stored profit of design 1 is" in lsndp("replay", 1, status=1).stderr


def test_pruning_keeps_what_is_recent_or_in_use(remote, store, own_folder, tmp_path, monkeypatch):
    first, second, third = three_nights(store, own_folder)
    redesign(store, new_run(store, "its only one"), Budget(0.2))
    (remote / "someone else's").write_text("data")
    url, before = store.database.url, named_versions(store.database)
    (feed,) = query(url, "select * from feed_history where arrival_id = %s", second.arrival_id)
    for table, column in [
        ("designs", "published_at"),
        ("models", "trained_at"),
        ("runs", "started_at"),
        ("arrivals", "arrived_at"),
    ]:
        query(url, f"update lsndp_private.{table} set {column} = {column} - interval '40 days'")
    query(url, "update lsndp_private.designs set published_at = now() where design_id = 2")

    counts = {"designs": 1, "models": 0, "runs": 0, "arrivals": 0, "feeds": 0, "versions": 0}
    assert in_process_json("prune", "--keep-days", 30, "--dry-run") == counts | {"dry_run": True}
    remote.rename(tmp_path / "unmounted")
    assert "is not a folder" in lsndp("prune", "--keep-days", 30, status=1).stderr
    (tmp_path / "unmounted").rename(remote)
    assert len(query(url, "table design_history")) == 4
    assert in_process_json("prune", "--keep-days", 30)["designs"] == 1
    assert in_process_json("prune", "--keep-days", 0)["versions"] == 3

    gone = {second.feed_md5, feed.table_md5, second.instance_md5}
    assert before - named_versions(store.database) == gone
    assert not list(remote.rglob(second.feed_md5[2:]))
    assert (remote / "someone else's").exists()
    assert query(url, "select design_id from design_history order by 1") == [(3,), (4,)]
    monkeypatch.setenv("LSNDP_WORKSPACE", str(tmp_path / "empty"))
    assert in_process_json("replay", third.design_id)["confirmed"]
    with open_store().artifacts.restored(first.model_md5, "model") as model:
        assert (model / "model.json").exists()


def run_the_manual(heading, folder):
    script = re.search(rf"(?s)\n## {heading}\n.*?```sh\n(.*?)```", PAGE)[1]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(
        ["bash", "-euc", script], cwd=folder, env=os.environ | {"PATH": path}, check=True
    )


def test_the_manuals_backup_and_restore_bring_back_every_design(
    remote, workspace, own_folder, tmp_path, monkeypatch
):
    before = three_nights(open_store(), own_folder)
    views = ["current_designs", "current_legs", "current_cargo", "feed_history", "model_history"]
    rows = [sorted(query(open_database().url, f"table {view}")) for view in views]
    run_the_manual("Back up", tmp_path)
    stop_embedded()
    for lost in (workspace, remote):
        shutil.rmtree(lost)
    remote.mkdir()

    run_the_manual("Restore", tmp_path)

    shutil.rmtree(workspace / "artifacts")
    store = open_store()
    assert query(store.database.url, "table design_history order by 2") == before
    assert [sorted(query(store.database.url, f"table {view}")) for view in views] == rows
    assert all(in_process_json("replay", design.design_id)["confirmed"] for design in before)
    assert redesign(store, new_run(store, "next"), Budget(0.2))[0].design_id == 4
