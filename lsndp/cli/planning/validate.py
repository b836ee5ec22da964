"""``lsndp validate``."""

import logging
from dataclasses import asdict

from lsndp import formats
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.formats.diagnostics import TableError, collected
from lsndp.pipeline.feeds.findings import BadFeedError, FeedProblem
from lsndp.pipeline.feeds.validation import validate_feed
from lsndp.problem import InputError
from lsndp.problem.markup import counted
from lsndp.solver.bridge import core_problem

logger = logging.getLogger(__name__)


def validate(
    source: InstanceOptions,
    output: Output,
) -> None:
    """Check an instance and its demand feed, as the job does before it starts."""
    feed = source.demand or formats.demand_path(source.instance)
    verdict = {"instance": formats.instance_name(source.instance), "feed": str(feed)}
    try:
        parameters = source.parameters
        with collected() as account:
            problem = validate_feed(
                source.instance,
                feed,
                case=source.case,
                decimal=source.decimal,
                mapping=source.mapping,
            )
        ruled = problem.with_rules(source.rules or problem.rules).with_parameters(**parameters)
        core_problem(ruled)  # refuses stays that no timetable can hold
    except InputError as error:
        if output.as_json:
            whole = (FeedProblem(None, str(error)),)
            problems = error.problems if isinstance(error, BadFeedError) else whole
            output.print(verdict | {"valid": False, "problems": list(map(asdict, problems))})
        if isinstance(error, BadFeedError) and not output.as_json:
            _raise_with_other_tables(error, source)
        raise
    demands, ports = len(problem.demands), len(problem.ports)
    ffe = float(problem.demands.ffe_per_week.sum())
    doubts = account.doubts
    for finding in dict.fromkeys(account.findings):
        logger.warning("%s", finding)
    warnings = [{"file": str(file), "line": line, "cause": cause} for file, line, cause in doubts]
    size = {"ports": ports, "demands": demands, "demand_ffe": ffe}
    output.print(
        verdict | {"valid": True, "problems": [], "warnings": warnings} | size,
        f"{feed} is valid: {demands:,} demands, {ffe:,.0f} FFE a week, {ports:,} ports.",
        f"Check the {counted(len(doubts), 'warning')} of implausible data." if doubts else "",
    )


def _raise_with_other_tables(error: BadFeedError, source: InstanceOptions) -> None:
    try:
        source.read()
    except TableError as whole:
        if any(path != error.path for path, *_ in whole.found):
            raise whole from None
    except InputError:
        return
