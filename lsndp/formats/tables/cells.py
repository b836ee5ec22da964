"""A cell, which keeps its type, and the number or the date that it spells."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

Plain = str | float | date | time | timedelta
"""A blank is the empty text."""


class Marked(NamedTuple):
    """A cell of a workbook, its ``marks``, and the ``label`` that its format shows beside it."""

    value: Plain
    marks: frozenset[str]
    label: str = ""


Cell = Plain | Marked
HIDDEN, STRUCK, UNCALCULATED, DOWN, ACROSS = "hidden", "struck", "uncalculated", "down", "across"
"""The marks. The last two are for a cell that repeats the one it is merged with."""

INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\x1a]")
DASH = re.compile("[-\u2010-\u2015\u2212]{1,3}")
_GAP = "[ '\u00a0\u2009\u202f\u2019]"
_BESIDE = r"(?:[^\W\d_]\.?|[\s$/'¢£¥฿\u20a0-\u20bf])*+"
_NUMBER = re.compile(
    rf"({_BESIDE}[-+(]?{_BESIDE})([.,]?[0-9](?:[0-9.,]|{_GAP}(?=[0-9]))*+(?:[eE][+-]?[0-9]+)?)"
    rf"({_BESIDE}(?:\)|(?<![.,])-)?{_BESIDE})"
)
_NOTHING = re.compile(r"(?:US)?[$€£] *-|- *[$€£]")
_BY_MARK = {
    # In India the groups before the last have two digits.
    mark: re.compile(
        rf"\d*([{mark}]\d*)?([eE].*)?|[1-9]\d{{0,2}}"
        rf"(([{other}]\d\d)+[{other}]\d{{3}}|([{other}]\d{{3}})+|({_GAP}\d{{3}})+)([{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}
_DURATION = re.compile(r"(?:(\d{1,4}) days?,? )?(\d{1,5}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_FILLERS = (datetime(2001, 1, 1, 0), datetime(2004, 3, 3, 1))
"""What a date leaves out, it takes from one of these, and so it comes out in two ways."""


def cell_of(value: Any) -> Plain:
    """A cell from what a library holds. Every number becomes a float."""
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, date | time | timedelta):
        return value
    if isinstance(value, str | None):
        return unicodedata.normalize("NFC", INVISIBLE.sub("", value or "")).strip()
    return str(value).upper() if isinstance(value, bool) else f"<{value}>"


def plain(cell: Cell) -> Plain:
    return cell.value if isinstance(cell, Marked) else cell


def marks_of(cell: Cell) -> frozenset[str]:
    return cell.marks if isinstance(cell, Marked) else frozenset()


def text_of(cell: Cell | None) -> str:
    """A cell as it is shown in a message, or compared with a label."""
    if isinstance(cell, str):
        return cell
    value = "" if cell is None else plain(cell)
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def as_text(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+\-@]", cell) else cell


def unescaped(text: str) -> str:
    """Take one apostrophe from text that looks as if `as_text` gave it one."""
    return text[1:] if re.match(r"'+\s*[=+\-@]", text) else text


def escaped(text: str) -> str:
    """The text from which `unescaped` gives this."""
    return text if unescaped(text) == text else f"'{text}"


class Number(NamedTuple):
    """Its value by each decimal mark with which it can be read, and the text beside it."""

    values: dict[str, float]
    label: str = ""


def number_in(cell: Cell) -> Number | None:
    """None if the cell is no number."""
    value, label = plain(cell), cell.label if isinstance(cell, Marked) else ""
    if isinstance(value, float) or (isinstance(value, str) and value.isdecimal()):
        return Number({".": float(value), ",": float(value)}, label)
    text = DASH.sub("-", value) if isinstance(value, str) and len(value) < 100 else ""
    if not (found := _NUMBER.fullmatch("0" if _NOTHING.fullmatch(text) else text)):
        return None
    before, digits, after = found.groups()
    signs = "".join(re.findall(r"[-+()]", before + after))
    values = {
        mark: float(re.sub(f"{_GAP}|[{'.,'.replace(mark, '')}]", "", digits).replace(mark, "."))
        * (1 if signs in ("", "+") else -1)
        for mark, pattern in _BY_MARK.items()
        if pattern.fullmatch(digits) and signs in ("", "+", "-", "()")
    }
    return Number(values, re.sub(r"[-+()]", " ", f"{before} {after}").strip()) if values else None


def is_number(cell: Cell) -> bool:
    """Whether it is a number, with no word beside it but ``USD``."""
    found = number_in(text_of(cell))
    return found is not None and not found.label.upper().removeprefix("USD")[:1].isalpha()


def number_text(value: float) -> str:
    """The shortest spelling that reads back exactly, and never as thousands."""
    text = text_of(float(value))
    return f"{text}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def hours_in(cell: Cell) -> float | None:
    """Those of a duration or a time of day, such as ``30:00``. None if the cell is neither."""
    value = plain(cell)
    if isinstance(value, time):
        return value.hour + value.minute / 60 + value.second / 3600
    if isinstance(value, str) and (found := _DURATION.fullmatch(value)):
        days, hours, minutes, seconds = map(int, found.groups("0"))
        return 24 * days + hours + minutes / 60 + seconds / 3600
    return value / timedelta(hours=1) if isinstance(value, timedelta) else None


def dates_in(cells: Iterable[Plain], said: str | None) -> dict[Plain, set[date]]:
    """What each cell can mean. Day and month are in an order that all of them allow."""
    meanings = {cell: _meanings(cell) for cell in set(cells)}
    orders = {said} if said else {"day first", "month first"}
    orders = orders.intersection(*filter(None, meanings.values())) or orders
    return {cell: {own[order] for order in orders & own.keys()} for cell, own in meanings.items()}


def _meanings(cell: Plain) -> dict[str, date]:
    from dateutil.parser import parse

    if isinstance(cell, date):
        return {"day first": cell, "month first": cell}
    # dateutil takes UTC+8 to be behind UTC, as POSIX does.
    text, found = re.sub(r"(?i)(utc|gmt) ?(?=[+-])", "", text_of(cell)[:60]), {}
    leading = re.match(r"(?:[A-Za-z]+,? )?(\d\d?)[-./ ]\d\d?[-./ ]\d", text)
    for part in ("day", "month"):
        options: dict[str, Any] = {"dayfirst": bool(leading) and part == "day", "tzinfos": _offset}
        try:
            one, other = (parse(text, default=each, **options) for each in _FILLERS)
            one.utcoffset()
        except (ValueError, ArithmeticError):
            return {}
        if one.date() == other.date() and not (leading and getattr(one, part) != int(leading[1])):
            found[f"{part} first"] = one if one == other else one.date()
    return found


def _offset(name: str | None, seconds: int | None) -> int | None:
    if name and seconds is None:
        raise ValueError("an abbreviation such as CST could be any of several zones")
    return seconds
