"""``lsndp export``."""

import shutil
from pathlib import Path
from typing import Annotated

import typer

from lsndp.cli import options


def export(
    instance: options.InstanceArgument,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The network file to write.")],
    demand_out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write the feed that it was designed for."),
    ] = None,
    json_output: options.JsonOption = False,
) -> None:
    """Write the current design as a network file."""
    from lsndp import formats
    from lsndp.report.stored import design_json
    from lsndp.store import open_store
    from lsndp.store.designs import require_current_design

    store = open_store(create=False)
    # The database knows a folder by its name, which serves even when the folder is gone.
    name = formats.instance_name(instance) if Path(instance).is_dir() else Path(instance).name
    design = require_current_design(store.database, name)
    run = design.run
    if demand_out:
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
