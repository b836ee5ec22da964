"""The gate that a demand feed passes before anything is trained or designed on it."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import Any

from lsndp import formats
from lsndp.formats.diagnostics import TableError
from lsndp.formats.instances.reefers import parse_reefers
from lsndp.pipeline.feeds.findings import BadFeedError, FeedProblem, LastGoodFeed
from lsndp.pipeline.feeds.table import FeedTable
from lsndp.problem import Case, DecimalMark, InputError, Instance
from lsndp.problem.history import LONGEST_LEAP_WEEKS, History, week_of, week_text


def validate_feed(
    source: str,
    feed: Path,
    *,
    case: Case = Case.BASE,
    decimal: DecimalMark | None = None,
    mapping: Mapping[str, Any] | None = None,
) -> Instance:
    """Check a feed by itself, as `check_feed` does, and return the instance that it gives."""
    return check_feed(source, feed, decimal=decimal, mapping=mapping)[0].in_case(case)


def check_feed(
    source: str,
    feed: Path,
    *,
    decimal: DecimalMark | None = None,
    mapping: Mapping[str, Any] | None = None,
    baseline: LastGoodFeed | None = None,
    data_docs: Path | None = None,
) -> tuple[Instance, FeedTable]:
    """Check a feed against its expectations, and return the instance and table that it gives.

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
    from lsndp.pipeline.feeds.expectations import Checks

    checks = Checks()
    try:
        table = formats.feed_table(source, feed, decimal, mapping)
        assert table.schema.ports
        ports = frozenset(table.schema.ports.names)
        found = checks.columns(table) + (checks.rows(table, ports) if table.lines else [])
        parse_reefers(table)  # only the reader knows the types of equipment
        if faults := dict.fromkeys(table.problems):
            found += checks.reading([FeedProblem(at or None, cause) for _, at, cause in faults])
        if not found:
            own = baseline.settings.parameters if baseline else None
            instance = formats.read_instance(
                source, demand=feed, decimal=decimal, parameters=own, mapping=mapping
            )
            if leaps := _leaps(instance.history, table.lines, baseline):
                found = checks.reading(leaps)
    except InputError as error:
        if not (unread := _faults_of(feed, error)):
            raise
        found = checks.reading(unread)
    parsed = None
    if not found:
        parsed = FeedTable.of(instance.demands, instance.history, list(instance.port_index), table)
        if baseline:
            found = checks.size(baseline.measures(parsed.size, parsed.promises))
        if not found:
            return instance, parsed
    problems = tuple(sorted(found, key=lambda p: (p.line or 0, p.cause)))
    if data_docs:
        checks.write_data_docs(data_docs, problems)
    raise BadFeedError(feed, problems, parsed)


def _leaps(
    history: History | None, lines: Sequence[int], baseline: LastGoodFeed | None
) -> list[FeedProblem]:
    """A week far in the future would push every true week out of the history."""
    if history is None:
        return []
    today, earlier = week_of(date.today()), map(week_of, baseline.weeks if baseline else ())
    return [
        FeedProblem(
            lines[history.week.tolist().index(week)],
            f"week {week_text(week)} is far beyond today and {week_text(before)}; correct it",
        )
        for before, week in pairwise(sorted({*history.weeks, *earlier}))
        if week > max(before, today) + LONGEST_LEAP_WEEKS and week in history.weeks
    ]


def _faults_of(feed: Path, error: InputError) -> list[FeedProblem]:
    if isinstance(error, TableError):
        return [FeedProblem(at or None, cause) for path, at, cause in error.found if path == feed]
    before, _, cause = str(error).partition(f"{feed}: ")
    return [] if before else [FeedProblem(None, cause)]
