"""Telling a trial from a run whose design is meant for service."""

from lsndp.pipeline.folders import claim
from lsndp.pipeline.jobs.loading import load_bundled_network
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import Case, Rules
from lsndp.store import Store
from lsndp.store.database.designs import current_design


def is_trial(
    store: Store, settings: InstanceSettings, rules: Rules | None, case: Case | None
) -> bool:
    """Whether flags name other rules or another case than the design in service has.

    An instance that comes with a network has that one in service.
    """
    if not (rules or case):
        return False
    claim(store.database, settings)
    load_bundled_network(store, settings)
    if (current := current_design(store.database, settings.name)) is None:
        return False
    return rules not in (None, current.run.rules) or case not in (None, current.run.case)
