"""The steps of the DAGs in one process, for the tests to kill: ``job KEY SLOW_STEP``."""

import sys

from lsndp.pipeline.feeds import inbox
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.jobs.training import fine_tune
from lsndp.pipeline.settings import Settings
from lsndp.planning.budget import Budget
from lsndp.problem import LsndpError
from lsndp.store import open_store
from lsndp.store.database.runs import Reason


def main(key, slow):
    store, settings = open_store(), Settings(settle_seconds=0)
    inbox.sweep(store, settings, key)
    run = begin_run(store, key, settings.instances[0], Reason.NIGHTLY)
    seconds = {"training": 2, "searching": 1, slow: 10}
    fine_tune(
        store, run, Budget(seconds["training"]), on_progress=lambda _: print("training", flush=True)
    )
    redesign(
        store,
        run,
        Budget(seconds["searching"]),
        on_progress=lambda _: print("searching", flush=True),
    )


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except LsndpError as error:
        sys.exit(f"error: {error}")
