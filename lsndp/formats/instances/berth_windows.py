"""Berth windows as text, such as ``Mon 06:00-Wed 18:00; Fri 00:00-Sat 12:00``."""

import math
import re
from collections.abc import Iterable

from lsndp.problem import InputError
from lsndp.problem.week import DAY_HOURS, DAY_PATTERN, DAYS, WEEK_HOURS, hour_text

_FORM = "Mon 06:00-Wed 18:00"
_TIME = r"(\d{1,2})[:.h]?(\d\d)(?: ?(?:utc|gmt|z))?"
_END = re.compile(rf"(?:{DAY_PATTERN})? ?(?:{_TIME})?", re.ASCII)
_DASH = re.compile(r" ?[-\u2010-\u2015\u2212] ?| to ")


def parse_windows(text: str) -> tuple[tuple[int, int], ...]:
    """The hours of the week at which each window opens and closes. A blank has none."""
    parts = [" ".join(part.split()) for part in re.split(r"[;,\n]", text) if part.strip()]
    windows, timed = [], _has_hours(text)
    for part in parts:
        try:
            windows.append(_window(part.lower()))
            # As in "Mon, Wed 06:00-18:00".
            if timed and not _has_hours(part):
                raise InputError("could be a whole day or have the others' hours: give its own")
        except InputError as error:
            raise InputError(f"berth window {part!r} {error}") from None
    if text.strip() and not windows:
        raise InputError(f"berth_windows {text!r} is not of the form {_FORM}")
    return tuple(windows)


def windows_text(windows: Iterable[tuple[int, int]]) -> str:
    """Write windows so that `parse_windows` reads them back exactly."""
    return "; ".join(f"{hour_text(a)}-{'next ' * (a == b)}{hour_text(b)}" for a, b in windows)


def in_utc(windows: Iterable[tuple[int, int]], ahead: float) -> tuple[tuple[int, int], ...]:
    """Local windows, narrowed to whole hours of UTC, on which every timetable lies."""
    moved = ((math.ceil(a - ahead), math.floor(b - ahead), b - a) for a, b in windows)
    return tuple(
        (a % WEEK_HOURS, (b if span else a) % WEEK_HOURS)
        for a, b, span in moved
        if a != b or not span
    )


def _has_hours(text: str) -> bool:
    return any(map(str.isdigit, text))


def _window(text: str) -> tuple[int, int]:
    first, *rest = _DASH.split(text)
    if len(rest) > 1:
        raise InputError(f"could be one window or one a day: write each like {_FORM}")
    last = rest[0] if rest else first
    (day, hour), (last_day, last_hour) = _end(first), _end(last.removeprefix("next "))
    if day is None:
        raise InputError(f"does not say on which day it opens: write it like {_FORM}")
    if hour is None and last_hour is None and last_day is not None and "next" not in last:
        return DAY_HOURS * day, DAY_HOURS * (last_day + 1) % WEEK_HOURS
    if hour is None or last_hour is None or (not rest and last_hour == hour):
        raise InputError(f"needs an hour at both ends: write it like {_FORM}")
    if last_day is None and last_hour <= hour:
        raise InputError(f"does not say on which day it closes: write it like {_FORM}")
    opens = DAY_HOURS * day + hour
    closes = DAY_HOURS * (day if last_day is None else last_day) + last_hour
    if last.startswith("next ") and closes > opens:
        raise InputError("is longer than a week: for always open, leave the cell blank")
    if opens == closes and not last.startswith("next "):
        raise InputError("closes as it opens: for always open, leave the cell blank")
    return opens % WEEK_HOURS, closes % WEEK_HOURS


def _end(text: str) -> tuple[int | None, int | None]:
    """The day and the hour of one end of a window. Either may be missing."""
    if not (text and (match := _END.fullmatch(text))):
        raise InputError(f"is not of the form {_FORM}, by the 24-hour clock")
    day, hour, minutes = match.groups()
    if hour and (minutes != "00" or int(hour) > DAY_HOURS):
        raise InputError("must open and close on whole hours, from 00:00 to 24:00")
    return DAYS.index(day.title()) if day else None, int(hour) if hour else None
