"""The network that a command starts from, and the limits on changing it."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.planning.start import Start, start_under
from lsndp.problem import InfeasibleNetworkError, Instance, Limits, Scenario
from lsndp.problem.direct import lanes_of
from lsndp.problem.errors import InfeasibleFileError

LockOption = Annotated[
    list[str] | None,
    typer.Option(metavar="SERVICE", help="Keep a service as it is: its name, number or calls."),
]
MaxEditsOption = Annotated[
    int | None,
    typer.Option(metavar="N", min=0, help="The most calls to add, drop or move, in all."),
]
EditCostOption = Annotated[
    float | None,
    typer.Option(
        metavar="USD", min=0, help="What each call added, dropped or moved must gain a week."
    ),
]
KeepDirectOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="ORIGIN-DESTINATION", help="Keep a service that calls at both of these ports."
    ),
]


@dataclass(frozen=True)
class ChangeLimits:
    """How far a redesign may depart from its starting network."""

    max_changes: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="The most services to open, close or alter."),
    ] = None
    change_cost: Annotated[
        float,
        typer.Option(metavar="USD", min=0, help="What each changed service must gain a week."),
    ] = 0.0
    lock: LockOption = None
    max_edits: MaxEditsOption = None
    edit_cost: EditCostOption = None
    keep_direct: KeepDirectOption = None

    def __bool__(self) -> bool:
        return bool(self.wanted() or self.lock)

    def wanted(self) -> Limits:
        """All but the locks, which only a network can turn into numbers."""
        edits = self.max_edits, self.edit_cost or 0.0, lanes_of(self.keep_direct or ())
        return Limits(self.max_changes, self.change_cost, frozenset(), *edits)


def read_start(
    path: Path, base: Instance, scenario: Scenario, locks: Iterable[str] | None = None
) -> tuple[Instance, Start]:
    """Read a network, and return the disrupted instance with the network fitted to it."""
    network = formats.read_network(path, base)
    instance = base.for_network(network).under(scenario)
    return instance, start_under(instance, network, locks or ())


def read_one_of_two(path: Path, base: Instance, scenario: Scenario) -> Start:
    """As `read_start`, for a command with two networks: an error says which is infeasible."""
    try:
        return read_start(path, base, scenario)[1]
    except InfeasibleNetworkError as error:
        raise InfeasibleFileError(str(path), error.violations) from error
