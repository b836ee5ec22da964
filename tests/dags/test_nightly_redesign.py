"""The nightly DAG under Airflow's own command line, publishing to real PostgreSQL."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from lsndp.formats import demand_path
from tests.postgres import query


@pytest.fixture(scope="module")
def airflow(tmp_path_factory):
    """Runs an Airflow command. Airflow's own records are in a new SQLite file."""
    settings = {
        "AIRFLOW_HOME": str(tmp_path_factory.mktemp("airflow")),
        "AIRFLOW__CORE__DAGS_FOLDER": str(Path(__file__).parents[2] / "dags"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
    }

    def run(*arguments, status=0):
        inherited = {key: value for key, value in os.environ.items() if "AIRFLOW" not in key}
        finished = subprocess.run(
            [sys.executable, "-m", "airflow", *arguments],
            env=inherited | settings,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=300,
            check=False,
        )
        assert finished.returncode == status, finished.stdout
        return finished.stdout

    run("db", "migrate")
    return run


def test_a_night_publishes_and_a_bad_feed_fails_at_once(airflow, database_url, tmp_path):
    feed = tmp_path / "tonight.csv"
    feed.write_bytes(demand_path("example").read_bytes())
    conf = {"demand": str(feed), "seed": 3, "train_seconds": 1, "design_seconds": 1}

    airflow("dags", "test", "nightly_redesign", "--conf", json.dumps(conf))

    (design,) = query(database_url, "table current_designs")
    assert (design.instance, design.feed_file, design.seed) == ("example", "tonight.csv", 3)
    assert design.model_md5.endswith(".dir")
    assert design.policy_profit_usd <= design.profit_usd
    assert query(database_url, "table current_services")

    feed.write_text("origin,destination,ffe_per_week,revenue_usd_per_ffe\nCNSHA,NLRTM,-5,900\n")
    log = airflow("dags", "test", "nightly_redesign", "--conf", json.dumps(conf), status=1)

    assert "line 2: ffe_per_week is -5" in log
    assert "up_for_retry" not in log.lower()
    assert query(database_url, "table current_designs") == [design]
