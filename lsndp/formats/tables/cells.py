"""Numbers and keys from a table's text cells."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from lsndp.formats import limits
from lsndp.formats.diagnostics import Problems, place
from lsndp.formats.tables.reader import Table

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


@dataclass(frozen=True)
class Cells:
    """Converts whole columns, recording the table's faults and each cell that cannot be used."""

    table: Table
    problems: Problems

    def __post_init__(self) -> None:
        for line, cause in self.table.faults:
            self.problems.add(self.table.source, cause, line)

    def refuse(self, row: int, cause: str) -> None:
        """Record a problem with the row at this position."""
        self.problems.add(self.table.source, cause, self.table.lines[row])

    def place(self, row: int) -> str:
        """Name the row at this position, by its line or its label."""
        return place(self.table.source, self.table.lines[row])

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
        self.refuse_cells(cells, causes)
        return [values[cell] for cell in cells]

    def counts(self, name: str, *, blank: int | None = None) -> list[int | None]:
        """Read a column of whole numbers, with None in place of each refused cell."""
        values = [float(value) for value in self.numbers(name, blank=blank)]
        for row, value in enumerate(values):
            if not (math.isnan(value) or value.is_integer()):
                self.refuse(row, f"{name} must be a whole number, but is {value}")
        return [int(value) if value.is_integer() else None for value in values]

    def refuse_repeats(self, kind: str, keys: list[str]) -> None:
        """Record each row whose key is blank, or is that of an earlier row."""
        first: dict[str, int] = {}
        for row, key in enumerate(keys):
            if not key:
                self.refuse(row, f"the {kind} is blank")
            elif first.setdefault(key, row) != row:
                self.refuse(row, f"{kind} {key} is already on {self.place(first[key])}")

    def refuse_cells(self, cells: list[str], causes: Mapping[str, str]) -> None:
        """Record each row of a column whose cell has a cause."""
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
    if abs(value) > limits.NUMBER:
        return f"{cell} is too large"
    if value < 0 and not signed:
        return f"must not be negative, but is {cell}"
    return None
