"""The gate that a demand feed passes before anything is trained or designed on it."""

from dataclasses import dataclass
from pathlib import Path

from lsndp import formats
from lsndp.problem import Case, InputError, Instance, Rules

_MOST_SHOWN = 50


@dataclass(frozen=True)
class FeedProblem:
    """A cause of refusal. ``line`` counts from 1, and is None for the whole file."""

    line: int | None
    cause: str


class BadFeedError(InputError):
    """A feed that failed its expectations."""

    def __init__(self, path: Path, problems: tuple[FeedProblem, ...]) -> None:
        super().__init__(path, problems)
        self.path = path
        self.problems = problems

    def __str__(self) -> str:
        lines = [
            f"line {problem.line}: {problem.cause}" if problem.line else problem.cause
            for problem in self.problems[:_MOST_SHOWN]
        ]
        if more := len(self.problems) - len(lines):
            lines.append(f"and {more:,} more, which `lsndp validate --json` lists")
        return "\n  - ".join([f"the feed {self.path} is refused:", *lines])


def validate_feed(
    source: str, feed: Path, rules: Rules = Rules.STANDARD, case: Case = Case.BASE
) -> Instance:
    """Check a feed against its expectations, and return the instance that it gives.

    Raises
    ------
    BadFeedError
        With every failing row.
    InputError
        If the feed is not a table with the right columns, or the instance cannot be read with it.
    """
    table, ports = formats.read_feed_table(feed), formats.known_ports(source)

    from lsndp.pipeline.expectations import failures

    if found := sorted(failures(table, ports)):
        raise BadFeedError(feed, tuple(FeedProblem(line or None, cause) for line, cause in found))
    return formats.read_instance(source, demand=feed, rules=rules, case=case)
