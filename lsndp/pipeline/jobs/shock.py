"""Deciding whether demand has moved far enough to redesign at once."""

from lsndp.pipeline.feeds.choice import feed_to_use
from lsndp.pipeline.feeds.drift import drift
from lsndp.pipeline.feeds.reading import instance_with
from lsndp.pipeline.jobs.loading import load_bundled_network
from lsndp.pipeline.jobs.runs import begin_run, undisrupted
from lsndp.pipeline.settings import InstanceSettings
from lsndp.store import Store
from lsndp.store.database.arrivals import record_drift
from lsndp.store.database.designs import current_design
from lsndp.store.database.runs import Reason, Run, find_run


def begin_if_shocked(store: Store, key: str, settings: InstanceSettings) -> Run | None:
    """Begin a run if the newest feed has drifted from that of the current design, or none is.

    A feed that arrived while a shock was being answered is designed for too, however near it is,
    so that a burst ends on its newest feed. It begins no such chain itself.
    """
    if run := find_run(store.database, settings.name, key):
        return run
    feed = feed_to_use(store, key, settings)
    current, reason = current_design(store.database, settings.name), None
    if current is None:
        load_bundled_network(store, settings)
        reason = Reason.SHOCK
    elif feed.arrived_at > current.run.feed_read_at:
        moved = drift(undisrupted(store, current.run), instance_with(store, settings, feed))
        record_drift(store.database, feed, moved)
        if moved > settings.shock_threshold:
            reason = Reason.SHOCK
        elif current.run.reason is Reason.SHOCK and feed.arrived_at < current.published_at:
            reason = Reason.BURST
    return begin_run(store, key, settings, reason, feed) if reason else None
