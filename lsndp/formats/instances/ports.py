"""The table of ports."""

import math
from dataclasses import replace

from lsndp.formats.clocks import hours_ahead, stated_clock, time_zone
from lsndp.formats.diagnostics import TableSource, note
from lsndp.formats.instances.berth_windows import in_utc, parse_windows
from lsndp.formats.instances.cabotage import zone_of_port
from lsndp.formats.instances.coordinates import position
from lsndp.formats.mapping import FileMapping
from lsndp.formats.port_names import PortNames
from lsndp.formats.tables.reader import read_table
from lsndp.formats.tables.schema import Schema
from lsndp.formats.tables.table import Table
from lsndp.problem import DecimalMark, Port
from lsndp.problem.names import port_code


def read_port_table(
    source: TableSource, mapping: FileMapping, decimal: DecimalMark | None
) -> Table:
    """Read the cells, with codes in their usual spelling."""
    table = read_table(source, Schema("ports", mapping), decimal)
    table.columns["code"] = [port_code(code or "") for code in table["code"]]
    return table


def port_names(table: Table) -> PortNames:
    """What the other tables may call these ports."""
    pairs = zip(table["code"], table["name"], strict=True)
    names = {code: name or code for code, name in pairs if code}
    return PortNames(names, table.schema.mapping.port_names)


def time_zones(table: Table) -> dict[str, str]:
    """The zone of each port that is given one, by the table or by the mapping."""
    own = {code: zone for code, zone in zip(table["code"], table["time_zone"], strict=True) if zone}
    return own | table.schema.mapping.time_zones


def parse_ports(table: Table) -> tuple[Port, ...]:
    """Convert the rows, leaving out those with problems."""
    costs = ("lift_usd_per_ffe", "transshipment_usd_per_ffe", "call_usd", "call_usd_per_ffe")
    figures = {name: table.numbers(name, signed=name == "call_usd") for name in ("draft_m", *costs)}
    figures |= {n: table.numbers(n, blank=0.0) for n in ("carbon_usd_per_tonne", "pilot_hours")}
    figures["required_calls"] = table.counts("required_calls", blank=0.0)
    blank = ("stay_hours", "moves_per_hour", "delay_chance", "delay_hours")
    optional = {name: table.optional(name) for name in blank}
    ports, zones = [], time_zones(table)
    for row, code in enumerate(table.keys("code", "port code") if not table.missing else ()):
        own = {name: column[row].item() for name, column in figures.items()}
        with table.problems.catching(table.source, table.lines[row]):
            place, windows = position(table, row), parse_windows(table["berth_windows"][row] or "")
            if code and not any(map(math.isnan, own.values())):
                own |= {name: column[row] for name, column in optional.items()}
                own["cabotage"] = zone_of_port(table["cabotage"][row] or "", code)
                own["required_calls"] = int(own["required_calls"])
                own |= {"region": table["region"][row], "berth_windows": windows}
                port = Port(code, table["name"][row] or code, *place, **own)
                ports.append(_in_utc(table, row, port, zones) if windows else port)
    return tuple(ports)


def _in_utc(table: Table, row: int, port: Port, zones: dict[str, str]) -> Port:
    """Berth windows are local if the ports have time zones, unless something says otherwise."""
    clock = stated_clock(table, "berth_windows") or ("local" if zones else "utc")
    if clock == "utc" or any(
        word in table["berth_windows"][row].upper() for word in ("UTC", "GMT", "0Z")
    ):
        return port
    name = zones.get(port.code, "") if clock == "local" else clock
    zone = time_zone(name, port.longitude, port.latitude)
    ahead = hours_ahead(zone, table.schema.mapping.clocks_on)
    note(table.source, f"berth windows are local, at UTC{ahead:+g}", table.lines[row])
    return replace(port, berth_windows=in_utc(port.berth_windows, ahead))
