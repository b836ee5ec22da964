"""The job's last step: design a network for a run, and publish it."""

import logging
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace

from lsndp.pipeline.budget import Budget
from lsndp.pipeline.design import Design, Source, design
from lsndp.pipeline.runs import instance_of
from lsndp.problem import Instance
from lsndp.solver import Evaluation, Progress, evaluate, violations
from lsndp.store import MissingArtifactError, Store
from lsndp.store.designs import StoredDesign, design_of, design_to_improve
from lsndp.store.models import Model, current_model, model_of
from lsndp.store.publishing import Provenance, publish
from lsndp.store.runs import Run

_log = logging.getLogger(__name__)

_PUBLISHING_SHARE = 0.01
_LEAST_SHARE = 0.95


@dataclass(frozen=True)
class Margin:
    """A new network must gain more than both: a share of the old one's profit, and USD a week."""

    share: float = 0.0
    usd: float = 0.0

    def is_passed(self, old_usd: float, new_usd: float) -> bool:
        """Whether the gain is worth a change."""
        return new_usd - old_usd > max(self.share * abs(old_usd), self.usd)


def redesign(
    store: Store,
    run: Run,
    budget: Budget,
    margin: Margin = Margin(),
    *,
    threads: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> tuple[StoredDesign, Evaluation]:
    """Improve on the current model and on the design in service, and publish the outcome.

    If the gain is within the margin, that is the network in service, scored on this run's feed.
    A run that has already published returns that design. An interrupted one publishes nothing.
    """
    instance = instance_of(store, run)
    published = design_of(store.database, run)
    if published is None:
        result, model = _search(store, run, instance, budget, threads, on_progress)
        published = publish(store.database, run, lambda: _choose(store, run, result, model, margin))
        if published.network == result.evaluation.network:
            return published, result.evaluation
    return published, evaluate(instance, published.network)


def _search(
    store: Store,
    run: Run,
    instance: Instance,
    budget: Budget,
    threads: int | None,
    on_progress: Callable[[Progress], None] | None,
) -> tuple[Design, Model | None]:
    previous = design_to_improve(store.database, run)
    if previous and (broken := violations(instance, previous.network)):
        message = "design %d is not feasible here, so it is not a starting point: %s"
        _log.warning(message, previous.design_id, broken[0])
        previous = None
    model, checkpoint = model_of(store.database, run) or current_model(store.database, run), None
    with ExitStack() as stack:
        if model:
            try:
                checkpoint = stack.enter_context(store.artifacts.restored(model.md5, "model"))
            except MissingArtifactError as error:
                _log.warning("%s, so the policy proposes nothing", error)
                model = None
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
    return result, model


def _choose(
    store: Store, run: Run, result: Design, model: Model | None, margin: Margin
) -> tuple[Evaluation, Provenance]:
    """Weigh the result against the design in service now, which another run may have replaced."""
    found = result.evaluation
    provenance = Provenance(
        source=str(result.source),
        origin=None if result.origin is None else str(result.origin),
        model_id=model.model_id if model else None,
        previous_design_id=None,
        policy_profit_usd=result.policy_profit_usd,
        search_iterations=result.iterations,
        design_seconds=result.seconds,
        best_found_profit_usd=found.profit_usd,
    )
    previous = design_to_improve(store.database, run)
    if previous is None or violations(found.instance, previous.network):
        return found, provenance
    rescored = evaluate(found.instance, previous.network)
    provenance = replace(
        provenance, previous_design_id=previous.design_id, previous_profit_usd=rescored.profit_usd
    )
    if margin.is_passed(rescored.profit_usd, found.profit_usd):
        return found, provenance
    return rescored, replace(provenance, source=str(Source.PREVIOUS), kept=True)
