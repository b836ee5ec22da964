"""Deciding whether demand has moved far enough to redesign at once."""

from lsndp.pipeline.feeds.choice import feed_to_use
from lsndp.pipeline.feeds.drift import with_drift
from lsndp.pipeline.feeds.reading import table_of
from lsndp.pipeline.jobs.earnings import record_earnings
from lsndp.pipeline.jobs.loading import load_bundled_network
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings
from lsndp.store import Store
from lsndp.store.database.arrivals import Status, record_drift
from lsndp.store.database.designs import design_of
from lsndp.store.database.runs import Reason, Run, find_run, latest_run


def begin_if_shocked(store: Store, key: str, settings: InstanceSettings) -> Run | None:
    """Begin a run if the newest feed has drifted beyond noise or was accepted, or with no design.

    A feed that arrived while a shock was being answered is designed for too, however near it is,
    so that a burst ends on its newest feed. It begins no such chain itself.
    """
    if run := find_run(store.database, settings.name, key):
        return run
    feed = feed_to_use(store, key, settings)
    last, reason = latest_run(store.database, settings.name), None
    if last is None:
        load_bundled_network(store, settings)
        reason = Reason.SHOCK
    elif feed.arrived_at > last.feed_read_at:
        # A design may have been published since it arrived.
        feed = with_drift(store, settings, feed, table_of(store, settings, feed))
        record_drift(store.database, feed)
        answer = design_of(store.database, last)
        if (
            feed.drift_beyond_noise or 0
        ) > settings.shock_threshold or feed.status is Status.ACCEPTED:
            reason = Reason.SHOCK
        elif last.reason is Reason.SHOCK and answer and feed.arrived_at < answer.published_at:
            reason = Reason.BURST
        else:
            record_earnings(store, settings)
    return begin_run(store, key, settings, reason, feed) if reason else None
