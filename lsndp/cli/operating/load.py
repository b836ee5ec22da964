"""``lsndp load``."""

import uuid
from pathlib import Path
from typing import Annotated

import typer

from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.cli.options.serving import flags_note, settings_with
from lsndp.report.diff import listing


def load(
    source: InstanceOptions,
    network: Annotated[Path, typer.Argument(metavar="NETWORK", help="The network in service.")],
    output: Output,
    context: typer.Context,
) -> None:
    """Publish a network as the current design, so that redesigns start from it.

    It is scored on the instance's own demand, unless another feed has arrived since that file last
    changed. A warning then names the feed. It is repaired for any standing closures.
    """
    from lsndp.pipeline.jobs.lineage import design_json, earnings
    from lsndp.pipeline.jobs.loading import load_file
    from lsndp.pipeline.jobs.news import changes_json
    from lsndp.pipeline.jobs.reporting import write_report
    from lsndp.store import open_store

    settings = settings_with(source, context)
    store, key = open_store(), f"command/{uuid.uuid4()}"
    design, found = load_file(store, key, settings, network, source.demand)
    report = write_report(store, design, evaluation=found)
    repairs = changes_json(store, design)["repairs"]
    output.print(
        design_json(design) | {"repairs": repairs, "report": str(report)},
        listing("Forced repairs", repairs),
        f"{network} is design {design.design_id} of {design.run.instance}. {earnings(design)} "
        f"Its report is {report}.",
        flags_note(source, context),
    )
