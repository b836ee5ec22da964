"""One of a run's searches."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace

from lsndp.agent.editing.edit_checkpoint import edit_policy_in, is_in_use
from lsndp.agent.options import Device
from lsndp.pipeline.jobs.checkpoints import restored_if_kept
from lsndp.pipeline.jobs.latitude import Latitude, latitude
from lsndp.pipeline.jobs.starts import RETIMING_SHARE, Starts
from lsndp.pipeline.jobs.testing import Tester
from lsndp.planning.budget import Budget
from lsndp.planning.design import Design, Source, design
from lsndp.planning.gain_test import share_for_test
from lsndp.planning.resting import PastChange
from lsndp.planning.rounds import sharing
from lsndp.problem import Instance, Limits, Network
from lsndp.problem.change_limits import PartnerName, own_numbers, partner_names
from lsndp.solver import Progress, SearchRequest, evaluate, improve
from lsndp.solver.changes import count_changes
from lsndp.store import Store
from lsndp.store.database.candidates import Candidate
from lsndp.store.database.designs import current_design
from lsndp.store.database.models import current_model, model_of
from lsndp.store.database.publishing import Provenance
from lsndp.store.database.runs import Run

_log = logging.getLogger(__name__)

_PUBLISHING_SHARE = 0.01
_LEAST_SHARE = 0.95
# Beside a network in service, whole networks have not been seen to help: see docs/results.md.
_FIRST_SAMPLES, _LATER_SAMPLES = 100, 8


def search(
    store: Store,
    run: Run,
    starts: Starts,
    tester: Tester | None,
    budget: Budget,
    device: Device,
    on_progress: Callable[[Progress], None] | None,
    shared: Sequence[Network] = (),
) -> Candidate:
    """Search from the pending proposal if it still passes, or else from the network in service.

    It also starts from the networks that the run's other searches have ``shared``.
    """
    previous = current_design(store.database, run.instance)
    old, room = None, Latitude(Limits())
    instance, standing, test_share = starts.instance, None, 0.0
    if previous:
        old, room = starts.of(previous).network, latitude(store.database, run, starts.of(previous))
        _say_what_stays(old, room)
        if tester:
            instance, test_share = tester.searched, share_for_test(instance, budget)
            standing = tester.pending(evaluate(starts.instance, old), room)
    least_share = _LEAST_SHARE - test_share - RETIMING_SHARE * starts.has_retimed
    wanted = model_of(store.database, run) or current_model(store.database, run)
    with restored_if_kept(store, wanted, "the policy proposes nothing") as (model, checkpoint):
        if room.limits and not (checkpoint and is_in_use(checkpoint)):
            model, checkpoint = None, None
        seconds = budget.left_s(reserve=_PUBLISHING_SHARE + test_share, at_least=least_share)
        if standing or shared:
            request = SearchRequest(
                [] if old is None else [old],
                time_limit_s=seconds,
                limits=room.limits,
                redesign=old is not None,
                policy=edit_policy_in(checkpoint) if checkpoint and previous else None,
                seed=starts.seed,
                threads=starts.threads,
            )
            if standing:
                request = _from_pending(instance, request, standing.network, room)
            result = _improved(instance, sharing(request, shared), on_progress)
        else:
            result = design(
                instance,
                time_limit_s=seconds,
                seed=starts.seed,
                threads=starts.threads,
                model=checkpoint,
                device=device,
                samples=_LATER_SAMPLES if previous else _FIRST_SAMPLES,
                start_from=old,
                on_progress=on_progress,
                **vars(room.limits),
            )
    if result.interrupted:
        _log.warning("interrupted, so nothing is published")
        raise KeyboardInterrupt
    found = evaluate(starts.instance, result.evaluation.network)
    provenance = Provenance(
        source=str(result.source),
        origin=None if result.origin is None else str(result.origin),
        model_id=model.model_id if model else None,
        previous_design_id=None,
        policy_profit_usd=result.policy_profit_usd,
        search_iterations=result.iterations,
        design_seconds=result.seconds,
        best_found_profit_usd=found.profit_usd,
        seed=starts.seed,
    )
    return Candidate(found.network, provenance)


def _from_pending(
    instance: Instance, request: SearchRequest, pending: Network, room: Latitude
) -> SearchRequest:
    """A proposal with no change to spare keeps to its own services, unless a shock has come."""
    (old,), limits = request.starts, request.limits
    if count_changes(old, pending) == limits.max_changes and not room.is_shaken:
        every = frozenset(range(1, len(old.services) + 1)) | {
            *map(PartnerName, instance.partner_index)
        }
        limits = replace(limits, locked=every - PastChange(old, pending).aimed_at(old))
    return replace(request, starts=[old, pending], limits=limits)


def _improved(
    instance: Instance, request: SearchRequest, on_progress: Callable[[Progress], None] | None
) -> Design:
    budget = Budget(request.time_limit_s or 0)
    found = improve(instance, request, on_progress=on_progress)
    effort = found.iterations, budget.spent_s(), found.interrupted
    origin = Source.PREVIOUS if request.redesign else None
    return Design(found.evaluation, Source.SEARCH, origin, None, *effort)


def _say_what_stays(network: Network, room: Latitude) -> None:
    if room.to_come:
        _log.info("Design %d is approved from a later date, so no change is chosen.", room.to_come)
    own = (
        network.services[n - 1].name or f"service {n}" for n in sorted(own_numbers(room.resting))
    )
    if names := [*own, *sorted(partner_names(room.resting))]:
        _log.info("Resting after a recent change or refusal: %s.", ", ".join(names))
