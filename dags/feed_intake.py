"""### Feed intake

Validates and versions each feed in the inbox. A bad one goes to quarantine and fails the run.
To accept a feed that was flagged for its size, trigger this DAG with its arrival's id.
"""

from datetime import timedelta

import lsndp_wiring as wiring
from airflow.sdk import Param, dag, task
from airflow.sdk.exceptions import AirflowSkipException


@dag(
    schedule=timedelta(seconds=wiring.SETTINGS.inbox_seconds),
    params={"accept": Param(None, type=["null", "integer"], description="A flagged arrival's id.")},
    doc_md=__doc__,
    **wiring.COMMON,
)
def feed_intake() -> None:
    @task(queue=wiring.INBOX_QUEUE)
    def take_feeds() -> None:
        from lsndp.pipeline.feeds import inbox, intake

        with wiring.working() as store:
            if wiring.param("accept") is not None:
                intake.accept(store, wiring.param("accept"))
            inbox.sweep(store, wiring.SETTINGS, wiring.run_key())

    @task(queue=wiring.INBOX_QUEUE, outlets=[wiring.NEW_FEED])
    def announce() -> list[str]:
        from lsndp.store.database.arrivals import claim_unannounced

        with wiring.working() as store:
            if not (instances := claim_unannounced(store.database, wiring.run_key())):
                raise AirflowSkipException("there is no new feed")
        return instances

    # As a teardown it announces the good feeds after a bad one, and the run still fails.
    take_feeds() >> announce().as_teardown()


feed_intake()
