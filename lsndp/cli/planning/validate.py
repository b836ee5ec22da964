"""``lsndp validate``."""

from dataclasses import asdict

from lsndp import formats
from lsndp.cli.options import common as options
from lsndp.formats.problems import TableError
from lsndp.pipeline.feeds.findings import BadFeedError, FeedProblem
from lsndp.pipeline.feeds.validation import validate_feed
from lsndp.problem import Case, DecimalMark, InputError, Rules


def validate(
    instance: options.InstanceArgument,
    demand: options.DemandOption = None,
    decimal: options.DecimalOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    json_output: options.JsonOption = False,
) -> None:
    """Check an instance and its demand feed, as the job does before it starts."""
    feed = demand or formats.demand_path(instance)
    verdict = {"instance": formats.instance_name(instance), "feed": str(feed)}
    try:
        problem = validate_feed(instance, feed, rules, case, decimal=decimal)
    except InputError as error:
        if json_output:
            whole = (FeedProblem(None, str(error)),)
            problems = error.problems if isinstance(error, BadFeedError) else whole
            options.print_json(verdict | {"valid": False, "problems": list(map(asdict, problems))})
        if isinstance(error, BadFeedError) and not json_output:
            _raise_with_other_tables(error, instance, decimal)
        raise
    demands, ports = len(problem.demands), len(problem.ports)
    ffe = float(problem.demands.ffe_per_week.sum())
    options.print_result(
        json_output,
        verdict
        | {"valid": True, "problems": [], "ports": ports, "demands": demands, "demand_ffe": ffe},
        f"{feed} is valid: {demands:,} demands, {ffe:,.0f} FFE a week, {ports:,} ports.",
    )


def _raise_with_other_tables(
    error: BadFeedError, instance: str, decimal: DecimalMark | None
) -> None:
    try:
        formats.read_instance(instance, demand=error.path, decimal=decimal)
    except TableError as whole:
        if any(path != error.path for path, *_ in whole.found):
            raise whole from None
    except InputError:
        return
