"""A result table as a sheet, with words and units in its header and its numbers formatted."""

import re
from collections.abc import Sequence
from pathlib import Path

from lsndp.formats.tables.sheets import Page, write_csv
from lsndp.results.columns import Column, Kind, Row

_SHARE = "0 to 1"
_FORMATS = {
    "USD per week": "#,##0",
    "USD per FFE": "#,##0",
    "nautical miles": "#,##0",
    "tonnes per week": "#,##0",
    "hours from Monday 00:00 UTC": "0",
    "degrees east": "0.00",
    "degrees north": "0.00",
    _SHARE: "0%",
    "": "General",
}
_ONE_DECIMAL = "#,##0.0"
_UNIT_IN_NAME = re.compile(r"_(usd_per_ffe|usd|ffe|nm|knots|days|hours|tonnes)$")
_WORDS = {
    "ffe": "Cargo",
    "missed_ffe": "Cargo that misses it",
    "missed_share": "Missed",
    "co2_tonnes": "CO2",
    "hours": "Leg time",
    "stated_hours": "Leg times",
    "empty_ffe": "Empties",
    "reefer_ffe": "Reefers",
    "rejection_usd_per_ffe": "Rejection penalty",
    "imbalance_usd": "Surplus boxes",
    "partners_usd": "Partners' slots",
    "box_usd_per_ffe": "Gain in the box's value",
}


def table_page(columns: Sequence[Column], rows: Sequence[Row], title: Sequence[str] = ()) -> Page:
    """A sheet of these columns of the rows."""
    cells = [[_cell(row[column.name]) for column in columns] for row in rows]
    return Page([list(map(heading, columns)), *cells], list(map(number_format, columns)), title)


def write_table_csv(path: Path, columns: Sequence[Column], rows: Sequence[Row]) -> None:
    """CSV is for programs, so its header has the columns' own names."""
    write_csv(path, [[column.name for column in columns], *(list(row.values()) for row in rows)])


def heading(column: Column) -> str:
    """Such as ``Sailing fuel (USD per week)``."""
    words = _WORDS.get(column.name) or _UNIT_IN_NAME.sub("", column.name).capitalize()
    unit = "%" if column.unit == _SHARE else column.unit
    return words.replace("_", " ") + (f" ({unit})" if unit else "")


def number_format(column: Column) -> str:
    """How a spreadsheet is to show the column's numbers. It keeps all their digits."""
    return _FORMATS.get(column.unit, _ONE_DECIMAL) if column.kind is Kind.NUMBER else "General"


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        value = ", ".join(f"{round(v, 1):g}" if isinstance(v, float) else str(v) for v in value)
    return None if value == "" else value
