"""Latitudes and longitudes, in decimal degrees or in degrees, minutes and seconds."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from lsndp.formats.tables.cells import Plain, hours_in, number_in, text_of
from lsndp.formats.tables.table import Table
from lsndp.problem import InputError

_MARKS = str.maketrans(
    dict.fromkeys("º˚\u1d52*", "°")
    | dict.fromkeys("\u2032\u2018\u2019\u00b4`\u02b9\u02bc", "'")
    | dict.fromkeys("\u2033\u201c\u201d\u02ba", '"')
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | {",": "."}
)
_SIDE = r"(?:north|south|east|west|[nsew])"
_PART = r"\d{1,7}(?:\.\d{1,20})?"
_ANGLE = re.compile(
    rf"(?P<before>{_SIDE})?\.? ?(?P<sign>[+-])? ?(?P<degrees>{_PART})"
    rf"(?: ?(?:°|degrees?|deg|d|o|(?P<between>{_SIDE})(?= ?\d)|[ :-](?= ?\d))"
    rf"(?: ?(?P<minutes>{_PART})"
    rf"(?: ?(?:'|minutes?|min|m|[ :-](?= ?\d))"
    rf"(?: ?(?P<seconds>{_PART})(?: ?(?:\"|seconds?|sec))?)?)?)?)?"
    rf"[ -]?(?P<after>{_SIDE})?\.?",
    re.ASCII,
)
_RESPELLINGS = (
    (r"(\d ?m ?[\d.]+ ?)s(?![a-z]{2})", r'\1"'),  # 51d58m30s
    (r"(\d ?M ?[\d.]+ ?)S(?= ?[NSEW])", r'\1"'),  # 51D58M30SN
    (r"""(['"°])(\.\d+)""", r"\2\1"),  # 51°58'.2, as on a chart
    (r"^(\D*\d+)\.(\d\d)\.(\d\d)(?![\d.])", r"\1:\2:\3"),  # 51.58.30
)
_EAST_BETWEEN = re.compile(r"\d{1,3}E\d\d")  # 4E03 is no power of ten
_PADDED = re.compile(r"[+-]?0\d{3,6}")


class Axis(NamedTuple):
    """``sides`` are the letters of its positive and its negative half."""

    name: str
    limit: int
    sides: str
    example: str


LATITUDE = Axis("latitude", 90, "ns", "51.97, 51°58'N or 5158N")
LONGITUDE = Axis("longitude", 180, "ew", "-6.18, 6°11'W or 00611W")


def position(table: Table, row: int) -> tuple[float, float]:
    """A port's longitude and latitude. Some lists keep their parts in columns of their own."""
    if "latitude" not in table.columns:
        north, east = split_position(table["coordinates"][row] or "")
        return parse_degrees(east, LONGITUDE), parse_degrees(north, LATITUDE)

    def degrees(axis: Axis) -> float:
        parts = ("", "_minutes", "_seconds", "_hemisphere")
        whole, minutes, seconds, side = (table[axis.name + part][row] or "" for part in parts)
        if (cell := table[axis.name][row]) == "":
            raise InputError(f"{axis.name} is blank")
        if (minutes or seconds) and "." not in text_of(whole):
            cell = f"{text_of(cell)}°{minutes or 0}'{seconds}"
        return parse_degrees(f"{text_of(cell)} {side}" if side else cell, axis)

    return degrees(LONGITUDE), degrees(LATITUDE)


def parse_degrees(cell: Plain, axis: Axis) -> float:
    """Decimal degrees. Spreadsheets keep degrees and minutes as hours and minutes."""
    text = text_of(cell if isinstance(cell, str | float) else hours_in(cell) or cell)
    if _PADDED.fullmatch(text):
        letters = " or ".join(axis.sides.upper())
        cause = f"could be degrees, or degrees and minutes: end it with {letters} if it is those"
        raise InputError(f"{axis.name} {text} {cause}")
    number = None if _EAST_BETWEEN.fullmatch(text) or " " in text else number_in(text)
    try:
        value = (
            min(number.values.values(), key=abs)
            if number and not number.label
            else _angle(text, axis)
        )
    except InputError as error:
        raise InputError(f"{axis.name} {text!r} {error}") from None
    if abs(value) > axis.limit:
        limit = axis.limit
        raise InputError(f"{axis.name} must be from -{limit} to {limit} degrees, but is {value:g}")
    return value


def split_position(text: str) -> tuple[str, str]:
    """The latitude and the longitude in one cell, as in UN/LOCODE's ``5158N 00403E``.

    Only their letters say which is which, so both must have one.
    """
    side, text = r"(?i:north|south|east|west|[nsew])", text[:100]
    gap = r"[\s,;/]*"
    pair = re.fullmatch(rf"(\d[^NSEW]*?{side}){gap}(\d[^NSEW]*{side})", text) or re.fullmatch(
        rf"({side} ?\d[^NSEW]*?){gap}({side} ?\d[^NSEW]*)", text
    )
    if not pair:
        raise InputError(
            f"coordinates {text!r} must be like 5158N 00403E, with letters to say which is the "
            "latitude; or give the columns latitude and longitude"
        )
    is_swapped = re.search(r"(?i)^[ew]|([ew]|st)$", pair[1])
    return (pair[2], pair[1]) if is_swapped else (pair[1], pair[2])


def _angle(text: str, axis: Axis) -> float:
    found = _ANGLE.fullmatch(_tidied(text[:100]))
    sides = [side[0] for side in found.group("before", "between", "after") if side] if found else []
    if not found or sides[1:]:
        raise InputError(f"is not an angle: write it like {axis.example}")
    side, sign = "".join(sides), found["sign"]
    if side not in axis.sides:
        raise InputError(f"has {side.upper()}, so latitude and longitude may be swapped")
    if side and sign and (sign == "-") != (side == axis.sides[1]):
        raise InputError("has a sign and a letter that disagree")
    parts = [part for part in found.group("degrees", "minutes", "seconds") if part]
    if len(parts) == 1 and side and "°" not in found[0]:
        parts = _run_together(parts[0], axis)
    if any("." in part for part in parts[:-1]):
        raise InputError("may have decimals only in its last part")
    if any(Decimal(part) >= 60 for part in parts[1:]):
        raise InputError("has minutes or seconds of 60 or more")
    value = float(sum(Decimal(part) / 60**at for at, part in enumerate(parts)))
    return math.copysign(value, -1 if sign == "-" or side == axis.sides[1] else 1)


def _tidied(text: str) -> str:
    text = " ".join(text.translate(_MARKS).replace("''", '"').split())
    if re.fullmatch(r"[^NSEW]*\d ?M ?[\d.]+ ?S", text):
        raise InputError("ends in an S that could be seconds or south")
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text.lower()


def _run_together(number: str, axis: Axis) -> list[str]:
    """Part ``5158`` or ``0040330`` into degrees, minutes and seconds, by how many digits it has."""
    whole, point, decimals = number.partition(".")
    width = len(str(axis.limit))
    if len(whole) <= width:
        return [number]
    if len(whole) not in (4, width + 2, width + 4):
        raise InputError(f"must have {width} digits of degrees and then 2 of minutes")
    width = 2 if len(whole) == 4 else width
    parts = [whole[:width], *(whole[at : at + 2] for at in range(width, len(whole), 2))]
    return [*parts[:-1], parts[-1] + point + decimals]
