"""Taking one feed: it is validated, and then versioned or put in quarantine."""

import tempfile
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

from lsndp import formats
from lsndp.formats.text import read_bytes
from lsndp.pipeline.feeds import quarantine, reading
from lsndp.pipeline.feeds.drift import with_drift
from lsndp.pipeline.feeds.findings import BadFeedError, LastGoodFeed
from lsndp.pipeline.feeds.history import mondays_of
from lsndp.pipeline.feeds.noticing import noticed, said_now
from lsndp.pipeline.feeds.reparsing import size_of
from lsndp.pipeline.feeds.table import FeedTable
from lsndp.pipeline.feeds.validation import check_feed
from lsndp.pipeline.folders import claim, md5_of
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import InputError
from lsndp.store import Store
from lsndp.store.database.arrivals import (
    Arrival,
    Delivery,
    Status,
    accepted_as,
    find_arrival,
    newest_feed,
    read_arrival,
    record_acceptance,
    record_arrival,
    storable,
)


def take_feed(
    store: Store,
    key: str,
    settings: InstanceSettings,
    feed: Path | None,
    *,
    trial: bool = False,
    any_size: bool = False,
) -> Arrival:
    """Take a feed that a user named, or else the instance's own.

    The feed of a ``trial`` is stored, but never becomes the newest. With ``any_size`` it is not
    compared with the newest. A second call with the same ``key`` has the same outcome, whatever
    the file holds by then.

    Raises
    ------
    InputError
        If it has errors, which leaves no record, or if it is flagged and now in quarantine.
    """
    claim(store.database, settings)
    if not (arrival := find_arrival(store.database, settings.name, key)):
        own, feed = feed is None and not trial, feed or formats.demand_path(settings.source)
        if not feed.is_file():
            raise InputError(f"{feed}: there is no such file")
        content = read_bytes(feed)
        delivery = replace(delivery_of(store, settings, feed, own=own), trial=trial)
        baseline = None if any_size else _baseline(store, settings, feed, trial=trial)
        with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
            pages, copy = Path(scratch, "pages"), Path(scratch, "feed", feed.name)
            outcome, findings = _checked(settings, feed, baseline, pages)
            if isinstance(outcome, BadFeedError) and not outcome.table:
                raise outcome
            if read_bytes(feed) != content:
                raise InputError(f"{feed}: changed while it was being validated; try again")
            copy.parent.mkdir()
            copy.write_bytes(content)
            delivery = replace(delivery, findings=findings)
            arrival = _record(store, key, settings, copy, delivery, outcome, pages)
    if arrival.status is Status.FLAGGED:
        raise InputError(quarantine.notice(arrival, then="and then the same command again"))
    return arrival


def receive(
    store: Store, key: str, settings: InstanceSettings, feed: Path, delivery: Delivery
) -> None:
    """Take a file that nothing else will change. A bad one is recorded, and raises no error."""
    with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
        pages = Path(scratch, "pages")
        outcome, findings = _checked(settings, feed, _baseline(store, settings, feed), pages)
        # A file that is refused before its table is found has none for the mapping.
        findings = tuple(dict.fromkeys(delivery.findings + findings))
        _record(store, key, settings, feed, replace(delivery, findings=findings), outcome, pages)


def accept(store: Store, arrival_id: int) -> Arrival:
    """Accept a feed that was flagged. It does not displace one that came after it."""
    arrival = read_arrival(store.database, arrival_id)
    if arrival.status is Status.REFUSED:
        heading = f"arrival {arrival_id} has errors, so correct it and drop it in the inbox again:"
        raise InputError("\n  - ".join([heading, *arrival.problems]))
    if arrival.status is not Status.FLAGGED:
        return arrival
    feed, table = quarantine.held_files(arrival)
    with store.versioning(feed) as md5, ExitStack() as stack:
        table_md5 = stack.enter_context(store.versioning(table)) if table else None
        return record_acceptance(store.database, arrival, md5, table_md5)


def delivery_of(store: Store, settings: InstanceSettings, feed: Path, *, own: bool) -> Delivery:
    """Describe a feed that arrives now. ``own`` says whether it is the instance's own."""
    return Delivery(
        instance=settings.name,
        file_name=storable(feed.name),
        arrived_at=store.database.now(),
        status=Status.VALID,
        own_md5=md5_of(feed) if own else None,
        own_seen_md5=md5_of(feed) if own else _own_md5(settings),
        decimal_mark=settings.decimal,
        findings=said_now(settings),
    )


def _own_md5(settings: InstanceSettings) -> str:
    try:
        return md5_of(formats.demand_path(settings.source))
    except (InputError, OSError):
        return ""


def _baseline(
    store: Store, settings: InstanceSettings, feed: Path, *, trial: bool = False
) -> LastGoodFeed | None:
    """The newest feed, unless a user has since accepted this very file."""
    last = accepted_as(store.database, settings.name, md5_of(feed), trial=trial)
    if not (last := last or newest_feed(store.database, settings.name)):
        return None
    table = _table_if_any(store, settings, last)
    size = size_of(read_arrival(store.database, last.arrival_id))
    return LastGoodFeed(size, settings, last.weeks, table.promises if table else None)


def _table_if_any(store: Store, settings: InstanceSettings, arrival: Arrival) -> FeedTable | None:
    """An older feed that can get no table must not keep out the feed that would replace it."""
    with suppress(InputError, *reading.NOT_WHOLE):
        return reading.table_of(store, settings, arrival)
    return None


def _checked(
    settings: InstanceSettings, feed: Path, baseline: LastGoodFeed | None, pages: Path
) -> tuple[FeedTable | BadFeedError, tuple[str, ...]]:
    with noticed(feed) as findings:
        try:
            _, table = check_feed(
                settings.source,
                feed,
                decimal=settings.decimal,
                mapping=settings.mapping,
                baseline=baseline,
                data_docs=pages,
            )
        except BadFeedError as error:
            return error, tuple(findings)
    return table, tuple(findings)


def _record(
    store: Store,
    key: str,
    settings: InstanceSettings,
    feed: Path,
    delivery: Delivery,
    outcome: FeedTable | BadFeedError,
    pages: Path,
) -> Arrival:
    if table := outcome.table if isinstance(outcome, BadFeedError) else outcome:
        delivery = replace(delivery, weeks=mondays_of(table))
        # Whatever is wrong with earlier feeds must not keep out the one that would replace them.
        with suppress(InputError, *reading.NOT_WHOLE):
            delivery = with_drift(store, settings, delivery, table)
    if isinstance(outcome, BadFeedError):
        return quarantine.hold(store, key, feed, outcome, delivery, pages)
    with store.versioning(feed) as md5, reading.versioning(store, outcome) as table_md5:
        if (newest := newest_feed(store.database, settings.name)) and newest.md5 == md5:
            _table_if_any(store, settings, newest)  # to tell whether this one repeats it
        status = Status.TRIAL if delivery.trial else Status.VALID
        good = replace(delivery, status=status, md5=md5, table_md5=table_md5)
        if accepted_as(store.database, settings.name, md5, trial=delivery.trial):
            good = replace(good, new_level=True, shocked_at=good.arrived_at)
        return record_arrival(store.database, key, replace(good, **outcome.size._asdict()))
