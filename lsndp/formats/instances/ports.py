"""The table of ports, under our headers or LINERLIB's."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.instances import units
from lsndp.formats.instances.berth_windows import parse_windows
from lsndp.formats.instances.coordinates import (
    LATITUDE,
    LONGITUDE,
    Axis,
    parse_degrees,
    split_position,
)
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.columns import Column, Kind, Wording, key
from lsndp.formats.tables.frames import Frame
from lsndp.formats.tables.numbers import PLAIN_NUMBER
from lsndp.formats.tables.reader import MissingColumnsError, Table, read_table
from lsndp.formats.tables.units import Measure
from lsndp.problem import DecimalMark, InputError, Port
from lsndp.problem.names import port_code

_COST = "cost costs charge charges fee fees dues rate"
_POSITION = Column("coordinates", aliases=("position",))


def _coordinate(axis: Axis, names: str) -> Iterator[Column]:
    """Some lists keep the minutes, the seconds and the hemisphere in columns of their own."""
    name, wording = axis.name, Wording(names, "decimal wgs 84")
    whole = (f"{name}_degrees", *(f"{word} {axis.sides[0]}" for word in names.split(",")))
    yield Column(name, Kind.NUMBER, whole, measure=units.DEGREES, wording=wording)
    for part, *short in (("minutes", "min"), ("seconds", "sec"), ("hemisphere", "hem", "dir")):
        aliases = [f"{word} {each}" for word in names.split(",") for each in (part, *short)]
        aliases += [axis.sides, f"{name} {axis.sides}"] if part == "hemisphere" else []
        kind = Kind.TEXT if part == "hemisphere" else Kind.NUMBER
        yield Column(f"{name}_{part}", kind, tuple(aliases), required=False)


def _cost(name: str, alias: str, measure: Measure, names: str, extra: str) -> Column:
    wording = Wording(names, f"{extra} {_COST}")
    return Column(name, Kind.AMOUNT, (alias,), measure=measure, wording=wording, dash="0")


_COLUMNS = (
    Column(
        "code", aliases=("UNLocode",), wording=Wording("code,locode,unlocode", "port un locode")
    ),
    Column("name", required=False),
    *_coordinate(LONGITUDE, "longitude,lon,long,lng"),
    *_coordinate(LATITUDE, "latitude,lat"),
    Column(
        "draft_m",
        Kind.NUMBER,
        ("Draft",),
        measure=units.METRES,
        wording=Wording("draft,draught", "max maximum port limit"),
    ),
    _cost("lift_usd_per_ffe", "CostPerFULL", units.USD_PER_FFE, "lift,handling,thc", "terminal"),
    _cost(
        "transshipment_usd_per_ffe",
        "CostPerFULLTrnsf",
        units.USD_PER_FFE,
        "transshipment,transhipment",
        "handling",
    ),
    _cost("call_usd", "PortCallCostFixed", units.USD, "call,port dues", "port fixed"),
    _cost(
        "call_usd_per_ffe",
        "PortCallCostPerFFE",
        units.USD_PER_FFE,
        "call,port dues",
        "port variable capacity",
    ),
    Column("region", aliases=("D_Region",), required=False),
    Column(
        "stay_hours",
        Kind.NUMBER,
        required=False,
        measure=units.HOURS,
        wording=Wording("stay,port time,berth time", "port time"),
        dash="",
    ),
    Column(
        "carbon_usd_per_tonne",
        Kind.AMOUNT,
        required=False,
        measure=units.USD_PER_TONNE,
        wording=Wording("carbon", "price co 2"),
        dash="0",
    ),
    Column("berth_windows", aliases=("berth_windows_utc",), required=False),
    Column(
        "required_calls",
        Kind.NUMBER,
        ("required_calls_per_week",),
        required=False,
        measure=units.PER_WEEK,
        wording=Wording("required calls"),
        dash="0",
        adds_up=True,
    ),
)


def read_port_table(given: Path | Frame, decimal: DecimalMark | None) -> Table:
    """Read the cells, with codes in their usual spelling."""
    try:
        table = read_table(given, _COLUMNS, decimal, most_rows=limits.PORTS)
    except MissingColumnsError as error:
        others = map(key, error.table.other_headers)
        if "latitude" not in error.table.missing or _POSITION.spellings.keys().isdisjoint(others):
            raise
        rest = [c for c in _COLUMNS if not c.name.startswith(("latitude", "longitude"))]
        table = read_table(given, [*rest, _POSITION], decimal, most_rows=limits.PORTS)
    table.columns["code"] = [port_code(cell) for cell in table.columns["code"]]
    return table


def parse_ports(cells: Cells) -> tuple[Port, ...]:
    """Convert the rows, leaving out those with problems."""
    codes, names = cells.table.cells("code"), cells.table.cells("name")
    cells.refuse_repeats("port code", codes)
    figures = zip(
        _degrees(cells, LONGITUDE),
        _degrees(cells, LATITUDE),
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
            if not (any(map(math.isnan, (*numbers, carbon[row]))) or "code" in table.missing):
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


def _degrees(cells: Cells, axis: Axis) -> list[float]:
    """A column of coordinates, with NaN in place of each refused cell."""
    table, values = cells.table, []
    for row, line in enumerate(table.lines_of(axis.name)):
        values.append(math.nan)
        if not table.missing & {axis.name, _POSITION.name}:
            with cells.problems.catching(table.source, line):
                if text := _angle_text(table, row, axis):
                    values[row] = parse_degrees(text, axis)
    return values


def _angle_text(table: Table, row: int, axis: Axis) -> str:
    """Nothing where the fault is in a cell that the other axis reports."""
    if _POSITION.name in table.columns:
        try:
            return split_position(table.columns[_POSITION.name][row])[axis is LONGITUDE]
        except InputError:
            if axis is LATITUDE:
                raise
            return ""
    degrees = table.columns[axis.name][row]
    if not degrees:
        raise InputError(f"{axis.name} is blank")
    parts = ("minutes", "seconds", "hemisphere")
    minutes, seconds, side = (table.cells(f"{axis.name}_{part}")[row] for part in parts)
    if PLAIN_NUMBER.fullmatch(degrees) and not float(degrees).is_integer():
        minutes = seconds = ""  # decimal degrees already hold them
    elif minutes or seconds:
        degrees = f"{degrees.removesuffix('.0')}°{minutes.removesuffix('.0') or 0}'"
    return f"{degrees}{seconds} {side}".strip()
