"""Numbers and port codes from a table's text cells."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from lsndp.formats.problems import Problems, suggestion
from lsndp.formats.table import Table

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
# 1.86 proves nothing: it is what a spreadsheet makes of 1.860.
_SURELY_DECIMAL = re.compile(r"[+-]?(0?\.\d+|\d{4,}\.\d+|\d+\.\d{4,})")
_MOST_SUGGESTIONS = 50


def port_code(cell: str) -> str:
    """Spell a code in capitals without spaces: ``de brv`` is ``DEBRV``."""
    return "".join(cell.split()).upper()


@dataclass(frozen=True)
class Cells:
    """Converts whole columns, recording each cell that cannot be used.

    Attributes
    ----------
    points_are_decimal
        Whether the file is known to mean 1.86 by ``1.860``.
    """

    table: Table
    problems: Problems
    points_are_decimal: bool = False

    def refuse(self, row: int, cause: str) -> None:
        """Record a problem with the row at this position."""
        self.problems.add(self.table.path, cause, self.table.lines[row])

    def numbers(
        self, name: str, *, signed: bool = False, blank: float | None = None
    ) -> list[float]:
        """Read a column of numbers, with NaN in place of each refused cell.

        ``blank`` is the value of an empty cell; without it an empty cell is refused.
        """
        cells = self.table.cells(name)
        values: dict[str, float] = {}
        causes: dict[str, str] = {}
        for cell in set(cells):
            if not cell and blank is not None:
                values[cell] = blank
            elif cause := _fault(cell, signed):
                values[cell], causes[cell] = math.nan, f"{name} {cause}"
            else:
                values[cell] = float(cell)
        self._refuse_cells(cells, causes)
        return [values[cell] for cell in cells]

    def amounts(
        self, name: str, *, signed: bool = False, blank: float | None = None
    ) -> list[float]:
        """Read numbers that can run into thousands, where a point might be a separator."""
        cells = self.table.cells(name)
        if not (self.points_are_decimal or any(map(_SURELY_DECIMAL.fullmatch, cells))):
            causes = {
                cell: f"{name} {cell} is ambiguous: write {cell.replace('.', '')} if the point "
                f"separates thousands, or {cell}0 if it is a decimal point"
                for cell in filter(_MAYBE_THOUSANDS.fullmatch, cells)
            }
            self._refuse_cells(cells, causes)
        return self.numbers(name, signed=signed, blank=blank)

    def ports(self, name: str, index: Mapping[str, int]) -> list[int]:
        """Look up a column of port codes, with -1 in place of each refused cell."""
        cells = self.table.cells(name)
        positions = {cell: index.get(port_code(cell), -1) for cell in dict.fromkeys(cells)}
        causes = {"": f"{name} is blank"} if "" in positions else {}
        for cell, position in positions.items():
            if cell and position < 0:
                hint = suggestion(cell, index) if len(causes) < _MOST_SUGGESTIONS else ""
                causes[cell] = f"{name} {cell!r} is not a known port{hint}"
        self._refuse_cells(cells, causes)
        return [positions[cell] for cell in cells]

    def refuse_repeats(self, kind: str, keys: list[str]) -> None:
        """Record each row whose key is blank, or is that of an earlier row."""
        first: dict[str, int] = {}
        for row, key in enumerate(keys):
            if not key:
                self.refuse(row, f"the {kind} is blank")
            elif first.setdefault(key, row) != row:
                self.refuse(row, f"{kind} {key} is already on line {self.table.lines[first[key]]}")

    def _refuse_cells(self, cells: list[str], causes: Mapping[str, str]) -> None:
        if causes:
            for row, cell in enumerate(cells):
                if cell in causes:
                    self.refuse(row, causes[cell])


def _fault(cell: str, signed: bool) -> str | None:
    if not cell:
        return "is blank"
    if not _NUMBER.fullmatch(cell):
        advice = ": write it like 1234.5" if any(map(str.isdigit, cell)) else ""
        return f"{cell!r} is not a plain number{advice}"
    value = float(cell)
    if math.isinf(value):
        return f"{cell} is too large"
    if value < 0 and not signed:
        return f"must not be negative, but is {cell}"
    return None
