"""The workbook that a planner hands on: the network, its transit times, pro formas and results."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from lsndp.formats.networks.sheet_writer import SHEET, network_sheet
from lsndp.formats.tables.sheets import Page, Sheet, write_xlsx
from lsndp.problem.markup import counted
from lsndp.report.table_sheets import heading, number_format, table_page
from lsndp.results import tables
from lsndp.results.columns import ResultTable, Row, grouped
from lsndp.results.explain import in_use
from lsndp.results.frames import known_worth_usd
from lsndp.results.lines import PROFIT, whole_statement
from lsndp.results.tables.common import FFE, SERVICE_NAME
from lsndp.results.voyages import pro_formas, transits
from lsndp.results.wording import (
    customer_label,
    floor_warning,
    late_warning,
    port_labels,
    service_label,
    title,
)
from lsndp.solver.evaluation import Evaluation

_FIRST: tuple[ResultTable[...], ...] = (tables.account, tables.services, tables.service_accounts)
_LAST: tuple[ResultTable[...], ...] = (tables.changes, pro_formas, transits)
TABLES = {table.name: table for table in _FIRST + tables.OF_AN_EVALUATION + _LAST}

_MATRICES = {"quickest transit": "quickest_days", "cargo transit": "cargo_days"}
_LONGEST_SHEET_NAME = 31


def rows_of(table: ResultTable[...], evaluation: Evaluation, forced: Sequence[str]) -> list[Row]:
    """The rows of one of `TABLES`. ``forced`` are the repairs that led to the network."""
    if table is tables.changes:
        return table.rows(forced)
    if any(column.name == "worth_usd" for column in table.columns):
        return table.rows(evaluation, known_worth_usd(evaluation))
    return table.rows(evaluation)


def write_workbook(
    path: Path, evaluation: Evaluation, notes: Sequence[str] = (), forced: Sequence[str] = ()
) -> None:
    """``notes`` say what was scored, beyond the instance and its rules."""
    rows = {name: rows_of(table, evaluation, forced) for name, table in TABLES.items()}
    (account,) = rows.pop(tables.account.name)
    about = [title(evaluation), *filter(None, notes), *late_warning(evaluation, account)[:1]]
    names = port_labels(rows[tables.ports.name])
    about += floor_warning(evaluation)
    lanes, services = rows.pop(transits.name), rows[tables.services.name]
    sheets: dict[str, Sheet | Page] = {
        "summary": _summary(account, about),
        SHEET: network_sheet(evaluation.network, evaluation.instance),
        **{name: matrix(lanes, column, names) for name, column in _MATRICES.items()},
    }
    calls = grouped(rows.pop(pro_formas.name), "service")
    used = in_use(evaluation)
    voyage = pro_formas.shown(used)
    for service in services:
        sheets[sheet_name(service)] = _pro_forma(voyage, service, calls[service["service"]])
    shown = [TABLES[name].shown(used) for name, own in rows.items() if own]
    sheets |= {table.name: _result(table, rows[table.name], services) for table in shown}
    sheets["notes"] = Page([["Sheet", "Column", "Meaning"], *_notes([voyage, *shown])])
    write_xlsx(path, sheets)


def _summary(account: Row, about: Sequence[str]) -> Page:
    columns = {column.name: column for column in tables.account.columns}
    lines = [
        [label.removesuffix(f", {PROFIT.unit}"), usd, PROFIT.unit]
        for label, (usd,) in whole_statement(account)
    ]
    for name, label in (("carried_ffe", "Carried"), ("rejected_ffe", "Rejected")):
        lines.append([label, account[name], columns[name].unit])
    lines.append(["Late", account["late_share"] * account["carried_ffe"], FFE])
    for name, label in (("arrivals_on_time", "Arrivals"), ("cargo_on_time", "Cargo")):
        if account[name] is not None:
            lines.append([f"{label} on time", 100 * account[name], "%"])
    lines.append(["CO2", account["co2_tonnes"], columns["co2_tonnes"].unit])
    formats = ["General", number_format(PROFIT), "General"]
    return Page([["Weekly account", "Amount", "Unit"], *lines], formats, about)


def matrix(lanes: Sequence[Row], name: str, port_names: dict[str, str]) -> Page:
    """A column of `transits`, with a row for each origin and a column for each destination."""
    (column,) = (each for each in transits.columns if each.name == name)
    days = {(lane["origin"], lane["destination"]): lane[name] for lane in lanes}
    ports = list(grouped(lanes, "origin"))
    header = ["From \\ to (days)", *(port_names[port] for port in ports)]
    rows = [[port_names[a], *(days.get((a, b)) for b in ports)] for a in ports]
    about = ["Transit times in days, from departure to arrival", column.description]
    return Page([header, *rows], [number_format(column)] * len(header), about)


def sheet_name(service: Row) -> str:
    """It begins with the service's number, so no other sheet has it."""
    label = re.sub(r"[][:*?/\\']|[^\0-\uffff]", "_", service_label(service))
    return (label if service["service_name"] else f"{label} pro forma")[
        :_LONGEST_SHEET_NAME
    ].strip()


def _pro_forma(table: ResultTable[...], service: Row, calls: Sequence[Row]) -> Page:
    own = (each for each in table.columns[1:] if each != SERVICE_NAME)
    columns = [each for each in own if calls[0][each.name] is not None]
    room, days = f"{service['capacity_ffe']:,g} FFE", 7 * service["vessels"]
    ships = f"{round(service['vessels'], 2):g} x {service['vessel_class']}, each of {room}"
    if service["partner"]:
        ships, days = f"A partner's vessels, with slots for {room}", calls[-1]["arrival_days"]
    about = [
        f"Pro forma of service {service_label(service)}",
        f"{ships}; {counted(len(calls) - 1, 'call')}; {service['distance_nm']:,.0f} nautical miles "
        f"in {days:.3g} days",
    ]
    if (spare_days := days - calls[-1]["arrival_days"]) >= 0.05:
        about.append(f"The vessel is back {spare_days:.1f} days before its next voyage, and waits")
    return table_page(columns, calls, about)


def _result(table: ResultTable[...], rows: Sequence[Row], services: Sequence[Row]) -> Page:
    """A service's name stands beside its number, in a network that has names."""
    labels = {row["service"]: service_label(row) for row in services}
    if table.name == tables.paths.name:
        rows = [
            row
            | {"services": [labels[number] for number in row["services"]], "service_names": None}
            for row in rows
        ]
    elif table.name == tables.service_accounts.name:
        rows = [*rows[:-1], rows[-1] | {"service_name": service_label(rows[-1])}]
    elif table.name == tables.customers.name:
        rows = [row | {"customer": customer_label(row)} for row in rows]
    columns = list(table.columns)
    if SERVICE_NAME in columns:
        columns.remove(SERVICE_NAME)
        columns.insert([each.name for each in columns].index("service") + 1, SERVICE_NAME)
    return table_page([c for c in columns if any(row[c.name] is not None for row in rows)], rows)


def _notes(shown: Sequence[ResultTable[...]]) -> Iterator[list[str]]:
    for table in shown:
        yield [table.name.replace("pro_formas", "pro formas"), "", table.description]
        yield from (["", heading(column), column.description] for column in table.columns)
