"""The one reader of tables. Every column and row is read, known to be harmless, or refused."""

import gc
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta

from lsndp.formats import limits
from lsndp.formats.diagnostics import ACCOUNT, TableSource, note
from lsndp.formats.mapping import listed
from lsndp.formats.tables import cells
from lsndp.formats.tables.cells import DASH, Marked, cell_of, marks_of, plain, text_of
from lsndp.formats.tables.figures import read_figures
from lsndp.formats.tables.layout import lay_out, sheets_of
from lsndp.formats.tables.leftovers import account_for_columns, is_remark
from lsndp.formats.tables.schema import SAID, Schema, key
from lsndp.formats.tables.table import Field, Table
from lsndp.formats.tables.titles import account_for_titles
from lsndp.formats.tables.units import units_in
from lsndp.problem import DecimalMark, InputError
from lsndp.problem.markup import counted

_TOTAL = re.compile(
    r"(?i)(.* )?((sub-?)?tota[al]+[se]?|sum|summe|gesamt|[合小总][计計]):?"
    r"|(sub-?)?totals?( of | for | ?[-:(] ?|(?-i: [A-Z]{5}$)).*"
)
_SPLIT = re.compile(r",\D{0,4}([1-9],(\d{3},)?\d{3}|\d+,0\d\d)$")
_MOST_ROWS = {
    "ports": limits.PORTS,
    "fleet": limits.CLASSES,
    **dict.fromkeys(("network", "partners"), limits.CALLS + limits.SERVICES),
}


@contextmanager
def _without_collection() -> Iterator[None]:
    """Sweeping every row for cycles, again and again, would take as long as reading them."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collection()
def read_table(source: TableSource, schema: Schema, decimal: DecimalMark | None = None) -> Table:
    """Read a table's cells. Its values are not judged, and its ``problems`` are not raised."""
    table, sheets = Table(source, schema), sheets_of(source, schema)
    lay_out(table, sheets)
    count = len(table) + len(table.problems)
    limits.require_at_most(source, count, _MOST_ROWS.get(schema.name, limits.ROWS), "rows")
    texts = set().union(*(each.cells for each in table.fields))
    longest = max(map(len, map(text_of, texts)), default=0)
    limits.require_at_most(source, longest, limits.CELL_CHARACTERS, "characters in a cell")
    if account := ACCOUNT.get():
        account.tables.append(table)
    _choose_columns(table)
    _choose_rows(table)
    if sheets[0].separator == "," and not schema.accepts("commas"):
        _refuse_split_numbers(table)
    for each in table.fields:
        if each.column and not each.column.is_figure:
            _read_plainly(table, each)
    read_figures(table, account_for_columns(table), decimal)
    account_for_titles(table)
    if not (table.lines or table.problems or schema.has_services):
        raise InputError(f"{source}: has a header but no rows{' that are taken' * bool(count)}")
    return table


def _choose_columns(table: Table) -> None:
    """Each of our columns is the field that names it most surely, or the sum of several."""
    schema, claims = table.schema, defaultdict(list)
    said = {key(heading): text for heading, text in schema.said.units.items()}
    for each in table.fields:
        if found := schema.match(each.heading):
            rank, column, units = found
            told, rest = units_in(said.get(key(each.heading), ""), column.dimensions)
            if rest:
                table.refuse(f"{min(rest)!r} is not a unit of {column.name}, in the mapping")
            dimensions = {unit.dimension for unit in told}
            units = told | {unit for unit in units if unit.dimension not in dimensions}
            claims[column].append((rank, each, units))
            each.told = told
    for column, own in claims.items():
        best = [claim for claim in own if claim[0] == min(rank for rank, *_ in own)]
        headings = [each.heading for _, each, _ in best]
        boxes = all(any(u.name.endswith("boxes") for u in units) for *_, units in best)
        adds = column.is_figure and (best[0][0] == SAID or (boxes and column.adds_up))
        if best[1:] and not (adds and len(set(map(key, headings))) == len(best)):
            choices = [*headings[:5], *[headings] * column.adds_up]
            remedy = schema.remedy(*(("columns", column.name, each) for each in choices))
            remedy = remedy if len(set(map(key, headings))) == len(best) else "rename one"
            table.refuse(
                f"both {headings[0]!r} and {headings[1]!r} could be {column.name}: {remedy}"
            )
        elif best[0][0] == SAID and len(best) < len(listed(schema.said.columns[column.name])):
            table.refuse(f"the header has only some of the columns that add up to {column.name}")
        for _, each, units in best:
            each.column, each.units = column, units
    table.missing = schema.missing([column.name for column in claims])


def _choose_rows(table: Table) -> None:
    """Leave out the rows that the user has said to, and refuse those that are not data."""
    schema, read = table.schema, [each for each in table.fields if each.column]
    left = _not_taken(table)
    suspects: set[int] = set()
    for each in (each for each in table.fields if not schema.ignores(each.heading) or each.column):
        odd = {cell for cell in set(each.cells) if _is_odd(cell, each)}
        suspects |= {row for row, cell in enumerate(each.cells if odd else ()) if cell in odd}
    counting = [
        each.cells
        for each in table.fields
        if each.column or not (is_remark(each.heading) or schema.ignores(each.heading))
    ]
    for mark, name in ((cells.HIDDEN, "hidden or filtered out"), (cells.STRUCK, "struck out")):
        rows = {row for row in suspects - left if any(mark in marks_of(c[row]) for c in counting)}
        if getattr(schema.said, mark) == "skip":
            left |= rows
        for row in rows if getattr(schema.said, mark) is None else ():
            table.refuse(f"is {name}: {schema.remedy((mark, 'skip'), (mark, 'read'))}", row)
    if left:
        note(table.source, f"{counted(len(left), 'row')} left out, as the mapping says")
    carried = [each.cells for each in read if each.column and each.column.carried]
    for row in sorted(left - {len(table) - 1}):
        for own in carried if all(each[row + 1] == "" for each in carried) else ():
            own[row + 1] = own[row]
    left |= {row for row in sorted(suspects - left) if not _is_data(table, read, row)}
    if left:
        table.keep([row for row in range(len(table)) if row not in left])


def _not_taken(table: Table) -> set[int]:
    said, left = table.schema.said, set()
    for is_taken, rules in ((True, said.take), (False, said.skip)):
        for heading, values in rules.items():
            labels = {text_of(cell_of(value)).casefold() for value in listed(values)}
            found = [each for each in table.fields if key(each.heading) == key(heading)]
            # Another feed of the same instance may be a plain one.
            if not (found or all(each.column or is_remark(each.heading) for each in table.fields)):
                table.refuse(f"the header lacks {heading!r}, by which the mapping chooses rows")
            for each in found:
                each.use = "chooses the rows"
                texts = (text_of(cell).casefold() for cell in each.cells)
                left |= {row for row, text in enumerate(texts) if (text in labels) != is_taken}
    return left


def _is_odd(cell: cells.Cell, field: Field) -> bool:
    """Whether a cell's row may be other than data."""
    if not isinstance(cell, str) or cell[-1:].isdigit():
        return isinstance(cell, Marked)
    is_needed = field.column and field.column.required
    return bool(
        _TOTAL.fullmatch(cell)
        or (is_needed and (cell in ("", field.heading) or DASH.fullmatch(cell)))
    )


def _is_data(table: Table, read: list[Field], row: int) -> bool:
    """Refuse a row that cannot be data. One that holds nothing of its own is passed over."""
    own = [
        each.cells[row] for each in table.fields if not marks_of(each.cells[row]) & {cells.ACROSS}
    ]
    texts = [text for text in map(text_of, own) if not DASH.fullmatch(text or "-")]
    filled = [each for each in read if each.cells[row] != ""]
    if not texts or (filled and all(cells.DOWN in marks_of(each.cells[row]) for each in filled)):
        return False
    count, schema = len(table.problems), table.schema
    if all(text_of(each.cells[row]) == each.heading for each in read):
        table.refuse("is a second header: remove it, if its columns are the same", row)
    elif not texts[1:] and " " in texts[0] and not schema.has_services:
        heading = next(each.heading for each in table.fields if each.cells[row] != "")
        remedy = f"remove it, or {schema.remedy(('skip', heading, texts[0]))}"
        table.refuse(f"{texts[0][:80]!r} is alone in its row, like a note: {remedy}", row)
    for each in table.fields:
        text, marks = text_of(each.cells[row]), marks_of(each.cells[row])
        is_blank = any(f.cells[row] == "" for f in read if f.column and f.column.required)
        if (
            _TOTAL.fullmatch(text)
            and (is_blank or not schema.has_services)
            and not schema.accepts("totals")
        ):
            remedy = schema.remedy(("skip", each.heading, text))
            table.refuse(f"{text[:80]!r} is a row of totals: remove it, or {remedy}", row)
        elif each.column and cells.UNCALCULATED in marks:
            remedy = "recalculate and save it in a spreadsheet, or type the value"
            table.refuse(
                f"{each.column.name} is a formula that was never calculated: {remedy}", row
            )
        elif each.column and each.column.adds_up and cells.DOWN in marks and plain(each.cells[row]):
            table.refuse(merged(each.column.name), row)
    return len(table.problems) == count


def merged(name: str) -> str:
    """Why a quantity that is merged over rows is refused."""
    return f"{name} is merged with the row above, so it could be their total: give each its own"


def _refuse_split_numbers(table: Table) -> None:
    """``780,2,350`` fills a last column that its writer may have meant to leave out."""
    if not table.fields[3:] or not table.schema.has_cargo:
        return
    *_, before, last = fields = table.fields[-3:]
    if last.column and before.column and before.column.kind != "amount":  # it has no thousands
        return
    if last.column and (last.column.required or any(unit.size != 1 for unit in last.units)):
        return
    rows = (row for row, cell in enumerate(last.cells) if len(str(cell)) == 3)
    for row in rows if not table.schema.ignores(last.heading) else ():
        if split := _SPLIT.search("".join(f",{each.cells[row]}" for each in fields)):
            cause = f"{split[1]} may hold a number that is split at its comma: write it without; "
            table.refuse(cause + table.schema.to_accept("commas"), row)


def _read_plainly(table: Table, field: Field) -> None:
    """Fill in a column that holds no figures."""
    column = field.column
    assert column

    def value(cell: cells.Cell) -> cells.Plain:
        if column.dash is not None and DASH.fullmatch(text_of(cell)):
            return column.dash
        if column.kind == "cell":
            return plain(cell)
        if column.name in ("hours", "stays") and (hours := cells.hours_in(cell)) is not None:
            return f"{text_of(hours)}h"
        if isinstance(plain(cell), date | time | timedelta):
            raise InputError(f"must be text, but is the date or time {plain(cell)}")
        ports = table.schema.ports
        return ports.code(text_of(cell)) if ports and column.kind == "port" else text_of(cell)

    table.columns[column.name] = field.cells
    table.columns[column.name] = table.converted(column.name, value, None)
