"""A feed's parsed table: what the reader made of the file, in a form that needs no guessing."""

import csv
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import mul
from pathlib import Path
from statistics import median_high
from typing import NamedTuple

from lsndp.formats.documents import require_format
from lsndp.formats.mapping import said_of_demand
from lsndp.formats.tables.cells import number_text
from lsndp.formats.tables.table import Table
from lsndp.problem import Demands
from lsndp.problem.history import History, week_text

FORMAT = 1
_WHOLE = ("level", "mapping")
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


@dataclass(frozen=True)
class FeedTable:
    """A column for each field of a demand, with port codes, and the line of the file for each row.

    A row with no transit limit has None. Only a history has ``week``, and ``level``: the `Size`
    of its forecast when it arrived, with the lanes of a usual week.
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

    @classmethod
    def of(
        cls, demands: Demands, history: History | None, codes: Sequence[str], read: Table
    ) -> "FeedTable":
        """Tabulate a feed whose ports are positions in ``codes``. A history keeps all its rows."""
        rows = history.rows if history else demands
        return cls(
            list(read.lines),
            [codes[port] for port in rows.origin],
            [codes[port] for port in rows.destination],
            rows.ffe_per_week.tolist(),
            rows.revenue_usd_per_ffe.tolist(),
            [None if math.isnan(days) else days for days in rows.transit_days.tolist()],
            list(map(week_text, history.week.tolist())) if history else [],
            _level(demands, history) if history else [],
            said_of_demand(read.schema.mapping),
        )

    @classmethod
    def load(cls, path: Path) -> "FeedTable":
        """Read what `save` wrote."""
        document = json.loads(path.read_bytes())
        require_format(document, FORMAT, path.name)
        return cls(**document["columns"], mapping=document.get("mapping", []))

    def save(self, path: Path) -> None:
        """Write JSON. Equal tables have equal bytes, and so one version."""
        columns = {name: cells for name, cells in vars(self).items() if name != "mapping"}
        said = {"mapping": self.mapping} if self.mapping else {}
        document = {"format": FORMAT, "columns": columns, **said}
        path.write_text(json.dumps(document, separators=(",", ":"), allow_nan=False), "ascii")

    def write_feed(self, path: Path) -> None:
        """Write a plain feed that no decimal mark changes. Each row keeps its line if it can."""
        with path.open("w", encoding="utf-8", newline="") as file:
            writer, written = csv.writer(file), 1
            names = [name for name, cells in vars(self).items() if cells and name not in _WHOLE]
            writer.writerow(names[1:])
            for line, *row in zip(*map(vars(self).__getitem__, names), strict=True):
                cells = [number_text(each) if isinstance(each, float) else each for each in row]
                writer.writerows([*[()] * (line - written - 1), cells])
                written = max(line, written + 1)

    @property
    def size(self) -> Size:
        """The totals of the demand that a run on it uses."""
        if self.level:
            return Size(int(self.level[0]), *self.level[1:])
        return Size(
            *_size(self.origin, self.destination, self.ffe_per_week, self.revenue_usd_per_ffe)
        )


def _level(demands: Demands, history: History) -> list[float]:
    """Lanes come and go, so the forecast has more of them than any week."""

    def size(rows: Demands) -> tuple[int, float, float]:
        return _size(*(each.tolist() for each in list(vars(rows).values())[:4]))

    lanes = (size(history.between(week, week).rows)[0] for week in history.weeks[-_USUAL_WEEKS:])
    return [median_high(lanes), *size(demands)[1:]]


def _size(
    origins: Sequence[object], destinations: Sequence[object], ffe: list[float], rates: list[float]
) -> tuple[int, float, float]:
    lanes = {(a, b) for a, b, cargo in zip(origins, destinations, ffe, strict=True) if cargo > 0}
    return len(lanes), math.fsum(ffe), math.fsum(map(mul, ffe, rates))
