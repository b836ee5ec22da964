"""``lsndp export``."""

import shutil
from pathlib import Path
from typing import Annotated

import typer

from lsndp.cli.options.instance import InstanceArgument, parse_assignments
from lsndp.cli.options.output import Output, require_writable
from lsndp.cli.options.stored import DesignOption, find_design, require_made_for
from lsndp.problem import Case, Rules


def export(
    instance: InstanceArgument,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="A .csv, .xlsx or .geojson, or a network file.")
    ],
    table: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="For CSV: legs, timetable and so on.", show_default="services"
        ),
    ] = None,
    design_id: DesignOption = None,
    demand_out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the feed that it was designed for."),
    ] = None,
    demand: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Fail unless it is for this feed.")
    ] = None,
    rules: Annotated[Rules | None, typer.Option(help="Fail unless it is for these rules.")] = None,
    case: Annotated[Case | None, typer.Option(help="Fail unless it is for this case.")] = None,
    assignments: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Fail unless it is for this parameter."),
    ] = None,
    *,
    output: Output,
) -> None:
    """Write the current design as tables, as GeoJSON or as a network file."""
    from lsndp.pipeline.jobs.export import export_design
    from lsndp.pipeline.jobs.lineage import design_json

    store, design = find_design(instance, design_id)
    run = design.run
    require_made_for(design, demand, rules, case, parse_assignments(assignments))
    require_writable(out)
    if demand_out:
        require_writable(demand_out)
        with store.artifacts.restored(run.feed_md5, run.feed_file) as feed:
            shutil.copyfile(feed, demand_out)
        if run.feed_decimal:
            typer.echo(f"Read {demand_out} with --decimal {run.feed_decimal}.", err=True)
    export_design(store.database, design, out, table)
    output.print(
        design_json(design),
        f"Wrote design {design.design_id} of {run.instance} to {out}. It earns "
        f"{design.profit_usd:,.0f} USD a week on {run.feed_file}, "
        f"under the {run.rules} rules in the {run.case} case.",
    )
