"""The job's last step: design a network for a run, and publish it."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace

from lsndp.agent.editing.checkpoint import is_in_use
from lsndp.agent.options import Device
from lsndp.pipeline.jobs.checkpoints import restored_if_kept
from lsndp.pipeline.jobs.locks import followed, locks_in
from lsndp.pipeline.jobs.runs import instance_of, undisrupted
from lsndp.pipeline.jobs.starts import Starts, lacks_timetable
from lsndp.planning.budget import Budget
from lsndp.planning.design import Source, design
from lsndp.planning.direct import still_direct
from lsndp.problem import InfeasibleNetworkError, InputError, Limits
from lsndp.results.explain import worth_usd
from lsndp.solver import Evaluation, Progress, evaluate
from lsndp.solver.changes import change_penalty_usd, count_changes
from lsndp.solver.must_carry import token_revenue_usd
from lsndp.store import Store
from lsndp.store.database.candidates import Candidate, candidates_of, record_candidate
from lsndp.store.database.designs import StoredDesign, current_design, design_of
from lsndp.store.database.models import current_model, model_of
from lsndp.store.database.publishing import Outcome, Provenance, publish
from lsndp.store.database.runs import Run

_log = logging.getLogger(__name__)

_SEEDS = 2**63
_PUBLISHING_SHARE = 0.01
_LEAST_SHARE = 0.95
_FIRST_TIMETABLE_SHARE = 0.25
# Beside a network in service, whole networks have not been seen to help: see docs/construction.md.
_FIRST_SAMPLES, _LATER_SAMPLES = 100, 8


def redesign(
    store: Store,
    run: Run,
    budget: Budget,
    *,
    threads: int | None = None,
    device: Device = Device.AUTO,
    on_progress: Callable[[Progress], None] | None = None,
) -> tuple[StoredDesign, Evaluation]:
    """Improve on the current model and on the design in service, and publish the outcome.

    If the gain is within the margin, that is the network in service, scored on this run's feed.
    If `search_seed` has left candidates, the best is taken and nothing more is searched for.
    A run that has already published returns that design. An interrupted one publishes nothing.
    """
    instance = instance_of(store, run)
    published = design_of(store.database, run)
    if published is None:
        if run.before_0_2:
            raise InputError(
                f"an earlier release began run {run.run_id} and did not record its locks and "
                "limits, so it cannot be finished; begin another"
            )
        retiming_s = _FIRST_TIMETABLE_SHARE * budget.seconds
        starts = Starts(instance, run.terms.locked, retiming_s, run.seed, threads)
        found = candidates_of(store.database, run) or [
            _search(store, run, starts, budget, device, on_progress)
        ]
        published = publish(store.database, run, lambda: _choose(store, run, starts, found))
    return published, evaluate(instance, published.network)


def search_seed(
    store: Store, run: Run, number: int, budget: Budget, *, device: Device = Device.AUTO
) -> None:
    """Run one of several independent searches, counted from 0, and leave its candidate.

    A network that first needs a timetable is left to `redesign` alone. Each search would give it
    another one, and the limits on changes are counted from that.
    """
    seed = (run.seed + number) % _SEEDS
    done = (candidate.provenance.seed for candidate in candidates_of(store.database, run))
    if seed in done or design_of(store.database, run):
        return
    instance, previous = instance_of(store, run), current_design(store.database, run.instance)
    if previous and lacks_timetable(instance, previous.network):
        return
    starts = Starts(instance, run.terms.locked, _FIRST_TIMETABLE_SHARE * budget.seconds, seed, None)
    record_candidate(store.database, run, _search(store, run, starts, budget, device, None))


def _search(
    store: Store,
    run: Run,
    starts: Starts,
    budget: Budget,
    device: Device,
    on_progress: Callable[[Progress], None] | None,
) -> Candidate:
    previous = current_design(store.database, run.instance)
    start = starts.of(previous) if previous else None
    limits = run.terms.limits(start.locked) if start else Limits()
    if start:
        limits = replace(limits, keep_direct=still_direct(start.network, limits.keep_direct))
    least_share = _LEAST_SHARE - (_FIRST_TIMETABLE_SHARE if starts.has_retimed else 0)
    wanted = model_of(store.database, run) or current_model(store.database, run)
    with restored_if_kept(store, wanted, "the policy proposes nothing") as (model, checkpoint):
        if limits and not (checkpoint and is_in_use(checkpoint)):
            model, checkpoint = None, None
        result = design(
            starts.instance,
            time_limit_s=budget.left_s(reserve=_PUBLISHING_SHARE, at_least=least_share),
            seed=starts.seed,
            threads=starts.threads,
            model=checkpoint,
            device=device,
            samples=_LATER_SAMPLES if start else _FIRST_SAMPLES,
            start_from=start.network if start else None,
            on_progress=on_progress,
            **vars(limits),
        )
    if result.interrupted:
        _log.warning("interrupted, so nothing is published")
        raise KeyboardInterrupt
    provenance = Provenance(
        source=str(result.source),
        origin=None if result.origin is None else str(result.origin),
        model_id=model.model_id if model else None,
        previous_design_id=None,
        policy_profit_usd=result.policy_profit_usd,
        search_iterations=result.iterations,
        design_seconds=result.seconds,
        best_found_profit_usd=result.evaluation.profit_usd,
        seed=starts.seed,
    )
    return Candidate(result.evaluation.network, provenance)


def _choose(store: Store, run: Run, starts: Starts, candidates: Sequence[Candidate]) -> Outcome:
    """Weigh the best against the design in service now, which another run may have replaced."""
    previous = current_design(store.database, run.instance)
    if previous is None:
        best = max(candidates, key=lambda each: each.profit_usd)
        found = evaluate(starts.instance, best.network)
        return Outcome(found, best.provenance, worth_usd(found))
    start, terms = starts.of(previous), run.terms

    def net_usd(candidate: Candidate) -> float:
        limits = terms.limits(start.locked)
        return candidate.profit_usd - change_penalty_usd(limits, start.network, candidate.network)

    best = max(candidates, key=net_usd)
    rescored, provenance = evaluate(starts.instance, start.network), best.provenance
    token_usd = token_revenue_usd(rescored)
    if terms.is_worth_it(rescored.profit_usd - token_usd, net_usd(best) - token_usd):
        found = evaluate(starts.instance, best.network)
    else:
        found, provenance = rescored, replace(provenance, source=str(Source.PREVIOUS), kept=True)
    provenance = replace(
        provenance,
        previous_design_id=previous.design_id,
        previous_profit_usd=rescored.profit_usd,
        previous_profit_before_penalty_usd=rescored.profit_before_penalty_usd,
        locked=list(terms.locked),
        followed_locks=followed(locks_in(previous, terms.locked), start, found.network),
        changes=count_changes(start.network, found.network),
    )
    if before := _before_disruption(store, run, previous):
        provenance = replace(
            provenance,
            undisrupted_profit_usd=before.profit_usd,
            undisrupted_profit_before_penalty_usd=before.profit_before_penalty_usd,
        )
    return Outcome(found, provenance, worth_usd(found), start.forced, start.chosen(found))


def _before_disruption(store: Store, run: Run, previous: StoredDesign) -> Evaluation | None:
    """The network in service on this run's feed, under its own scenario and the usual parameters.

    None if the run brings no disruption, or if the network could not be sailed without it.
    """
    if not (run.what_if or (run.scenario and run.scenario != previous.run.scenario)):
        return None
    base = undisrupted(store, run).with_parameters(**run.usual_parameters)
    try:
        return evaluate(base.under(previous.run.scenario), previous.network)
    except (InfeasibleNetworkError, InputError):  # its scenario may name a port that is gone
        return None
