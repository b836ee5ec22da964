"""The job's last step: design a network for a run, test its changes, and publish it."""

import logging
from collections.abc import Callable

from lsndp.agent.options import Device
from lsndp.pipeline.jobs.approvals import check_what_is_to_come
from lsndp.pipeline.jobs.choosing import choose, repaired_only
from lsndp.pipeline.jobs.searching import search
from lsndp.pipeline.jobs.sharing import descended, last_round
from lsndp.pipeline.jobs.starts import Starts, lacks_timetable
from lsndp.pipeline.jobs.testing import Tester
from lsndp.pipeline.versioned import forecast_of, instance_of
from lsndp.planning.budget import Budget
from lsndp.planning.gain_test import TEST_SHARE
from lsndp.planning.turns import Turn
from lsndp.problem import InputError, Instance
from lsndp.solver import Evaluation, Progress, evaluate
from lsndp.store import Store
from lsndp.store.database.candidates import candidates_of, record_candidate
from lsndp.store.database.designs import StoredDesign, current_design, design_of
from lsndp.store.database.publishing import publish
from lsndp.store.database.runs import Run, record_run

_log = logging.getLogger(__name__)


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

    If no change passes the test, that is the network in service, scored on this run's forecast.
    If `search_seed` has left candidates, the last round's best is taken, with no more search.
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
        starts, tester = _prepared(store, run, instance, budget, run.seed, threads)
        if not (run.what_if or run.trial):
            check_what_is_to_come(store.database, run, instance)
            _repair_at_once(store, run, starts)
        found = last_round(run, candidates_of(store.database, run)) or [
            search(store, run, starts, tester, budget, device, on_progress)
        ]
        published = publish(store.database, run, lambda: choose(store, run, starts, tester, found))
    return published, evaluate(instance, published.network)


def search_seed(
    store: Store, run: Run, turn: Turn, budget: Budget, *, device: Device = Device.AUTO
) -> None:
    """Run one of several searches, from the networks of the round before, and leave its candidate.

    A network that first needs a timetable is left to `redesign` alone. Each search would give it
    another one, and the limits on changes are counted from that.
    """
    seed, done = turn.seed(run.seed), candidates_of(store.database, run)
    if any(each.seed == seed for each in done) or design_of(store.database, run):
        return
    instance, previous = instance_of(store, run), current_design(store.database, run.instance)
    if previous and lacks_timetable(instance, previous.network):
        return
    starts, tester = _prepared(store, run, instance, budget, seed, None)
    shared = last_round(run, done, before=turn.round)
    networks = [each.network for each in shared]
    found = search(store, run, starts, tester, budget, device, None, networks)
    record_candidate(store.database, run, descended(found, shared))


def _prepared(
    store: Store, run: Run, instance: Instance, budget: Budget, seed: int, threads: int | None
) -> tuple[Starts, Tester | None]:
    """A what-if is not tested: it answers for the demand that it is given."""
    starts = Starts(instance, run.terms.locked, budget.seconds, seed, threads)
    if run.what_if:
        return starts, None
    seconds = TEST_SHARE * budget.seconds
    return starts, Tester(forecast_of(store, run), run.terms, run.seed, threads, seconds)


def _repair_at_once(store: Store, run: Run, starts: Starts) -> None:
    """A network that cannot be sailed does not wait for approval. Its repair has its own run."""
    current = current_design(store.database, run.instance)
    if run.terms.approval and current and (forced := starts.of(current).forced):
        own = record_run(store.database, f"run {run.run_id}, repair", run)
        design = publish(store.database, own, lambda: repaired_only(store, own, starts))
        heading = f"Design {design.design_id} has the forced repairs, which need no approval:"
        _log.info("%s", "\n  ".join([heading, *forced]))
