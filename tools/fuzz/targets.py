"""What each target does with an input. The first byte chooses the reader and the kind of file."""

import csv
import io
import math
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import pandas as pd
from xlsxwriter import Workbook

from lsndp import InputError, read_instance, read_network, write_network
from lsndp.formats.diagnostics import Frame
from lsndp.formats.instances.berth_windows import parse_windows, windows_text
from lsndp.formats.instances.coordinates import LATITUDE, LONGITUDE, parse_degrees, split_position
from lsndp.formats.instances.distances import parse_routes
from lsndp.formats.instances.feed import parse_demands, read_feed_table
from lsndp.formats.instances.fleet import parse_fleet
from lsndp.formats.instances.partners import parse_partners
from lsndp.formats.instances.ports import parse_ports, port_names, read_port_table
from lsndp.formats.instances.sources import demand_path
from lsndp.formats.instances.writing import instance_rows
from lsndp.formats.mapping import parse_mapping
from lsndp.formats.scenario_file import read_scenario, write_scenario
from lsndp.formats.tables.cells import dates_in, hours_in, number_in, number_text
from lsndp.formats.tables.reader import read_table
from lsndp.formats.tables.schema import Schema
from lsndp.problem import DecimalMark, Partner
from tools.fuzz import seeds

EXAMPLE = read_instance("example")
SAID = parse_mapping({"exchange_rates": {"EUR": 1.1}, "demand": {"hidden": "read"}})
PORTS = port_names(read_port_table(demand_path("example").with_stem("ports"), SAID, None))
CARRIER = replace(EXAMPLE, partners=(Partner("North", ("DEHAM", "NOOSL"), (60, 60), 30, 150),))
MARKS = (None, *DecimalMark)
TEXT, SHEET, SHEET_XML, FRAME = range(4)
"""What the bytes are: the file, CSV for a sheet's cells, a sheet's XML, or CSV for a DataFrame."""
PARTNERS = 192
"""From this first byte on, a table is that of partners."""
_SHEET_PART = "xl/worksheets/sheet1.xml"


@dataclass(frozen=True)
class Target:
    """``read`` takes the first byte, the rest, and a path to use."""

    read: Callable[[int, bytes, Path], None]
    seeds: Sequence[bytes]
    words: Sequence[str]

    def survives(self, data: bytes, path: Path) -> bool:
        """True if the input is read, and False if it is refused with a message."""
        try:
            self.read(data[0] if data else 0, data[1:], path)
        except InputError as error:
            assert str(error).strip()
            return False
        return True


def tables(choice: int, data: bytes, path: Path) -> None:
    table, form, decimal = choice % 4, choice // 4 % 4, MARKS[choice // 16 % 3]
    given = _frame(data) if form == FRAME else _saved(form, data, path)
    if choice >= PARTNERS:
        read = read_table(given, Schema("partners", SAID, PORTS), decimal)
        instance_rows(replace(EXAMPLE, partners=parse_partners(read, EXAMPLE)))
    elif table == 0:
        parse_ports(read := read_port_table(given, SAID, decimal))
    elif table == 1:
        parse_fleet(read := read_table(given, Schema("fleet", SAID), decimal), ("CN", "US"))
    elif table == 2:
        read = read_feed_table(given, Schema("demand", SAID, PORTS), decimal)
        parse_demands(read, EXAMPLE.port_index)
    else:
        read = read_table(given, Schema("distances", SAID, PORTS), decimal)
        parse_routes(read, EXAMPLE.port_index)
    read.all_problems().raise_if_any()


def numbers(choice: int, data: bytes, _: Path) -> None:
    """Whatever is read must lie in its range, or be written so that it reads the same."""
    text = data.decode(errors="ignore")
    if choice % 4 == 1:
        axis = (LATITUDE, LONGITUDE)[choice // 4 % 2]
        assert abs(parse_degrees(text, axis)) <= axis.limit
    elif choice % 4 == 2:
        for part, axis in zip(split_position(text), (LATITUDE, LONGITUDE), strict=True):
            assert abs(parse_degrees(part, axis)) <= axis.limit
    elif choice % 4 == 3:
        windows = parse_windows(text)
        assert parse_windows(windows_text(windows)) == windows
    else:
        cells = [cell.strip() for cell in text.split("\n")]
        dates_in(cells, None)
        for cell in cells:
            hours_in(cell)
            for value in found.values.values() if (found := number_in(cell)) else ():
                if math.isfinite(value):
                    assert set(number_in(number_text(value)).values.values()) == {value}


def networks(choice: int, data: bytes, path: Path) -> None:
    """A network that is read can be written, and reads back the same."""
    instance = None if choice // 3 % 2 else CARRIER
    network = read_network(_saved(choice % 3, data, path), instance)
    write_network(network, path)
    assert read_network(path) == network
    if instance and any(each.stays for each in network.services):
        write_network(network, path.with_suffix(".csv"), instance)


def scenarios(_: int, data: bytes, path: Path) -> None:
    """A scenario that is read can be written, described and applied."""
    scenario = read_scenario(_saved(TEXT, data, path))
    write_scenario(scenario, path)
    assert read_scenario(path) == scenario
    str(scenario)
    EXAMPLE.under(scenario)


def _saved(form: int, data: bytes, path: Path) -> Path:
    """Changes to a zip archive's own bytes only break its checksums, so its sheet is changed."""
    if form == TEXT:
        path.write_bytes(data)
        return path
    inside = data if form == SHEET_XML else seeds.sheet_xml(_rows(data))
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in _workbook().items():
            archive.writestr(name, seeds.in_worksheet(inside) if name == _SHEET_PART else part)
    return path


def _rows(data: bytes) -> list[list[str]]:
    try:
        return list(csv.reader(data.decode(errors="ignore").splitlines()))
    except csv.Error:
        return []


def _frame(data: bytes) -> Frame:
    """The first columns are the index, for as long as their names begin with a tilde."""
    header, *rows = _rows(data) or [[]]
    cells = [
        [seeds.typed(cell) for cell in [*row, *[""] * len(header)][: len(header)]] for row in rows
    ]
    frame = pd.DataFrame(cells, columns=range(len(header)), dtype=object)
    keys = next((at for at, name in enumerate(header) if not name.startswith("~")), 0)
    if keys:
        frame = frame.set_index(list(range(keys)))
        frame.index.names = [name[1:] + " " * at or None for at, name in enumerate(header[:keys])]
    names = [tuple(name.split(">")) for name in header[keys:]]
    is_nested = {len(name) for name in names} == {2}
    frame.columns = pd.MultiIndex.from_tuples(names) if is_nested else header[keys:]
    return Frame("table", frame)


@cache
def _workbook() -> dict[str, bytes]:
    """The parts of an empty workbook with a few number formats, which are its styles from 1."""
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, text in enumerate(seeds.NUMBER_FORMATS):
            sheet.write(0, at, 1, book.add_format({"num_format": text}))
    with zipfile.ZipFile(content) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "theme" not in name}


def _chosen(choice: int, text: str | bytes) -> bytes:
    return bytes([choice]) + (text.encode() if isinstance(text, str) else text)


def _as_xml(text: str) -> bytes:
    return seeds.sheet_xml(_rows(text.encode()))


TARGETS = {
    "tables": Target(
        tables,
        [
            _chosen(table + 4 * form, text)
            for table, texts in enumerate(seeds.TABLES)
            for text in texts
            for form in ((FRAME,) if text.startswith("~") else (TEXT,))
        ]
        + [_chosen(table + 4 * FRAME, texts[0]) for table, texts in enumerate(seeds.TABLES)]
        + [_chosen(table + 4 * SHEET, texts[1]) for table, texts in enumerate(seeds.TABLES)]
        + [_chosen(PARTNERS + 4 * form, text) for text in seeds.PARTNERS for form in (TEXT, SHEET)]
        + [_chosen(2 + 4 * SHEET_XML, seeds.MARKED_FEED)],
        seeds.TABLE_WORDS,
    ),
    "numbers": Target(
        numbers,
        [_chosen(kind, text) for kind, texts in enumerate(seeds.NUMBERS) for text in texts],
        seeds.NUMBER_WORDS,
    ),
    "networks": Target(
        networks,
        [_chosen(TEXT, text) for text in (*seeds.NETWORK_DOCUMENTS, *seeds.NETWORK_SHEETS)]
        + [_chosen(SHEET, seeds.NETWORK_SHEETS[2])]
        + [_chosen(SHEET_XML, _as_xml(seeds.NETWORK_SHEETS[3]))],
        seeds.NETWORK_WORDS,
    ),
    "scenarios": Target(
        scenarios, [_chosen(0, text) for text in seeds.SCENARIOS], seeds.SCENARIO_WORDS
    ),
}
