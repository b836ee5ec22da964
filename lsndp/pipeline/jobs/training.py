"""The job's training step: train a policy for a run, version it and record it."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from lsndp.agent.training.run import train
from lsndp.agent.training.schedule import TrainingProgress
from lsndp.pipeline.jobs.checkpoints import restored_if_kept
from lsndp.pipeline.jobs.runs import instance_of
from lsndp.planning.budget import Budget
from lsndp.store import Store
from lsndp.store.database.models import Model, current_model, model_of, record_model
from lsndp.store.database.runs import Run

_LEAST_SHARE = 0.5


def fine_tune(
    store: Store,
    run: Run,
    budget: Budget,
    *,
    threads: int | None = None,
    on_progress: Callable[[TrainingProgress], None] | None = None,
) -> Model:
    """Fine-tune the instance's current model on the run's feed, or train its first.

    The current model stays unless the new one beats it on held-out perturbations of the feed.
    A run that already has a model returns that model.
    """
    if model := model_of(store.database, run):
        return model
    instance = instance_of(store, run)
    current = current_model(store.database, run)
    with (
        restored_if_kept(store, current, "a new model is trained") as (parent, checkpoint),
        tempfile.TemporaryDirectory(prefix="lsndp-") as folder,
    ):
        out = Path(folder)
        result = train(
            instance,
            out,
            time_limit_s=budget.left_s(at_least=_LEAST_SHARE),
            seed=run.seed,
            start_from=checkpoint,
            threads=threads,
            on_progress=on_progress,
        )
        if parent and not result.promoted:
            return record_model(store.database, run, parent.md5, parent)
        with store.versioning(out) as md5:
            return record_model(store.database, run, md5, parent)
