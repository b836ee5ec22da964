"""``lsndp what-if``."""

import uuid
from dataclasses import replace
from itertools import starmap
from typing import Annotated

import typer

from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceArgument, SetOption, parse_assignments
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import SearchOptions
from lsndp.cli.options.serving import terms_with
from lsndp.cli.options.start_and_limits import ChangeLimits
from lsndp.cli.options.stored import find_design, settings_of
from lsndp.cli.progress import progress
from lsndp.planning.budget import Budget
from lsndp.planning.short_disruption import weekly_changeover_usd, weigh
from lsndp.problem.scenario import MOST_WEEKS, Scenario
from lsndp.report import as_json, summary
from lsndp.report.diff import listing
from lsndp.report.short_disruptions import short_json, short_text
from lsndp.report.stages import stages_text
from lsndp.solver import evaluate
from lsndp.solver.scoring import reusing_flows

_DEFAULT_TIME_LIMIT_S = 60.0


def what_if(
    instance: InstanceArgument,
    assignments: SetOption = None,
    weeks: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=MOST_WEEKS, help="How long the disruption lasts."),
    ] = None,
    *,
    search: SearchOptions,
    limits: ChangeLimits,
    disruptions: Disruptions,
    output: Output,
    context: typer.Context,
) -> None:
    """Redesign the current design under a disruption, and store it without making it current.

    It gives the profit before the disruption, after it with only the forced repairs, and after the
    redesign. It searches for a minute unless told otherwise, and keeps to the instance's locks,
    limits and closures. For a disruption of so many weeks, it also gives the total cost of riding
    it out, and of redesigning and changing back.
    """
    budget = search.budget(_DEFAULT_TIME_LIMIT_S)

    from lsndp.pipeline.jobs.lineage import design_json
    from lsndp.pipeline.jobs.news import changes_json
    from lsndp.pipeline.jobs.redesign import redesign
    from lsndp.pipeline.jobs.reporting import write_report
    from lsndp.pipeline.jobs.runs import begin_what_if
    from lsndp.pipeline.standing import closures_of, terms_of
    from lsndp.pipeline.versioned import instance_of

    scenario = disruptions.read() | Scenario(weeks=weeks)
    parameters = parse_assignments(assignments)
    store, current = find_design(instance, None, writing=True)
    settings = settings_of(store, current, instance)
    terms, usual = terms_with(terms_of(settings, current.run.terms), limits, context), None
    if scenario.weeks:
        usual = evaluate(instance_of(store, current.run), current.network)
        usd = weekly_changeover_usd(
            usual, usual.instance.with_parameters(**parameters), scenario.weeks
        )
        terms = replace(terms, change_cost_usd=terms.change_cost_usd + usd)
    run = begin_what_if(
        *(store, f"command/{uuid.uuid4()}", current.run, parameters, scenario, search.seed),
        terms=terms,
        closures=closures_of(settings),
    )
    with progress(f"Redesigning design {current.design_id}", budget.left_s()), reusing_flows():
        design, evaluation = redesign(
            store,
            run,
            Budget(budget.left_s()),
            threads=search.threads,
            device=settings.device.where_present,
        )
        report = write_report(store, design, evaluation=evaluation)
    short = {}
    if usual and scenario.weeks:
        short[str(scenario)] = weigh(usual, evaluation, scenario.weeks, search.threads)
    record = changes_json(store, design) | {"report": str(report)}
    output.print(
        as_json(evaluation) | design_json(design) | record | short_json(short),
        summary(evaluation),
        listing("Forced repairs", record["repairs"]),
        listing("Chosen changes", record["changed"]),
        stages_text(design.stages) if design.stages else "",
        *starmap(short_text, short.items()),
        f"This is stored as design {design.design_id}, and design {current.design_id} stays "
        f"current. Its report is {report}.",
    )
