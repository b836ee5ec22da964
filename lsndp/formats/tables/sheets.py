"""Tables written for a spreadsheet, in which text stays text."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path

from lsndp.formats.text import write_bytes, write_text

Sheet = Iterable[Sequence[object]]
"""Rows, the header first."""


def write_csv(path: Path, rows: Sheet) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    text = io.StringIO()
    for cells in (map(_plain, row) for row in rows):
        csv.writer(text).writerow(
            f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+\-@]", cell) else cell
            for cell in cells
        )
    # Without the mark, Excel does not take it for UTF-8.
    write_text(path, "\ufeff" + text.getvalue())


def write_xlsx(path: Path, sheets: Mapping[str, Sheet]) -> None:
    """Write a workbook with a sheet for each table."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_row(0, None, bold)
            sheet.freeze_panes(1, 0)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(map(_plain, cells)):
                    (sheet.write_string if isinstance(cell, str) else sheet.write)(
                        row, column, cell
                    )
            sheet.autofit()
    write_bytes(path, content.getvalue())


def _plain(value: object) -> object:
    if isinstance(value, list):
        return " ".join(map(str, value))
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    return value.isoformat(" ", "seconds") if isinstance(value, datetime) else value
