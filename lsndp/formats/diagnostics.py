"""Everything that is wrong with the input, gathered so that it can be fixed in one pass."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import TypeVar

from lsndp.problem import InputError

_MOST_SHOWN = 50


@dataclass(frozen=True)
class LabelledRows:
    """A table in memory. Errors give its name for a file's, and a row's label for a line."""

    name: str
    labels: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        return self.name


Source = Path | LabelledRows


def place(source: Source, line: int) -> str:
    """Name a row, such as ``line 4`` of a file or ``row 'CNSHA'`` of a DataFrame."""
    return f"row {source.labels[line - 1]}" if isinstance(source, LabelledRows) else f"line {line}"


def located(source: Source, line: int) -> str:
    """Name a source and a row in it. Line 0 stands for the whole of it."""
    return f"{source}, {place(source, line)}" if line else str(source)


class TableError(InputError):
    """Its message may leave problems out; ``found`` has the file, line and cause of each."""

    found: tuple[tuple[Source, int, str], ...] = ()


_Error = TypeVar("_Error", bound=TableError)


class Problems:
    """A list of causes, each with its file and place."""

    def __init__(self) -> None:
        self._found: list[tuple[Source, int, str]] = []

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, source: Source, cause: str, line: int = 0) -> None:
        """Record a problem. Lines count from 1; 0 stands for the whole file."""
        self._found.append((source, line, cause))

    @contextmanager
    def catching(self, source: Source, line: int = 0, prefix: str = "") -> Iterator[None]:
        """Record an `InputError` instead of letting it stop the reader."""
        try:
            yield
        except TableError as error:
            self._found += error.found
        except InputError as error:
            self.add(source, prefix + str(error).removeprefix(f"{source}: "), line)

    def raise_if_any(self) -> None:
        """Raise one `TableError` that lists the problems by file and line."""
        if self._found:
            raise self.error(TableError)

    def error(self, kind: type[_Error]) -> _Error:
        """Return an error of this kind that lists the problems by file and line."""
        found = sorted(self._found, key=lambda problem: (str(problem[0]), problem[1]))
        lines = [f"{located(source, line)}: {cause}" for source, line, cause in found[:_MOST_SHOWN]]
        if len(found) > _MOST_SHOWN:
            lines.append(f"and {len(found) - _MOST_SHOWN:,} more")
        if len(found) > 1:
            lines.insert(0, f"the input has {len(found):,} problems:")
        error = kind("\n  - ".join(lines))
        error.found = tuple(found)
        return error


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """Return the choice that the word most resembles, if it resembles any."""
    folded = {choice[:100].casefold(): choice for choice in choices}
    matches = get_close_matches(word[:100].casefold(), folded, n=1, cutoff=0.7)
    return folded[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Return a clause that offers the nearest choice, or nothing."""
    choice = nearest(word, choices)
    return f" (did you mean {choice}?)" if choice else ""
