"""The sheets of an xlsx workbook, with what a reader of them would see or miss."""

import io
import locale
import re
import warnings
import zipfile
from collections.abc import Callable
from datetime import datetime, time
from functools import cache
from pathlib import Path
from typing import Any

from babel.numbers import get_territory_currencies
from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.functions import fromstring

from lsndp.formats import limits
from lsndp.formats.diagnostics import note
from lsndp.formats.tables import cells
from lsndp.formats.tables.cells import Cell, Marked
from lsndp.formats.tables.files import Sheet, unpacking

_ASKS_TO_CALCULATE = re.compile(rb"""(fullCalcOnLoad=["'](1|true)|calcOnSave=["'](0|false))""")
_FORMAT_PART = re.compile(
    r'"([^"]*)"|\[\$([^\]-]*)[^\]]*\]|\\(.)|\[[^\]]*\]|[_*].|([^\x00-\x7f]|%)'
)


class _Parser(WorkSheetParser):
    """openpyxl's own, since its streamed sheets drop merges, hidden rows and formulas."""

    def parse_cell(self, element: Any) -> dict[str, Any]:
        is_formula = element.find(FORMULA_TAG) is not None and element.get("t") != "str"
        return super().parse_cell(element) | {"is_formula": is_formula}


def workbook_sheets(
    path: Path, data: bytes, choose: Callable[[list[str]], list[str]]
) -> list[Sheet]:
    """Read the sheets that ``choose`` names, given the names of the visible ones."""
    with unpacking(path, "xlsx workbook"), warnings.catch_warnings(action="ignore"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        unpacked = sum(part.file_size for part in archive.infolist())
        limits.require_at_most(path, unpacked, limits.UNPACKED_BYTES, "bytes once unpacked")
        # openpyxl reports that every workbook asks for this, unless it says that it does not.
        parts = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
        stale = any(map(_ASKS_TO_CALCULATE.search, parts))
        book = load_workbook(io.BytesIO(data), read_only=True, keep_links=False, rich_text=True)
        shown = [each.title for each in book.worksheets if each.sheet_state == "visible"]
        if hidden := [each.title for each in book.worksheets if each.title not in shown]:
            note(path, f"hidden sheets are not read: {', '.join(hidden)}")
        limits.require_at_most(path, len(names := choose(shown)), limits.SHEETS, "sheets")
        parts = (archive.read(n) for n in archive.namelist() if re.search(r"comment.*\.xml$", n))
        comments = tuple(
            "".join(text.itertext())
            for part in parts
            for text in fromstring(part).iterfind(".//{*}text")
        )
        sheets = [_sheet(path, book[name], stale, limits.CELLS // len(names)) for name in names]
        return [each._replace(notes=each.notes + comments[: limits.COLUMNS]) for each in sheets]


def _sheet(path: Path, sheet: Any, stale: bool, most_cells: int) -> Sheet:
    """``stale`` is whether the workbook asks for its formulas to be calculated when it opens."""
    book, size = sheet.parent, 0
    formats = book.epoch, book._date_formats, book._timedelta_formats
    parser = _Parser(sheet._get_source(), sheet._shared_strings, True, *formats, rich_text=True)
    style = cache(lambda number: _style(ReadOnlyCell(sheet, 1, 1, None, style_id=number)))
    rows: dict[int, list[Cell]] = {}
    formulas: dict[tuple[int, int], Any] = {}

    def put(line: int, at: int, cell: Cell, *marks: str) -> None:
        nonlocal size
        row = rows.setdefault(line, [])
        size += max(at - len(row), 1) + 4 * bool(marks)
        limits.require_at_most(path, size, most_cells, "cells")
        row += [""] * (at - len(row))
        old = cell if isinstance(cell, Marked) else Marked(cell, frozenset())
        row[at - 1] = old._replace(marks=old.marks.union(marks)) if marks else cell

    for line, found in parser.parse():
        layout = parser.row_dimensions.pop(str(line), {})
        is_hidden = layout.get("hidden") in ("1", "true") or layout.get("ht") == "0"
        for each in found:
            if each["is_formula"]:
                formulas[line, each["column"]] = each["value"]
            if (cell := _cell(each["value"], *style(each["style_id"] or 0))) != "":
                put(line, each["column"], cell, *[cells.HIDDEN] * is_hidden)
    # Programs that cannot calculate save 0 for every formula.
    unsaved = (None, 0) if stale or not any(formulas.values()) else (None,)
    for (line, at), value in formulas.items():
        if value in unsaved and value is not False:
            put(line, at, "=", cells.UNCALCULATED)
    for merge in parser.merged_cells.mergeCell if parser.merged_cells else ():
        left, top, right, bottom = merge.bounds
        area = (bottom - top + 1) * (right - left + 1)
        limits.require_at_most(path, size + 5 * area, most_cells, "cells")
        for first in filter(lambda cell: cell != "", rows.get(top, [])[left - 1 : left]):
            for line in range(top, bottom + 1):
                for at in range(left, right + 1):
                    put(
                        line, at, first, *[cells.DOWN] * (line > top), *[cells.ACROSS] * (at > left)
                    )
    page = getattr(parser, "HeaderFooter", None)
    margins = (page.oddHeader, page.oddFooter) if page else ()
    notes = (part.text for each in margins for part in (each.left, each.center, each.right))
    return Sheet(sorted(rows.items()), sheet.title, notes=tuple(filter(None, notes)))


def _cell(value: Any, struck: bool, label: str, shows_time: bool) -> Cell:
    if isinstance(value, list):  # text in several fonts, of which the struck parts are withdrawn
        kept = [p for p in value if not (struck if isinstance(p, str) else p.font.strike)]
        value, struck = "".join(map(str, kept or value)), not kept
    if isinstance(value, datetime) and not shows_time and value.time() == time():
        value = value.date()
    value = cells.cell_of(value)
    label = label if isinstance(value, float) else ""
    marks = frozenset([cells.STRUCK] * struck)
    return Marked(value, marks, label) if value != "" and (marks or label) else value


def _style(cell: Any) -> tuple[bool, str, bool]:
    """Whether it is struck out, the text that it puts beside a number, and if it shows hours."""
    positive = str(cell.number_format).split(";")[0]
    label = "".join(map("".join, _FORMAT_PART.findall(positive))).strip(" ()-+.,\u00a0")
    digits = _FORMAT_PART.sub(" ", positive)
    if re.search(r"[0#],+(?![0#?,])", digits):  # it holds the whole number, and shows it as 12k
        label = re.sub(r"(?i)(k|m|mn|mio|thousands?|millions?|'?000s?)\b", "", label).strip()
    if dollar := re.search(r"\[\$\$-(?:([0-9A-Fa-f]+)|\w+-(\w\w))\]", positive):
        # Only the locale tells the dollars apart.
        country = dollar[2] or locale.windows_locale.get(int(dollar[1], 16) & 0xFFFF, "US")[-2:]
        label = label.replace("$", "".join(get_territory_currencies(country)[:1]))
    return bool(cell.font.strike), label, "h" in digits.lower()
