"""``lsndp load``."""

import uuid
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.solver import completed


def load(
    source: InstanceOptions,
    network: Annotated[Path, typer.Argument(metavar="NETWORK", help="The network in service.")],
    output: Output,
) -> None:
    """Publish a network as the current design, so that redesigns start from it.

    It is scored on the newest feed that has arrived, or else on the instance's own.
    """
    from lsndp.pipeline.feeds.intake import take_feed
    from lsndp.pipeline.jobs.lineage import design_json
    from lsndp.pipeline.jobs.loading import load_network
    from lsndp.pipeline.jobs.reporting import write_report
    from lsndp.pipeline.jobs.runs import begin_run, feed_to_use, instance_with
    from lsndp.store import open_store
    from lsndp.store.database.runs import Reason

    settings, demand = source.settings(), source.demand
    store, key = open_store(), f"command/{uuid.uuid4()}"
    # Checked first, so that a network that is refused leaves no new feed behind.
    problem = (
        source.read()
        if demand
        else instance_with(store, settings, feed_to_use(store, key, settings)).in_case(source.case)
    )
    stated = completed(problem, formats.read_network(network, problem))
    arrival = take_feed(store, key, settings, demand) if demand else None
    design = load_network(store, begin_run(store, key, settings, Reason.COMMAND, arrival), stated)
    report = write_report(store, design)
    output.print(
        design_json(design) | {"report": str(report)},
        f"{network} is design {design.design_id} of {design.run.instance}. It earns "
        f"{design.profit_usd:,.0f} USD a week on {design.run.feed_file}. Its report is {report}.",
    )
