"""Beginning a run. It versions the whole instance, so that later steps need none of its files."""

from collections.abc import Mapping
from dataclasses import replace

from lsndp.forecasting.forecast import forecast
from lsndp.pipeline import versioned
from lsndp.pipeline.feeds.choice import feed_to_use
from lsndp.pipeline.feeds.history import instance_on
from lsndp.pipeline.folders import claim, file_hashes
from lsndp.pipeline.jobs.earnings import record_earnings
from lsndp.pipeline.jobs.locks import required_locks
from lsndp.pipeline.jobs.notices import say_what_differs
from lsndp.pipeline.jobs.users import user_name
from lsndp.pipeline.settings import InstanceSettings
from lsndp.pipeline.standing import closures_of, overlaid, terms_of
from lsndp.planning.direct import require_direct
from lsndp.problem import Instance, Network, Scenario
from lsndp.problem.areas import as_recorded
from lsndp.problem.history import monday_of
from lsndp.problem.terms import Terms
from lsndp.store import Store
from lsndp.store.database.arrivals import Arrival, Status, newest_feed
from lsndp.store.database.designs import StoredDesign, current_design
from lsndp.store.database.runs import Reason, Run, RunInputs, find_run, record_run


def begin_run(
    store: Store,
    key: str,
    settings: InstanceSettings,
    reason: Reason,
    arrival: Arrival | None = None,
    *,
    parameters: Mapping[str, object] | None = None,
    scenario: Scenario = Scenario(),  # noqa: B008 (frozen)
    terms: Terms | None = None,
    what_if: bool = False,
    trial: bool = False,
    loading: Network | None = None,
    by: str | None = None,
) -> Run:
    """Begin a run on an arrival, or else on `feed_to_use`.

    ``parameters`` and ``terms`` win over the instance's, and ``scenario`` adds to its closures.
    Rules that nobody has named follow from the network that the run is ``loading``, or else from
    the one in service. ``by`` names who began it, if that is not the user or the DAG run of the
    ``key``. A second call with the same key returns the same run, whatever has arrived by then.
    """
    claim(store.database, settings)
    if run := find_run(store.database, settings.name, key):
        return run
    terms, current = terms or terms_of(settings), current_design(store.database, settings.name)
    if arrival is None:
        arrival = feed_to_use(store, key, settings)
    elif arrival.status is Status.REPEATED:
        newest = newest_feed(store.database, settings.name)
        arrival = newest if newest and newest.arrived_at <= arrival.arrived_at else arrival
    files = file_hashes(settings.folder)
    sailed = loading or (current.network if current else Network())
    base, weeks = instance_on(store, settings, arrival)
    base = base.for_network(sailed)
    if loading is None and reason is not Reason.FINE_TUNE:
        required_locks(current, base, terms.locked)
    inputs = RunInputs(
        *(settings.name, reason, base.rules, settings.case, settings.seed, arrival.arrival_id),
        instance_md5="",
        scenario=closures_of(settings),
        what_if=what_if,
        trial=trial,
        terms=terms,
        started_by=by or _starter(key, reason),
        files=files,
        week=monday_of(max(weeks.feeds)),
        new_level_week=monday_of(since)
        if (since := base.history and base.history.new_level)
        else None,
        forecast=forecast(base).summary() if len(weeks.feeds) > 1 else None,
    )
    if reason is not Reason.FINE_TUNE:
        _require_lanes(base, inputs, current if loading is None else None)
    run = _record(store, key, inputs, base, parameters or {}, scenario)
    if current and reason is not Reason.FINE_TUNE and not what_if:
        say_what_differs(current, run, rules_named=base.rules_named)
        record_earnings(store, settings)
    return run


def begin_what_if(
    store: Store,
    key: str,
    like: Run,
    parameters: Mapping[str, object],
    scenario: Scenario,
    seed: int,
    *,
    terms: Terms,
    closures: Scenario = Scenario(),  # noqa: B008 (frozen)
    reason: Reason = Reason.COMMAND,
) -> Run:
    """Begin a what-if on another run's instance and feed, with other parameters or disruptions.

    ``closures`` are those that stand today, which that run may or may not have had.
    """
    current = current_design(store.database, like.instance)
    base = versioned.base_of(store, like)
    required_locks(current, base, terms.locked)
    standing = as_recorded(overlaid(like.scenario, closures), base.ports)
    inputs = replace(like, reason=reason, what_if=True, seed=seed, scenario=standing, terms=terms)
    inputs = replace(inputs, started_by=_starter(key, reason))
    _require_lanes(base, inputs, current)
    return _record(store, key, inputs, base, parameters, scenario)


def _require_lanes(base: Instance, inputs: RunInputs, current: StoredDesign | None) -> None:
    """A lane must be direct when it is first named. After that, a repair may have cut it."""
    if lanes := inputs.terms.keep_direct:
        network = current.network if current else Network()
        excused = current.run.terms.keep_direct if current else lanes
        require_direct(base.under(inputs.scenario), network, lanes, excused)


def _starter(key: str, reason: Reason) -> str:
    return user_name() if reason is Reason.COMMAND else key


def _record(
    store: Store,
    key: str,
    inputs: RunInputs,
    usual: Instance,
    parameters: Mapping[str, object],
    scenario: Scenario,
) -> Run:
    """Version an instance and record a run on it, with what was asked for this run alone."""
    base = usual.with_parameters(**parameters)
    # A price in the standing scenario would otherwise hide the one that was asked for.
    scenario = inputs.scenario._without(parameters) | scenario
    in_force = base.in_case(inputs.case).under(scenario).parameters  # refuses an unknown name too
    inputs = replace(inputs, usual_parameters=usual.parameters._changed(since=base.parameters))
    with versioned.versioning(store, base) as md5:
        inputs = replace(inputs, instance_md5=md5, parameters=in_force, scenario=scenario)
        return record_run(store.database, key, inputs)
