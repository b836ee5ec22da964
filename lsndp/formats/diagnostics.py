"""What the readers find: problems, which refuse the input, and findings, which do not."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

from lsndp.problem import InputError

_MOST_PROBLEMS, _MOST_DOUBTS = 50, 5

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Frame:
    """A DataFrame. Errors give its name for a file's, and a row's label for a line."""

    name: str
    data: Any = field(compare=False)

    def __str__(self) -> str:
        return self.name


TableSource = Path | Frame


def place(source: TableSource, line: int) -> str:
    """Name a row, such as ``line 4`` of a file or ``row 'CNSHA'`` of a DataFrame."""
    if isinstance(source, Path):
        return f"line {line}"
    index = source.data.index
    (label,) = index[line - 1 : line].tolist()
    return f"row {label!r}" + ("" if index.is_unique else f" (position {line - 1})")


class Finding(NamedTuple):
    """Something about a line, counted from 1. Line 0 stands for the whole source."""

    source: TableSource
    line: int
    cause: str

    def __str__(self) -> str:
        where = f"{self.source}, {place(self.source, self.line)}" if self.line else self.source
        return f"{where}: {self.cause}"


class TableError(InputError):
    """Its message may leave problems out; ``found`` has them all."""

    found: tuple[Finding, ...] = ()


class Problems(list[Finding]):
    """Everything that is wrong with the input, gathered so that it can be fixed in one pass."""

    def add(self, source: TableSource, cause: str, line: int = 0) -> None:
        self.append(Finding(source, line, cause))

    @contextmanager
    def catching(self, source: TableSource, line: int = 0, prefix: str = "") -> Iterator[None]:
        """Record an `InputError` instead of letting it stop the reader."""
        try:
            yield
        except TableError as error:
            self.extend(error.found)
        except InputError as error:
            self.add(source, prefix + str(error).removeprefix(f"{source}: "), line)

    def raise_if_any(self) -> None:
        """Raise one `TableError` that lists the problems by file and line."""
        if found := sorted(dict.fromkeys(self), key=lambda each: (str(each.source), each.line)):
            lines = [f"the input has {len(found):,} problems:"] if found[1:] else []
            lines += map(str, found[:_MOST_PROBLEMS])
            lines += [f"and {len(rest):,} more"] if (rest := found[_MOST_PROBLEMS:]) else []
            error = TableError("\n  - ".join(lines))
            error.found = tuple(found)
            raise error


@dataclass
class ReadingNotes:
    """Each `Table` that was read, and the findings. ``doubts`` are those of unlikely rows."""

    tables: list[Any] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    doubts: list[Finding] = field(default_factory=list)


ACCOUNT: ContextVar[ReadingNotes | None] = ContextVar("account", default=None)


@contextmanager
def collected() -> Iterator[ReadingNotes]:
    """Keep an account of what is read in the block, in place of logging the findings."""
    token = ACCOUNT.set(account := ReadingNotes())
    try:
        yield account
    finally:
        ACCOUNT.reset(token)


def note(source: TableSource, cause: str, line: int = 0) -> None:
    """Report what was converted or left, though it is in no doubt."""
    if account := ACCOUNT.get():
        account.findings.append(Finding(source, line, cause))
    else:
        logger.warning("%s", Finding(source, line, cause))


def doubt(rows: Iterable[Finding]) -> None:
    """Report rows of one kind that are possible, but unlikely. The log has only the first few."""
    found = sorted(rows, key=lambda each: each.line)
    if account := ACCOUNT.get():
        account.doubts += found
    elif rest := found[_MOST_DOUBTS:]:
        more = f"and {len(rest)} more of that kind, which `lsndp validate` lists"
        found = [*found[:_MOST_DOUBTS], Finding(rest[0].source, 0, more)]
    for source, line, cause in found:
        note(source, cause, line)


def suggestion(word: str, choices: Iterable[str], form: str = " (did you mean {}?)") -> str:
    """Return a clause that offers the choice that the word most resembles, or nothing."""
    folded = {choice[:100].casefold(): choice for choice in choices}
    matches = get_close_matches(word[:100].casefold(), folded, n=1, cutoff=0.7)
    return form.format(folded[matches[0]]) if matches else ""
