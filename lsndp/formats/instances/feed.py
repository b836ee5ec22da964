"""The demand feed, which is a history if it has a column ``week``."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

import numpy as np

from lsndp.formats import limits
from lsndp.formats.diagnostics import TableSource, note
from lsndp.formats.instances.reefers import parse_reefers
from lsndp.formats.tables.cells import Plain, dates_in, text_of, unescaped
from lsndp.formats.tables.leftovers import sets_apart
from lsndp.formats.tables.reader import read_table
from lsndp.formats.tables.schema import Schema
from lsndp.formats.tables.table import Table, filled
from lsndp.problem import DecimalMark, Demands, InputError
from lsndp.problem.arrays import Indices
from lsndp.problem.demand import MOST_TRANSSHIPMENTS
from lsndp.problem.history import History, week_of
from lsndp.problem.markup import counted

_ISO_WEEK = re.compile(r"(\d{4})[-\s/]?w(?:k|eek)?\s?(\d\d?)(?:-[1-7])?", re.IGNORECASE)
_ESSENTIAL = ("origin", "destination", "ffe_per_week", "revenue_usd_per_ffe")
_IN_WORDS = {"direct": 0.0, "direct only": 0.0, "any": None, "no limit": None, "unlimited": None}
"""Limits on transshipments."""


def read_feed_table(source: TableSource, schema: Schema, decimal: DecimalMark | None) -> Table:
    """Read a feed, less the rows that only fill it up, as those of a melted matrix do."""
    table = read_table(source, schema, decimal)
    if most := table.columns.get("max_transshipments"):
        most[:] = [_IN_WORDS.get(c.lower(), c) if isinstance(c, str) else c for c in most]
    if customers := table.columns.get("customer"):  # one that is spaced otherwise is no other
        customers[:] = [name and " ".join(name.split()) for name in customers]
    for name in filter(sets_apart, dict.fromkeys(filter(None, table["customer"]))):
        if not schema.accepts(name, "customers"):
            skip = schema.remedy(("skip", table.heading("customer"), name))
            cause = f"the customer {name!r} may mean that the row does not count: {skip}"
            row = table["customer"].index(name)
            table.refuse(f"{cause}; {schema.to_accept(name, 'it is a name')}", row)
    rows = zip(*(table[name] for name in _ESSENTIAL), strict=True)
    kept = [row for row, cells in enumerate(rows) if cells[2] or not _is_filler(*cells)]
    if len(kept) < len(table):
        note(source, f"{counted(len(table) - len(kept), 'row')} with no quantity left out")
        table.keep(kept)
    if not (kept or table.problems or table.missing):
        raise InputError(f"{source}: has no row with a quantity")
    return table


def _is_filler(origin: str, destination: str, ffe: object, rate: object) -> bool:
    if ffe == 0:
        return rate is None or origin == destination
    return ffe is None and (bool(origin and destination) or not (origin or destination or rate))


def port_positions(table: Table, name: str, index: Mapping[str, int]) -> Indices:
    """Look up a column of port codes, with -1 in place of each refused cell."""

    def position(code: str | None) -> int:
        if code is not None and filled(code) not in index:
            raise InputError(table.schema.ports.unknown(code) if table.schema.ports else code)
        return index.get(code or "", -1)

    return np.array(table.converted(name, position, -1), dtype=np.int64)


def parse_demands(table: Table, index: Mapping[str, int]) -> tuple[Demands, History | None] | None:
    """Convert a feed's rows, and give them again by week if they have weeks. None if it is bad."""
    ends = [port_positions(table, end, index) for end in ("origin", "destination")]
    for row in np.flatnonzero((ends[0] == ends[1]) & (ends[0] >= 0)).tolist():
        table.refuse(f"origin and destination are both {table['origin'][row]}", row)
    ffe, rates = table.numbers("ffe_per_week"), table.numbers("revenue_usd_per_ffe")
    days, weeks = table.numbers("transit_days", blank=np.nan), _weeks(table)
    terms = _terms(table)
    if not table.all_problems():
        lanes = (np.array(weeks or 0) * len(index) + ends[0]) * len(index) + ends[1]
        _refuse_double_counts(table, lanes, [table[name] for name in terms])
    if table.problems:
        return None
    rows = Demands(ends[0], ends[1], ffe, rates, days, **terms)
    return rows, History(rows, np.array(weeks)) if weeks else None


def _terms(table: Table) -> dict[str, Any]:
    """Those of the optional columns of `Demands` that the feed has."""
    read: dict[str, Callable[[str], object]] = {
        "customer": lambda name: table.converted(name, lambda text: unescaped(text or "")),
        "rejection_usd_per_ffe": lambda name: table.numbers(name, blank=np.nan),
        "max_transshipments": lambda n: table.counts(n, blank=np.nan, most=MOST_TRANSSHIPMENTS),
        "reefer": lambda _: parse_reefers(table),
    }
    return {name: convert(name) for name, convert in read.items() if name in table.columns}


def _refuse_double_counts(table: Table, lanes: Indices, terms: list[list[Any]]) -> None:
    """Rows that repeat others, and a lane's first or last row if it only sums the rest."""
    schema, ffe, rates = table.schema, table["ffe_per_week"], table["revenue_usd_per_ffe"]
    labels = [each for each in table.fields if each.use not in ("", "numbers the rows")]
    _, lanes, counts = np.unique(lanes, return_inverse=True, return_counts=True)
    shared: dict[int, list[int]] = defaultdict(list)
    for row in np.flatnonzero(counts[lanes] > 1).tolist():
        shared[lanes[row]].append(row)
    if shared and not schema.accepts("repeats"):
        cells = [*terms, *(each.cells for each in labels if each.use != "is a remark")]
        keys = list(zip(lanes.tolist(), ffe, rates, table["transit_days"], *cells, strict=True))
        # Bookings may differ only in their numbers, but not every one of a whole feed.
        if len(shared) < 2 or 1 in Counter(keys).values():
            keys = list(zip(keys, *(each.cells for each in labels), strict=True))
        for row, earlier in table.repeats([key if ffe[n] else n for n, key in enumerate(keys)]):
            remedy = schema.to_accept("repeats")
            table.refuse(f"repeats {earlier}, and would count twice; {remedy}", row)
    is_labelled = labels or "customer" in table.columns or "reefer" in table.columns
    for rows in shared.values() if is_labelled and not schema.accepts("totals") else ():
        for total, parts in ((rows[-1], rows[:-1]), (rows[0], rows[1:])) if rows[2:] else ():
            sums = sum(ffe[row] for row in parts), sum(ffe[row] * rates[row] for row in parts)
            if sums[0] and np.allclose(sums, (ffe[total], ffe[total] * rates[total]), rtol=1e-3):
                table.refuse(
                    f"is the total of its lane's rows; {schema.to_accept('totals')}", total
                )


def _weeks(table: Table) -> list[int] | None:
    """Each row's week. None if the feed is no history."""
    labels = set(table["week"])
    iso = {cell: found for cell in labels if (found := _ISO_WEEK.fullmatch(text_of(cell)))}
    limits.require_at_most(table.source, len(labels), limits.DATES, "different dates")
    days = dates_in(labels - {"", *iso}, table.schema.said.dates)

    def week(cell: Plain) -> int:
        meant = days.get(cell, set())
        if (
            (found := iso.get(cell))
            and int(found[1])
            and 0 < int(found[2]) <= date(int(found[1]), 12, 28).isocalendar().week
        ):
            meant = {date.fromisocalendar(int(found[1]), int(found[2]), 1)}
        if len(weeks := set(map(week_of, meant))) > 1:
            raise table.unclear_date(cell)
        if not weeks:
            raise InputError(
                f"{text_of(cell)!r} is neither an ISO week such as 2026-W08 nor a date"
            )
        return weeks.pop()

    # One label for every row, such as "this week", says nothing.
    weeks = (
        table.converted("week", week, 0) if len(labels) > 1 or iso or any(days.values()) else None
    )
    most = np.unique(weeks, return_counts=True)[1].max() if weeks else len(table)
    limits.require_at_most(table.source, most, limits.DEMANDS, "rows in one week")
    return weeks
