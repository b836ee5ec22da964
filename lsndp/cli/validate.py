"""``lsndp validate``."""

from dataclasses import asdict

from lsndp.cli import options
from lsndp.problem import Case, InputError, Rules


def validate(
    instance: options.InstanceArgument,
    demand: options.DemandOption = None,
    decimal: options.DecimalOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    json_output: options.JsonOption = False,
) -> None:
    """Check an instance and its demand feed, as the job does before it starts."""
    from lsndp import formats
    from lsndp.pipeline.validation import BadFeedError, FeedProblem, validate_feed

    feed = demand or formats.demand_path(instance)
    verdict = {"instance": formats.instance_name(instance), "feed": str(feed)}
    try:
        problem = validate_feed(instance, feed, rules, case, decimal=decimal)
    except InputError as error:
        if json_output:
            whole = (FeedProblem(None, str(error)),)
            problems = error.problems if isinstance(error, BadFeedError) else whole
            options.print_json(verdict | {"valid": False, "problems": list(map(asdict, problems))})
        raise
    demands, ports = len(problem.demands), len(problem.ports)
    ffe = float(problem.demands.ffe_per_week.sum())
    options.print_result(
        json_output,
        verdict
        | {"valid": True, "problems": [], "ports": ports, "demands": demands, "demand_ffe": ffe},
        f"{feed} is valid: {demands:,} demands, {ffe:,.0f} FFE a week, {ports:,} ports.",
    )
