"""### Prune

Deletes what is older than `keep_days` in the settings: designs, with the feeds and models that only
they use, reports, quarantined feeds, task logs and Airflow's own records. What is in service stays.
Without that setting, there is no such DAG.
"""

import os
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import lsndp_wiring as wiring
from airflow.sdk import dag, task
from airflow.sdk.exceptions import AirflowSkipException

# Only our DAGs' rows go, and what depends on them: the Airflow may serve others too. Celery's rows
# name no DAG, but each is only read until the scheduler has seen its task end.
_TABLES = "dag_run,task_instance,log,celery_taskmeta"
_BY_DAG = ("--tables", _TABLES, "--dag-ids", ",".join(wiring.DAG_IDS))
# Airflow 3.3 cannot select deadlines by DAG, and says so after cleaning the rest. We set none.
_ONLY_DEADLINES_FAILED = "did not clean them: ['deadline']."


@dag(schedule=wiring.cron(wiring.SETTINGS.prune_schedule), doc_md=__doc__, **wiring.COMMON)
def prune() -> None:
    keep_days = wiring.SETTINGS.keep_days
    assert keep_days

    @task(queue=wiring.INBOX_QUEUE)
    def prune_designs() -> dict[str, int]:
        from lsndp.store import retention

        with wiring.working() as store:
            pruned = retention.prune(store, keep_days)
            wiring.remove_leftovers(store, keep_days)
        return vars(pruned)

    @task(queue=wiring.INBOX_QUEUE)
    def prune_airflow() -> None:
        # Airflow hides its database from tasks, so the address is given under another name.
        if not (url := os.environ.get("LSNDP_AIRFLOW_DATABASE_URL")):
            raise AirflowSkipException("LSNDP_AIRFLOW_DATABASE_URL is not set")
        before = datetime.now(UTC) - timedelta(days=keep_days)
        address = {f"AIRFLOW__{part}__SQL_ALCHEMY_CONN": url for part in ("DATABASE", "CORE")}
        command = [sys.executable, "-m", "airflow", "db", "clean", "--yes", "--skip-archive"]
        command += ["--error-on-cleanup-failure", *_BY_DAG]
        with wiring.working():
            cleaned = subprocess.run(
                [*command, "--clean-before-timestamp", before.isoformat()],
                env=os.environ | address,
                stderr=subprocess.PIPE,
                text=True,
                check=False,
            )
            if cleaned.returncode and _ONLY_DEADLINES_FAILED not in cleaned.stderr:
                raise RuntimeError(f"airflow db clean failed:\n{cleaned.stderr[-1500:]}")

    prune_designs()
    prune_airflow()


if wiring.SETTINGS.keep_days:
    prune()
