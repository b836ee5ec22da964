"""The gate that a demand feed passes before anything is trained or designed on it."""

from pathlib import Path

from lsndp import formats
from lsndp.formats.diagnostics import TableError
from lsndp.pipeline.feeds.findings import BadFeedError, Baseline, FeedProblem, Size
from lsndp.problem import Case, DecimalMark, InputError, Instance, Rules


def validate_feed(
    source: str,
    feed: Path,
    rules: Rules = Rules.STANDARD,
    case: Case = Case.BASE,
    *,
    decimal: DecimalMark | None = None,
    baseline: Baseline | None = None,
    data_docs: Path | None = None,
) -> Instance:
    """Check a feed against its expectations, and return the instance that it gives.

    Parameters
    ----------
    data_docs
        A folder for Great Expectations' pages, which are written if the feed fails.

    Raises
    ------
    BadFeedError
        With every failing row.
    InputError
        If the fault is in another file of the instance.
    """
    ports = formats.known_ports(source)

    from lsndp.pipeline.feeds.expectations import Checks

    checks = Checks(data_docs)
    try:
        table = formats.feed_cells(source, feed, decimal)
        found = checks.columns(table) + (checks.rows(table, ports) if table.lines else [])
        if table.faults:
            found += checks.reading([FeedProblem(*fault) for fault in table.faults])
        if not found:
            instance = formats.read_instance(
                source, demand=feed, decimal=decimal, rules=rules, case=case
            )
    except InputError as error:
        if not (unread := _faults_of(feed, error)):
            raise
        found = checks.reading(unread)
    size = None
    if not found:
        size = Size.of(instance)
        if not (baseline and (found := checks.size(size, baseline))):
            return instance
    problems = tuple(sorted(found, key=lambda p: (p.line or 0, p.cause)))
    checks.write_data_docs(problems)
    raise BadFeedError(feed, problems, size)


def _faults_of(feed: Path, error: InputError) -> list[FeedProblem]:
    if isinstance(error, TableError):
        return [FeedProblem(at or None, cause) for path, at, cause in error.found if path == feed]
    before, _, cause = str(error).partition(f"{feed}: ")
    return [] if before else [FeedProblem(None, cause)]
