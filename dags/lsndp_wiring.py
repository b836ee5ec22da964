"""What the DAGs share: the settings, the asset, the queues, and how a task fails."""

import logging
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any, cast

from airflow.sdk import (
    Asset,
    AssetAlias,
    Context,
    CronTriggerTimetable,
    Param,
    get_current_context,
    task,
)
from airflow.sdk.configuration import conf
from airflow.sdk.exceptions import AirflowFailException
from lsndp_limits import SET_UP
from lsndp_queueing import most_active_tasks

from lsndp.pipeline.settings import InstanceSettings, read_settings
from lsndp.pipeline.triggers import check_keys
from lsndp.problem import InputError, LsndpError
from lsndp.store import Store, leftovers, open_store
from lsndp.store.database.status import EVERY_INSTANCE, record_failure, record_success

SETTINGS = read_settings()
DAG_IDS = ("feed_intake", "demand_shock", "fine_tune", "nightly_redesign", "approval", "prune")
NEW_FEED = Asset("lsndp_new_feed")
"""Events can merge, so they carry nothing: each DAG asks the database what is pending."""
PROPOSAL, IF_PROPOSED = Asset("lsndp_proposal"), AssetAlias("lsndp_if_proposed")
"""A task announces a plain outlet whenever it succeeds, but one behind an alias only by choice."""
INBOX_QUEUE = "inbox"
"""For the tasks that read the inbox or an instance's own files."""
INSTANCE_PARAM = Param(None, type=["null", "string"], description="One instance; blank for all.")
LABEL = "{{ lsndp_instance }}"

_log = logging.getLogger(__name__)
# Found now, because Airflow only logs an error in a callback.
NOTIFIER = SETTINGS.find_notifier()


def _notify(context: Context) -> None:
    failed, cause = context["ti"], context.get("exception") or "it was killed, or lost its worker"
    _log.error("%s failed: %s", failed, cause)
    try:
        # Whoever triggers a run by hand, or answers a request too late, has caused no outage.
        run = context["dag_run"]
        too_late = run.dag_id == "approval" and isinstance(cause, AirflowFailException)
        if run.run_type != "manual" and not too_late:
            instance, key = _instance(context), _run_key(context)
            record_failure(open_store().database, instance, failed.task_id, key, str(cause))
    finally:
        if NOTIFIER:
            NOTIFIER(context)


COMMON: dict[str, Any] = {
    "catchup": False,
    "max_active_runs": 1,
    "max_active_tasks": most_active_tasks(SETTINGS),
    "tags": ["lsndp"],
    "default_args": {
        "retries": SETTINGS.retries,
        "retry_delay": timedelta(seconds=SETTINGS.retry_seconds),
        "execution_timeout": SET_UP,
        "on_failure_callback": _notify,
    },
}


def cron(schedule: str) -> CronTriggerTimetable | None:
    """A timetable in UTC. A new DAG waits for its next time, unless the last has only just gone.

    The DAG must have no start date. With one, its first run is for the last time, however long ago.
    """
    if not schedule:
        return None
    return CronTriggerTimetable(schedule, timezone="UTC", run_immediately=timedelta(minutes=5))


@contextmanager
def working() -> Iterator[Store]:
    """Open the store. Bad input fails the task at once, because a retry would not mend it.

    SIGTERM fails it too, with a retry. Airflow's own handler would let it go on and publish.
    """
    context = get_current_context()
    airflows = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        check_keys(context["dag_run"].conf or {}, list(context["dag"].params))
        yield (store := open_store())
        record_success(store.database, _instance(context), context["ti"].task_id)
        if SETTINGS.keep_days and leftovers.claim_daily_turn(store):
            try:
                remove_leftovers(store, SETTINGS.keep_days)
            except (LsndpError, OSError) as error:
                _log.warning("old files stay until tomorrow: %s", error)
    except InputError as error:
        raise AirflowFailException(str(error)) from None
    finally:
        signal.signal(signal.SIGTERM, airflows)


def remove_leftovers(store: Store, keep_days: int) -> None:
    """Delete this worker's old files. Each does its own, since a task runs on only one."""
    leftovers.remove_leftovers(store, keep_days)
    leftovers.remove_old_logs(Path(conf.get("logging", "base_log_folder")), DAG_IDS, keep_days)


def labelled(name: str) -> InstanceSettings:
    """The settings of a mapped task's instance, whose name `LABEL` then shows in the UI."""
    cast(dict[str, Any], get_current_context())["lsndp_instance"] = name
    return SETTINGS.instance(name)


def run_key() -> str:
    """The same for every task and every retry of one DAG run."""
    return _run_key(get_current_context())


def param(name: str) -> Any:
    """A parameter of this DAG run, even where Airflow is set to ignore those of a trigger."""
    context = get_current_context()
    return (context["dag_run"].conf or {}).get(name, context["params"][name])


def is_triggered_by(*run_types: str) -> bool:
    """Whether this DAG run is of a type such as ``manual`` or ``asset_triggered``."""
    return get_current_context()["dag_run"].run_type in run_types


def _run_key(context: Context) -> str:
    return f"{context['dag_run'].dag_id}/{context['dag_run'].run_id}"


def _instance(context: Context) -> str:
    return str(context.get("lsndp_instance", EVERY_INSTANCE))


@task(queue=INBOX_QUEUE)
def instances() -> list[str]:
    from lsndp.store.database.arrivals import newest_feed

    with working() as store:
        chosen = [SETTINGS.instance(param("instance"))] if param("instance") else SETTINGS.instances
        if is_triggered_by("asset_triggered"):
            chosen = [instance for instance in chosen if newest_feed(store.database, instance.name)]
    return [instance.name for instance in chosen]
