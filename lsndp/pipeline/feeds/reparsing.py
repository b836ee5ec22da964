"""Parsing a stored feed that has no table, so that it means what it meant when it arrived."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from lsndp import formats
from lsndp.formats.instances.feed import parse_demands
from lsndp.formats.mapping import AS_WRITTEN, TableMapping, listed
from lsndp.pipeline.feeds.noticing import noticed
from lsndp.pipeline.feeds.table import FeedTable, Size
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import DecimalMark, InputError
from lsndp.problem.demand import BLANKS
from lsndp.store import MissingArtifactError, Store
from lsndp.store.database.arrivals import Arrival
from lsndp.store.database.runs import first_run_on

_AS_RELEASED = {
    "demand": TableMapping(
        ignore=["*", "week"],
        hidden="read",
        struck="read",
        accept=["repeats", "totals", "commas", "titles"],
    ),
    "exchange_rates": {"EUR": 1, "GBP": 1, "¥": 1},
}
"""What the first release took for granted. The findings of a feed that needs it say so."""


class Parsed(NamedTuple):
    """A table, the decimal mark that gave it, and the findings."""

    table: FeedTable
    mark: DecimalMark | None
    findings: tuple[str, ...]


def size_of(arrival: Arrival) -> Size:
    """The totals that were recorded when a good or flagged feed arrived."""
    return Size(arrival.lanes or 0, arrival.ffe or 0.0, arrival.offered_usd)


def parsed_again(
    store: Store, settings: InstanceSettings, arrival: Arrival, feed: Path, *, as_released: bool
) -> Parsed:
    """Return the reading that has the feed's stored totals, and the demand of the first run on it.

    The first release stored no decimal mark, so each is tried, and that of the settings decides a
    doubt. If today's reader finds no such reading, the first run's demand is the table. A feed that
    is read ``as_released`` has no optional column, since the releases without tables read none.
    """
    marks = [arrival.decimal_mark] if arrival.mark_known else [None, *DecimalMark]
    stored, used = size_of(arrival), _first_used(store, arrival)
    for mapping in (settings.mapping, _AS_RELEASED):
        said = _ignoring_optional(settings.source, feed, mapping) if as_released else mapping
        readings = filter(None, (_parsed(settings.source, feed, mark, said) for mark in marks))
        if fitting := [each for each in readings if stored.matches(each.table.size)]:
            break
    if used and stored.matches(used.size):
        fitting = [each for each in fitting if _cargo(each.table) == _cargo(used)]
        if not fitting:
            cause = "the file is read otherwise today, so its table is that of its first run"
            return Parsed(used, arrival.decimal_mark, (cause,))
        fitting = [
            each for each in fitting if each.table.transit_days == used.transit_days
        ] or fitting
    meant = [each.table for each in fitting if each.mark == settings.decimal]
    tables = meant or [each.table for each in fitting]
    if tables and tables.count(tables[0]) == len(tables):
        return next(each for each in fitting if each.table == tables[0])
    cause = (
        "was stored with no decimal mark, and its rates or transit limits need one"
        if fitting
        else f"had {stored.lanes:,} lanes and {stored.ffe:,.10g} FFE when it arrived, and this "
        "version of lsndp does not read that in it"
    )
    raise InputError(f"the stored feed {arrival} {cause}; deliver it again, or a newer feed")


def _ignoring_optional(source: str, feed: Path, mapping: Mapping[str, Any]) -> Mapping[str, Any]:
    with suppress(InputError), noticed(feed, quiet=True):
        read = formats.feed_table(source, feed, None, mapping)
        if headings := [f.heading for f in read.fields if f.column and f.column.name in BLANKS]:
            said = read.schema.said
            columns = {name: each for name, each in said.columns.items() if name not in BLANKS}
            ignore = [*listed(said.ignore), *headings]
            return {**mapping, "demand": replace(said, columns=columns, ignore=ignore)}
    return mapping


def _cargo(table: FeedTable) -> FeedTable:
    """Without the transit limits, for which the first release knew fewer headers."""
    return replace(table, line=[], transit_days=[], mapping=[])


def _first_used(store: Store, arrival: Arrival) -> FeedTable | None:
    if run := first_run_on(store.database, arrival.arrival_id):
        with (
            suppress(MissingArtifactError),
            store.artifacts.restored(run.instance_md5, "instance") as folder,
        ):
            parsed = _parsed(folder, formats.demand_path(folder), None, AS_WRITTEN)
            return parsed.table if parsed else None
    return None


def _parsed(
    source: str | Path, feed: Path, mark: DecimalMark | None, mapping: Mapping[str, Any]
) -> Parsed | None:
    """None if the feed cannot be read in this way. Its ports need not exist any more."""
    with suppress(InputError):
        with noticed(feed, quiet=True) as findings:
            read = formats.feed_table(source, feed, mark, mapping)
            codes = sorted({*read["origin"], *read["destination"]} - {None})
            rows = parse_demands(read, {code: at for at, code in enumerate(codes)})
        if rows:
            return Parsed(FeedTable.of(*rows, codes, read), mark, tuple(findings))
    return None
