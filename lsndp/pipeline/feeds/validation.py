"""The gate that a demand feed passes before anything is trained or designed on it."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lsndp import formats
from lsndp.formats.problems import TableError
from lsndp.problem import Case, DecimalMark, InputError, Instance, Rules

_MOST_SHOWN = 50


class Size(NamedTuple):
    """The pairs of ports that have cargo, and its total in FFE per week."""

    lanes: int
    ffe: float

    @classmethod
    def of(cls, instance: Instance) -> "Size":
        """Measure an instance's demand."""
        demands = instance.demands
        pairs = (demands.origin * len(instance.ports) + demands.destination)[
            demands.ffe_per_week > 0
        ]
        return cls(len(set(pairs.tolist())), float(demands.ffe_per_week.sum()))


@dataclass(frozen=True)
class Baseline:
    """The size of the last good feed, and the shares of it that the next may lose."""

    size: Size
    max_lane_loss: float
    max_volume_loss: float


@dataclass(frozen=True)
class FeedProblem:
    """A cause of refusal. ``line`` counts from 1, and is None for the whole file."""

    line: int | None
    cause: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.cause}" if self.line else self.cause


class BadFeedError(InputError):
    """A feed that failed. ``size`` is set if its one fault is to be much smaller than the last."""

    def __init__(
        self, path: Path, problems: tuple[FeedProblem, ...], size: Size | None = None
    ) -> None:
        super().__init__(path, problems, size)
        self.path, self.problems, self.size = path, problems, size

    def summary(self) -> list[str]:
        """The first problems, and how many more there are."""
        lines = list(map(str, self.problems[:_MOST_SHOWN]))
        if more := len(self.problems) - len(lines):
            lines.append(f"and {more:,} more, which `lsndp validate --json` lists")
        return lines

    def __str__(self) -> str:
        return "\n  - ".join([f"the feed {self.path} is refused:", *self.summary()])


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
        found = checks.columns(table) or (checks.rows(table, ports) if table.lines else [])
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
    checks.write_data_docs()
    raise BadFeedError(feed, tuple(sorted(found, key=lambda p: (p.line or 0, p.cause))), size)


def _faults_of(feed: Path, error: InputError) -> list[FeedProblem]:
    if isinstance(error, TableError):
        return [FeedProblem(at or None, cause) for path, at, cause in error.found if path == feed]
    before, _, cause = str(error).partition(f"{feed}: ")
    return [] if before else [FeedProblem(None, cause)]
