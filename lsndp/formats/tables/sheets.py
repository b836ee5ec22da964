"""Tables written for a spreadsheet, in which text stays text."""

import csv
import hashlib
import io
import json
import textwrap
import zipfile
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from lsndp.formats.tables.cells import as_text
from lsndp.formats.text import write_bytes, write_text
from lsndp.problem import InputError

Sheet = Iterable[Sequence[object]]
"""Rows, the header first."""

_TITLE = {"bold": True, "font_size": 13}
_HEADER = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#dde5ee", "bottom": 1}
_OWN_SHEETS = "lsndp sheets"
_WIDEST = 70
_MANY_COLUMNS = 13
_LINE_POINTS = 16


@dataclass(frozen=True)
class Page:
    """A sheet with a number format for each column, such as ``#,##0``, and lines of title above."""

    rows: Sheet
    formats: Sequence[str] = ()
    title: Sequence[str] = ()


def write_sheet(path: Path, name: str, rows: Sheet) -> None:
    """Write a workbook with one sheet of this name if the path ends in .xlsx, and otherwise CSV."""
    if path.suffix.lower() == ".xlsx":
        write_xlsx(path, {name: rows})
    else:
        write_csv(path, rows)


def write_csv(path: Path, rows: Sheet) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    text = io.StringIO()
    for cells in (map(_plain, row) for row in rows):
        csv.writer(text).writerow(map(as_text, cells))
    # Without the mark, Excel does not take it for UTF-8.
    write_text(path, "\ufeff" + text.getvalue())


def write_xlsx(path: Path, sheets: Mapping[str, Sheet | Page]) -> None:
    """Write a workbook with a sheet for each table, whose header stays in view."""
    from xlsxwriter import Workbook

    require_no_other_sheets(path, sheets)
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_custom_property(_OWN_SHEETS, _fingerprint(sheets))
        for name, given in sheets.items():
            _write_page(book, name, given if isinstance(given, Page) else Page(given))
    write_bytes(path, content.getvalue())


def require_no_other_sheets(path: Path, names: Collection[str]) -> None:
    """Refuse to replace a workbook of several sheets with one that lacks any of them.

    One workbook of results may replace another that has just the sheets which it was written with.
    """
    if not (path.is_file() and zipfile.is_zipfile(path)):
        return
    from openpyxl import load_workbook

    try:
        with closing(load_workbook(path, read_only=True)) as book:
            old = book.sheetnames
            marks = {each.name: each.value for each in book.custom_doc_props}
    except Exception as error:  # openpyxl lets its parsers' own errors through
        raise InputError(f"{path}: is not replaced, since its sheets cannot be listed") from error
    is_ours = len(names) > 1 and marks.get(_OWN_SHEETS) == _fingerprint(old)
    if len(old) > 1 and not is_ours and (lost := [name for name in old if name not in names]):
        more = f" and {len(lost) - 3} more" * (len(lost) > 3)
        raise InputError(
            f"{path}: has sheets that would be lost ({', '.join(lost[:3])}{more}); "
            "name another file"
        )


def _fingerprint(names: Iterable[str]) -> str:
    return hashlib.sha256(json.dumps(list(names)).encode()).hexdigest()


def _write_page(book: Any, name: str, page: Page) -> None:
    sheet, top = book.add_worksheet(name), len(page.title) + bool(page.title)
    header, *rows = ([_plain(cell) for cell in row] for row in page.rows)
    sheet.set_default_row(_LINE_POINTS)
    for line, text in enumerate(page.title):
        sheet.write_string(line, 0, text, None if line else book.add_format(_TITLE))
    lines_of_text, after_numbers = {top: 1}, False
    for at, heading in enumerate(map(str, header)):
        cells = [row[at] if at < len(row) else None for row in rows]
        number_format = page.formats[at] if page.formats else "General"
        is_text = any(isinstance(cell, str) for cell in cells)
        needed = _width(heading, cells, number_format)
        width, wraps = min(needed, _WIDEST), needed > _WIDEST
        sheet.set_column(at, at, width + 4)
        # Text is set in from the numbers on its left, which would touch it.
        side = {"align": "left", "indent": int(after_numbers)} if is_text else {"align": "right"}
        style = side | {"num_format": number_format, "text_wrap": wraps, "valign": "top"}
        above, below = book.add_format(_HEADER | side), book.add_format(style)
        for line, cell in enumerate([heading, *cells], top):
            if not isinstance(cell, str):
                sheet.write(line, at, cell, below)
            else:
                sheet.write_string(line, at, cell, above if line == top else below)
                if wraps or line == top:
                    own = len(textwrap.wrap(cell, width + 2))
                    lines_of_text[line] = max(lines_of_text.get(line, 1), own)
        after_numbers = not is_text
    for line, count in lines_of_text.items():
        sheet.set_row(line, _LINE_POINTS * count)
    sheet.freeze_panes(top + 1, int(len(header) >= _MANY_COLUMNS))
    sheet.repeat_rows(top)
    sheet.set_landscape()
    sheet.fit_to_pages(1 + len(header) // (2 * _MANY_COLUMNS), 0)


def _width(heading: str, cells: Sequence[object], number_format: str) -> int:
    """In characters: of the widest cell as it is shown, and of the heading on a few lines."""
    decimals = len(number_format.partition(".")[2])

    def shown(cell: object) -> int:
        if isinstance(cell, str):
            # Capitals, as in a port's code, are wider than the digits by which widths are measured.
            return len(cell) + sum(not c.islower() and c.isalpha() for c in cell) // 3
        if isinstance(cell, float) and number_format == "General":
            return len(f"{cell:.10g}")
        return len(f"{cell:,.{decimals}f}") if isinstance(cell, int | float) else 0

    words = (len(word) for word in heading.split())
    return max(*map(shown, set(cells)), *words, len(heading) // 2 + 1, 4)


def _plain(value: object) -> object:
    if isinstance(value, list):
        return " ".join(str(each) for each in value if each is not None)
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    return value.isoformat(" ", "seconds") if isinstance(value, datetime) else value
