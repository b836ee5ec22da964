"""``lsndp export``."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lsndp.cli.options.instance import InstanceArgument, parse_assignments
from lsndp.cli.options.output import Output, require_writable
from lsndp.cli.options.stored import DesignOption, find_design
from lsndp.problem import Case, InputError, Rules
from lsndp.problem.parameters import assignments_text

if TYPE_CHECKING:
    from lsndp.store.database.runs import Run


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
    _require_match(run, demand, rules, case, parse_assignments(assignments))
    require_writable(out)
    if demand_out:
        require_writable(demand_out)
        with store.artifacts.restored(run.feed_md5, run.feed_file) as feed:
            shutil.copyfile(feed, demand_out)
    export_design(store.database, design, out, table)
    output.print(
        design_json(design),
        f"Wrote design {design.design_id} of {run.instance} to {out}. It earns "
        f"{design.profit_usd:,.0f} USD a week on {run.feed_file}, "
        f"under the {run.rules} rules in the {run.case} case.",
    )


def _require_match(
    run: "Run",
    demand: Path | None,
    rules: Rules | None,
    case: Case | None,
    parameters: dict[str, Any],
) -> None:
    from lsndp.pipeline.feeds.intake import md5_of

    differences = []
    if rules not in (None, run.rules):
        differences.append(f"the {run.rules} rules, not {rules}")
    if case not in (None, run.case):
        differences.append(f"the {run.case} case, not {case}")
    if asked := run.parameters._updated(parameters)._changed(since=run.parameters):
        own = {name: getattr(run.parameters, name) for name in asked}
        differences.append(f"{assignments_text(own)}, not {assignments_text(asked)}")
    if demand and md5_of(demand) != run.feed_md5:
        differences.append(f"version {run.feed_md5} of {run.feed_file}, not {demand} as it is")
    if differences:
        raise InputError(f"the current design of {run.instance} is for {'; '.join(differences)}")
