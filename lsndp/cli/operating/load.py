"""``lsndp load``."""

import uuid
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.solver import completed, evaluate


def load(
    source: InstanceOptions,
    network: Annotated[Path, typer.Argument(metavar="NETWORK", help="The network in service.")],
    output: Output,
) -> None:
    """Publish a network as the current design, so that redesigns start from it.

    It is scored on the instance's own demand, unless another feed has arrived since that file last
    changed. A warning then names the feed.
    """
    from lsndp.pipeline.feeds.choice import feed_to_use, own_feed_is_newer
    from lsndp.pipeline.feeds.intake import take_feed
    from lsndp.pipeline.feeds.reading import instance_with
    from lsndp.pipeline.jobs.lineage import design_json
    from lsndp.pipeline.jobs.loading import publish_loaded
    from lsndp.pipeline.jobs.reporting import write_report
    from lsndp.pipeline.jobs.runs import begin_run, instance_of
    from lsndp.store import open_store
    from lsndp.store.database.runs import Reason

    settings, demand = source.settings(), source.demand
    store, key = open_store(), f"command/{uuid.uuid4()}"
    is_new = demand or own_feed_is_newer(store, settings)
    stored = None if is_new else feed_to_use(store, key, settings)
    # Checked first, so that a network that is refused leaves no new feed behind.
    problem = instance_with(store, settings, stored) if stored else source.read()
    problem = problem.in_case(source.case)
    stated = completed(problem, formats.read_network(network, problem))
    arrival = stored or take_feed(store, key, settings, demand)
    run = begin_run(store, key, settings, Reason.COMMAND, arrival)
    found = evaluate(instance_of(store, run), stated)
    design = publish_loaded(store, run, found)
    report = write_report(store, design, evaluation=found)
    output.print(
        design_json(design) | {"report": str(report)},
        f"{network} is design {design.design_id} of {design.run.instance}. It earns "
        f"{design.profit_usd:,.0f} USD a week on {design.run.feed_file}, or "
        f"{design.profit_before_penalty_usd:,.0f} before the rejection penalty. "
        f"Its report is {report}.",
    )
