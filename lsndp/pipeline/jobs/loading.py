"""Making a network from a file the design in service."""

from lsndp.pipeline.jobs.runs import instance_of
from lsndp.problem import Network
from lsndp.results.explain import worth_usd
from lsndp.results.sentences import changes
from lsndp.solver import evaluate
from lsndp.solver.changes import count_changes
from lsndp.store import Store
from lsndp.store.database.designs import StoredDesign, current_design
from lsndp.store.database.publishing import Outcome, Provenance, publish
from lsndp.store.database.runs import Run


def load_network(store: Store, run: Run, network: Network) -> StoredDesign:
    """Score a feasible network on a run's feed, and publish it whatever it earns."""
    found = evaluate(instance_of(store, run), network)
    worth = worth_usd(found)

    def outcome() -> Outcome:
        old = current_design(store.database, run.instance)
        count = count_changes(old.network, found.network) if old else None
        old_id = old.design_id if old else None
        provenance = Provenance("loaded", None, None, old_id, None, 0, 0.0, changes=count)
        chosen = changes(found.instance, old.network, found.network) if old else ()
        return Outcome(found, provenance, worth, chosen=chosen)

    return publish(store.database, run, outcome)
