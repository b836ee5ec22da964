"""### Nightly redesign

Redesigns each instance on the forecast from its feeds. The network in service gets only the changes
that gain on demand that the search did not see, and with `approval` in the settings they wait as a
proposal. Then each standing scenario is answered. One instance's failure does not stop the others.
"""

from typing import Any

import lsndp_designing as designing
import lsndp_wiring as wiring
from airflow.sdk import dag, task, task_group


@dag(
    schedule=wiring.cron(wiring.SETTINGS.nightly_schedule),
    params={"instance": wiring.INSTANCE_PARAM, "seconds": designing.SECONDS_PARAM},
    doc_md=__doc__,
    **wiring.COMMON,
)
def nightly_redesign() -> None:
    @task(queue=wiring.INBOX_QUEUE, map_index_template=wiring.LABEL)
    def begin(name: str) -> int:
        from lsndp.pipeline.jobs.loading import load_bundled_network
        from lsndp.pipeline.jobs.runs import begin_run
        from lsndp.store.database.runs import Reason
        from lsndp.store.database.standing_scenarios import keep_only

        with wiring.working() as store:
            settings = wiring.labelled(name)
            keep_only(store.database, name, settings.standing_scenarios)
            load_bundled_network(store, settings)
            return begin_run(store, wiring.run_key(), settings, Reason.NIGHTLY).run_id

    @task_group
    def instance(name: Any) -> None:
        run = begin(name)
        published = designing.redesigning(name, run, "design_seconds", priority=10)
        designing.answering_scenarios(name, run, after=published)

    instance.expand(name=wiring.instances())


nightly_redesign()
