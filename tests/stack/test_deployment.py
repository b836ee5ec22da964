"""docker-compose.yaml, started and looked after by the commands of the manual."""

import itertools
import json
import subprocess
import time

import psycopg2
import pytest
import yaml

from tests.operations.stack import SERVICES, read_env
from tests.stack import designs
from tests.stack.designs import answer_to, deliver, designs_for, until
from tools.stack.deployment import Deployment, copy_checkout

pytestmark = pytest.mark.stack

SEARCH_S = 15
# Each is a shock after the one before.
VOLUMES = (1.3**power for power in itertools.count(1))


def override():
    """PostgreSQL is on a second network, which can be cut. Airflow gives up on a task sooner."""
    services = {name: {"networks": ["default", "database"]} for name in SERVICES}
    services["postgres"]["networks"] = ["database"]
    services["scheduler"]["environment"] = {
        "AIRFLOW__SCHEDULER__TASK_INSTANCE_HEARTBEAT_TIMEOUT": "45",
        "AIRFLOW__SCHEDULER__TASK_QUEUED_TIMEOUT": "60",
        "AIRFLOW__SCHEDULER__TASK_QUEUED_TIMEOUT_CHECK_INTERVAL": "10",
    }
    return yaml.safe_dump({"services": services, "networks": {"database": {}}})


@pytest.fixture(scope="module")
def stack(variables, tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("stack"), variables) as stack:
        copy_checkout(stack.folder)
        (stack.folder / "docker-compose.override.yaml").write_text(override())
        pruning = 'keep_days = 30\nprune_schedule = ""'
        stack.configure(pruning + designs.SETTINGS.format(seconds=SEARCH_S))
        stack.follow("Compose")
        designs.wait_for_the_first_design_and_model(stack)
        stack.set_paused("fine_tune", True)
        yield stack


@pytest.fixture(scope="module")
def workers(stack):
    """The stack, once its searches go to two containers of their own."""
    stack.follow("Search workers")
    until(stack.is_healthy)
    return stack


def search_for(stack, file):
    """Deliver a shock, and return the task that answers it, a third into its search."""
    designs.wait_until_no_redesign_runs(stack)
    deliver(stack, file, next(VOLUMES))

    def running():
        tasks = stack.tasks("demand_shock", "instance.redesign")
        return [task for task in tasks if task["state"] == "running"]

    (task,) = until(running)
    time.sleep(SEARCH_S / 3)
    assert designs_for(stack, file) == []
    return task


def ended(stack, task):
    return stack.tasks("demand_shock", "instance.redesign", task["dag_run_id"])[0]


def test_a_dropped_feed_becomes_a_design_that_a_planner_reads_and_cannot_change(stack):
    (before,) = stack.sql("table current_designs")

    deliver(stack, "shock.csv", next(VOLUMES))

    design = answer_to(stack, "shock.csv")
    assert (design.reason, design.previous_design_id) == ("shock", before.design_id)
    assert stack.sql("select design_id from current_designs") == [(design.design_id,)]
    assert stack.sql("table current_legs")
    until((stack.deploy / "reports" / "example" / f"design-{design.design_id}.html").exists)
    for statement in (
        "update lsndp_private.designs set profit_usd = 0",
        "drop view current_designs",
        "create table mine ()",
    ):
        with pytest.raises(psycopg2.errors.InsufficientPrivilege):
            stack.sql(statement)


def test_a_cut_off_feed_is_held_where_its_sender_can_read_why(stack):
    deliver(stack, "cut.csv", rows=20)

    (held,) = until(lambda: stack.sql("select * from feed_history where feed_file = 'cut.csv'"))
    assert held.status == "flagged"
    assert until(lambda: list(stack.deploy.glob("quarantine/example/*/data_docs/index.html")))


def test_no_secret_is_on_a_command_line_and_every_log_is_rotated(stack):
    """The health checks are watched as they run, since each ends in a moment."""
    secrets = [value for name, value in read_env(stack.folder).items() if name != "LSNDP_UID"]
    containers = {each["Service"]: each["ID"] for each in stack.containers()}
    check = ["docker", "exec", containers["cpu-worker"]]
    check += SERVICES["cpu-worker"]["healthcheck"]["test"][1:]

    seen = ""
    with subprocess.Popen(check, stdout=subprocess.DEVNULL) as checking:
        while checking.poll() is None:
            seen += stack.run("docker", "top", containers["cpu-worker"], "-eo", "pid,args", "ww")
    assert checking.returncode == 0
    assert "inspect ping" in seen
    for container in containers.values():
        seen += stack.run("docker", "top", container, "-eo", "pid,args", "ww")
        (found,) = json.loads(stack.run("docker", "inspect", container))
        seen += str((found["Args"], found["Config"]["Healthcheck"]))
        assert found["HostConfig"]["LogConfig"]["Config"]["max-size"]
    assert not [secret for secret in secrets if secret in seen]
    anonymous = ("exec", "-T", "redis", "env", "-u", "REDISCLI_AUTH", "redis-cli", "ping")
    assert "NOAUTH" in stack.compose(*anonymous)


def test_pruning_deletes_celerys_old_results(stack):
    def count(statement):
        sql = f"with found as ({statement}) select count(*) from found"
        return int(stack.compose("exec", "-T", "postgres", "psql", "-Atc", sql, "airflow"))

    old = "select 1 from celery_taskmeta where date_done < now() - interval '30 days'"
    assert count(
        "update celery_taskmeta set date_done = date_done - interval '40 days' "
        "where date_done < now() - interval '30 seconds' returning 1"
    )

    assert until(stack.trigger("prune")) == {"success"}

    assert count(old) == 0 < count("select 1 from celery_taskmeta")


def test_a_first_backup_holds_every_version(stack):
    assert "Copied" in stack.follow("Back up under Compose")
    assert (stack.deploy / "backup" / "lsndp.dump").stat().st_size


def test_stopping_the_stack_lets_a_search_finish_and_its_log_outlives_the_container(workers):
    task = search_for(workers, "stopped.csv")
    searchers = [each["ID"] for each in workers.containers() if each["Service"] == "search-worker"]
    assert len(searchers) == 2
    assert task["hostname"] in searchers

    workers.compose("down")
    workers.compose("up", "--detach")

    (design,) = designs_for(workers, "stopped.csv")
    assert (ended(workers, task)["state"], ended(workers, task)["try_number"]) == ("success", 1)
    path = f"/api/v2/dags/demand_shock/dagRuns/{task['dag_run_id']}/taskInstances/instance.redesign"
    assert f"design-{design.design_id}.html" in workers.api.get(f"{path}/logs/1?map_index=0").text
    assert (workers.deploy / "reports" / "example" / f"design-{design.design_id}.html").exists()


def kill_the_worker(stack, worker):
    stack.run("docker", "kill", worker)
    yield
    stack.run("docker", "start", worker)


def cut_it_off_from_postgres(stack, worker):
    stack.run("docker", "network", "disconnect", f"{stack.name}_database", worker)
    yield
    stack.run("docker", "network", "connect", f"{stack.name}_database", worker)


def restart_redis(stack, _):
    stack.compose("kill", "redis")
    time.sleep(SEARCH_S)
    stack.compose("start", "redis")
    yield


def restart_postgres(stack, _):
    stack.compose("kill", "postgres")
    time.sleep(SEARCH_S)
    stack.compose("up", "--wait", "postgres")
    yield


@pytest.mark.parametrize(
    "fault", [kill_the_worker, cut_it_off_from_postgres, restart_redis, restart_postgres]
)
def test_a_fault_in_a_search_loses_no_feed_and_publishes_nothing_twice(workers, fault):
    """A second feed is dropped as the fault begins. A worker is mended once both are answered."""
    files = [f"{fault.__name__}-{number}.csv" for number in (1, 2)]
    task = search_for(workers, files[0])

    deliver(workers, files[1], next(VOLUMES))
    for _ in fault(workers, task["hostname"]):
        last = answer_to(workers, files[1])
    until(workers.is_healthy)
    designs.wait_until_no_redesign_runs(workers)

    for file in files:
        assert workers.sql(f"select status from feed_history where feed_file = '{file}'") == [
            ("valid",)
        ]
        assert len(designs_for(workers, file)) == 1
    assert workers.sql("select design_id from current_designs") == [(last.design_id,)]
    assert ended(workers, task)["state"] == "success"
    assert ended(workers, task)["try_number"] > 1 or fault is restart_redis


def test_a_second_backup_into_the_same_folder_restores_every_design(stack):
    deliver(stack, "last.csv", next(VOLUMES))
    last = answer_to(stack, "last.csv")
    views = ("design_history", "feed_history", "model_history", "current_legs", "current_cargo")

    def contents():
        return {view: sorted(map(str, stack.sql(f"table {view}"))) for view in views}

    stack.follow("Back up under Compose")
    before = contents()
    stack.remove()
    stack.follow("Restore under Compose")

    assert contents() == before
    assert designs.replay_all(stack) > 1
    deliver(stack, "restored.csv", next(VOLUMES))
    assert answer_to(stack, "restored.csv").previous_design_id == last.design_id
