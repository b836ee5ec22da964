"""What a monitor sees, and what pruning leaves on the disks."""

import json
import os
import time

import pytest

from lsndp import InputError
from lsndp.pipeline.feeds import inbox, intake
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.settings import Settings
from lsndp.pipeline.versioned import instance_of
from lsndp.planning.budget import Budget
from lsndp.store import Store, leftovers
from lsndp.store.database.status import record_failure, record_success
from lsndp.store.versions.artifacts import Artifacts
from tests.cli.command import in_process, in_process_json
from tests.feeds import drop, feed_text, new_run
from tests.postgres import query


def problems(*arguments):
    found = in_process_json("status", *arguments, status=1)
    assert found["healthy"] is False
    return [each for instance in found["instances"] for each in instance["problems"]]


def quarantine_a_feed(store):
    drop(store.workspace.inbox / "example", "bad.csv", feed_text() + "X,Y,1,1\n")
    with pytest.raises(InputError, match="in quarantine"):
        inbox.sweep(store, Settings(settle_seconds=0), "pass")


def test_status_fails_for_each_thing_that_needs_an_operator(store):
    url, run = store.database.url, new_run(store, "night")
    assert problems() == ["it has no design"]
    redesign(store, run, Budget(0.1))
    assert in_process("status").stdout.startswith("example: ok\n")
    assert problems("exmaple") == ["it has no good feed", "it has no design"]

    query(url, "update lsndp_private.designs set published_at = now() - interval '30 hours'")
    query(url, "update lsndp_private.arrivals set arrived_at = now() - interval '50 hours'")
    assert problems() == ["its newest design is more than 26 hours old"]
    lenient = ("--max-design-age", 31)
    assert problems(*lenient, "--max-feed-age", 48) == [
        "its newest good feed is more than 48 hours old"
    ]

    record_failure(store.database, "example", "train", "fine_tune/1", "no GPU \0\udcff")
    record_failure(store.database, "", "take_feeds", "feed_intake/2", "no remote")
    assert problems(*lenient) == ["take_feeds has failed, and not succeeded since"]
    record_success(store.database, "", "take_feeds")
    record_success(store.database, "another", "train")
    assert "    no GPU" in in_process("status", *lenient, status=1).stdout
    record_success(store.database, "example", "train")
    (row,) = json.loads(in_process("status", *lenient, "--json").stdout)["instances"]
    assert (row["failure"], row["succeeded_since"]) == ("no remote", True)
    assert [row["design_age_hours"], row["feed_age_hours"]] == pytest.approx([30, 50], abs=0.1)

    quarantine_a_feed(store)
    (held,) = query(url, "select arrival_id from feed_history where status = 'refused'")
    assert problems(*lenient) == [f"its last feed, arrival {held.arrival_id}, is in quarantine"]


def test_a_mistyped_arrival_is_bad_input_and_no_outage(store):
    for mistyped in (404, -1, 2**70):
        with pytest.raises(InputError, match=f"no arrival {mistyped}"):
            intake.accept(store, mistyped)


def make_old(folder):
    for path in (folder, *folder.rglob("*")):
        os.utime(path, (time.time() - 40 * 86_400,) * 2)


def test_pruning_reaches_reports_quarantine_and_another_workers_cache(remote, store, tmp_path):
    url, reports = store.database.url, store.workspace.reports / "example"
    other = Store(store.database, Artifacts(tmp_path / "other", str(remote)), store.workspace)
    quarantine_a_feed(store)
    runs = [new_run(store, str(volume), text=feed_text(volume)) for volume in (1.3, 1.6)]
    for run in runs:
        drop(reports, f"design-{redesign(store, run, Budget(0.1))[0].design_id}.html", "")
        instance_of(other, run)
    drop(reports, "design-notes.html", "the user's")
    for table, column in [("designs", "published"), ("runs", "started"), ("arrivals", "arrived")]:
        query(url, f"update lsndp_private.{table} set {column}_at = {column}_at - interval '40d'")
    make_old(store.workspace.reports)
    make_old(store.workspace.quarantine)

    in_process("prune", "--keep-days", 30)
    assert len(list(reports.iterdir())) == 3
    in_process("prune", "--keep-days", 30, "--files")
    assert {file.name for file in reports.iterdir()} == {"design-2.html", "design-notes.html"}
    assert not list(store.workspace.quarantine.glob("*/*"))

    def cached():
        return [any(other.artifacts.folder.rglob(run.instance_md5[2:])) for run in runs]

    assert cached() == [True, True]
    leftovers.remove_leftovers(other, 30)
    assert cached() == [False, True]
    remote.rename(tmp_path / "unmounted")
    assert len(instance_of(other, runs[1]).demands) == 50


def test_only_our_old_task_logs_are_removed_and_once_a_day(store, tmp_path):
    runs = ["dag_id=ours/run_id=old", "dag_id=ours/run_id=retried", "dag_id=theirs/run_id=old"]
    for run in runs:
        drop(tmp_path / "logs" / run, "attempt=1.log", "")
    make_old(tmp_path / "logs")
    drop(tmp_path / "logs" / runs[1], "attempt=2.log", "")

    leftovers.remove_old_logs(tmp_path / "logs", ["ours"], 30)

    assert [(tmp_path / "logs" / run).exists() for run in runs] == [False, True, True]
    assert [leftovers.claim_daily_turn(store) for _ in range(2)] == [True, False]
