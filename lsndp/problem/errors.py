"""The errors that users are meant to read. The CLI prints them without a traceback."""

from collections.abc import Iterable


class LsndpError(Exception):
    """A failure whose message tells the user what went wrong."""


class InputError(LsndpError, ValueError):
    """A file, value or setting that cannot be used."""


class InfeasibleNetworkError(InputError):
    """A network that breaks the rules. ``violations`` holds one sentence per broken rule."""

    def __init__(self, violations: Iterable[str]) -> None:
        self.violations = tuple(violations)
        super().__init__(self.violations)

    def __str__(self) -> str:
        return "\n  - ".join(["the network is infeasible:", *self.violations])
