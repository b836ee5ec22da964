"""Searches that wait for a worker must outlast Airflow's ``task_queued_timeout``."""

import subprocess
import sys

from tests.operations.stack import ROOT, SERVICES, inherited_environment

SCRIPT = """
import os
from lsndp_queueing import most_active_tasks
from lsndp.pipeline.settings import Settings

def most(seconds, **variables):
    os.environ.update(variables)
    one = {"source": "x", "seeds": 8, "design_seconds": seconds, "shock_seconds": 1}
    try:
        return most_active_tasks(Settings(instances=[one]))
    except ValueError as error:
        return "LSNDP_POOL" in str(error) and "refused"

print(most(3600, AIRFLOW__CORE__EXECUTOR="LocalExecutor"))
print(most(900, AIRFLOW__CORE__EXECUTOR="CeleryExecutor"), most(30), most(3600))
print(most(3600, AIRFLOW__SCHEDULER__TASK_QUEUED_TIMEOUT="15000"), most(3600, LSNDP_POOL="ours"))
"""


def test_with_celery_and_no_pool_no_more_searches_are_queued_than_can_start_in_time(tmp_path):
    """A trigger may ask for four times a search's seconds, and a task takes a minute besides.

    So of searches of 30 s, three can end within the 600 s that a fourth may wait.
    """
    environment = inherited_environment() | {"AIRFLOW_HOME": str(tmp_path)}
    printed = subprocess.check_output(
        [sys.executable, "-c", SCRIPT], cwd=ROOT / "dags", env=environment, text=True
    )
    assert printed.split()[-6:] == ["16", "1", "4", "refused", "2", "16"]


def test_compose_has_a_slot_in_its_pool_for_each_search_worker():
    slots = SERVICES["init"]["environment"]["LSNDP_SEARCHES"]
    assert SERVICES["search-worker"]["deploy"]["replicas"] == slots
    assert SERVICES["dag-processor"]["environment"]["LSNDP_POOL"]
