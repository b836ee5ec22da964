"""How long a task may run: by the settings, and by what Celery's broker allows."""

import math
from datetime import timedelta

from airflow.sdk.configuration import conf

from lsndp.pipeline.settings import Settings
from lsndp.problem import InputError

SET_UP = timedelta(minutes=15)
_CELERY_DEFAULT_S = 86_400
_REDELIVERING = ("redis://", "rediss://", "sqs://", "sentinel://")


def longest_training_s(settings: Settings) -> float:
    """The most that a training task may be given."""
    return _within_celerys(max(each.train_seconds for each in settings.instances), 1)


def longest_design_s(settings: Settings) -> float:
    """The most that a design task may be given. A trigger may ask for more than the settings."""
    seconds = max(max(each.design_seconds, each.shock_seconds) for each in settings.instances)
    return _within_celerys(seconds, 4)


def _within_celerys(seconds: float, factor: int) -> float:
    """Celery delivers a task again once it has outlasted the visibility timeout, which ends it."""
    timeout_s, set_up_s = _visibility_timeout_s(), SET_UP.total_seconds()
    if seconds + set_up_s > timeout_s:
        raise InputError(
            f"the settings give a task {seconds:g} seconds and {set_up_s:g} to set up, but Celery "
            f"delivers it again after {timeout_s:g}. Give it less, or raise visibility_timeout in "
            "Airflow's [celery_broker_transport_options]"
        )
    return min(factor * seconds, timeout_s - set_up_s)


def _visibility_timeout_s() -> float:
    executor = conf.get("core", "executor", fallback="")
    broker = conf.get("celery", "broker_url", fallback="")
    if "celery" not in executor.lower() or not broker.startswith(_REDELIVERING):
        return math.inf
    options = conf.getsection("celery_broker_transport_options") or {}
    return float(options.get("visibility_timeout", _CELERY_DEFAULT_S))
