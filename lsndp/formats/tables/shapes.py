"""Tables kept in another shape: transposed, melted, or as a matrix with ports along two sides."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from lsndp.formats import limits
from lsndp.formats.tables.cells import Cell, is_number, text_of
from lsndp.formats.tables.files import Row, Sheet
from lsndp.formats.tables.schema import Schema
from lsndp.formats.tables.table import Field, Table
from lsndp.formats.tables.units import units_in

UNNAMED = re.compile(r"|Unnamed: \d+|index|level_\d|None")
"""What pandas calls an index or a column that has no name."""
_MARGIN = re.compile(r"(?i)(grand |row |column )?totals?|sum|(?-i:All)")
_ENDS = ("origin", "destination")
KEYS = ("code", "vessel_class", *_ENDS)


class _Entry(NamedTuple):
    """One cell, with its heading, and a heading and a cell for each key of its record."""

    line: int
    keys: tuple[tuple[str, Cell], ...]
    heading: str
    cell: Cell


def is_transposed(rows: list[Row], schema: Schema) -> bool:
    """Whether the headings run down the first column."""
    names = [schema.named(next(filter(None, map(text_of, row)), "")) for _, row in rows[:40]]
    once = [name for name, count in Counter(names).items() if name and count == 1]
    return len(once) > 3 and len(schema.missing(once)) < 4


def from_transposed(table: Table, rows: list[Row]) -> None:
    limits.require_at_most(table.source, len(rows), limits.COLUMNS, "columns")
    at = min(next(n for n, cell in enumerate(row) if cell != "") for _, row in rows)
    count = max(len(row) for _, row in rows) - at - 1
    limits.require_at_most(table.source, count * len(rows), limits.REARRANGED_CELLS, "cells")
    for line, row in rows:
        heading, *cells = [*row[at:], *[""] * count][: count + 1]
        if cells.count("") < count or table.schema.named(text_of(heading)):
            table.fields.append(Field(text_of(heading), cells, [max(line, 1)] * count))
        else:
            table.titles.append((line, text_of(heading)))
    table.lines = table.fields[0].lines


def name_and_unmelt(table: Table) -> None:
    """Give pandas' unnamed columns the names that are lacking, and undo its ``melt``."""
    schema = table.schema
    if not (missing := schema.missing([schema.named(each.heading) for each in table.fields])):
        return
    fields = [each for each in table.fields if not is_index(each, table)]
    *ids, names, values = fields if fields[2:] else [Field("", [], [])] * 2
    is_melted = any(schema.named(text_of(cell)) in missing for cell in dict.fromkeys(names.cells))
    keys = [name for name in missing if name in KEYS]
    for each in ids if is_melted else fields:
        if (
            keys
            and any(each.cells)
            and (UNNAMED.fullmatch(each.heading) or each.heading == "variable")
        ):
            each.heading = keys.pop(0)
    if is_melted:
        owners = zip(*([(each.heading, cell) for cell in each.cells] for each in ids), strict=True)
        _gather(table, map(_Entry, table.lines, owners, map(text_of, names.cells), values.cells))
    elif "distance_nm" in missing and values.heading in ("value", "0"):
        values.heading = "distance_nm"


def is_index(field: Field, table: Table) -> bool:
    """Whether a column has no name, comes before those that have, and only numbers the rows."""
    before = table.fields[: table.fields.index(field) + 1]
    is_first = all(UNNAMED.fullmatch(each.heading) for each in before)
    return is_first and all(text_of(cell).isdigit() or cell == "" for cell in field.cells)


def from_matrices(table: Table, sheets: list[Sheet]) -> list[Sheet]:
    """Read every matrix, and return the sheets that hold them."""
    schema = table.schema
    used = [s for s in sheets if any(_top(row, schema) for _, row in s.rows[:22])]
    size = sum(len(row) for sheet in used for _, row in sheet.rows)
    limits.require_at_most(table.source, size, limits.REARRANGED_CELLS, "cells to rearrange")
    if used:
        _gather(table, chain.from_iterable(_entries(table, sheet) for sheet in used))
    return used


def _top(row: list[Cell], schema: Schema) -> int:
    """Where the ports begin, if a row has them along the top of a matrix."""
    if "origin" not in schema.columns or schema.ports is None or any(map(is_number, row)):
        return 0
    ports = [at for at, cell in enumerate(row) if schema.ports.is_port(text_of(cell))]
    is_most = ports and 2 * len(ports) >= len([cell for cell in row[ports[0] :] if cell != ""])
    return ports[0] if is_most and (ports[1:] or not any(row[ports[0] + 1 :])) and row[-1:] else 0


def _entries(table: Table, sheet: Sheet) -> Iterator[_Entry]:
    """Each matrix runs from a row of ports to the next. Rows with no figures are its labels."""
    schema, labels, block = table.schema, [(0, [sheet.name])], None
    for line, row in sheet.rows:
        texts = list(map(text_of, row))
        is_body = schema.ports and block and any(map(schema.ports.is_port, texts[: block.first]))
        if not is_body and (first := _top(row, schema)):
            block = _Block(table, texts, first)
        if block and (is_body or any(map(is_number, row[block.first :]))):
            block.label(labels)
            yield from block.entries(line, row)
            labels = []
        else:
            labels.append((line, texts))
            table.titles += [(line, text) for text in texts if text and not _top(row, schema)]


class _Block:
    """One matrix, whose figures begin in the column ``first``."""

    def __init__(self, table: Table, top: list[str], first: int) -> None:
        self.table, self.top, self.first, self.figure = table, top, first, ""
        self.side, self.headings, self.is_new = top[:first], [""] * len(top), True

    def label(self, rows: list[tuple[int, list[str]]]) -> None:
        """Find in the rows above its figures what those are, and which side has the origins."""
        if not self.is_new:
            return
        self.is_new, first, schema = False, self.first, self.table.schema
        at = next(n for n, (_, row) in enumerate(rows) if row is self.top)
        titles = [text for _, row in reversed(rows) for text in row if text]
        if schema.name == "distances":
            units = {unit.name for text in titles for unit in units_in(text, ("length",))[0]}
            title = f"distance ({', '.join(sorted(units))})" if units else "distance_nm"
        else:
            title = next((text for text in titles if self._is_figure(text)), "")
        self.headings = [title] * len(self.top)
        for n, (_, row) in enumerate(rows):
            if schema.has_cargo and any(map(self._is_figure, row[first:])):
                self.headings = _spread([*row, *[""] * len(self.top)])
                self.top = (
                    _spread(self.top + [""] * (len(row) - len(self.top))) if n > at else self.top
                )
            elif n > at and not any(row[first:]):  # pandas names the side in a row of its own
                self.side = [*row, *[""] * first][:first]
        corner = [schema.named(re.split(r"[\\/|→>↓]", text)[0]) for text in self.side]
        over = [schema.named(text) for _, row in rows[:at] for text in row[first:]]
        named = [schema.named(text) for text in rows[at][1][:first] if text not in self.side]
        is_turned = "destination" in corner or "origin" in over + named
        self.ends = _ENDS[::-1] if is_turned and "origin" not in corner else _ENDS

    def entries(self, line: int, row: list[Cell]) -> Iterator[_Entry]:
        ports, heading = self.table.schema.ports, ""
        side = [(name, cell) for name, cell in zip(self.side, row, strict=False)]
        if any(_MARGIN.fullmatch(text_of(cell)) for _, cell in side):
            return
        at = next((n for n, (_, c) in enumerate(side) if ports and ports.is_port(text_of(c))), -1)
        keys = [(self.ends[0], side.pop(at)[1])]
        for name, cell in side:
            if self._is_figure(text_of(cell)) or (cell == "" and UNNAMED.fullmatch(name)):
                heading = self.figure = text_of(cell) or self.figure
            elif not UNNAMED.fullmatch(name):
                keys.append((name, cell))
        for at, cell in enumerate(row[self.first :], self.first):
            port = self.top[at] if at < len(self.top) else ""
            if cell != "" and not _MARGIN.fullmatch(port):
                figure = heading or self.headings[min(at, len(self.headings) - 1)]
                yield _Entry(
                    line, tuple(sorted([*keys, (self.ends[1], port)], key=str)), figure, cell
                )

    def _is_figure(self, text: str) -> bool:
        found = self.table.schema.match(text)
        return found is not None and found[1].is_figure


def _spread(labels: list[str]) -> list[str]:
    """A label over several columns may be written only over the first."""
    last = ""
    return [last := label or last for label in labels]


def _gather(table: Table, entries: Iterable[_Entry]) -> None:
    """Make a row for each set of keys. Keys may repeat if all their figures do."""
    records: dict[tuple[object, int], dict[str, tuple[int, Cell]]] = {}
    turns: Counter[tuple[object, str]] = Counter()
    for line, keys, heading, cell in entries:
        identity = tuple(text_of(each).casefold() for _, each in keys)
        turns[identity, heading] += 1
        own = {name: (line, each) for name, each in keys}
        records.setdefault((identity, turns[identity, heading]), own)[heading] = line, cell
    headings = dict.fromkeys(heading for record in records.values() for heading in record)
    limits.require_at_most(table.source, len(records) * len(headings), limits.CELLS, "cells")
    limits.require_at_most(table.source, len(headings), limits.COLUMNS, "columns")
    table.lines, table.fields = [min(line for line, _ in r.values()) for r in records.values()], []
    for ((which, turn), record), line in zip(records.items(), table.lines, strict=True):
        if turn > 1 and record.keys() != records[which, 1].keys():
            table.problems.add(table.source, "gives a figure again, but not the others", line)
    for heading in headings:
        pairs = zip(records.values(), table.lines, strict=True)
        found = [record.get(heading, (line, "")) for record, line in pairs]
        table.fields.append(Field(heading, [cell for _, cell in found], [n for n, _ in found]))
