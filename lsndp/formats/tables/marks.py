"""What a sheet knows of a cell besides its text: merges, formulas, formats and hiding."""

import logging
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from lsndp.formats.diagnostics import Source
from lsndp.formats.tables.columns import Column, Kind
from lsndp.formats.tables.numbers import rough_value
from lsndp.formats.tables.rows import Marked
from lsndp.formats.tables.units import Unit

_MOST_LINES = 8
_REMEDY = "open the workbook in a spreadsheet, recalculate it and save it"

logger = logging.getLogger(__name__)


def uncalculated(cell: Marked) -> str:
    """Why a formula cannot be read."""
    return f"the formula in {cell.uncalculated} is uncalculated, with no saved value: {_REMEDY}"


class Marks:
    """Judges the marked cells of each row, and gathers what deserves only a warning."""

    def __init__(self, columns: Sequence[Column], units: Mapping[str, frozenset[Unit]]) -> None:
        self._columns, self._units = columns, units
        self._hidden_rows: set[int] = set()
        self._struck: set[int] = set()
        self._hidden_columns: dict[str, None] = {}
        self._doubtful: dict[str, set[int]] = defaultdict(set)
        self.currencies: dict[str, str] = {}
        """By column, the currency other than USD in which a cell is formatted."""

    def fault(self, line: int, cells: Sequence[str]) -> str | None:
        """Why a row with these cells, one for each column, cannot be read."""
        for column, cell in zip(self._columns, cells, strict=True):
            if not isinstance(cell, Marked):
                continue
            if cell.uncalculated:
                return uncalculated(cell)
            if cause := _merge_fault(column, cell, line) or self._label_fault(column, cell):
                return cause
            if cell.currency and any(each[0].name == "USD" for each in column.measure.of):
                self.currencies.setdefault(column.name, cell.currency)
            if cell.struck:
                self._struck.add(cell.line or line)
            if cell.doubtful:
                self._doubtful[column.name].add(cell.line or line)
            if cell.hidden == "row" and not cell.merged_from:
                self._hidden_rows.add(cell.line or line)
            elif cell.hidden == "column":
                self._hidden_columns[column.name] = None
        return None

    def warn(self, source: Source) -> None:
        """Log what was gathered."""
        if self._hidden_rows:
            message = (
                "%s: hidden or filtered rows are read like the rest (%s); delete any to leave out"
            )
            logger.warning(message, source, _lines(self._hidden_rows))
        if self._struck:
            message = "%s: cells that are struck through are read like the rest (%s)"
            logger.warning(message, source, _lines(self._struck))
        if self._hidden_columns:
            names = ", ".join(self._hidden_columns)
            logger.warning("%s: hidden columns are read like the rest (%s)", source, names)
        for name, lines in self._doubtful.items():
            message = "%s: %s has formulas saved as 0 (%s), perhaps never calculated; if so, %s"
            logger.warning(message, source, name, _lines(lines), _REMEDY)

    def _label_fault(self, column: Column, cell: Marked) -> str | None:
        """A format that shows another unit than the header's leaves the number in doubt."""
        if not cell.label:
            return None
        measure, stated = column.measure, self._units[column.name]
        shown = measure.split(cell.label)[0]
        for dimension in measure.dimensions:
            meant = next((unit for unit in dimension if unit in stated), dimension[0])
            for unit in (unit for unit in dimension if unit in shown and unit != meant):
                if meant.name != "USD":
                    return (
                        f"{column.name} is formatted as {cell.label!r}, but its header means "
                        f"{meant.name}: put {unit.name} in the header, or change the format"
                    )
                self.currencies.setdefault(column.name, re.split(r"\s*/", cell.label)[0])
        return None


def _merge_fault(column: Column, cell: Marked, line: int) -> str | None:
    if not cell.merged_from:
        return None
    top, line = cell.merged_from[0], cell.line or line
    if top < line and column.adds_up and rough_value(cell):
        return (
            f"{column.name} is merged with line {top}, so it could be for each row or for all "
            "together: give each row its own"
        )
    is_words = len(cell.split()) > 1 or cell.isalpha()
    if top == line and column.kind is Kind.AMOUNT and is_words and rough_value(cell) is None:
        return f"{cell[:80]!r} is merged across the columns like a heading or a note: remove it"
    return None


def _lines(lines: set[int]) -> str:
    shown = ", ".join(map(str, sorted(lines)[:_MOST_LINES]))
    more = f" and {len(lines) - _MOST_LINES:,} more" if len(lines) > _MOST_LINES else ""
    return f"line{'s' * (len(lines) > 1)} {shown}{more}"
