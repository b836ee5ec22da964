"""Scheduler, API server, Redis, and two Celery workers with separate workspaces."""

import os
import signal
from datetime import UTC, datetime
from itertools import pairwise

import psycopg2
import pytest

from lsndp.agent.editing.edit_checkpoint import is_in_use
from lsndp.store.versions.artifacts import Artifacts
from tests.feeds import drop, feed_text
from tests.operations.stack import WORKERS, Stack
from tests.operations.waiting import until

# Their last time was half a day ago, and their next is half a day away.
HALF_A_DAY_OFF = f"0 {(datetime.now(UTC).hour + 12) % 24} * * *"
SETTINGS = f"""
inbox_seconds = 12
settle_seconds = 1
fine_tune_schedule = "{HALF_A_DAY_OFF}"
nightly_schedule = "{HALF_A_DAY_OFF}"
prune_schedule = ""
keep_days = 30
retry_seconds = 1
notifier = "pager:page"
[[instances]]
source = "example"
train_seconds = 8
design_seconds = 2
shock_seconds = 2
max_lane_gain = 1
max_volume_gain = 10
"""
PAGER = """
from pathlib import Path

def page(context):
    with Path(__file__).with_name("pages").open("a") as file:
        print(context["ti"].task_id, context["exception"], file=file)
"""


@pytest.fixture(scope="module")
def stack(redis_server, tmp_path_factory):
    """Once it has made a design and a model for the example's own feed, unasked."""
    with Stack(tmp_path_factory.mktemp("stack")) as stack:
        (stack.config / "settings.toml").write_text(SETTINGS)
        (stack.config / "pager.py").write_text(PAGER)
        (stack.config / "pages").touch()
        stack.start()
        until(lambda: stack.sql("table current_designs") and stack.sql("table model_history"))
        yield stack


def design_for(stack, file):
    found = until(lambda: stack.sql(f"select * from current_designs where feed_file = '{file}'"))
    return found[0]


def test_a_shocked_feed_in_the_inbox_becomes_the_current_design(stack, tmp_path):
    (before,), (model,) = stack.sql("table design_history"), stack.sql("table model_history")
    assert stack.runs("nightly_redesign") == []
    assert {run["run_type"] for run in stack.runs("fine_tune")} == {"asset_triggered"}

    drop(stack.inbox / "example", "shock.csv", feed_text(volume=1.5))

    design = design_for(stack, "shock.csv")
    assert (design.reason, design.previous_design_id) == ("shock", before.design_id)
    assert design.gain_high_usd >= design.gain_usd >= design.gain_low_usd >= 0
    assert design.changes <= 3
    trained = f"select * from model_history where arrival_id = {design.arrival_id}"
    (tuned,) = until(lambda: stack.sql(trained))
    assert tuned.parent_model_md5 == model.model_md5
    # The redesign does not wait for the training, and uses a model only if it has won its trial.
    assert design.model_md5 in (None, model.model_md5, tuned.model_md5)
    artifacts = Artifacts(tmp_path, remote=str(stack.folder / "remote"))
    for md5 in (model.model_md5, tuned.model_md5):
        with artifacts.restored(md5, "model") as folder:
            assert is_in_use(folder) or design.model_md5 != md5

    assert {task["queue"] for task in stack.tasks("fine_tune", "instance.train")} == {"gpu"}
    for worker, trains in zip(WORKERS, (False, True), strict=True):
        logs = (stack.folder / worker / "airflow" / "logs").rglob("task_id=instance.train")
        added = stack.folder / worker / "workspace" / "artifacts" / "versions"
        assert bool(list(logs)) == trains
        assert any((added / f"{each.model_md5}.dvc").exists() for each in (model, tuned))
    assert (stack.config / "pages").read_text() == ""
    assert {task["pool"] for task in stack.tasks("demand_shock", "instance.redesign")} == {
        "lsndp_search"
    }


def test_a_planner_reads_the_views_and_nothing_else(stack):
    assert stack.sql("table current_legs")
    for statement in (
        "table lsndp_private.designs",
        "create table mine ()",
        "drop view feed_history",
    ):
        with pytest.raises(psycopg2.errors.InsufficientPrivilege):
            stack.sql(statement)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["api-server", "dag-processor", "scheduler", *WORKERS])
def test_a_running_service_passes_its_health_check(stack, name):
    assert stack.passes_health_check(name)


@pytest.mark.slow
def test_a_cut_off_feed_fails_its_run_and_pages_and_can_be_accepted_by_the_api(stack):
    drop(stack.inbox / "example", "cut.csv", feed_text(rows=30))

    assert "take_feeds cut.csv is in quarantine" in until((stack.config / "pages").read_text)
    failed = "/api/v2/dags/feed_intake/dagRuns?state=failed"
    assert until(lambda: stack.api.get(failed).json()["total_entries"]) == 1
    (held,) = stack.sql("select * from feed_history where status = 'flagged'")
    (status,) = stack.sql("table instance_status")
    assert (status.held_arrival_id, status.failed_task) == (held.arrival_id, "take_feeds")
    assert "cut.csv is in quarantine" in status.failure
    assert until(stack.trigger("feed_intake", accept=held.arrival_id)) == {"success"}
    assert design_for(stack, "cut.csv").arrival_id == held.arrival_id


@pytest.mark.slow
def test_a_burst_of_feeds_loses_none_and_ends_on_the_newest(stack):
    drop(stack.inbox / "example", "burst0.csv", feed_text(2))
    until(lambda: stack.sql("select * from feed_history where feed_file = 'burst0.csv'"))
    for number in (1, 2, 3):
        drop(stack.inbox / "example", f"burst{number}.csv", feed_text(2 + number))

    design_for(stack, "burst3.csv")
    burst = stack.sql("select status from feed_history where feed_file like 'burst%'")
    assert burst == [("valid",)] * 4


@pytest.mark.slow
def test_a_redesign_asked_for_by_the_api_survives_kill_9(stack):
    ended = stack.trigger("demand_shock", instance="example", seconds=7.5)

    def searching():
        tasks = stack.tasks("demand_shock", "instance.redesign")
        return [t for t in tasks if t["state"] == "running" and "manual" in t["dag_run_id"]]

    (task,) = until(searching)
    os.kill(task["pid"], signal.SIGKILL)

    assert until(ended) == {"success"}
    assert (
        stack.tasks("demand_shock", "instance.redesign", task["dag_run_id"])[0]["try_number"] == 2
    )
    assert len(stack.sql("select * from design_history where reason = 'request'")) == 1


@pytest.mark.slow
def test_a_mistaken_trigger_fails_at_once_and_publishes_nothing(stack):
    before = stack.sql("table design_history")

    assert until(stack.trigger("demand_shock", close_canals=["suez"])) == {"failed"}
    assert until(stack.trigger("feed_intake", accept=404)) == {"failed"}

    until(lambda: "no arrival 404" in (stack.config / "pages").read_text())
    assert 'did you mean {"scenario": {"close_canals"' in (stack.config / "pages").read_text()
    assert {task["try_number"] for task in stack.tasks("feed_intake", "take_feeds")} <= {0, 1}
    assert len(stack.sql("table design_history")) == len(before)


@pytest.mark.slow
def test_a_shock_that_comes_while_its_dag_is_paused_is_answered_on_unpausing(stack):
    stack.set_paused("demand_shock", True)
    drop(stack.inbox / "example", "paused.csv", feed_text(9))
    trained = "select model_id from model_history join feed_history using (arrival_id) "
    until(lambda: stack.sql(trained + "where feed_file = 'paused.csv'"))
    assert stack.sql("select * from design_history where feed_file = 'paused.csv'") == []

    stack.set_paused("demand_shock", False)

    assert design_for(stack, "paused.csv").reason == "shock"


@pytest.mark.slow
def test_another_dags_trigger_forces_a_redesign(stack):
    """The run is given the type that ``TriggerDagRunOperator`` gives it, before it can start."""
    asked = "select * from design_history where reason = 'request'"
    before = len(stack.sql(asked))
    stack.set_paused("demand_shock", True)
    ended = stack.trigger("demand_shock")
    stack.airflow_sql(
        "update dag_run set run_type = 'operator_triggered' "
        "where dag_id = 'demand_shock' and run_type = 'manual' and state = 'queued'"
    )
    stack.set_paused("demand_shock", False)

    assert until(ended) == {"success"}
    assert "operator_triggered" in {run["run_type"] for run in stack.runs("demand_shock")}
    assert len(stack.sql(asked)) == before + 1


@pytest.mark.slow
def test_a_night_is_published_once_though_a_seed_is_lost(stack):
    (stack.config / "settings.toml").write_text(SETTINGS + "seeds = 3\nrounds = 2\n")
    tasks = "/api/v2/dags/nightly_redesign/tasks"
    until(lambda: "instance.search_3" in stack.api.get(tasks).text)
    ended = stack.trigger("nightly_redesign", seconds=8)

    def searching():
        tasks = (t for n in "123" for t in stack.tasks("nightly_redesign", f"instance.search_{n}"))
        return [task for task in tasks if task["state"] == "running"]

    (lost,) = until(searching)
    path = f"/api/v2/dags/nightly_redesign/dagRuns/{lost['dag_run_id']}/taskInstances"
    stack.api.patch(f"{path}/{lost['task_id']}/0", json={"new_state": "failed"}).raise_for_status()

    assert until(ended) == {"success"}
    (night,) = stack.sql("select seed from design_history where reason = 'nightly'")
    assert night.seed in {32, 33, 34}, "the second round has every seed again"
    done = [t for t in stack.api.get(path).json()["task_instances"] if t["state"] == "success"]
    times = sorted((t["start_date"], t["end_date"]) for t in done if t["pool"] == "lsndp_search")
    assert len(times) == 6
    assert all(ended <= began for (_, ended), (began, _) in pairwise(times))


@pytest.mark.slow
def test_the_prune_dag_deletes_old_designs_and_airflows_records_of_our_runs(stack):
    long_ago = "now() - interval '40 days'"
    stack.sql(f"update lsndp_private.designs set published_at = {long_ago}", role="designer")
    stack.airflow_sql(f"update dag_run set start_date = {long_ago} where state = 'failed'")
    stack.airflow_sql(f"insert into log (dttm, dag_id, event) values ({long_ago}, 'theirs', '')")
    old = "select dag_id from dag_run where start_date < now() - interval '30 days'"
    assert stack.airflow_sql(old)

    assert until(stack.trigger("prune")) == {"success"}

    assert stack.sql("table design_history") == stack.sql("table current_designs")
    assert stack.airflow_sql(old) == []
    assert stack.airflow_sql("select * from log where dag_id = 'theirs'")


@pytest.mark.slow
def test_the_api_server_is_unhealthy_without_its_database(stack):
    """It is last, since the stack does not get its database back."""
    stack.postgres.stop()

    assert not stack.passes_health_check("api-server")
