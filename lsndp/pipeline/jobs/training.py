"""The job's training step: train a policy for a run, version it and record it."""

import logging
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from lsndp.agent.training.run import train
from lsndp.agent.training.schedule import TrainingProgress
from lsndp.pipeline.jobs.runs import instance_of
from lsndp.planning.budget import Budget
from lsndp.store import MissingArtifactError, Store
from lsndp.store.database.models import Model, current_model, model_of, record_model
from lsndp.store.database.runs import Run

_log = logging.getLogger(__name__)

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
    parent, checkpoint = current_model(store.database, run), None
    with ExitStack() as stack:
        if parent:
            try:
                checkpoint = stack.enter_context(store.artifacts.restored(parent.md5, "model"))
            except MissingArtifactError as error:
                # The database can outlive a workspace, and must not then block every later run.
                _log.warning("%s, so a new model is trained", error)
                parent = None
        out = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="lsndp-")))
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
