"""Numbers and keys from a table's text cells."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from lsndp.formats import limits
from lsndp.formats.diagnostics import Problems, place
from lsndp.formats.tables.numbers import PLAIN_NUMBER, is_dash
from lsndp.formats.tables.reader import MissingColumnsError, Table

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?-[A-Z][a-z]{2}(-\d+)?")
_FORMULA_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")


@dataclass(frozen=True)
class Cells:
    """Converts whole columns, recording the table's faults and each cell that cannot be used."""

    table: Table
    problems: Problems

    def __post_init__(self) -> None:
        for line, cause in self.table.faults:
            self.problems.add(self.table.source, cause, line)

    @classmethod
    def of(cls, read: Callable[[], Table], problems: Problems) -> "Cells":
        """Read a table. If it lacks a column, record that and go on, to find its bad rows too."""
        try:
            return cls(read(), problems)
        except MissingColumnsError as error:
            for source, line, cause in error.found:
                problems.add(source, cause, line)
            return cls(error.table, problems)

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
        if name in self.table.missing:
            return [math.nan] * len(cells)
        values: dict[str, float] = {}
        causes: dict[str, str] = {}
        for cell in set(cells):
            if not cell and blank is not None:
                values[cell] = blank
            elif cause := _fault(cell, signed):
                values[cell], causes[cell] = math.nan, f"{name} {cause}"
            else:
                values[cell] = float(cell)
        self.refuse_cells(cells, causes, name)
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
        if self.table.missing and not any(keys):
            return
        first: dict[str, int] = {}
        for row, key in enumerate(keys):
            if not key:
                self.refuse(row, f"the {kind} is blank")
            elif first.setdefault(key, row) != row:
                self.refuse(row, f"{kind} {key} is already on {self.place(first[key])}")

    def refuse_cells(self, cells: list[str], causes: Mapping[str, str], name: str = "") -> None:
        """Record each cell of the column ``name`` that has a cause."""
        if causes and name not in self.table.missing:
            for line, cell in zip(self.table.lines_of(name), cells, strict=True):
                if cell in causes:
                    self.problems.add(self.table.source, causes[cell], line)


def _fault(cell: str, signed: bool) -> str | None:
    if not cell:
        return "is blank"
    if not PLAIN_NUMBER.fullmatch(cell):
        return f"{cell!r} is not a plain number{_advice(cell)}"
    value = float(cell)
    if abs(value) > limits.NUMBER:
        return f"{cell} is too large"
    if value < 0 and not signed:
        return f"must not be negative, but is {cell}"
    return None


def _advice(cell: str) -> str:
    if is_dash(cell):
        return ": a dash could mean 0 or that there is none, so write which"
    if _FORMULA_ERROR.fullmatch(cell):
        return ": it is the error that a formula gave"
    if cell.startswith("="):
        return ": it is a formula that was never calculated"
    if _DATE.fullmatch(cell):
        return ": it is a date, which a spreadsheet may have made of the number"
    return ": write it like 1234.5" if any(map(str.isdigit, cell)) else ""
