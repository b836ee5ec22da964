"""A feed's parsed table: what the reader made of the file, in a form that needs no guessing."""

import csv
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lsndp.formats.documents import require_format
from lsndp.formats.tables.numbers import number_text
from lsndp.problem import Demands

FORMAT = 1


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

    A row with no transit limit has None.
    """

    line: list[int]
    origin: list[str]
    destination: list[str]
    ffe_per_week: list[float]
    revenue_usd_per_ffe: list[float]
    transit_days: list[float | None]

    @classmethod
    def of(cls, demands: Demands, codes: Sequence[str], lines: Sequence[int]) -> "FeedTable":
        """Tabulate demands whose ports are positions in ``codes``."""
        return cls(
            list(lines),
            [codes[port] for port in demands.origin],
            [codes[port] for port in demands.destination],
            demands.ffe_per_week.tolist(),
            demands.revenue_usd_per_ffe.tolist(),
            [None if math.isnan(days) else days for days in demands.transit_days.tolist()],
        )

    @classmethod
    def load(cls, path: Path) -> "FeedTable":
        """Read what `save` wrote."""
        document = json.loads(path.read_bytes())
        require_format(document, FORMAT, path.name)
        return cls(**document["columns"])

    def save(self, path: Path) -> None:
        """Write JSON. Equal tables have equal bytes, and so one version."""
        document = {"format": FORMAT, "columns": vars(self)}
        path.write_text(json.dumps(document, separators=(",", ":"), allow_nan=False), "ascii")

    def write_feed(self, path: Path) -> None:
        """Write a plain feed that no decimal mark changes. Each row keeps its line if it can."""
        with path.open("w", encoding="utf-8", newline="") as file:
            writer, written = csv.writer(file), 1
            writer.writerow(list(vars(self))[1:])
            for line, origin, destination, *figures in zip(*vars(self).values(), strict=True):
                cells = ("" if each is None else number_text(each) for each in figures)
                writer.writerows([*[()] * (line - written - 1), (origin, destination, *cells)])
                written = max(line, written + 1)

    @property
    def size(self) -> Size:
        """Its totals."""
        rows = zip(self.origin, self.destination, self.ffe_per_week, strict=True)
        offers = zip(self.ffe_per_week, self.revenue_usd_per_ffe, strict=True)
        return Size(
            len({(origin, destination) for origin, destination, ffe in rows if ffe > 0}),
            math.fsum(self.ffe_per_week),
            math.fsum(ffe * rate for ffe, rate in offers),
        )
