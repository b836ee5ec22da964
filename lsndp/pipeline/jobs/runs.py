"""Beginning a run. It versions the whole instance, so that later steps need none of its files."""

import logging
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from lsndp import formats
from lsndp.pipeline.copies import called
from lsndp.pipeline.feeds.choice import feed_to_use
from lsndp.pipeline.feeds.reading import instance_with
from lsndp.pipeline.folders import claim, file_hashes
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import Instance, Scenario
from lsndp.problem.areas import as_recorded
from lsndp.problem.parameters import assignments_text
from lsndp.store import Store
from lsndp.store.database.arrivals import Arrival, Status, newest_feed
from lsndp.store.database.designs import current_design
from lsndp.store.database.runs import Reason, Run, RunInputs, find_run, record_run

_log = logging.getLogger(__name__)


def begin_run(
    store: Store,
    key: str,
    settings: InstanceSettings,
    reason: Reason,
    arrival: Arrival | None = None,
    *,
    parameters: Mapping[str, object] | None = None,
    scenario: Scenario = Scenario(),  # noqa: B008 (frozen)
    what_if: bool = False,
) -> Run:
    """Begin a run on an arrival, or else on `feed_to_use`.

    ``parameters`` win over the settings, and ``scenario`` adds to theirs. A second call with the
    same ``key`` returns the same run, whatever has arrived by then.
    """
    claim(store.database, settings)
    if run := find_run(store.database, settings.name, key):
        return run
    if arrival is None:
        arrival = feed_to_use(store, key, settings)
    elif arrival.status is Status.REPEATED:
        newest = newest_feed(store.database, settings.name)
        arrival = newest if newest and newest.arrived_at <= arrival.arrived_at else arrival
    files = file_hashes(settings.folder)
    base = instance_with(store, settings, arrival)
    inputs = RunInputs(
        *(settings.name, reason, base.rules, settings.case, settings.seed, arrival.arrival_id),
        instance_md5="",
        scenario=Scenario(**settings.scenario),
        what_if=what_if,
        files=files,
    )
    run = _record(store, key, inputs, base, parameters or {}, scenario)
    if reason is not Reason.FINE_TUNE and not what_if:
        _warn_of_other_terms(store, run)
    return run


def begin_what_if(
    store: Store,
    key: str,
    like: Run,
    parameters: Mapping[str, object],
    scenario: Scenario,
    seed: int,
    reason: Reason = Reason.COMMAND,
) -> Run:
    """Begin a what-if on another run's instance and feed, with other parameters or disruptions."""
    base = _versioned(store, like)
    standing = as_recorded(like.scenario, base.ports)
    inputs = replace(like, reason=reason, what_if=True, seed=seed, scenario=standing)
    return _record(store, key, inputs, base, parameters, scenario)


def _record(
    store: Store,
    key: str,
    inputs: RunInputs,
    base: Instance,
    parameters: Mapping[str, object],
    scenario: Scenario,
) -> Run:
    """Version an instance and record a run on it, with what was asked for this run alone."""
    base = base.with_parameters(**parameters)
    # A price in the standing scenario would otherwise hide the one that was asked for.
    scenario = inputs.scenario._without(parameters) | scenario
    in_force = base.in_case(inputs.case).under(scenario).parameters  # refuses an unknown name too
    with tempfile.TemporaryDirectory(prefix="lsndp-") as folder:
        formats.write_instance(base, Path(folder))
        with store.versioning(Path(folder)) as md5:
            store.seen.add(md5)
            inputs = replace(inputs, instance_md5=md5, parameters=in_force, scenario=scenario)
            return record_run(store.database, key, inputs)


def instance_of(store: Store, run: Run) -> Instance:
    """Read a run's instance as it was when the run began, under the run's scenario."""
    base = undisrupted(store, run)
    return base.under(as_recorded(run.scenario, base.ports))


def undisrupted(store: Store, run: Run) -> Instance:
    """Read it without the scenario."""
    return _versioned(store, run).in_case(run.case)


def _versioned(store: Store, run: Run) -> Instance:
    md5 = run.instance_md5
    with (
        store.artifacts.restored(md5, "instance") as folder,
        called(folder, f"the stored {run.instance}", quiet=md5 in store.seen),
    ):
        store.seen.add(md5)
        # A version from before ``instance.toml`` does not state its rules.
        return replace(formats.read_instance(folder, rules=run.rules), name=run.instance)


def _warn_of_other_terms(store: Store, run: Run) -> None:
    current = current_design(store.database, run.instance)
    if current is None:
        return
    if (current.run.rules, current.run.case) != (run.rules, run.case):
        _log.warning(
            "the current design of %s is for the %s rules and the %s case; "
            "this run replaces it with one for the %s rules and the %s case",
            *(run.instance, current.run.rules, current.run.case, run.rules, run.case),
        )
    if new := run.parameters._changed(since=current.run.parameters):
        old = current.run.parameters._changed(since=run.parameters)
        _log.warning(
            "the current design of %s is for %s; this run replaces it with one for %s",
            *(run.instance, assignments_text(old), assignments_text(new)),
        )
