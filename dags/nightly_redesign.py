"""### Nightly redesign

Validates and versions the demand feed, fine-tunes the policy on it, and publishes a new design.
`LSNDP_NIGHTLY_INSTANCE` names the instance of scheduled runs.
"""

import os
from datetime import UTC, datetime, timedelta
from typing import Any

from airflow.sdk import Param, dag, get_current_context, task
from airflow.sdk.exceptions import AirflowFailException


@dag(
    schedule="0 2 * * *",
    start_date=datetime(2025, 1, 1, tzinfo=UTC),
    catchup=False,
    max_active_runs=1,
    default_args={"retries": 2, "retry_delay": timedelta(minutes=1)},
    params={
        "instance": Param(os.environ.get("LSNDP_NIGHTLY_INSTANCE") or "example", type="string"),
        "demand": Param(None, type=["null", "string"], description="A feed in place of its own."),
        "rules": Param("standard", enum=["standard", "relaxed"]),
        "case": Param("base", enum=["base", "low", "high"]),
        "seed": Param(0, type="integer", minimum=0),
        "train_seconds": Param(300, type="number", exclusiveMinimum=0),
        "design_seconds": Param(900, type="number", exclusiveMinimum=0),
    },
    doc_md=__doc__,
    tags=["lsndp"],
)
def nightly_redesign() -> None:
    @task
    def take_feed() -> int:
        from pathlib import Path

        from lsndp.pipeline import intake
        from lsndp.problem import Case, InputError, Rules
        from lsndp.store import open_store

        context = get_current_context()
        params, dag_run = context["params"], context["dag_run"]
        try:
            run = intake.take_feed(
                open_store(),
                f"{dag_run.dag_id}/{dag_run.run_id}",
                params["instance"],
                demand=Path(params["demand"]) if params["demand"] else None,
                rules=Rules(params["rules"]),
                case=Case(params["case"]),
                seed=params["seed"],
            )
        except InputError as error:
            raise AirflowFailException(str(error)) from None  # a retry would not mend it
        return run.run_id

    @task
    def fine_tune(run: Any) -> str:
        from lsndp.pipeline import training
        from lsndp.pipeline.budget import Budget
        from lsndp.store import open_store
        from lsndp.store.runs import read_run

        budget, store = Budget(get_current_context()["params"]["train_seconds"]), open_store()
        return training.fine_tune(store, read_run(store.database, run), budget).md5

    @task
    def redesign(run: Any) -> int:
        from lsndp.pipeline import redesign
        from lsndp.pipeline.budget import Budget
        from lsndp.store import open_store
        from lsndp.store.runs import read_run

        budget, store = Budget(get_current_context()["params"]["design_seconds"]), open_store()
        design, _ = redesign.redesign(store, read_run(store.database, run), budget)
        return design.design_id

    run = take_feed()
    fine_tune(run) >> redesign(run)


nightly_redesign()
