"""A table of the report that sorts and filters, with its cells as they are printed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lsndp.report.html_parts.results import Results
from lsndp.results.columns import Row

MARKS = ("Customer", "Type")
_FIRST_ROWS = 10


class GridRow(NamedTuple):
    """A row. ``link`` is what it picks on the map, if anything. ``service`` is 0 for no badge."""

    link: str
    service: int
    cells: Sequence[str]


@dataclass(frozen=True)
class Grid:
    """``alignments`` has ``<`` for each column of text and ``>`` for each of numbers.

    ``first`` rows show until the reader asks for more. ``totals`` stay below them.
    """

    headers: Sequence[str]
    alignments: str
    lines: list[GridRow]
    first: int = _FIRST_ROWS
    totals: Sequence[Sequence[str]] = ()


def service_name(service: Row) -> str:
    """Its name, or else its number."""
    return service["service_name"] or f"Service {service['service']}"


def service_row(service: Row, cells: Sequence[str]) -> GridRow:
    """The cells after the service's name."""
    number = service["service"]
    return GridRow(f"#service-{number}", number, [service_name(service), *cells])


def lane_row(found: Results, row: Row, cells: Sequence[str]) -> GridRow:
    """The cells after the names of the row's two ports."""
    ends = row["origin"], row["destination"]
    link = "#lane-{}-{}".format(*(found.places[port] for port in ends))
    return GridRow(link, 0, [*(found.names[port] for port in ends), *cells])


def every_one_of_few(lines: list[GridRow]) -> int:
    """How many rows to show at first."""
    return len(lines) if len(lines) <= 2 * _FIRST_ROWS else _FIRST_ROWS


def trimmed(headers: Sequence[str], alignments: str, lines: list[GridRow]) -> Grid:
    """A grid without the columns that are empty in every row."""
    kept = [at for at in range(len(headers)) if any(line.cells[at] for line in lines)]
    return Grid(
        [headers[at] for at in kept],
        "".join(alignments[at] for at in kept),
        [GridRow(link, service, [cells[at] for at in kept]) for link, service, cells in lines],
    )


def marks(demand: Row) -> list[str]:
    """The cells under `MARKS`, which tell the demands of one lane apart."""
    return [demand["customer"] or "", "Reefer" * demand["reefer"]]
