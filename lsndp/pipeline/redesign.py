"""The job's last step: design a network for a run, and publish it."""

import logging
from collections.abc import Callable
from contextlib import nullcontext

from lsndp.pipeline.budget import Budget
from lsndp.pipeline.design import design
from lsndp.pipeline.intake import instance_of
from lsndp.problem import Instance
from lsndp.solver import Evaluation, Progress, evaluate, violations
from lsndp.store import Store
from lsndp.store.designs import StoredDesign, design_of, design_to_improve
from lsndp.store.models import model_of
from lsndp.store.publishing import Provenance, publish
from lsndp.store.runs import Run

_log = logging.getLogger(__name__)

_PUBLISHING_SHARE = 0.01
_LEAST_SHARE = 0.95


def redesign(
    store: Store,
    run: Run,
    budget: Budget,
    *,
    threads: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> tuple[StoredDesign, Evaluation]:
    """Improve on the run's model and on the design in service, and publish the best network.

    A run that has already published returns that design. An interrupted one publishes nothing.
    """
    instance = instance_of(store, run)
    if published := design_of(store.database, run):
        return published, evaluate(instance, published.network)
    previous = _starting_point(store, run, instance)
    model = model_of(store.database, run)
    with store.artifacts.restored(model.md5, "model") if model else nullcontext() as checkpoint:
        result = design(
            instance,
            time_limit_s=budget.left_s(reserve=_PUBLISHING_SHARE, at_least=_LEAST_SHARE),
            seed=run.seed,
            threads=threads,
            model=checkpoint,
            start_from=previous.network if previous else None,
            on_progress=on_progress,
        )
    if result.interrupted:
        _log.warning("interrupted, so nothing is published")
        raise KeyboardInterrupt
    provenance = Provenance(
        source=str(result.source),
        origin=None if result.origin is None else str(result.origin),
        model_id=model.model_id if model else None,
        previous_design_id=previous.design_id if previous else None,
        policy_profit_usd=result.policy_profit_usd,
        search_iterations=result.iterations,
        design_seconds=result.seconds,
    )
    return publish(store.database, run, result.evaluation, provenance), result.evaluation


def _starting_point(store: Store, run: Run, instance: Instance) -> StoredDesign | None:
    previous = design_to_improve(store.database, run)
    if previous and (broken := violations(instance, previous.network)):
        _log.warning(
            "design %d is not feasible here, so it is not a starting point: %s",
            previous.design_id,
            broken[0],
        )
        return None
    return previous
