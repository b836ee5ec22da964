"""``lsndp export``."""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lsndp import formats
from lsndp.cli import options
from lsndp.problem import Case, InputError, Rules

if TYPE_CHECKING:
    from lsndp.store.runs import Run


def export(
    instance: options.InstanceArgument,
    out: options.OutOption,
    demand_out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the feed that it was designed for."),
    ] = None,
    demand: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Fail unless it is for this feed.")
    ] = None,
    rules: Annotated[Rules | None, typer.Option(help="Fail unless it is for these rules.")] = None,
    case: Annotated[Case | None, typer.Option(help="Fail unless it is for this case.")] = None,
    json_output: options.JsonOption = False,
) -> None:
    """Write the current design as a network file."""
    from lsndp.report.stored import design_json
    from lsndp.store import open_store
    from lsndp.store.designs import require_current_design

    store = open_store(create=False)
    # The database knows a folder by its name, which serves even when the folder is gone.
    name = formats.instance_name(instance) if Path(instance).is_dir() else Path(instance).name
    design = require_current_design(store.database, name)
    run = design.run
    _require_match(run, demand, rules, case)
    options.require_writable(out)
    if demand_out:
        options.require_writable(demand_out)
        with store.artifacts.restored(run.feed_md5, run.feed_file) as feed:
            shutil.copyfile(feed, demand_out)
    formats.write_network(design.network, out)
    options.print_result(
        json_output,
        design_json(design),
        f"Wrote design {design.design_id} of {run.instance} to {out}. It earns "
        f"{design.profit_usd:,.0f} USD a week on {run.feed_file}, "
        f"under the {run.rules} rules in the {run.case} case.",
    )


def _require_match(run: "Run", demand: Path | None, rules: Rules | None, case: Case | None) -> None:
    from lsndp.pipeline.intake import md5_of

    differences = []
    if rules not in (None, run.rules):
        differences.append(f"the {run.rules} rules, not {rules}")
    if case not in (None, run.case):
        differences.append(f"the {run.case} case, not {case}")
    if demand and md5_of(demand) != run.feed_md5:
        differences.append(f"version {run.feed_md5} of {run.feed_file}, not {demand} as it is")
    if differences:
        raise InputError(f"the current design of {run.instance} is for {'; '.join(differences)}")
