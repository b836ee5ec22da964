"""Weighing a run's candidates against the design in service, which may be newer than they are."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lsndp.pipeline.jobs.latitude import latitude
from lsndp.pipeline.jobs.locks import followed, locks_in
from lsndp.pipeline.jobs.starts import Starts
from lsndp.pipeline.jobs.testing import Tester
from lsndp.pipeline.versioned import undisrupted
from lsndp.planning.design import Source
from lsndp.planning.parts import margin_over
from lsndp.problem import InfeasibleNetworkError, InputError, Network
from lsndp.results.explain import worth_usd
from lsndp.results.stages import Profits
from lsndp.results.tested import TestedGain
from lsndp.solver import Evaluation, evaluate
from lsndp.solver.changes import change_penalty_usd, count_changes, count_edits
from lsndp.store import Store
from lsndp.store.database.candidates import Candidate
from lsndp.store.database.designs import StoredDesign, current_design, require_current_design
from lsndp.store.database.publishing import Outcome, Provenance
from lsndp.store.database.runs import Run


def choose(
    store: Store, run: Run, starts: Starts, tester: Tester | None, candidates: Sequence[Candidate]
) -> Outcome:
    """The best candidate's changes that pass the test. Without a ``tester``, all or none."""

    def merit_usd(each: Candidate) -> float:
        instance = starts.instance
        return (
            evaluate(instance, each.network)._merit_usd if instance._has_delays else each.profit_usd
        )

    previous = current_design(store.database, run.instance)
    if previous is None:
        best = max(candidates, key=merit_usd)
        found = evaluate(starts.instance, best.network)
        return Outcome(found, best.provenance, worth_usd(found))
    start = starts.of(previous)
    room, before = latitude(store.database, run, start), evaluate(starts.instance, start.network)

    def net_usd(each: Candidate) -> float:
        return merit_usd(each) - change_penalty_usd(room.limits, start.network, each.network)

    best = max(candidates, key=net_usd)
    margin_usd = margin_over(before, run.terms)
    network = best.network if net_usd(best) - before._merit_usd > margin_usd else start.network
    if tester is None:
        return _outcome(store, run, starts, previous, network, best.provenance)
    verdict = tester.choose(before, network, room)
    if room.pending is not None and not count_changes(room.pending, verdict.network):
        kept = _outcome(store, run, starts, previous, start.network, best.provenance)
        return replace(kept, gain=TestedGain(), pending_gain=verdict.gain)
    outcome = _outcome(store, run, starts, previous, verdict.network, best.provenance)
    return replace(outcome, gain=verdict.gain)


def repaired_only(store: Store, run: Run, starts: Starts) -> Outcome:
    """The network in service with its forced repairs."""
    previous = require_current_design(store.database, run.instance)
    unsearched = Provenance(str(Source.PREVIOUS), None, None, None, None, 0, 0.0)
    return _outcome(store, run, starts, previous, starts.of(previous).network, unsearched)


def _outcome(
    store: Store,
    run: Run,
    starts: Starts,
    previous: StoredDesign,
    network: Network,
    provenance: Provenance,
) -> Outcome:
    start = starts.of(previous)
    before, kept = evaluate(starts.instance, start.network), network == start.network
    found = before if kept else evaluate(starts.instance, network)
    locks = locks_in(previous, starts.instance, run.terms.locked)
    provenance = replace(
        provenance,
        source=str(Source.PREVIOUS) if kept else provenance.source,
        kept=kept,
        previous_design_id=previous.design_id,
        **_profits("previous", before),
        locked=list(run.terms.locked),
        followed_locks=followed(locks, start, found.network),
        changes=count_changes(start.network, found.network),
        edits=count_edits(start.network, found.network),
    )
    if calm := _before_disruption(store, run, previous):
        provenance = replace(provenance, **_profits("undisrupted", calm))
    outcome = Outcome(found, provenance, worth_usd(found), start.forced, start.chosen(found))
    return outcome if kept else replace(outcome, replaced=start.network)


def _profits(stage: str, found: Evaluation) -> dict[str, Any]:
    return {f"{stage}_{name}": usd for name, usd in vars(Profits.of(found)).items()}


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
