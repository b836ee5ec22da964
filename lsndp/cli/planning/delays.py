"""``lsndp delays``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp.api.delays import estimate_delays
from lsndp.cli.options.instance import DataOptions
from lsndp.cli.options.out_files import require_output
from lsndp.cli.options.output import Output
from lsndp.formats.tables.sheets import write_csv, write_xlsx
from lsndp.problem import InputError
from lsndp.report.text import table
from lsndp.results.columns import Row
from lsndp.results.overruns import FEWEST_CALLS, DelayEstimate

_COLUMNS = ("delay_chance", "delay_hours")
_SHEET = "delays"


def delays(
    source: DataOptions,
    calls: Annotated[
        Path,
        typer.Option(
            metavar="FILE",
            help="Past calls: port, planned_arrival, planned_departure, actual_arrival and "
            "actual_departure.",
        ),
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the two columns for your ports: .csv or .xlsx."),
    ] = None,
    *,
    output: Output,
) -> None:
    """Estimate each port's delay_chance and delay_hours from planned and actual times."""
    if out:
        if out.suffix.lower() not in (".csv", ".xlsx"):
            raise InputError(f"{out}: must end in .csv or .xlsx")
        require_output(out, source, calls, sheets=[_SHEET])
    instance = source.read()
    found = estimate_delays(instance, calls, decimal=source.decimal)
    rows = list(found._rows)
    if out:
        known = {row["code"]: row for row in rows if row["enough_calls"]}
        own = ([code, *map(known.get(code, {}).get, _COLUMNS)] for code in instance.port_index)
        sheet: list[list[object]] = [["code", *_COLUMNS], *own]
        write_xlsx(out, {_SHEET: sheet}) if out.suffix.lower() == ".xlsx" else write_csv(out, sheet)
    whole = {name: getattr(found, name) for name in ("calls", *_COLUMNS)}
    output.print(
        {"instance": instance.name, **whole, "ports": rows, "out": out and str(out)},
        _text(found, rows),
        "Put the last row's figures under [parameters] in instance.toml, and a port's own in the "
        "columns\ndelay_chance and delay_hours of the ports.",
        f"Wrote {out}, with a row for each port. One with too few calls is blank." if out else "",
    )


def _text(found: DelayEstimate, ports: list[Row]) -> str:
    def line(name: str, row: Row, note: str = "") -> tuple[str, ...]:
        hours = "" if row["delay_hours"] is None else f"{row['delay_hours']:.1f}"
        return name, f"{row['calls']:,}", f"{row['delay_chance']:.2f}", hours, note

    few = f"fewer than {FEWEST_CALLS} calls: too few to rely on"
    rows = [line(f"{p['code']} {p['name']}", p, few * (not p["enough_calls"])) for p in ports]
    return table([("Port", "Calls", *_COLUMNS, ""), *rows, line("All ports", vars(found))], "<>>><")
