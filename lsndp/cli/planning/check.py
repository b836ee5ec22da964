"""``lsndp check``."""

import math
from pathlib import Path
from typing import Annotated, Any

import typer

from lsndp import formats
from lsndp.cli.options.instance import DataOptions
from lsndp.cli.options.output import Output
from lsndp.formats.diagnostics import collected
from lsndp.formats.mapping import TableMapping, listed, overlaid, statements
from lsndp.formats.tables.figures import unit_text
from lsndp.formats.tables.table import Table
from lsndp.problem import InputError
from lsndp.problem.markup import counted

_ADDED_UP = ("ffe_per_week", "vessels", "owned_vessels", "docked_vessels", "required_calls")


def check(
    source: DataOptions,
    network: Annotated[
        Path | None, typer.Argument(metavar="[NETWORK]", help="A network's sheet to check too.")
    ] = None,
    *,
    output: Output,
) -> None:
    """Show what each table's columns were read as, what was left, the totals and the mapping."""
    refusal = None
    with collected() as account:
        try:
            instance = source.read()
            if network:
                formats.read_network(network, instance)
        except InputError as error:
            refusal = error
    tables = list({table.source: table for table in account.tables}.values())
    shown = list(map(_described, tables))
    findings = list(map(str, dict.fromkeys(account.findings)))
    mapping = statements(overlaid(*map(_said, tables[::-1]), *map(_as_read, tables)))
    problems = list(map(str, getattr(refusal, "found", [refusal] if refusal else [])))
    verdict = {"valid": not refusal, "problems": problems}
    output.print(
        verdict | {"tables": shown, "findings": findings, "mapping": mapping},
        *map(_text, shown),
        "\n".join(findings),
        "\n".join(["# For instance.toml:", "[mapping]", *mapping]) if mapping else "",
    )
    if refusal:
        raise refusal


def _described(table: Table) -> dict[str, Any]:
    columns = [
        {
            "heading": each.heading,
            "read_as": each.column and each.column.name,
            "unit": unit_text(each.column, each.units) if each.column else "",
            "use": each.use,
        }
        for each in table.fields
        if each.heading or each.use != "is empty"
    ]
    figures = {name: _figures(table, name) for name in _ADDED_UP if name in table.columns}
    totals = {name: math.fsum(values) for name, values in figures.items()}
    if "ffe_per_week" in figures:
        pairs = zip(figures["ffe_per_week"], _figures(table, "revenue_usd_per_ffe"), strict=True)
        totals["revenue_usd"] = math.fsum(ffe * rate for ffe, rate in pairs)
    if "week" in table.columns:
        totals["dates"] = len(set(table["week"]))
    about = {"table": table.schema.name, "file": str(table.source), "sheets": table.sheets}
    size = {"header_row": table.header_line or None, "rows": len(table)}
    return about | size | {"columns": columns, "totals": totals}


def _figures(table: Table, name: str) -> list[float]:
    """With 0 for each cell that is blank or refused."""
    return [each if isinstance(each, float) and abs(each) < 1e100 else 0.0 for each in table[name]]


def _text(table: dict[str, Any]) -> str:
    where = [table["file"], *(f"sheet {name}" for name in table["sheets"])]
    where += [f"header in row {table['header_row']}"] if table["header_row"] else []
    lines = [f"{table['table']}: {', '.join(where)}: {counted(table['rows'], 'row')}"]
    width = max((len(each["heading"]) for each in table["columns"]), default=0)
    for each in table["columns"]:
        unit = f", in {each['unit']}" if each["unit"] else ""
        what = f"is read as {each['read_as']}{unit}" if each["read_as"] else each["use"]
        lines.append(f"  {each['heading']:{width}}  {what}")
    totals = ", ".join(f"{name} {round(total, 1):,.12g}" for name, total in table["totals"].items())
    return "\n".join([*lines, f"  In all: {totals}"] if totals else lines)


def _said(table: Table) -> dict[str, Any]:
    """What the user has said already."""
    parts = vars(table.schema.mapping).items()
    return {key: vars(each) if isinstance(each, TableMapping) else each for key, each in parts}


def _as_read(table: Table) -> dict[str, Any]:
    """Statements that fix how the table was read. None of them settles what was refused."""
    columns: dict[str, list[str]] = {}
    units, ignored = {}, list(listed(table.schema.said.ignore))
    for each in table.fields:
        if each.column and each.heading != each.column.name:
            columns.setdefault(each.column.name, []).append(each.heading)
        if each.column and any(unit.size != 1 for unit in each.units):
            units[each.heading] = unit_text(each.column, each.units, stated_only=True)
        if each.heading and each.use == "holds labels":
            ignored.append(each.heading)
    named = {name: own if own[1:] else own[0] for name, own in columns.items()}
    said = {"columns": named, "units": units, "ignore": ignored}
    return {table.schema.name: {} if table.problems else said}
