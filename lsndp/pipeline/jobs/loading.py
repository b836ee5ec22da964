"""Making a network from a file the design in service."""

from dataclasses import replace
from pathlib import Path

from lsndp import formats
from lsndp.formats.instances.sources import bundled_network
from lsndp.pipeline.feeds.choice import feed_to_use, own_feed_is_newer
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.feeds.reading import instance_with
from lsndp.pipeline.jobs.locks import every_locked, followed, locks_in_file
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings
from lsndp.pipeline.standing import closures_of, terms_of
from lsndp.pipeline.versioned import instance_of
from lsndp.planning.start import start_under
from lsndp.results.explain import worth_usd
from lsndp.results.sentences import changes
from lsndp.solver import Evaluation, evaluate
from lsndp.solver.changes import count_changes, count_edits
from lsndp.store import Store
from lsndp.store.database.arrivals import newest_feed
from lsndp.store.database.designs import StoredDesign, current_design
from lsndp.store.database.publishing import Outcome, Provenance, publish
from lsndp.store.database.runs import Reason, Run

_BUNDLED_KEY = "bundled network"
"""The same for every caller, so that two that overlap publish one design."""


def load_file(
    store: Store, key: str, settings: InstanceSettings, file: Path, demand: Path | None = None
) -> tuple[StoredDesign, Evaluation]:
    """Put a network in service whatever it earns, repaired for the instance's standing closures.

    It is checked first, so that a network that is refused leaves no new feed behind.
    """
    is_new = demand or own_feed_is_newer(store, settings)
    stored = None if is_new else feed_to_use(store, key, settings)
    if stored:
        base = instance_with(store, settings, stored)
    else:
        named = settings.model_dump(include={"decimal", "mapping", "rules", "parameters"})
        base = formats.read_instance(settings.source, demand=demand, **named)
    network, current = formats.read_network(file, base), current_design(store.database, base.name)
    locks = locks_in_file(network, str(file), current, base, terms_of(settings).locked)
    problem = base.for_network(network).in_case(settings.case).under(closures_of(settings))
    start = start_under(problem, network, every_locked(locks))
    arrival = stored or take_feed(store, key, settings, demand)
    run = begin_run(store, key, settings, Reason.COMMAND, arrival, loading=network)
    found = evaluate(instance_of(store, run), start.network)
    return _publish(store, run, found, start.forced, followed(locks, start, found.network)), found


def load_bundled_network(store: Store, settings: InstanceSettings) -> None:
    """If the instance comes with a network and has no design yet, put that one in service.

    It is scored by the instance's own rules and parameters, under which it is feasible.
    """
    if current_design(store.database, settings.name) is None and (
        file := bundled_network(settings.source)
    ):
        own = InstanceSettings(source=settings.source, decimal=settings.decimal)
        feed = newest_feed(store.database, settings.name)
        run = begin_run(store, _BUNDLED_KEY, own, Reason.COMMAND, feed, by=_BUNDLED_KEY)
        instance = instance_of(store, run)
        _publish(store, run, evaluate(instance, formats.read_network(file, instance)), [], {})


def _publish(
    store: Store, run: Run, found: Evaluation, forced: list[str], locks: dict[str, list[int]]
) -> StoredDesign:
    worth = worth_usd(found)

    def outcome() -> Outcome:
        old = current_design(store.database, run.instance)
        count = count_changes(old.network, found.network) if old else None
        old_id = old.design_id if old else None
        provenance = Provenance(
            "loaded", None, None, old_id, None, 0, 0.0, changes=count, followed_locks=locks
        )
        if old:
            provenance = replace(provenance, edits=count_edits(old.network, found.network))
        chosen = changes(found.instance, old.network, found.network) if old else ()
        return Outcome(found, provenance, worth, forced, chosen)

    return publish(store.database, run, outcome)
