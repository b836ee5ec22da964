"""The sheets of an xlsx workbook as rows, with what a reader of the sheet would see or miss."""

import io
import re
import warnings
import zipfile
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

from lsndp.formats import limits
from lsndp.formats.tables.rows import MOST_COLUMNS, Grid, Rows, cell_text, marked, unpacking

_KIND = "xlsx workbook"
_MOST_SHEETS = 50
_ASKS_TO_CALCULATE = re.compile(rb"""(fullCalcOnLoad=["'](1|true)|calcOnSave=["'](0|false))""")
_HAS_LAYOUT = re.compile(rb"""[<:]f[ >/]|mergeCell |hidden=["'][1t]| (ht|width)=["']0["']""")
_FORMAT_PART = re.compile(r'"([^"]*)"|\[\$([^\]-]*)[^\]]*\]|\\(.)|\[[^\]]*\]|[_*].|([^\x00-\x7f])')
_DECLARED_CURRENCY = re.compile(r"\[\$([^\]-]+)-?([^\]]*)\]")
_OTHER_DOLLARS = {
    "ARS": "2C0A ES-AR",
    "AUD": "C09 EN-AU",
    "CAD": "1009 C0C EN-CA FR-CA",
    "CLP": "340A ES-CL",
    "COP": "240A ES-CO",
    "HKD": "C04 3C09 ZH-HK EN-HK",
    "MXN": "80A ES-MX",
    "NZD": "1409 EN-NZ",
    "SGD": "1004 4809 ZH-SG EN-SG",
    "TWD": "404 ZH-TW",
}
_SHOWN_IN_THOUSANDS = re.compile(r"[0#],+(?![0#?,])")


@dataclass
class _Layout:
    """What openpyxl leaves out when it streams a sheet. Rows and columns count from 1.

    ``merges`` has the bottom, left and right of each merged range, by its top row.
    """

    merges: dict[int, list[tuple[int, int, int]]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    uncalculated: set[tuple[int, int]] = field(default_factory=set)
    doubtful: set[tuple[int, int]] = field(default_factory=set)


def sheet_grids(path: Path, data: bytes, wanted: str) -> list[Grid]:
    """A grid for each visible sheet, or only for one that is called ``wanted``."""
    from openpyxl import load_workbook

    with unpacking(path, _KIND):
        archive = zipfile.ZipFile(io.BytesIO(data))
        unpacked = sum(part.file_size for part in archive.infolist())
        limits.require_at_most(path, unpacked, limits.UNPACKED_BYTES, "bytes once unpacked")
        # openpyxl reports that every workbook asks for this, unless it says that it does not.
        stale = any(
            _ASKS_TO_CALCULATE.search(archive.read(name))
            for name in archive.namelist()
            if name.endswith("workbook.xml")
        )
        with warnings.catch_warnings(action="ignore"):  # of styles and the like
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    shown = [sheet for sheet in shown if sheet.title.strip().casefold() == wanted] or shown
    limits.require_at_most(path, len(shown), _MOST_SHEETS, "sheets")
    return [
        Grid(
            partial(_rows, path, sheet, cache(partial(_layout, sheet, stale))),
            title=str(sheet.title),
            marked=True,
        )
        for sheet in shown
    ]


def _rows(path: Path, sheet: Any, find_layout: Any) -> Rows:
    with unpacking(path, _KIND):
        layout, filled = find_layout(), 0
        sheet.reset_dimensions()  # many programs state them wrongly
        styles: dict[int, dict[str, Any]] = {}
        merges: list[tuple[int, int, int, int, str]] = []
        for line, cells in enumerate(sheet.iter_rows(), 1):
            row = [_text(cell, line, at, layout, styles) for at, cell in enumerate(cells, 1)]
            merges = [merge for merge in merges if merge[1] >= line]
            merges += [
                (line, bottom, left, right, row[left - 1])
                for bottom, left, right in layout.merges.get(line, ())
                if left <= len(row) and row[left - 1]
            ]
            for top, _, left, right, text in merges:
                filled += right - left + 1
                limits.require_at_most(path, filled, limits.CELLS, "cells")
                row += [""] * (right - len(row))
                repeat = marked(text, merged_from=(top, left - 1))
                for at in range(left - 1, right):
                    if row[at] != text:
                        row[at] = repeat
            yield line, row


def _text(cell: Any, line: int, at: int, layout: _Layout, styles: dict[int, dict[str, Any]]) -> str:
    value = cell.value
    if (line, at) in layout.uncalculated:
        from openpyxl.utils import get_column_letter

        return marked("=", uncalculated=f"{get_column_letter(at)}{line}")
    if value is None:
        return ""
    text = _clock(value) if isinstance(value, timedelta) else cell_text(value)
    if cell.has_style:
        if cell._style_id not in styles:
            styles[cell._style_id] = _style_marks(cell)
        marks = styles[cell._style_id]
        if marks and isinstance(value, int | float):
            text = marked(text, **marks)
        elif "struck" in marks:
            text = marked(text, struck=True)
    if (line, at) in layout.doubtful:
        text = marked(text, doubtful=True)
    if line in layout.hidden_rows or at in layout.hidden_columns:
        text = marked(text, hidden="row" if line in layout.hidden_rows else "column")
    return text


def _style_marks(cell: Any) -> dict[str, Any]:
    marks: dict[str, Any] = {}
    with suppress(IndexError):  # a style that the workbook does not define
        number_format = str(cell.number_format)
        marks |= {"label": _label(number_format), "currency": _currency(number_format)}
        marks["struck"] = cell.font.strike
    return {name: mark for name, mark in marks.items() if mark}


def _currency(number_format: str) -> str:
    """A format declares one as ``[$sign-locale]``, and only the locale tells the dollars apart."""
    found = _DECLARED_CURRENCY.search(number_format)
    sign, locale = (found[1].strip(), found[2].upper().lstrip("0")) if found else ("", "")
    if sign == "$":
        own = (name for name, locales in _OTHER_DOLLARS.items() if locale[-5:] in locales.split())
        return next(own, "")
    return "" if "US" in sign.upper() else sign


def _clock(duration: timedelta) -> str:
    """Spreadsheets keep degrees, minutes and seconds as hours, minutes and seconds."""
    minutes, seconds = divmod(abs(duration.total_seconds()), 60)
    sign = "-" * (duration < timedelta())
    return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")


@lru_cache(maxsize=256)
def _label(number_format: str) -> str:
    """The text that a format puts beside a positive number, such as ``€`` or ``TEU``."""
    positive = number_format.split(";")[0]
    label = "".join(map("".join, _FORMAT_PART.findall(positive))).strip(" ()-+")
    if _SHOWN_IN_THOUSANDS.search(_FORMAT_PART.sub(" ", positive)):
        # The cell holds the whole number, and only shows it as 12k.
        return re.sub(r"(?i)(k|m|mn|mio|thousands?|millions?|'?000s?)\b", "", label).strip()
    return label


def _layout(sheet: Any, stale: bool) -> _Layout:
    """``stale`` is whether the workbook asks for its formulas to be calculated when it opens."""
    from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]
    from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

    with sheet._get_source() as source:
        xml = source.read()
    layout = _Layout()
    if not _HAS_LAYOUT.search(xml):
        return layout
    line, zeros, calculated_columns = 0, set(), set()
    for _, element in iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "row":
            line, at = int(float(element.get("r", line + 1))), 0
            if _is_hidden(element, "ht"):
                layout.hidden_rows.add(line)
            for cell in element:
                at = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else at + 1
                if cell.find("{*}f") is None:
                    continue
                saved = cell.findtext("{*}v")
                if saved in ("0", "0.0"):
                    zeros.add((line, at))
                elif saved or cell.get("t") in ("str", "inlineStr"):  # which may be empty text
                    calculated_columns.add(at)
                else:
                    layout.uncalculated.add((line, at))
            element.clear()
        elif tag == "col" and _is_hidden(element, "width"):
            first, last = (int(element.get(end, 1)) for end in ("min", "max"))
            layout.hidden_columns.update(range(max(first, 1), min(last, MOST_COLUMNS) + 1))
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.get("ref"))
            if top and left and left <= min(right, MOST_COLUMNS):
                layout.merges.setdefault(top, []).append((bottom, left, min(right, MOST_COLUMNS)))
    # Programs that cannot calculate save 0 for every formula, and ask the spreadsheet to do it.
    if stale:
        layout.uncalculated |= {cell for cell in zeros if cell[1] not in calculated_columns}
    if stale or not calculated_columns:
        layout.doubtful = zeros
    return layout


def _is_hidden(element: Any, size: str) -> bool:
    return element.get("hidden") in ("1", "true") or element.get(size) == "0"
