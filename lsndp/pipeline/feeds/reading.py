"""Using a stored feed. Runs read its parsed table, so a change in the reader changes none."""

import logging
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from lsndp import formats
from lsndp.formats.mapping import AS_WRITTEN
from lsndp.pipeline.copies import called
from lsndp.pipeline.feeds.reparsing import parsed_again
from lsndp.pipeline.feeds.table import FeedTable
from lsndp.pipeline.folders import md5_of
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import InputError, Instance
from lsndp.store import MissingArtifactError, Store
from lsndp.store.database.arrivals import Arrival, read_arrival, record_table
from lsndp.store.errors import DamagedArtifactError

_log = logging.getLogger(__name__)

NOT_WHOLE = (MissingArtifactError, DamagedArtifactError)


def instance_with(store: Store, settings: InstanceSettings, arrival: Arrival) -> Instance:
    """Read the instance as its files and settings are now, in the base case, on this feed."""
    table, own = table_of(store, settings, arrival), _own_file(settings, arrival)
    if (mark := arrival.decimal_mark) and settings.decimal not in (None, mark):
        _log.warning("%s is read as it was when it arrived, with the decimal %s", arrival, mark)
    with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
        table.write_feed(feed := Path(scratch, "feed.csv"))
        # The instance's own feed, if it is unchanged, goes by the path at which it can be mended.
        with called(feed, str(own or f"the stored feed {arrival}")):
            return formats.read_instance(
                settings.source,
                demand=feed,
                decimal=settings.decimal,
                rules=settings.rules,
                parameters=settings.parameters,
                mapping=settings.mapping | {"demand": AS_WRITTEN["demand"]},
            )


def table_of(store: Store, settings: InstanceSettings, arrival: Arrival) -> FeedTable:
    """A stored feed's table. One that an earlier release stored gets it now.

    The file is checked too, because a design will name it. A table that is lost or damaged is made
    again from the file, if that gives the same table.
    """
    arrival = read_arrival(store.database, arrival.arrival_id)
    with _file_of(store, settings, arrival) as feed:
        if arrival.table_md5 is None:
            table, mark, findings = parsed_again(store, settings, arrival, feed, as_released=True)
            with versioning(store, table) as md5:
                record_table(store.database, arrival, md5, table.size.offered_usd, mark, findings)
            return table
        try:
            return _stored(store, arrival)
        except NOT_WHOLE:
            for is_old in (False, True):
                with suppress(InputError):
                    table = parsed_again(store, settings, arrival, feed, as_released=is_old).table
                    with _saved(table) as file:
                        if md5_of(file) == arrival.table_md5:
                            store.artifacts.add(file)
                            return table
            raise


@contextmanager
def versioning(store: Store, table: FeedTable) -> Iterator[str]:
    """As `Store.versioning`, for a table."""
    with _saved(table) as file, store.versioning(file) as md5:
        yield md5


@contextmanager
def _saved(table: FeedTable) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
        table.save(file := Path(scratch, "table.json"))
        yield file


def _stored(store: Store, arrival: Arrival) -> FeedTable:
    assert arrival.table_md5 is not None
    with store.artifacts.restored(
        arrival.table_md5, f"table of arrival {arrival.arrival_id}"
    ) as file:
        return FeedTable.load(file)


@contextmanager
def _file_of(store: Store, settings: InstanceSettings, arrival: Arrival) -> Iterator[Path]:
    """The file as it came. The instance's own, if it is the same, mends a lost or damaged copy."""
    assert arrival.md5 is not None
    with ExitStack() as stack:
        try:
            feed = stack.enter_context(store.artifacts.restored(arrival.md5, arrival.file_name))
        except NOT_WHOLE:
            if not (own := _own_file(settings, arrival)):
                raise
            store.artifacts.add(own)
            feed = stack.enter_context(store.artifacts.restored(arrival.md5, arrival.file_name))
        yield feed


def _own_file(settings: InstanceSettings, arrival: Arrival) -> Path | None:
    """The instance's own feed, if it has the arrival's bytes."""
    with suppress(InputError, OSError):
        if md5_of(own := formats.demand_path(settings.source)) == arrival.md5:
            return own
    return None
