"""The DAGs under Airflow's own command line, publishing to real PostgreSQL."""

import json
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from lsndp import Parameters, evaluate
from lsndp.formats import write_instance
from lsndp.pipeline.versioned import instance_of
from lsndp.store import open_store
from lsndp.store.database.designs import read_design
from tests.carrier_line import LINK, carrier_line
from tests.feeds import drop, feed_text
from tests.operations.stack import SERVICES
from tests.postgres import query


@pytest.fixture(scope="module")
def airflow(tmp_path_factory):
    """Runs an Airflow command. Airflow's own records are in a new SQLite file."""
    settings = {
        "AIRFLOW_HOME": str(tmp_path_factory.mktemp("airflow")),
        "AIRFLOW__CORE__DAGS_FOLDER": str(Path(__file__).parents[2] / "dags"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
    }

    def run(*arguments, status=0, program=("-m", "airflow"), sigterm_at=None, **more):
        inherited = {key: value for key, value in os.environ.items() if "AIRFLOW" not in key}
        with subprocess.Popen(
            [sys.executable, "-u", *program, *arguments],
            env=inherited | settings | more,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        ) as process:
            try:
                if sigterm_at:
                    assert any(sigterm_at in line for line in process.stdout)
                    process.send_signal(signal.SIGTERM)
                log = process.communicate(timeout=300)[0]
            finally:
                process.kill()
        assert process.returncode == status, log
        return log

    run("db", "migrate")
    return run


@pytest.fixture
def two_instances(database_url, workspace, own_folder):
    """The first cannot be read."""
    (own_folder / "fleet.csv").unlink()
    workspace.mkdir()
    (workspace / "settings.toml").write_text(
        '[[instances]]\nsource = "../my line"\n'
        '[[instances]]\nsource = "example"\nseed = 3\ndesign_seconds = 1\n'
        "parameters = {rejection_usd_per_ffe = 250, call_hours = 18}\n"
    )


def assert_priced_by(design, **parameters):
    """A row of ``design_history`` earns what its network does under these parameters."""
    stored = read_design((store := open_store()).database, design.design_id)
    instance = replace(instance_of(store, stored.run), parameters=Parameters(**parameters))
    assert design.parameters == vars(instance.parameters)
    assert design.profit_usd == pytest.approx(evaluate(instance, stored.network).profit_usd)


def test_every_task_has_retries_a_time_out_a_callback_and_its_queue(airflow, workspace):
    script = """
import json, os, sys
sys.path.insert(0, os.environ["AIRFLOW__CORE__DAGS_FOLDER"])
from airflow.dag_processing.dagbag import DagBag
bag = DagBag()
assert not bag.import_errors, bag.import_errors
assert not {"torch", "great_expectations", "dvc"} & sys.modules.keys()
tasks = [task for dag in bag.dags.values() for task in dag.tasks]
assert all(t.retries and t.execution_timeout and t.on_failure_callback for t in tasks)
print(json.dumps({f"{t.dag_id} {t.task_id}": [t.queue, *t.downstream_task_ids] for t in tasks}))
"""
    found = json.loads(airflow(script, program=["-c"]).splitlines()[-1])
    assert {task: found[task] for task in found if not task.endswith(("instances", "pending"))} == {
        "feed_intake take_feeds": ["inbox", "announce"],
        "feed_intake announce": ["inbox"],
        "demand_shock instance.check_drift": ["inbox", "instance.redesign"],
        "demand_shock instance.redesign": ["default"],
        "fine_tune instance.begin": ["inbox", "instance.train"],
        "fine_tune instance.train": ["gpu"],
        "nightly_redesign instance.begin": ["inbox", "instance.redesign"],
        "nightly_redesign instance.redesign": ["default"],
        "approval proposal.ask": ["inbox", "proposal.record"],
        "approval proposal.record": ["inbox"],
    }


def test_each_round_of_seeds_waits_for_the_one_before(airflow, workspace):
    """Only the instance with two seeds has a second round, and one seed needs none."""
    workspace.mkdir()
    (workspace / "settings.toml").write_text(
        '[[instances]]\nsource = "example"\nseeds = 2\nrounds = 2\n'
        '[[instances]]\nsource = "regional"\nseeds = 3\nrounds = 1\n'
        '[[instances]]\nsource = "Baltic"\nrounds = 8\n'
    )
    script = """
import json, os, sys
sys.path.insert(0, os.environ["AIRFLOW__CORE__DAGS_FOLDER"])
from nightly_redesign import nightly_redesign
waits = {t.task_id: sorted(t.upstream_task_ids) for t in nightly_redesign().tasks}
print(json.dumps(waits).replace("instance.", ""))
"""
    assert json.loads(airflow(script, program=["-c"]).splitlines()[-1]) == {
        "instances": [],
        "begin": ["instances"],
        **{f"search_{n}": ["begin", "instances"] for n in "123"},
        "searched": ["search_1", "search_2", "search_3"],
        **{f"search_{n}_round_2": ["begin", "searched", "instances"] for n in "12"},
        "searched_round_2": ["search_1_round_2", "search_2_round_2"],
        "redesign": ["begin", "searched_round_2", "instances"],
    }


LIMITS = """
import os, sys
sys.path.insert(0, os.environ["AIRFLOW__CORE__DAGS_FOLDER"])
from lsndp_limits import longest_design_s
from lsndp.pipeline.settings import InstanceSettings, Settings
for seconds in (900, 30_000, 86_400):
    try:
        print(longest_design_s(Settings(instances=[{"source": "x", "design_seconds": seconds}])))
    except ValueError as error:
        print("visibility_timeout" in str(error) and "refused")
"""


def test_no_task_may_outlast_celerys_visibility_timeout(airflow):
    """Celery's default is a day, of which 15 minutes are for setting up."""
    compose = {
        name: value
        for name, value in SERVICES["scheduler"]["environment"].items()
        if name.endswith(("EXECUTOR", "BROKER_URL", "VISIBILITY_TIMEOUT"))
    } | {"AIRFLOW__CELERY__BROKER_URL": "redis://127.0.0.1:1/0"}
    default = {name: value for name, value in compose.items() if "VISIBILITY" not in name}

    def longest(environment):
        return airflow(LIMITS, program=["-c"], **environment).split()[-3:]

    assert longest(default) == ["3600.0", "85500.0", "refused"]
    assert longest(compose) == ["3600.0", "120000.0", "345600.0"]


def test_a_night_goes_on_past_an_instance_that_fails(airflow, two_instances, workspace):
    """The other has every rule on cargo. Only its partner reaches the contract's port."""
    (line := workspace.parent / "line").mkdir()
    write_instance(carrier_line(), line)
    own = {"imbalance_usd_per_ffe": 500, "max_calls": None}
    settings, database_url = workspace / "settings.toml", open_store().database.url
    settings.write_text(settings.read_text().replace('"example"', '"../line"'))

    log = airflow("dags", "test", "nightly_redesign", status=1)

    assert "has no fleet.csv" in log
    assert "up_for_retry" not in log.lower()
    (design,) = query(database_url, "table current_designs")
    assert (design.instance, design.reason, design.seed) == ("line", "nightly", 3)
    assert_priced_by(design, rejection_usd_per_ffe=250, call_hours=18, **own)
    assert query(database_url, "select service_name from current_services where partner") == [
        (LINK.name,)
    ]


def test_a_first_night_publishes_a_timetable_with_few_changes(airflow, database_url, workspace):
    workspace.mkdir()
    (workspace / "settings.toml").write_text(
        '[[instances]]\nsource = "regional"\nmax_changes = 2\ndesign_seconds = 4\n'
    )

    airflow("dags", "test", "nightly_redesign")

    loaded, night = query(database_url, "table design_history order by design_id")
    assert (loaded.source, night.rules, night.late_share) == ("loaded", "scheduled", 0)
    assert night.changes in (1, 2)
    assert night.profit_usd > night.previous_profit_usd == pytest.approx(loaded.profit_usd)
    network = read_design(open_store().database, night.design_id).network
    assert all(each.hours and each.start_hour is not None for each in network.services)


@pytest.mark.slow
def test_a_task_that_gets_sigterm_publishes_nothing(airflow, database_url, workspace):
    workspace.mkdir()
    (workspace / "settings.toml").write_text(
        'retries = 0\n[[instances]]\nsource = "regional"\ndesign_seconds = 20\n'
    )

    airflow("dags", "test", "nightly_redesign", sigterm_at="Searching for", status=1)

    assert query(database_url, "select source from design_history") == [("loaded",)]


@pytest.mark.slow
def test_a_night_has_several_seeds_and_answers_its_scenarios(airflow, two_instances, workspace):
    (workspace / "settings.toml").write_text(
        '[[instances]]\nsource = "../my line"\n'
        '[[instances]]\nsource = "regional"\ndesign_seconds = 1\n'
        '[[instances]]\nsource = "example"\nseeds = 2\nrounds = 2\n'
        "design_seconds = 1\nshock_seconds = 1\n"
        'standing_scenarios = {Suez = {close_canals = ["suez"]}}\n'
    )

    log = airflow("dags", "test", "nightly_redesign", status=1)

    assert "Searching for 0.5 seconds" in log
    url = open_store().database.url
    nights = query(url, "select instance, seed from current_designs where reason = 'nightly'")
    assert sorted(nights) in ([("example", seed), ("regional", 0)] for seed in (32, 33))
    assert query(url, "select instance, scenario_name from current_scenarios") == [
        ("example", "Suez")
    ]
    assert len(query(url, "table design_history")) == 4


def test_a_shock_is_triggered_with_parameters(airflow, two_instances, database_url, workspace):
    feed = drop(workspace, "by hand.csv", feed_text(0.5))
    conf = {"instance": "example", "demand": str(feed), "seconds": 1}

    airflow("dags", "test", "demand_shock", "--conf", json.dumps(conf))

    assert query(database_url, "select feed_file from current_designs") == [("by hand.csv",)]
    assert query(database_url, "select new_level from feed_history") == [(True,)]

    conf = {"instance": "example", "scenario": {"close_canals": ["suez"]}, "seconds": 1}
    conf["parameters"] = {"call_hours": 30}
    airflow("dags", "test", "demand_shock", "--conf", json.dumps(conf))

    current, what_if = query(database_url, "table design_history order by design_id")
    assert (what_if.what_if, what_if.scenario) == (True, conf["scenario"])
    assert_priced_by(what_if, rejection_usd_per_ffe=250, call_hours=30)
    assert query(database_url, "table current_designs") == [current]
    assert len(list((workspace / "reports" / "example").glob("design-*.html"))) == 2
