"""``lsndp export``."""

import shutil
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import DataOptions, InstanceOptions, SetOption
from lsndp.cli.options.out_files import require_output
from lsndp.cli.options.output import Output
from lsndp.cli.options.schedules import ScheduleOptions
from lsndp.cli.options.start_and_limits import read_start
from lsndp.cli.options.stored import (
    DesignOption,
    design_in_use,
    find_design,
    require_made_for,
    settings_of,
)
from lsndp.formats import write_feed
from lsndp.formats.networks.sheet_writer import SHEET
from lsndp.problem import Case, InputError, Rules, Scenario
from lsndp.report import as_json
from lsndp.report.diff import listing
from lsndp.results.wording import in_cash
from lsndp.solver import evaluate

if TYPE_CHECKING:
    from lsndp.store import Store
    from lsndp.store.database.designs import StoredDesign


def export(
    data: DataOptions,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="A .csv, .xlsx or .geojson, or a network file.")
    ],
    network: Annotated[
        Path | None, typer.Argument(metavar="[NETWORK]", help="Else the current design.")
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="For CSV: network, legs, timetable and so on.",
            show_default="services",
        ),
    ] = None,
    design_id: DesignOption = None,
    demand_out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the demand that a design was made for."),
    ] = None,
    rules: Annotated[Rules | None, typer.Option(help="The rules to score a network by.")] = None,
    case: Annotated[Case | None, typer.Option(help="The capacity case to score it in.")] = None,
    assignments: SetOption = None,
    *,
    schedule: ScheduleOptions,
    disruptions: Disruptions,
    output: Output,
    context: typer.Context,
) -> None:
    """Write a network, or the current design, as a workbook, a table, GeoJSON or a network file.

    A network needs no database. A design is written as it was made, so the command fails if
    --demand, --rules, --case or --set says otherwise. --dcsa and --customers write a schedule to
    publish, with no load, rate or profit.
    """
    scenario = disruptions.read()
    source = InstanceOptions(
        **vars(data), rules=rules, case=case or Case.BASE, assignments=assignments
    )
    if network is None and scenario:
        raise InputError("a published design is exported as it was made; name a network file")
    if network and (design_id is not None or demand_out):
        raise InputError("--design and --demand-out are for a published design, not a network file")
    if schedule.is_asked(out):
        if table or demand_out:
            raise InputError("--table and --demand-out do not go with --dcsa or --customers")
        require_output(out, source, network, sheets=None)
        if network is None:
            problem, sailed = design_in_use(source, design_id, context)
            forced = []
        else:
            problem, start = read_start(network, source.read(), scenario)
            sailed, forced = start.network, start.forced
        wrote = schedule.write(evaluate(problem, sailed), out)
        output.print({"out": str(out), "repairs": forced}, listing("Forced repairs", forced), wrote)
    elif network is None:
        store, design = find_design(data.instance, design_id)
        require_made_for(design, data.demand, rules, case, source.parameters, data.decimal)
        _export_design(store, design, data, out, table, demand_out, output)
    else:
        _export_network(source, network, scenario, out, table, output)


def _holds_network(out: Path, table: str | None) -> bool:
    suffix = out.suffix.lower()
    return table == SHEET if suffix == ".csv" else suffix != ".geojson"


def _export_network(
    source: InstanceOptions,
    network: Path,
    scenario: Scenario,
    out: Path,
    table: str | None,
    output: Output,
) -> None:
    from lsndp.report.export import export_evaluation

    problem, start = read_start(network, source.read(), scenario)
    is_network = _holds_network(out, table)
    timetabled = is_network and start.network.has_timetable
    require_output(
        out, source, None if is_network else network, sheets=None, has_timetable=timetabled
    )
    found = evaluate(problem, start.network)
    notes = [
        f"The network in {network.name}" + ", after forced repairs" * bool(start.forced),
        f"The demand in {source.demand.name}" if source.demand else "",
        f"Disruption: {scenario}" if scenario else "",
    ]
    export_evaluation(found, out, table, notes, start.forced)
    cash = in_cash(found.profit_usd, found.profit_before_penalty_usd)
    output.print(
        as_json(found) | {"scenario": str(scenario), "repairs": start.forced, "out": str(out)},
        listing("Forced repairs", start.forced),
        f"Wrote {network} to {out}. It earns {found.profit_usd:,.0f} USD a week{cash} under "
        f"the {found.instance.rules} rules.",
    )


def _export_design(
    store: "Store",
    design: "StoredDesign",
    data: DataOptions,
    out: Path,
    table: str | None,
    demand_out: Path | None,
    output: Output,
) -> None:
    from lsndp.pipeline.jobs.export import export_design
    from lsndp.pipeline.jobs.lineage import design_json, earnings
    from lsndp.pipeline.versioned import undisrupted

    run = design.run
    own = replace(data, instance=settings_of(store, design, data.instance).source)
    timetabled = _holds_network(out, table) and design.network.has_timetable
    require_output(out, own, sheets=None, has_timetable=timetabled)
    if demand_out and demand_out.resolve() == out.resolve():
        raise InputError(f"{out}: is named for both the design and its feed")
    if demand_out:
        require_output(demand_out, own)
    if demand_out and run.forecast:
        write_feed(undisrupted(store, run), demand_out)
    elif demand_out:
        with store.artifacts.restored(run.feed_md5, run.feed_file) as feed:
            shutil.copyfile(feed, demand_out)
        if run.feed_decimal:
            typer.echo(f"Read {demand_out} with --decimal {run.feed_decimal}.", err=True)
    export_design(store.database, design, out, table)
    output.print(
        design_json(design),
        f"Wrote design {design.design_id} of {run.instance} to {out}. {earnings(design)}",
    )
