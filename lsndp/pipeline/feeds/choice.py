"""Which feed a run uses when none is named, and saying so if it is not the folder's as it is."""

import logging
from pathlib import Path

from lsndp import formats
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.feeds.noticing import has_new_mapping
from lsndp.pipeline.folders import claim, md5_of
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import InputError
from lsndp.store import Store
from lsndp.store.database.arrivals import Arrival, Status, last_own, newest_feed, record_new_level
from lsndp.store.database.weeks import weeks_now

_log = logging.getLogger(__name__)


def own_feed_is_newer(store: Store, settings: InstanceSettings) -> bool:
    """Whether the instance's own feed has changed since the newest, or its mark or mapping has."""
    claim(store.database, settings)
    if (newest := newest_feed(store.database, settings.name)) is None:
        return True
    try:
        md5 = md5_of(formats.demand_path(settings.source))
    except InputError:
        return False
    if md5 == newest.md5:
        return settings.decimal not in (None, newest.decimal_mark) or has_new_mapping(
            settings, newest
        )
    return newest.own_seen_md5 not in (None, md5)


def feed_for_run(
    store: Store,
    key: str,
    settings: InstanceSettings,
    named: Path | None,
    *,
    trial: bool,
    new_level: bool,
) -> Arrival:
    """That of ``lsndp run``. The instance's own is not taken again as the news of a later week."""
    has_weeks = len(weeks_now(store.database, settings.name).feeds) > 1
    if named or not (has_weeks or new_level) or own_feed_is_newer(store, settings):
        feed = take_feed(store, key, settings, named, trial=trial, any_size=new_level)
    else:
        feed = feed_to_use(store, key, settings)
    if new_level and trial != feed.trial:
        raise InputError("a trial leaves the history alone, so give its new level with --demand")
    if new_level:
        record_new_level(store.database, feed)
    return feed


def feed_to_use(store: Store, key: str, settings: InstanceSettings) -> Arrival:
    """The newest good feed. If none has arrived, the instance's own is taken."""
    claim(store.database, settings)
    if newest_feed(store.database, settings.name) is None:
        take_feed(store, key, settings, None)
    feed = newest_feed(store.database, settings.name)
    assert feed is not None
    used = f"{settings.name} uses the stored feed {feed}"
    try:
        own = formats.demand_path(settings.source)
        if (md5 := md5_of(own)) != feed.md5:
            _log.warning("%s, not %s, %s", used, own, _why_not(store, feed, md5))
    except (InputError, OSError) as error:
        _log.info("%s, because %s", used, error)
    return feed


def _why_not(store: Store, feed: Arrival, md5: str) -> str:
    last = last_own(store.database, feed.instance)
    if last and last.own_md5 == md5 and last.status in (Status.REFUSED, Status.FLAGGED):
        return f"which is in quarantine as arrival {last.arrival_id}"
    if feed.own_seen_md5 not in (None, md5):
        return "which has changed, and has yet to be taken by feed_intake or `lsndp feeds take`"
    return "because it is the newest feed; to use that file, give it as the demand"
