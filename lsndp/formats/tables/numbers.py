"""Numbers as people write them, turned into one plain spelling without a guess."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from lsndp.problem import DecimalMark

_CURRENCY = re.compile(r"(?i)US ?\$|USD|EUR|GBP|[$€£¥]")
_GAPS = "[ '\u00a0\u2009\u202f\u2019]"
_GAPPED = re.compile(rf"[+-]?\d{{1,3}}({_GAPS}\d{{3}})+([.,]\d+)?", re.ASCII)
_ONE_MARK = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = {
    # In India the groups before the last have two digits.
    ".": re.compile(r"[+-]?[1-9](\d{0,2}(,\d{3})+|\d?(,\d\d)+,\d{3})(\.\d+)?", re.ASCII),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?", re.ASCII),
}
"""By the decimal mark."""
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_MAYBE_TRIMMED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{1,2}", re.ASCII)
_DASHES = "-\u2010\u2011\u2012\u2013\u2014\u2015\u2212"
_ANY_DASH = re.compile(f"[{_DASHES}]")
_ACCOUNTING_NEGATIVE = re.compile(
    r"([^\d()+-]*)\(([^()+-]*[^()+.,-])\)([^\d()+-]*)|([^()+-]*\d) ?-"
)
PLAIN_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_STORED = "e0"
_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True)
class _Reading:
    """``mark`` is the decimal mark that a cell shows, and ``proves`` whether it surely does."""

    plain: str
    mark: str | None = None
    proves: bool = False


def plain_spellings(
    columns: Mapping[str, Iterable[str]],
    amounts: Iterable[str],
    decimal: DecimalMark | None,
    option: str,
) -> tuple[dict[str, dict[str, str]], dict[str, dict[str, str]]]:
    """Per column, each cell's plain spelling, and the cause of each that is ambiguous.

    A cell that is no number keeps its spelling. Only ``amounts`` can run into thousands, so only
    there can ``1.860`` or ``1,860`` mean two things. The mark in it is decimal if its own column
    proves that; 1.86 does not, being what a spreadsheet makes of 1.860. It separates thousands if
    the rest of the file uses only the other mark for decimals. ``decimal`` settles it either way.
    ``option`` shows how to give that, with ``{}`` for the value.
    """
    amounts = set(amounts)
    bare = {name: {cell: _bare(cell) for cell in set(cells)} for name, cells in columns.items()}
    readings = {
        name: {cell: _read(cell, text, name in amounts, decimal) for cell, text in cells.items()}
        for name, cells in bare.items()
    }
    shown = {each.mark for own in readings.values() for each in own.values() if each} - {None}
    plain: dict[str, dict[str, str]] = {name: {} for name in columns}
    doubts: dict[str, dict[str, str]] = {name: {} for name in columns}
    for name, own in readings.items():
        proven = {reading.mark for reading in own.values() if reading and reading.proves}
        for cell, reading in own.items():
            if reading:
                plain[name][cell] = reading.plain
                continue
            text = bare[name][cell]
            mark = text[-4]
            whole, fraction = text.replace(mark, ""), text.replace(mark, ".")
            is_decimal = mark == decimal.character if decimal else proven == {mark}
            plain[name][cell] = fraction if is_decimal else whole
            if not (decimal or is_decimal or shown == {_OTHER[mark]}):
                settles = {each.character: option.format(each) for each in DecimalMark}
                doubts[name][cell] = (
                    f"{name} {cell} is ambiguous: give {settles[_OTHER[mark]]} if it is "
                    f"{whole}, or {settles[mark]} if it is {float(fraction):g}"
                )
    return plain, doubts


def foreign_currency(cells: Iterable[str]) -> str | None:
    """A sign in these cells of a currency that is not the US dollar."""
    signs = (sign for cell in set(cells) for sign in _CURRENCY.findall(cell))
    return min((sign for sign in signs if "$" not in sign and sign.upper() != "USD"), default=None)


def is_dash(cell: str) -> bool:
    """Whether a cell holds only a dash, which people write for 0 and for nothing."""
    return 0 < len(cell) <= 3 and not cell.strip(_DASHES)


def rough_value(cell: str) -> float | None:
    """A cell's number, with any doubtful mark taken as decimal. None if it is no number."""
    cell = cell.strip()
    if len(cell) > 100:
        return None
    if cell.isascii() and cell.isdecimal():
        return float(cell)
    reading = _read(cell, _bare(cell), False, None)
    return float(reading.plain) if reading and PLAIN_NUMBER.fullmatch(reading.plain) else None


def number_text(value: float) -> str:
    """The shortest spelling that reads back exactly, and never as thousands."""
    text = repr(float(value)).removesuffix(".0")
    return f"{text}0" if _EITHER.fullmatch(text) else text


def stored_number_text(value: float) -> str:
    """Spell a number that a file holds as one, so that its point says nothing of the user's."""
    text = number_text(value)
    if "e-" in text:
        text = format(Decimal(text), "f")
    return text + _STORED if "." in text and "e" not in text else text


def _bare(cell: str) -> str:
    if cell.isdecimal():
        return cell
    text = _ANY_DASH.sub("-", cell)
    if (negative := _ACCOUNTING_NEGATIVE.fullmatch(text)) and any(map(str.isdigit, text)):
        text = "-" + "".join(part.strip() for part in negative.groups() if part)
    before, *after = (part.strip() for part in _CURRENCY.split(text, maxsplit=1))
    if after and (before in ("", "+", "-") or not after[0]):
        text = before + after[0]
        text = "0" if text == "-" else text  # as the accounting format writes it
    return re.sub(_GAPS, "", text) if _GAPPED.fullmatch(text) else text


def _read(cell: str, text: str, is_amount: bool, decimal: DecimalMark | None) -> _Reading | None:
    """None if the cell alone does not say what it means."""
    if text.isdecimal():
        return _Reading(text)
    if is_amount and _EITHER.fullmatch(text):
        # Whoever puts the dollar sign first writes a comma between thousands.
        dollars = cell.lstrip("US+-( ").startswith("$") and text[-4] == ","
        return _Reading(text.replace(",", ""), ".") if dollars and not decimal else None
    if _ONE_MARK.fullmatch(text):
        if text.endswith(_STORED):
            return _Reading(text.removesuffix(_STORED).replace(",", "."))
        mark = next((mark for mark in _OTHER if mark in text), None)
        return _Reading(text.replace(",", "."), mark, not _MAYBE_TRIMMED.fullmatch(text))
    for mark, grouped in _GROUPED.items():
        if grouped.fullmatch(text):
            return _Reading(text.replace(_OTHER[mark], "").replace(mark, "."), mark, True)
    return _Reading(cell)
