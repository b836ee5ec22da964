"""Everything that is wrong with the input, gathered so that it can be fixed in one pass."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path

from lsndp.problem import InputError

_MOST_SHOWN = 50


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
        except InputError as error:
            self.add(path, f"{prefix}{error}", line)

    def raise_if_any(self) -> None:
        """Raise one `InputError` that lists the problems by file and line."""
        messages = [
            f"{path}, line {line}: {cause}" if line else f"{path}: {cause}"
            for path, line, cause in sorted(self._found, key=lambda found: found[:2])
        ]
        if len(messages) == 1:
            raise InputError(messages[0])
        if messages:
            shown = messages[:_MOST_SHOWN]
            if len(messages) > _MOST_SHOWN:
                shown.append(f"and {len(messages) - _MOST_SHOWN:,} more")
            raise InputError("\n  - ".join([f"the input has {len(messages):,} problems:", *shown]))


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """Return the choice that the word most resembles, if it resembles any."""
    folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word.casefold(), folded, n=1, cutoff=0.7)
    return folded[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Return a clause that offers the nearest choice, or nothing."""
    choice = nearest(word, choices)
    return f" (did you mean {choice}?)" if choice else ""
