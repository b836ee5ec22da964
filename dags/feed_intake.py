"""### Feed intake

Validates and versions each feed in the inbox. A bad one goes to quarantine and fails the run.
To accept a feed that was flagged, trigger this DAG with its arrival's id.
"""

from datetime import UTC, datetime, timedelta

import lsndp_wiring as wiring
from airflow.sdk import Param, dag, get_current_context, task
from airflow.sdk.exceptions import AirflowRuntimeError, AirflowSkipException

_LISTENERS = ("demand_shock", "fine_tune")


def _is_paused(dag_id: str) -> bool:
    """A paused DAG gets no asset events, then or later. Nor does one that is yet to be loaded."""
    try:
        return get_current_context()["ti"].get_dag(dag_id).is_paused
    except AirflowRuntimeError:
        return True


@dag(
    schedule=timedelta(seconds=wiring.SETTINGS.inbox_seconds),
    start_date=datetime(2025, 1, 1, tzinfo=UTC),
    params={"accept": Param(None, type=["null", "integer"], description="A flagged arrival's id.")},
    doc_md=__doc__,
    **wiring.COMMON,
)
def feed_intake() -> None:
    @task(queue=wiring.INBOX_QUEUE)
    def take_feeds() -> None:
        from lsndp.pipeline.feeds import inbox, intake

        with wiring.working() as store:
            try:
                if wiring.param("accept") is not None:
                    intake.accept(store, wiring.param("accept"))
            finally:
                inbox.sweep(store, wiring.SETTINGS, wiring.run_key())

    @task(queue=wiring.INBOX_QUEUE, outlets=[wiring.NEW_FEED])
    def announce() -> list[str]:
        from lsndp.store.database.arrivals import claim_unannounced

        with wiring.working() as store:
            paused = list(filter(_is_paused, _LISTENERS))
            instances = claim_unannounced(store.database, wiring.run_key(), paused)
        if not instances:
            raise AirflowSkipException("there is no new feed")
        return instances

    # As a teardown it announces the good feeds after a bad one, and the run still fails.
    take_feeds() >> announce().as_teardown()


feed_intake()
