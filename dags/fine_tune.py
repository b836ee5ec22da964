"""### Fine-tune

Trains each instance's model by PPO on draws around its forecast, on the `gpu` queue. If a design is
in service, the model learns to edit that, and goes on from the last run's weights. Redesigns use
new weights only once trials have shown them to be better. It runs on each new feed, and on a
schedule. A retry goes on from the last checkpoint, on any worker.
"""

from datetime import timedelta
from typing import Any

import lsndp_wiring as wiring
from airflow.sdk import AssetOrTimeSchedule, dag, task, task_group
from airflow.sdk.exceptions import AirflowSkipException
from lsndp_limits import SET_UP, longest_training_s

schedule: Any = [wiring.NEW_FEED]
if timetable := wiring.cron(wiring.SETTINGS.fine_tune_schedule):
    schedule = AssetOrTimeSchedule(timetable=timetable, assets=schedule)


@dag(schedule=schedule, params={"instance": wiring.INSTANCE_PARAM}, doc_md=__doc__, **wiring.COMMON)
def fine_tune() -> None:
    @task(queue=wiring.INBOX_QUEUE, map_index_template=wiring.LABEL)
    def begin(name: str) -> int:
        from lsndp.pipeline.feeds.choice import feed_to_use
        from lsndp.pipeline.jobs import runs
        from lsndp.store.database.models import has_trained_on
        from lsndp.store.database.runs import Reason

        with wiring.working() as store:
            settings, key = wiring.labelled(name), wiring.run_key()
            feed = feed_to_use(store, key, settings)
            trained = has_trained_on(store.database, feed.arrival_id)
            if trained and wiring.is_triggered_by("asset_triggered"):
                raise AirflowSkipException("the model has been trained on the newest feed")
            return runs.begin_run(store, key, settings, Reason.FINE_TUNE, feed).run_id

    @task(
        queue="gpu",
        execution_timeout=SET_UP + timedelta(seconds=longest_training_s(wiring.SETTINGS)),
        max_active_tis_per_dag=1,
        map_index_template=wiring.LABEL,
    )
    def train(name: Any, run: Any) -> str:
        from lsndp.pipeline.jobs import training
        from lsndp.planning.budget import Budget
        from lsndp.store.database.runs import read_run

        with wiring.working() as store:
            settings = wiring.labelled(name)
            return training.fine_tune(
                store,
                read_run(store.database, run),
                Budget(settings.train_seconds),
                preset=settings.preset,
                device=settings.device,
                resumable=True,
            ).md5

    @task_group
    def instance(name: Any) -> None:
        train(name, begin(name))

    instance.expand(name=wiring.instances())


fine_tune()
