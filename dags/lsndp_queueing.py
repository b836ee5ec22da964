"""Keeping searches out of Celery's queue until a worker can soon take them.

Airflow queues a task again when it has waited for ``task_queued_timeout``, and after a few such
turns fails it, with no retry. A task that a limit holds back is not queued yet, and can wait for
any time. A pool is such a limit. Other executors queue only what they can start.
"""

import os

from airflow.sdk.configuration import conf
from lsndp_limits import longest_design_s

from lsndp.pipeline.settings import Settings
from lsndp.problem import InputError

_BESIDE_THE_SEARCH_S = 60


def most_active_tasks(settings: Settings) -> int:
    """How many of a DAG run's tasks may be queued or running, if one worker takes them in turn."""
    usual = conf.getint("core", "max_active_tasks_per_dag", fallback=16)
    has_pool = os.environ.get("LSNDP_POOL", "").strip()
    if has_pool or "celery" not in conf.get("core", "executor", fallback="").lower():
        return usual
    timeout_s = conf.getfloat("scheduler", "task_queued_timeout", fallback=600)
    turns = 1 + conf.getint("scheduler", "num_stuck_in_queued_retries", fallback=2)
    seconds = max(max(each.design_seconds, each.shock_seconds) for each in settings.instances)
    # No limit on one DAG's run keeps its searches from waiting for another DAG's.
    if seconds + _BESIDE_THE_SEARCH_S > turns * timeout_s:
        raise InputError(
            f"the settings give a search {seconds:g} seconds, but Airflow fails a task that has "
            f"waited {turns * timeout_s:g} for a worker. Create a pool and name it in LSNDP_POOL, "
            "or raise task_queued_timeout in Airflow's [scheduler]"
        )
    return min(usual, 1 + int(timeout_s // (longest_design_s(settings) + _BESIDE_THE_SEARCH_S)))
