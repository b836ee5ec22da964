"""The errors that users are meant to read. The CLI prints them without a traceback."""

from collections.abc import Iterable


class LsndpError(Exception):
    """The base of every error that lsndp raises on purpose.

    Its message tells the user what went wrong. It can be pickled, so it crosses a process pool.
    """


class InputError(LsndpError, ValueError):
    """A file, table, value or setting that cannot be used. It is also a `ValueError`.

    For a table, the message lists the problems together, each with its row and cause.
    """


class InfeasibleNetworkError(InputError):
    """A network that breaks the rules. It is an `InputError`.

    Attributes
    ----------
    violations
        A tuple with one sentence for each broken rule.
    """

    def __init__(self, violations: Iterable[str]) -> None:
        self.violations = tuple(violations)
        super().__init__(self.violations)

    def __str__(self) -> str:
        return "\n  - ".join(["the network is infeasible:", *self.violations])


class InfeasibleFileError(InfeasibleNetworkError):
    """An infeasible network that is named by its file, where a command reads more than one."""

    def __init__(self, file: str, violations: Iterable[str]) -> None:
        super().__init__(violations)
        self.file = file
        self.args = (file, self.violations)

    def __str__(self) -> str:
        return f"{self.file}: {super().__str__()}"
