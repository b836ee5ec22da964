"""Time zones, and whether a table's times are local."""

import re
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from lsndp.formats.tables.table import Table
from lsndp.formats.tables.units import words
from lsndp.problem import InputError

_OFFSET = re.compile(r"(?:utc|gmt)? ?([+-]?)(1[0-4]|0?\d)(?::?([0-5]\d)|(\.\d+))?")
_CLOCK = re.compile(r"\b(local|lt)\b|\b(?:utc|gmt)( ?[+-] ?\d[\d:.]*|\b)")
_ABBREVIATION = r"\b([cew]es?t|[bcehijkmps][sdgk]t)\b"
_OF_TIMES = re.compile(
    rf"{_ABBREVIATION}|\b(utc|gmt|lt|timezone)\b"
    r"|(?<!transit )(?<!port )(?<!sea )(?<!arrival )(?<!departure )\btimes?\b(?! ?table)"
)
_A_YEAR = 2026


def time_zone(text: str, longitude: float, latitude: float) -> tzinfo:
    """A zone such as ``Asia/Shanghai`` or ``UTC+8``. A blank is that of the position."""
    if offset := _OFFSET.fullmatch(text.lower()):
        hours = int(offset[2]) + int(offset[3] or 0) / 60 + float(offset[4] or 0)
        return timezone(timedelta(hours=-hours if offset[1] == "-" else hours))
    if not text:
        from tzfpy import get_tz

        text = get_tz(longitude, latitude)
    if text.casefold() not in _zone_names():
        raise InputError(f"time_zone {text!r} is not like Asia/Shanghai or UTC+8")
    return ZoneInfo(_zone_names()[text.casefold()])


def hours_ahead(zone: tzinfo, day: date | None) -> float:
    """How far a zone is ahead of UTC at noon on a day, or with none, in its winter."""
    days = [day] if day else [date(_A_YEAR, 1, 15), date(_A_YEAR, 7, 15)]
    offsets = (zone.utcoffset(datetime.combine(each, time(12))) or timedelta() for each in days)
    return min(offsets) / timedelta(hours=1)


def stated_clock(table: Table, *names: str) -> str:
    """``local`` or a zone, if these columns' headings, the mapping or a title gives one."""
    said, headings = (table.schema.said.times or "").lower(), " ".join(map(table.heading, names))
    titles = [title for _, title in table.titles if _OF_TIMES.search(words(title))]
    for text in (headings, *titles):
        stated = _CLOCK.findall(text.lower().replace("_", " "))
        found = {"local" if local else f"utc{ahead}".replace(" ", "") for local, ahead in stated}
        if len(found) == 1 or said:
            return found.pop() if len(found) == 1 else said
        if found or text in titles or re.search(_ABBREVIATION, words(text)):
            raise unclear_clock(table, f"{text!r} leaves it unclear")
    return ""


def unclear_clock(table: Table, why: str) -> InputError:
    """Ask whether the times are local."""
    choices = table.schema.remedy(("times", "local"), ("times", "utc"))
    return InputError(
        f"{why} whether the times are local or UTC: {choices}. A zone such as UTC+8 serves too"
    )


@cache
def _zone_names() -> dict[str, str]:
    return {name.casefold(): name for name in available_timezones() - {"localtime"}}
