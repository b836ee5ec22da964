"""The column ``week``, which makes a feed a history."""

import re
from collections import Counter
from datetime import date, datetime

from lsndp.formats import limits
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.columns import Column, Wording
from lsndp.problem.history import week_of

WEEK = Column(
    "week",
    required=False,
    wording=Wording("week,wk", "iso of no number year date start starting commencing beginning"),
    dates=True,
)
_ISO_WEEK = re.compile(r"(\d{4})[-\s/]?w(?:k|eek)?\s?(\d\d?)(?:-[1-7])?", re.IGNORECASE)
# A date that leaves out its year, month or day comes out differently from these two.
_FILLERS = (datetime(2001, 1, 1), datetime(2004, 3, 3))


def parse_weeks(cells: Cells) -> list[int] | None:
    """Each row's week. None if the feed is no history, or if its weeks have problems."""
    column = cells.table.cells(WEEK.name)
    meanings = {cell: _meanings(cell) for cell in set(column)}
    if len(meanings) <= 1 and not any(meanings.values()):  # a label such as "this week"
        limits.require_at_most(cells.table.source, len(column), limits.DEMANDS, "rows")
        return None
    # The order of day and month is the one that every date of the column allows.
    orders = {"day", "month"}.intersection(*filter(None, meanings.values()))
    weeks, causes = {}, {}
    for cell, days in meanings.items():
        if len(own := {week_of(days[order]) for order in orders & days.keys()}) == 1:
            weeks[cell] = own.pop()
        elif days:
            causes[cell] = (
                f"week {cell!r} could have its day or its month first: write it like 2026-02-16"
            )
        else:
            causes[cell] = (
                f"week {cell!r} is neither an ISO week such as 2026-W08 nor a date such as "
                "2026-02-16"
            )
    cells.refuse_cells(column, causes, WEEK.name)
    if causes:
        return None
    found = [weeks[cell] for cell in column]
    most = max(Counter(found).values())
    limits.require_at_most(cells.table.source, most, limits.DEMANDS, "rows in one week")
    return found


def _meanings(cell: str) -> dict[str, date]:
    """The day that a cell means if the ``day`` comes first, and if the ``month`` does."""
    from dateutil.parser import parse

    try:
        if iso := _ISO_WEEK.fullmatch(cell):
            return dict.fromkeys(
                ("day", "month"), date.fromisocalendar(int(iso[1]), int(iso[2]), 1)
            )
        (month_first,) = {parse(cell[:40], default=each, ignoretz=True) for each in _FILLERS}
        day_first = parse(cell[:40], dayfirst=True, ignoretz=True)
    except (ValueError, OverflowError):
        return {}
    if not (leading := re.match(r"(\d\d?)\D\d\d?\D", cell)):
        return dict.fromkeys(("day", "month"), month_first)
    found = {"day": day_first, "month": month_first}
    return {order: day for order, day in found.items() if getattr(day, order) == int(leading[1])}
