"""Beginning a run. It versions the whole instance, so that later steps need none of its files."""

import logging
import tempfile
from dataclasses import replace
from pathlib import Path

from lsndp import formats
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import Instance, Scenario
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
    scenario: Scenario = Scenario(),  # noqa: B008 (frozen)
    what_if: bool = False,
) -> Run:
    """Begin a run on an arrival, or else on `feed_to_use`. ``scenario`` adds to the settings'.

    A second call with the same ``key`` returns the same run, whatever has arrived by then.
    """
    if run := find_run(store.database, settings.name, key):
        return run
    if arrival is None or arrival.status is Status.REPEATED:
        arrival = feed_to_use(store, key, settings)
    if reason is not Reason.FINE_TUNE and not what_if:
        _warn_of_other_rules(store, settings)
    rules, case, seed = settings.rules, settings.case, settings.seed
    instance, scenario = (
        instance_with(store, settings, arrival),
        Scenario(**settings.scenario) | scenario,
    )
    scenario.apply(instance.in_case(case))  # refuses an unknown name before anything is recorded
    with tempfile.TemporaryDirectory(prefix="lsndp-") as folder:
        formats.write_instance(instance, Path(folder))
        with store.versioning(Path(folder)) as md5:
            inputs = RunInputs(settings.name, reason, rules, case, seed, arrival.arrival_id, md5)
            return record_run(
                store.database, key, replace(inputs, scenario=scenario, what_if=what_if)
            )


def begin_what_if(store: Store, key: str, like: Run, scenario: Scenario, seed: int) -> Run:
    """Begin a what-if on the instance and feed of another run, with more disruptions."""
    scenario = like.scenario | scenario
    inputs = replace(like, reason=Reason.COMMAND, scenario=scenario, what_if=True, seed=seed)
    instance_of(store, inputs)  # refuses an unknown name before anything is recorded
    return record_run(store.database, key, inputs)


def feed_to_use(store: Store, key: str, settings: InstanceSettings) -> Arrival:
    """The newest good feed. If none has arrived, the instance's own is taken."""
    if newest_feed(store.database, settings.name) is None:
        take_feed(store, key, settings, None)
    arrival = newest_feed(store.database, settings.name)
    assert arrival is not None
    return arrival


def instance_with(store: Store, settings: InstanceSettings, arrival: Arrival) -> Instance:
    """Read the instance's files as they are now, in the base case, with a versioned feed."""
    assert arrival.md5 is not None
    with store.artifacts.restored(arrival.md5, arrival.file_name) as feed:
        return formats.read_instance(settings.source, demand=feed, decimal=settings.decimal)


def instance_of(store: Store, run: Run) -> Instance:
    """Read a run's instance as it was when the run began, under the run's scenario."""
    return run.scenario.apply(undisrupted(store, run))


def undisrupted(store: Store, run: Run) -> Instance:
    """Read it without the scenario."""
    with store.artifacts.restored(run.instance_md5, "instance") as folder:
        instance = formats.read_instance(folder, rules=run.rules, case=run.case)
    return replace(instance, name=run.instance)


def _warn_of_other_rules(store: Store, settings: InstanceSettings) -> None:
    current = current_design(store.database, settings.name)
    if current and (current.run.rules, current.run.case) != (settings.rules, settings.case):
        _log.warning(
            "the current design of %s is for the %s rules and the %s case; "
            "this run replaces it with one for the %s rules and the %s case",
            *(settings.name, current.run.rules, current.run.case, settings.rules, settings.case),
        )
