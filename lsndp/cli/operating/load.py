"""``lsndp load``."""

import uuid
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options import common as options
from lsndp.problem import Case, Flow, Rules
from lsndp.solver import evaluate


def load(
    instance: options.InstanceArgument,
    network: Annotated[Path, typer.Argument(metavar="NETWORK", help="The network in service.")],
    demand: options.DemandOption = None,
    decimal: options.DecimalOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    json_output: options.JsonOption = False,
) -> None:
    """Publish a network as the current design, so that redesigns start from it.

    It is scored on the newest feed that has arrived, or else on the instance's own.
    """
    from lsndp.pipeline.feeds.intake import take_feed
    from lsndp.pipeline.jobs.lineage import design_json
    from lsndp.pipeline.jobs.loading import load_network
    from lsndp.pipeline.jobs.reporting import write_report
    from lsndp.pipeline.jobs.runs import begin_run, feed_to_use, instance_with
    from lsndp.pipeline.settings import InstanceSettings
    from lsndp.store import open_store
    from lsndp.store.database.runs import Reason

    formats.instance_name(instance)  # a misspelt name should not leave a new database behind
    store, key = open_store(), f"command/{uuid.uuid4()}"
    settings = InstanceSettings(source=instance, decimal=decimal, rules=rules, case=case)
    # Checked first, so that a network that is refused leaves no new feed behind.
    problem = (
        formats.read_instance(instance, demand=demand, decimal=decimal)
        if demand
        else instance_with(store, settings, feed_to_use(store, key, settings))
    )
    problem = replace(problem, rules=rules).in_case(case)
    stated = evaluate(problem, formats.read_network(network, problem), Flow.GREEDY).network
    arrival = take_feed(store, key, settings, demand) if demand else None
    design = load_network(store, begin_run(store, key, settings, Reason.COMMAND, arrival), stated)
    report = write_report(store, design)
    options.print_result(
        json_output,
        design_json(design) | {"report": str(report)},
        f"{network} is design {design.design_id} of {design.run.instance}. It earns "
        f"{design.profit_usd:,.0f} USD a week on {design.run.feed_file}. Its report is {report}.",
    )
