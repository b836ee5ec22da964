"""A feed's parsed table: what the reader made of the file, in a form that needs no guessing."""

import csv
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from operator import mul
from pathlib import Path
from statistics import median_high
from typing import Any, NamedTuple

import numpy as np

from lsndp.formats.documents import require_format
from lsndp.formats.mapping import said_of_demand
from lsndp.formats.tables.cells import number_text
from lsndp.formats.tables.table import Table
from lsndp.problem import Demands
from lsndp.problem.arrays import Indices
from lsndp.problem.demand import BLANKS
from lsndp.problem.history import History, week_text

FORMAT = 2
"""Format 2 adds the optional columns. A table that has none of them is written in format 1."""
_WHOLE = ("level", "mapping")
_ENDS = ("origin", "destination")
_USUAL_WEEKS = 5


class Size(NamedTuple):
    """The pairs of ports that have cargo, and its totals per week.

    The revenue is None for a feed that an earlier release stored, until it gets its table.
    """

    lanes: int
    ffe: float
    offered_usd: float | None

    def matches(self, other: "Size") -> bool:
        """Whether the totals that both have are the same."""
        pairs = zip(self, other, strict=True)
        return all(a is None or b is None or math.isclose(a, b) for a, b in pairs)


_SIZE = len(Size._fields)


class Promises(NamedTuple):
    """What a week's cargo asks for beyond slots.

    These are the penalties that its rows state, and the FFE that need a plug, that have a limit on
    transshipments, and whose limit is 0.
    """

    penalty_usd: float = 0.0
    reefer_ffe: float = 0.0
    limited_ffe: float = 0.0
    direct_ffe: float = 0.0

    @classmethod
    def of(cls, rows: Demands) -> "Promises":
        most = rows.max_transshipments
        each_ffe = np.nan_to_num(rows.rejection_usd_per_ffe), rows.reefer, most >= 0, most == 0
        return cls(*(math.fsum(rows.ffe_per_week * each) for each in each_ffe))


@dataclass(frozen=True)
class FeedTable:
    """A column for each field of a demand, with port codes, and the line of the file for each row.

    A blank figure is None, and an optional column that is all blank is empty. Only a history has
    ``week``, and ``level``: the `Size` of its forecast when it arrived, with the lanes of a usual
    week, and then its `Promises` if it has any.
    ``mapping`` has what the user said of it, as lines of TOML.
    """

    line: list[int]
    origin: list[str]
    destination: list[str]
    ffe_per_week: list[float]
    revenue_usd_per_ffe: list[float]
    transit_days: list[float | None]
    week: list[str]
    level: list[float]
    mapping: list[str] = field(default_factory=list)
    customer: list[str] = field(default_factory=list)
    rejection_usd_per_ffe: list[float | None] = field(default_factory=list)
    max_transshipments: list[float | None] = field(default_factory=list)
    reefer: list[bool] = field(default_factory=list)

    @classmethod
    def of(
        cls, demands: Demands, history: History | None, codes: Sequence[str], read: Table
    ) -> "FeedTable":
        """Tabulate a feed whose ports are positions in ``codes``. A history keeps all its rows."""
        rows = history.rows if history else demands
        columns: dict[str, list[Any]] = {
            name: [codes[port] for port in column] if name in _ENDS else _cells(column)
            for name, column in rows._columns().items()
        }
        return cls(
            line=list(read.lines),
            week=list(map(week_text, history.week.tolist())) if history else [],
            level=_level(demands, history) if history else [],
            mapping=said_of_demand(read.schema.mapping),
            **columns,
        )

    @classmethod
    def load(cls, path: Path) -> "FeedTable":
        """Read what `save` wrote."""
        document = json.loads(path.read_bytes())
        require_format(document, FORMAT, path.name)
        return cls(**document["columns"], mapping=document.get("mapping", []))

    def save(self, path: Path) -> None:
        """Write JSON. Equal tables have equal bytes, and so one version."""
        columns = {name: cells for name, cells in vars(self).items() if cells or name not in BLANKS}
        said = {"mapping": mapping} if (mapping := columns.pop("mapping")) else {}
        document = {"format": FORMAT if columns.keys() & BLANKS else 1, "columns": columns, **said}
        path.write_text(json.dumps(document, separators=(",", ":"), allow_nan=False), "ascii")

    def write_feed(self, path: Path) -> None:
        """Write a plain feed that no decimal mark changes. Each row keeps its line if it can."""
        with path.open("w", encoding="utf-8", newline="") as file:
            writer, written = csv.writer(file), 1
            names = [name for name, cells in vars(self).items() if cells and name not in _WHOLE]
            writer.writerow(names[1:])
            for line, *row in zip(*map(vars(self).__getitem__, names), strict=True):
                writer.writerows([*[()] * (line - written - 1), map(_text, row)])
                written = max(line, written + 1)

    def rows(self, port_index: Mapping[str, int]) -> tuple[Demands, Indices]:
        """Return the rows between known ports, and the position of each in the table."""
        columns: dict[str, Any] = {each.name: getattr(self, each.name) for each in fields(Demands)}
        columns |= {end: [port_index.get(code, -1) for code in columns[end]] for end in _ENDS}
        known = np.flatnonzero(np.minimum(*map(columns.__getitem__, _ENDS)) >= 0)
        given = ((name, np.array(cells, object)) for name, cells in columns.items() if cells)
        return Demands(**{name: cells[known] for name, cells in given}), known

    @property
    def promises(self) -> Promises:
        """Those of the demand that a run on it uses."""
        if self.level:
            return Promises(*self.level[_SIZE:])
        codes = {*self.origin, *self.destination}
        return Promises.of(self.rows({code: at for at, code in enumerate(codes)})[0])

    @property
    def size(self) -> Size:
        """The totals of the demand that a run on it uses."""
        if self.level:
            return Size(int(self.level[0]), *self.level[1:_SIZE])
        return Size(
            *_size(self.origin, self.destination, self.ffe_per_week, self.revenue_usd_per_ffe)
        )


def _cells(column: np.ndarray) -> list[Any]:
    return [each if each == each else None for each in column.tolist()]


def _text(cell: object) -> object:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return number_text(cell) if isinstance(cell, float) else cell


def _level(demands: Demands, history: History) -> list[float]:
    """Lanes come and go, so the forecast has more of them than any week."""

    def size(rows: Demands) -> tuple[int, float, float]:
        columns = rows.origin, rows.destination, rows.ffe_per_week, rows.revenue_usd_per_ffe
        return _size(*(each.tolist() for each in columns))

    lanes = (size(history.between(week, week).rows)[0] for week in history.weeks[-_USUAL_WEEKS:])
    promises = Promises.of(demands)
    return [median_high(lanes), *size(demands)[1:], *(promises if any(promises) else ())]


def _size(
    origins: Sequence[object], destinations: Sequence[object], ffe: list[float], rates: list[float]
) -> tuple[int, float, float]:
    lanes = {(a, b) for a, b, cargo in zip(origins, destinations, ffe, strict=True) if cargo > 0}
    return len(lanes), math.fsum(ffe), math.fsum(map(mul, ffe, rates))
