"""The table of ports, under our headers or LINERLIB's."""

import math
from dataclasses import replace
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.instances.berth_windows import parse_windows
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
    Column("stay_hours", Kind.NUMBER, required=False),
    Column("carbon_usd_per_tonne", Kind.AMOUNT, required=False),
    Column("berth_windows", aliases=("berth_windows_utc",), required=False),
    Column("required_calls", Kind.NUMBER, ("required_calls_per_week",), required=False),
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
    table, ports = cells.table, []
    regions, windows = table.cells("region"), table.cells("berth_windows")
    stays = cells.numbers("stay_hours", blank=math.nan)
    carbon = cells.numbers("carbon_usd_per_tonne", blank=0.0)
    required = cells.counts("required_calls", blank=0)
    for row, (code, numbers) in enumerate(zip(codes, figures, strict=True)):
        with cells.problems.catching(table.source, table.lines[row]):
            berth_windows = parse_windows(windows[row])
            if not any(map(math.isnan, (*numbers, carbon[row]))):
                ports.append(
                    replace(
                        Port(code, names[row] or code, *numbers),
                        region=regions[row],
                        stay_hours=None if math.isnan(stays[row]) else stays[row],
                        carbon_usd_per_tonne=carbon[row],
                        berth_windows=berth_windows,
                        required_calls=required[row] or 0,
                    )
                )
    return tuple(ports)


def _degrees(cells: Cells, name: str, limit: int) -> list[float]:
    values = cells.numbers(name, signed=True)
    for row, value in enumerate(values):
        if abs(value) > limit:
            cells.refuse(row, f"{name} must be from -{limit} to {limit} degrees, but is {value:g}")
    return values
