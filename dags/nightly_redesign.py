"""### Nightly redesign

Redesigns each instance on its newest feed. The network in service is scored on that feed too, and
is replaced only for a gain above the margin. One instance's failure does not stop the others.
"""

from typing import Any

import lsndp_wiring as wiring
from airflow.sdk import dag, task, task_group


@dag(
    schedule=wiring.SETTINGS.nightly_schedule or None,
    params={"instance": wiring.INSTANCE_PARAM, "seconds": wiring.SECONDS_PARAM},
    doc_md=__doc__,
    **wiring.COMMON,
)
def nightly_redesign() -> None:
    @task(queue=wiring.INBOX_QUEUE, map_index_template=wiring.LABEL)
    def begin(name: str) -> int:
        from lsndp.pipeline.jobs.loading import load_bundled_network
        from lsndp.pipeline.jobs.runs import begin_run
        from lsndp.store.database.runs import Reason

        with wiring.working() as store:
            settings = wiring.labelled(name)
            load_bundled_network(store, settings)
            return begin_run(store, wiring.run_key(), settings, Reason.NIGHTLY).run_id

    @task_group
    def instance(name: Any) -> None:
        wiring.redesign(name, begin(name), "design_seconds")

    instance.expand(name=wiring.instances())


nightly_redesign()
