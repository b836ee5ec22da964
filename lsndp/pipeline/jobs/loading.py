"""Making a network from a file the design in service."""

from lsndp import formats
from lsndp.formats.instances.sources import bundled_network
from lsndp.pipeline.jobs.runs import begin_run, instance_of
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import Network
from lsndp.results.explain import worth_usd
from lsndp.results.sentences import changes
from lsndp.solver import Evaluation, evaluate
from lsndp.solver.changes import count_changes
from lsndp.store import Store
from lsndp.store.database.arrivals import newest_feed
from lsndp.store.database.designs import StoredDesign, current_design
from lsndp.store.database.publishing import Outcome, Provenance, publish
from lsndp.store.database.runs import Reason, Run

_BUNDLED_KEY = "bundled network"
"""The same for every caller, so that two that overlap publish one design."""


def load_network(store: Store, run: Run, network: Network) -> StoredDesign:
    """Score a feasible network on a run's feed, and publish it whatever it earns."""
    return publish_loaded(store, run, evaluate(instance_of(store, run), network))


def publish_loaded(store: Store, run: Run, found: Evaluation) -> StoredDesign:
    """Publish a network that is already scored on the run's instance."""
    worth = worth_usd(found)

    def outcome() -> Outcome:
        old = current_design(store.database, run.instance)
        count = count_changes(old.network, found.network) if old else None
        old_id = old.design_id if old else None
        provenance = Provenance("loaded", None, None, old_id, None, 0, 0.0, changes=count)
        chosen = changes(found.instance, old.network, found.network) if old else ()
        return Outcome(found, provenance, worth, chosen=chosen)

    return publish(store.database, run, outcome)


def load_bundled_network(store: Store, settings: InstanceSettings) -> None:
    """If the instance comes with a network and has no design yet, put that one in service.

    It is scored by the instance's own rules and parameters, under which it is feasible.
    """
    if current_design(store.database, settings.name) is None and (
        file := bundled_network(settings.source)
    ):
        own = InstanceSettings(source=settings.source, decimal=settings.decimal)
        feed = newest_feed(store.database, settings.name)
        run = begin_run(store, _BUNDLED_KEY, own, Reason.COMMAND, feed)
        load_network(store, run, formats.read_network(file, instance_of(store, run)))
