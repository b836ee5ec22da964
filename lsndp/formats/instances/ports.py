"""The table of ports, under our headers or LINERLIB's."""

import math
from dataclasses import replace
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.frames import Frame
from lsndp.formats.tables.header import Column, Kind
from lsndp.formats.tables.reader import Table, read_table
from lsndp.problem import DecimalMark, Port
from lsndp.problem.names import port_code

_COLUMNS = (
    Column("code", aliases=("UNLocode",)),
    Column("name", required=False),
    Column("longitude", Kind.NUMBER, ("longitude_degrees",)),
    Column("latitude", Kind.NUMBER, ("latitude_degrees",)),
    Column("draft_m", Kind.NUMBER, ("Draft",)),
    Column("lift_usd_per_ffe", Kind.AMOUNT, ("CostPerFULL",)),
    Column("transshipment_usd_per_ffe", Kind.AMOUNT, ("CostPerFULLTrnsf",)),
    Column("call_usd", Kind.AMOUNT, ("PortCallCostFixed",)),
    Column("call_usd_per_ffe", Kind.AMOUNT, ("PortCallCostPerFFE",)),
    Column("region", aliases=("D_Region",), required=False),
)


def read_port_table(given: Path | Frame, decimal: DecimalMark | None) -> Table:
    """Read the cells, with codes in their usual spelling."""
    table = read_table(given, _COLUMNS, decimal, most_rows=limits.PORTS)
    table.columns["code"] = [port_code(cell) for cell in table.columns["code"]]
    return table


def parse_ports(cells: Cells) -> tuple[Port, ...]:
    """Convert the rows, leaving out those with problems."""
    codes, names = cells.table.cells("code"), cells.table.cells("name")
    cells.refuse_repeats("port code", codes)
    figures = zip(
        _degrees(cells, "longitude", 180),
        _degrees(cells, "latitude", 90),
        cells.numbers("draft_m"),
        cells.numbers("lift_usd_per_ffe"),
        cells.numbers("transshipment_usd_per_ffe"),
        cells.numbers("call_usd", signed=True),
        cells.numbers("call_usd_per_ffe"),
        strict=True,
    )
    return tuple(
        replace(Port(code, name or code, *row), region=region)
        for code, name, row, region in zip(
            codes, names, figures, cells.table.cells("region"), strict=True
        )
        if not any(map(math.isnan, row))
    )


def _degrees(cells: Cells, name: str, limit: int) -> list[float]:
    values = cells.numbers(name, signed=True)
    for row, value in enumerate(values):
        if abs(value) > limit:
            cells.refuse(row, f"{name} must be from -{limit} to {limit} degrees, but is {value:g}")
    return values
