"""Everything that is wrong with the input, gathered so that it can be fixed in one pass."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path

from lsndp.problem import InputError

_MOST_SHOWN = 50


class TableError(InputError):
    """Its message may leave problems out; ``found`` has the file, line and cause of each."""

    found: tuple[tuple[Path, int, str], ...] = ()


class Problems:
    """A list of causes, each with its file and place."""

    def __init__(self) -> None:
        self._found: list[tuple[Path, int, str]] = []

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, path: Path, cause: str, line: int = 0) -> None:
        """Record a problem. Lines count from 1; 0 stands for the whole file."""
        self._found.append((path, line, cause))

    @contextmanager
    def catching(self, path: Path, line: int = 0, prefix: str = "") -> Iterator[None]:
        """Record an `InputError` instead of letting it stop the reader."""
        try:
            yield
        except TableError as error:
            self._found += error.found
        except InputError as error:
            self.add(path, prefix + str(error).removeprefix(f"{path}: "), line)

    def raise_if_any(self) -> None:
        """Raise one `TableError` that lists the problems by file and line."""
        found = sorted(self._found, key=lambda problem: problem[:2])
        if not found:
            return
        lines = [
            f"{path}, line {line}: {cause}" if line else f"{path}: {cause}"
            for path, line, cause in found[:_MOST_SHOWN]
        ]
        if len(found) > _MOST_SHOWN:
            lines.append(f"and {len(found) - _MOST_SHOWN:,} more")
        if len(found) > 1:
            lines.insert(0, f"the input has {len(found):,} problems:")
        error = TableError("\n  - ".join(lines))
        error.found = tuple(found)
        raise error


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """Return the choice that the word most resembles, if it resembles any."""
    folded = {choice[:100].casefold(): choice for choice in choices}
    matches = get_close_matches(word[:100].casefold(), folded, n=1, cutoff=0.7)
    return folded[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Return a clause that offers the nearest choice, or nothing."""
    choice = nearest(word, choices)
    return f" (did you mean {choice}?)" if choice else ""
