"""What the DAGs share: the settings, the asset, the queues, and how a task fails."""

import logging
import pkgutil
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from typing import Any, cast

from airflow.sdk import Asset, Context, Param, get_current_context, task
from airflow.sdk.exceptions import AirflowFailException

from lsndp.pipeline.settings import InstanceSettings, read_settings
from lsndp.problem import InputError
from lsndp.store import Store, open_store

SETTINGS = read_settings()
NEW_FEED = Asset("lsndp_new_feed")
"""Events can merge, so they carry nothing: each DAG asks the database what is pending."""
INBOX_QUEUE = "inbox"
"""For the tasks that read the inbox or an instance's own files."""

# Found now, because Airflow only logs an error in a callback.
_NOTIFIER = pkgutil.resolve_name(SETTINGS.notifier) if SETTINGS.notifier else None
_SET_UP = timedelta(minutes=15)
_LONGEST_DESIGN_S = max(max(i.design_seconds, i.shock_seconds) for i in SETTINGS.instances)

TRAINING_TIMEOUT = _SET_UP + timedelta(seconds=max(i.train_seconds for i in SETTINGS.instances))
INSTANCE_PARAM = Param(None, type=["null", "string"], description="One instance; blank for all.")
SECONDS_PARAM = Param(
    None,
    type=["null", "number"],
    exclusiveMinimum=0,
    maximum=4 * _LONGEST_DESIGN_S,
    description="The time for each design; blank for that of the settings.",
)


def _notify(context: Context) -> None:
    logging.getLogger(__name__).error("%s failed: %s", context["ti"], context.get("exception"))
    if _NOTIFIER:
        _NOTIFIER(context)


COMMON: dict[str, Any] = {
    "start_date": datetime(2025, 1, 1, tzinfo=UTC),
    "catchup": False,
    "max_active_runs": 1,
    "tags": ["lsndp"],
    "default_args": {
        "retries": SETTINGS.retries,
        "retry_delay": timedelta(seconds=SETTINGS.retry_seconds),
        "execution_timeout": _SET_UP,
        "on_failure_callback": _notify,
    },
}
LABEL = "{{ lsndp_instance }}"


@contextmanager
def working() -> Iterator[Store]:
    """Open the store. Bad input fails the task at once, because a retry would not mend it.

    SIGTERM fails it too, with a retry. Airflow's own handler would let it go on and publish.
    """
    airflows = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield open_store()
    except InputError as error:
        raise AirflowFailException(str(error)) from None
    finally:
        signal.signal(signal.SIGTERM, airflows)


def labelled(name: str) -> InstanceSettings:
    """The settings of a mapped task's instance, whose name `LABEL` then shows in the UI."""
    cast(dict[str, Any], get_current_context())["lsndp_instance"] = name
    return SETTINGS.instance(name)


def run_key() -> str:
    """The same for every task and every retry of one DAG run."""
    dag_run = get_current_context()["dag_run"]
    return f"{dag_run.dag_id}/{dag_run.run_id}"


def param(name: str) -> Any:
    """A parameter of this DAG run."""
    return get_current_context()["params"][name]


def is_triggered_by(run_type: str) -> bool:
    """Whether this DAG run is of a type such as ``manual`` or ``asset_triggered``."""
    return get_current_context()["dag_run"].run_type == run_type


@task(queue=INBOX_QUEUE)
def instances() -> list[str]:
    from lsndp.store.database.arrivals import newest_feed

    with working() as store:
        chosen = [SETTINGS.instance(param("instance"))] if param("instance") else SETTINGS.instances
        if is_triggered_by("asset_triggered"):
            chosen = [instance for instance in chosen if newest_feed(store.database, instance.name)]
    return [instance.name for instance in chosen]


# One at a time in each DAG, because a search uses every core.
@task(
    execution_timeout=_SET_UP + timedelta(seconds=4 * _LONGEST_DESIGN_S),
    max_active_tis_per_dag=1,
    map_index_template=LABEL,
)
def redesign(name: Any, run: Any, seconds_setting: str) -> int:
    from lsndp.pipeline.jobs import redesign as step
    from lsndp.pipeline.jobs.reporting import write_report
    from lsndp.planning.budget import Budget
    from lsndp.solver.scoring import reusing_flows
    from lsndp.store.database.runs import read_run

    with working() as store, reusing_flows():
        settings = labelled(name)
        budget = Budget(param("seconds") or getattr(settings, seconds_setting))
        started, terms = read_run(store.database, run), step.Terms.of(settings)
        design, evaluation = step.redesign(store, started, budget, terms)
        report = write_report(store, design, evaluation=evaluation)
        logging.getLogger(__name__).info("The report is %s", report)
    return design.design_id
