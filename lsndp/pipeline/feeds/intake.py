"""Taking one feed: it is validated, and then versioned or put in quarantine."""

import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from lsndp import formats
from lsndp.formats.text import read_bytes
from lsndp.pipeline.feeds import quarantine
from lsndp.pipeline.feeds.findings import BadFeedError, Baseline, Size
from lsndp.pipeline.feeds.reading import reads_as_before
from lsndp.pipeline.feeds.validation import validate_feed
from lsndp.pipeline.folders import claim, md5_of
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import InputError
from lsndp.store import Store
from lsndp.store.database.arrivals import (
    Arrival,
    Delivery,
    Status,
    find_arrival,
    newest_feed,
    read_arrival,
    record_acceptance,
    record_arrival,
)


def take_feed(store: Store, key: str, settings: InstanceSettings, feed: Path | None) -> Arrival:
    """Take a feed that a user named, or else the instance's own. It may be of any size.

    A second call with the same ``key`` returns the same arrival, whatever the file holds by then.
    """
    claim(store.database, settings)
    if arrival := find_arrival(store.database, settings.name, key):
        return arrival
    own, feed = feed is None, feed or formats.demand_path(settings.source)
    if not feed.is_file():
        raise InputError(f"{feed}: there is no such file")
    content, delivery = read_bytes(feed), delivery_of(store, settings, feed, own=own)
    size = Size.of(validate_feed(settings.source, feed, decimal=settings.decimal))
    if read_bytes(feed) != content:
        raise InputError(f"{feed}: changed while it was being validated; try again")
    with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
        validated = Path(scratch, "feed")
        validated.write_bytes(content)
        return _record_valid(store, key, settings, delivery, validated, size)


def receive(
    store: Store, key: str, settings: InstanceSettings, feed: Path, delivery: Delivery
) -> None:
    """Take a file that nothing else will change. A bad one is recorded, and raises no error."""
    folder, baseline = quarantine.folder_for(store.workspace, settings.name, key), None
    if last := newest_feed(store.database, settings.name):
        size = Size(last.lanes or 0, last.ffe or 0.0)
        baseline = Baseline(size, settings.max_lane_loss, settings.max_volume_loss)
    shutil.rmtree(folder, ignore_errors=True)
    try:
        data_docs = folder / quarantine.DATA_DOCS
        instance = validate_feed(
            settings.source, feed, decimal=settings.decimal, baseline=baseline, data_docs=data_docs
        )
    except BadFeedError as error:
        quarantine.hold(store, key, error, delivery)
    else:
        _record_valid(store, key, settings, delivery, feed, Size.of(instance))


def accept(store: Store, arrival_id: int) -> Arrival:
    """Accept a feed that was flagged for its size. It does not displace one that came after it."""
    arrival = read_arrival(store.database, arrival_id)
    if arrival.status is Status.REFUSED:
        heading = f"arrival {arrival_id} has errors, so correct it and drop it in the inbox again:"
        raise InputError("\n  - ".join([heading, *arrival.problems]))
    if arrival.status is not Status.FLAGGED:
        return arrival
    with store.versioning(quarantine.held_feed(arrival)) as md5:
        return record_acceptance(store.database, arrival, md5)


def delivery_of(store: Store, settings: InstanceSettings, feed: Path, *, own: bool) -> Delivery:
    """Describe a feed that arrives now. ``own`` says whether it is the instance's own."""
    return Delivery(
        instance=settings.name,
        file_name=quarantine.printable(feed.name),
        arrived_at=store.database.now(),
        status=Status.VALID,
        own_md5=md5_of(feed) if own else None,
        own_seen_md5=md5_of(feed) if own else _own_md5(settings),
        decimal_mark=settings.decimal,
    )


def _own_md5(settings: InstanceSettings) -> str:
    try:
        return md5_of(formats.demand_path(settings.source))
    except (InputError, OSError):
        return ""


def _record_valid(
    store: Store, key: str, settings: InstanceSettings, delivery: Delivery, feed: Path, size: Size
) -> Arrival:
    newest = newest_feed(store.database, settings.name)
    with store.versioning(feed) as md5:
        read_anew = bool(
            newest and newest.md5 == md5 and not reads_as_before(store, settings, newest, feed)
        )
        valid = replace(delivery, md5=md5, **size._asdict())
        return record_arrival(store.database, key, valid, read_anew=read_anew)
