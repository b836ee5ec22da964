"""Finding a table in a file: its sheets, its header, and the rows under that."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice, takewhile, zip_longest
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.diagnostics import TableSource
from lsndp.formats.mapping import listed
from lsndp.formats.tables import cells, shapes
from lsndp.formats.tables.cells import DASH, Cell, is_number, marks_of, text_of
from lsndp.formats.tables.files import Row, Sheet, frame_sheet, parquet_sheet, text_rows
from lsndp.formats.tables.schema import Schema, key
from lsndp.formats.tables.table import Field, Table
from lsndp.formats.tables.units import DIMENSIONS, units_in, words
from lsndp.formats.text import decode, read_bytes
from lsndp.problem import InputError
from lsndp.problem.names import SEPARATOR

_WITHIN_ROWS = 20
_UNITLESS = (
    "code un per locode unlocode port name id unit units text string number numeric count no nr "
    "integer int float optional required"
)


def sheets_of(source: TableSource, schema: Schema) -> list[Sheet]:
    """A file's kind is told from its content, since a versioned feed has no name."""
    if not isinstance(source, Path):
        return [frame_sheet(source, source.data)]
    data = read_bytes(source)
    if data.startswith(b"PAR1"):
        return [parquet_sheet(source, data)]
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source}: is an xls workbook, or has a password: save it as xlsx")
    if data.startswith(b"PK\x03\x04"):
        from lsndp.formats.tables.workbooks import workbook_sheets

        return workbook_sheets(source, data, lambda names: _wanted(source, schema, names))
    text = cells.INVISIBLE.sub("", decode(source, data))
    limits.require_at_most(source, text.count("\n"), 2 * limits.ROWS, "lines")
    longest = max(map(len, text.split("\n")))
    limits.require_at_most(source, longest, limits.LINE_CHARACTERS, "characters in a line")

    def fit(separator: str) -> tuple[int, int]:
        """How many columns a header names under it, and how many cells it makes."""
        rows: list[Row] = []
        with suppress(InputError):
            rows.extend(islice(text_rows(source, text[:100_000], separator), _WITHIN_ROWS))
        return _header(rows, schema)[0], sum(len(row) for _, row in rows)

    separator = max((each for each in ",\t;|" if each in text[:100_000]), key=fit, default=",")
    rows = list(islice(text_rows(source, text, separator), limits.ROWS + _WITHIN_ROWS + 1))
    limits.require_at_most(source, len(rows) - _WITHIN_ROWS, limits.ROWS, "rows")
    return [Sheet(rows, separator=separator)]


def _wanted(path: Path, schema: Schema, names: list[str]) -> list[str]:
    """What lsndp writes is on a sheet with the table's name, for a network among many others."""
    by_key = {name.strip().casefold(): name for name in names}
    said = listed(schema.said.sheet)
    if absent := [name for name in said if name.strip().casefold() not in by_key]:
        if absent != said or schema.name not in names:
            raise InputError(f"{path}: has no visible sheet {absent[0]!r}, only {', '.join(names)}")
        return [schema.name]
    if not said and schema.name == "network" and "network" in by_key:
        return [name for name in names if key(name).startswith("network")]
    return [by_key[name.strip().casefold()] for name in said] or names


def main_sheet(sheets: list[Sheet], schema: Schema) -> Sheet:
    """The first that the user names, or else the one whose header names the most columns."""
    among = sheets[:1] if schema.said.sheet else sheets
    return max(among, key=lambda sheet: _header(sheet.rows, schema)[0], default=Sheet([]))


def lay_out(table: Table, sheets: list[Sheet]) -> None:
    """Give a table its fields, its lines and its titles."""
    schema, main = table.schema, main_sheet(sheets, table.schema)
    (score, at), used = _header(main.rows, schema), [main]
    is_whole = score and not schema.missing([*map(schema.named, _labels(main.rows[at][1]))])
    if not is_whole and (matrices := shapes.from_matrices(table, sheets)):
        used = matrices
    elif not is_whole and (turned := [s for s in sheets if shapes.is_transposed(s.rows, schema)]):
        used = turned[:1]
        shapes.from_transposed(table, turned[0].rows)
    elif main.rows:
        used = sheets if schema.said.sheet else used
        _from_rows(table, main, at, used[1:])
    shapes.name_and_unmelt(table)
    if not any(schema.named(each.heading) for each in table.fields):
        needs = f"{', '.join(schema.missing([]))}, in one of its first {_WITHIN_ROWS} rows"
        remedy = schema.remedy(("columns", schema.missing([])[0], "ITS HEADING"))
        raise InputError(
            f"{table.source}: has no header row; it needs the columns {needs}. "
            f"For each that has another heading, {remedy}"
        )
    table.sheets = [sheet.name for sheet in used if sheet.name]
    table.titles += [(0, text) for sheet in used for text in (sheet.name, *sheet.notes) if text]
    for other in (sheet for sheet in sheets if sheet.name and sheet.name not in table.sheets):
        rows = (_filled(row) for _, row in other.rows)
        is_table = any(row[2:] or any(_names_a_port(text, schema) for text in row) for row in rows)
        if is_table or not schema.missing([*map(schema.named, _best_labels(other.rows, schema))]):
            remedy = schema.remedy(("sheet", table.sheets), ("sheet", [*table.sheets, other.name]))
            table.problems.add(table.source, f"the sheet {other.name!r} is not read: {remedy}")
        table.titles += [(0, text) for _, row in other.rows[:100] for text in _filled(row)]


def _header(rows: list[Row], schema: Schema) -> tuple[int, int]:
    """How many columns the best early row names, and its position."""
    best = 0, next((at for at, (_, row) in enumerate(rows[:_WITHIN_ROWS]) if _filled(row)[2:]), 0)
    # Another file of the same table, such as one that lsndp wrote, may have its header elsewhere.
    for at, (line, row) in enumerate(rows[: schema.said.header_row or 0]):
        if line == schema.said.header_row and any(map(schema.named, _filled(row))):
            return 1, at
    for at, (_, row) in enumerate(rows[:_WITHIN_ROWS]):
        labels = [text for text in _filled(row) if text == "0" or not is_number(text)]
        names = set(map(schema.named, labels)) - {""}
        if not schema.missing(names):
            return len(schema.columns) + len(names), at
        # A row of a melted table names a column too, but beside a figure.
        if (score := len(names) - (labels != _filled(row))) > best[0] and labels[1:]:
            best = score, at
    return best


def _best_labels(rows: list[Row], schema: Schema) -> list[str]:
    return _labels(rows[_header(rows, schema)[1]][1]) if rows else []


def _labels(row: list[Cell]) -> list[str]:
    """The cells of a header as text. A merged one counts once, and a struck one names nothing."""
    return [
        ""
        if marks_of(cell) & {cells.DOWN, cells.ACROSS} or DASH.fullmatch(text_of(cell))
        else " ".join(text_of(cell).split()) + " (struck out)" * (cells.STRUCK in marks_of(cell))
        for cell in row[: limits.COLUMNS]
    ]


def _filled(row: list[Cell]) -> list[str]:
    return list(filter(None, _labels(row)))


def _from_rows(table: Table, sheet: Sheet, at: int, more: Iterable[Sheet]) -> None:
    """The header is the row at ``at``, with any row of groups above it and of units below it."""
    schema, above, body = table.schema, sheet.rows[:at], sheet.rows[at + 1 :]
    table.header_line, header = sheet.rows[at]
    headings = _labels(header)
    for line, row in above:
        table.titles.append((line, (sheet.separator or " ").join(_filled(row))))
        if _is_data(row, headings, schema) and schema.said.header_row is None:
            remedy = schema.remedy(("header_row", table.header_line))
            cause = f"looks like a row of data, but is above the header: move it, or {remedy}"
            table.problems.add(table.source, cause, line)
    if above and above[-1][0] >= table.header_line - 1 and any(_labels(above[-1][1])[1:]):
        both = zip_longest(_joined(_labels(above[-1][1]), headings, schema), headings)
        headings = [own if own and not schema.named(each) else each for each, own in both]
    if (
        body
        and schema.name != "network"
        and _is_units(lower := _labels(body[0][1]), headings, schema)
    ):
        units = ["" if {*words(text).split()} <= {*_UNITLESS.split()} else text for text in lower]
        headings, body = _joined(headings, units, schema), body[1:]
    for each in more:
        before = sum(
            1 for _ in takewhile(lambda row: _labels(row[1]) != _labels(header), each.rows)
        )
        body += (
            each.rows[before + 1 :] if before < _WITHIN_ROWS and each.rows[before:] else each.rows
        )
    if sheet.separator:
        body = _even(table, body, headings)
    table.lines, rows = [line for line, _ in body], [row for _, row in body]
    width = max([len(headings), *map(len, rows)])
    limits.require_at_most(table.source, width, limits.COLUMNS, "columns")
    limits.require_at_most(table.source, width * len(rows), limits.CELLS, "cells")
    for heading, *own in zip_longest(headings, *rows, fillvalue=""):
        table.fields.append(Field(str(heading), own, table.lines))


def _is_data(row: list[Cell], headings: list[str], schema: Schema) -> bool:
    """Whether a row fills every required column, with numbers or ports where they belong."""
    found = {schema.named(each): cell for each, cell in zip(headings, _labels(row), strict=False)}
    figures = [cell for name, cell in found.items() if name and schema.columns[name].is_figure]
    has_port = _names_a_port(found.get("rotation") or found.get("port", ""), schema)
    is_filled = not schema.missing([name for name, cell in found.items() if cell])
    return is_filled and (has_port or any(map(is_number, figures)))


def _names_a_port(text: str, schema: Schema) -> bool:
    """Whether it is a port, or a rotation."""
    ports, calls = schema.ports, SEPARATOR.split(text)
    return ports is not None and 2 * sum(map(ports.is_port, calls)) > len(calls)


def _is_units(row: list[str], headings: list[str], schema: Schema) -> bool:
    """It has no figure, and no port or class where those belong."""
    pairs = zip(map(schema.named, headings), row, strict=False)
    keys = [text for name, text in pairs if name in (*shapes.KEYS, "rotation", "port")]
    has_figure = any(is_number(text) and not units_in(text, ("scale", "cargo"))[0] for text in row)
    # Under a group, such as Speed, stand the words that tell its columns apart.
    is_group = not schema.missing([*map(schema.named, _joined(headings, row, schema))])
    has_unit = is_group or any(units_in(text, DIMENSIONS)[0] for text in row)
    is_keyless = {*words(" ".join(keys)).split()} <= {*_UNITLESS.split()}
    return bool(keys) and is_keyless and has_unit and not has_figure


def _joined(upper: list[str], lower: list[str], schema: Schema) -> list[str]:
    """Two rows of a header as one. A group is written only over the first of its columns."""
    headings, group = [], ""
    for over, under in zip_longest(upper, lower, fillvalue=""):
        group = "" if schema.named(under) in shapes.KEYS else over or group
        both = f"{group} {under}".strip() if under else over
        headings.append(under if schema.named(under) and not schema.named(both) else both)
    return headings


def _even(table: Table, body: list[Row], headings: list[str]) -> list[Row]:
    """In text, a separator too many or too few moves the cells after it."""
    schema, names = table.schema, list(map(table.schema.named, headings))
    width = max((at for at, text in enumerate(headings, 1) if text), default=0)
    needed = max(
        (at for at, n in enumerate(names, 1) if n and schema.columns[n].required), default=0
    )
    lengths = {len(row) for _, row in body}
    longest = max(len(headings), min(lengths, default=0))
    odd = {
        line: len(row)
        for line, row in (body if lengths != {width} else ())
        if not needed <= len(row) <= longest or any(row[width:])
        if row[1:] or " " not in text_of(row[0])  # a note is refused as one
    }
    for line, count in odd.items():
        table.problems.add(table.source, f"has {count} cells, but the header has {width}", line)
    return [row for row in body if row[0] not in odd] if odd else body
