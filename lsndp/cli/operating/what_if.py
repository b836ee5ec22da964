"""``lsndp what-if``."""

import uuid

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
from lsndp.report import as_json, summary
from lsndp.report.diff import listing
from lsndp.report.stages import stages_text
from lsndp.solver.scoring import reusing_flows

_DEFAULT_TIME_LIMIT_S = 60.0


def what_if(
    instance: InstanceArgument,
    assignments: SetOption = None,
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
    limits and closures.
    """
    budget = search.budget(_DEFAULT_TIME_LIMIT_S)

    from lsndp.pipeline.jobs.lineage import design_json
    from lsndp.pipeline.jobs.news import changes_json
    from lsndp.pipeline.jobs.redesign import redesign
    from lsndp.pipeline.jobs.reporting import write_report
    from lsndp.pipeline.jobs.runs import begin_what_if
    from lsndp.pipeline.standing import closures_of, terms_of

    scenario, parameters = disruptions.read(), parse_assignments(assignments)
    store, current = find_design(instance, None, writing=True)
    settings = settings_of(store, current, instance)
    run = begin_what_if(
        *(store, f"command/{uuid.uuid4()}", current.run, parameters, scenario, search.seed),
        terms=terms_with(terms_of(settings, current.run.terms), limits, context),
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
    record = changes_json(store, design) | {"report": str(report)}
    output.print(
        as_json(evaluation) | design_json(design) | record,
        summary(evaluation),
        listing("Forced repairs", record["repairs"]),
        listing("Chosen changes", record["changed"]),
        stages_text(design.stages) if design.stages else "",
        f"This is stored as design {design.design_id}, and design {current.design_id} stays "
        f"current. Its report is {report}.",
    )
