"""Real faults in real processes, while a planner keeps reading.

A lock on a table holds the job at its write to that table, so each fault strikes a known moment.
"""

import os
import signal
import subprocess
import sys
import threading
from contextlib import ExitStack, closing, contextmanager, suppress

import psycopg2
import pytest

from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.training import fine_tune
from lsndp.planning.budget import Budget
from lsndp.store import open_store, stop_embedded
from tests.cli.command import in_process_json
from tests.feeds import drop, feed_text, new_run
from tests.operations.stack import ROOT
from tests.operations.waiting import until
from tests.postgres import query

pytestmark = pytest.mark.slow

# Per current design: whether its services add up to its charter, and its legs and cargo are there.
WHOLE = """
select abs(charter_usd - (select sum(charter_usd) from current_services)) < 1
    and (select count(*) from current_legs) = (select sum(cardinality(calls)) from current_services)
    and (select count(*) from current_cargo) = 50
from current_designs
"""


@pytest.fixture
def site(remote, workspace):
    """An embedded server with one design and model, a new feed in the inbox, and the planner."""
    store = open_store()
    run = new_run(store, "yesterday")
    fine_tune(store, run, Budget(1))
    redesign(store, run, Budget(0.5))
    drop(workspace / "inbox" / "example", "today.csv", feed_text(1.4))
    seen, done = [], threading.Event()

    def read():
        while not done.wait(0.01):
            with suppress(psycopg2.OperationalError):  # the server is restarting
                seen.append(tuple(query(store.database.url, WHOLE)))

    planner = threading.Thread(target=read)
    planner.start()
    yield store
    done.set()
    planner.join()
    assert set(seen) == {((True,),)}


@pytest.fixture
def job():
    with ExitStack() as stack:

        def start(key="today", slow="none"):
            command = [sys.executable, "-m", "tests.operations.job", key, slow]
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
            process = stack.enter_context(subprocess.Popen(command, cwd=ROOT, text=True, **pipes))
            stack.callback(process.kill)
            return process

        yield start


def finish(process, status=0):
    errors = process.communicate(timeout=240)[1]
    assert (process.returncode, "Traceback" in errors) == (status, False), errors
    return errors


def reach(process, step):
    assert f"{step}\n" in process.stdout


@contextmanager
def holding(store, table):
    """Yield a function that waits until so many transactions are held up."""
    url = store.database.url
    with closing(psycopg2.connect(url)) as connection:
        connection.cursor().execute(f"lock table lsndp_private.{table} in share mode")
        waiting = "select * from pg_locks where not granted"
        yield lambda count=1: until(lambda: len(query(url, waiting)) >= count)


def assert_done_once(store):
    url = store.database.url
    feeds = query(url, "select feed_file, status from feed_history order by arrival_id")
    assert feeds == [("demand.csv", "valid"), ("today.csv", "valid")]
    assert [len(query(url, f"table {view}")) for view in ("model_history", "design_history")] == [
        2,
        2,
    ]
    (current,) = query(url, "table current_designs")
    assert current.feed_file == "today.csv"
    first, second = query(url, "table model_history order by model_id")
    assert second.parent_model_md5 == first.model_md5
    assert not any(path.is_file() for path in (store.workspace.inbox / "example").rglob("*"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LSNDP_DATABASE_URL", url)
        patch.setenv("LSNDP_WORKSPACE", str(store.workspace.root.with_name("elsewhere")))
        assert in_process_json("replay", current.design_id)["confirmed"]


@pytest.mark.parametrize("table", ["arrivals", "runs", "models", "paths", "in_service_log"])
def test_kill_9_as_a_step_records_its_work(site, job, table):
    with holding(site, table) as held_up:
        process = job()
        held_up()
        process.kill()
        process.wait()
    finish(job())
    assert_done_once(site)


@pytest.mark.parametrize("step", ["versioning", "training", "searching"])
def test_kill_9_in_the_middle_of_a_step(site, job, step):
    process = job(slow=step)
    if step == "versioning":
        while not (site.workspace.artifacts / "incoming" / "artifact.dvc").exists():
            assert process.poll() is None
    else:
        reach(process, step)
    process.kill()
    assert process.wait() == -signal.SIGKILL
    finish(job())
    assert_done_once(site)


@pytest.mark.parametrize("how", ["stop", "crash"])
def test_postgres_restarts_during_publishing(site, job, how):
    with holding(site, "in_service_log") as held_up:
        process = job()
        held_up()
        if how == "crash":
            pid = (site.workspace.postgres / "data" / "postmaster.pid").read_text().split()[0]
            os.kill(int(pid), signal.SIGQUIT)
        else:
            stop_embedded()
        assert "error: PostgreSQL" in finish(process, status=1)
    finish(job())
    assert_done_once(site)


@pytest.mark.parametrize("moment", ["intake", "training"])
def test_the_remote_is_unreachable(site, job, remote, moment):
    gone = remote.with_name("unmounted")
    if moment == "training":
        with holding(site, "runs") as held_up:
            process = job()
            held_up()
            remote.rename(gone)
            (site.workspace.artifacts / ".dvc" / "cache").rename(gone.with_name("cache"))
    else:
        remote.rename(gone)
        process = job()
    assert "the DVC remote" in finish(process, status=1)
    assert len(query(site.database.url, "table model_history")) == 1
    gone.rename(remote)
    finish(job())
    assert_done_once(site)


def test_two_runs_at_once_leave_one_current_design(site, job):
    with holding(site, "designs") as held_up:
        processes = [job("one"), job("other")]
        held_up(2)
    for process in processes:
        finish(process)

    _, first, second = query(site.database.url, "table design_history order by 2")
    assert query(site.database.url, "table current_designs") == [second]
    assert second.previous_design_id == first.design_id
    assert second.profit_usd >= first.profit_usd - 0.01


def test_a_slow_run_on_an_older_feed_does_not_replace_a_newer_design(site, job):
    slow = job("slow", slow="searching")
    reach(slow, "searching")
    slow.send_signal(signal.SIGSTOP)
    drop(site.workspace.inbox / "example", "newer.csv", feed_text(1.2))
    finish(job("quick"))
    slow.send_signal(signal.SIGCONT)
    finish(slow)

    designs = "select feed_file, became_current from design_history order by design_id offset 1"
    assert query(site.database.url, designs) == [("newer.csv", True), ("today.csv", False)]
    assert query(site.database.url, "select feed_file from current_designs") == [("newer.csv",)]
