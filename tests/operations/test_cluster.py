"""Scheduler, API server, Redis, and two Celery workers with separate workspaces."""

import os
import signal

import psycopg2
import pytest

from tests.feeds import drop, feed_text
from tests.operations.stack import WORKERS, Stack
from tests.operations.waiting import until

SETTINGS = """
inbox_seconds = 12
settle_seconds = 1
fine_tune_schedule = ""
nightly_schedule = ""
retry_seconds = 1
notifier = "pager:page"
[[instances]]
source = "example"
train_seconds = 8
design_seconds = 2
shock_seconds = 2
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


def test_a_shocked_feed_in_the_inbox_becomes_the_current_design(stack):
    (before,), (model,) = stack.sql("table current_designs"), stack.sql("table model_history")

    drop(stack.inbox / "example", "shock.csv", feed_text(volume=1.5))

    design = design_for(stack, "shock.csv")
    assert (design.reason, design.previous_design_id) == ("shock", before.design_id)
    assert design.policy_profit_usd <= design.best_found_profit_usd
    assert design.profit_usd >= design.previous_profit_usd
    trained = f"select * from model_history where arrival_id = {design.arrival_id}"
    (tuned,) = until(lambda: stack.sql(trained))
    assert tuned.parent_model_md5 == model.model_md5
    assert design.model_md5 in (model.model_md5, tuned.model_md5)

    assert {task["queue"] for task in stack.tasks("fine_tune", "instance.train")} == {"gpu"}
    for worker, trains in zip(WORKERS, (False, True), strict=True):
        logs = (stack.folder / worker / "airflow" / "logs").rglob("task_id=instance.train")
        added = stack.folder / worker / "workspace" / "artifacts" / "versions"
        assert bool(list(logs)) == (added / f"{model.model_md5}.dvc").exists() == trains
    assert (stack.config / "pages").read_text() == ""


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
