"""What a search or a training run may spend, and how it draws and routes cargo."""

from dataclasses import dataclass
from typing import Annotated

import typer

from lsndp.planning.budget import Budget
from lsndp.problem import Flow

FlowOption = Annotated[Flow, typer.Option(help="How cargo is routed. Only exact is optimal.")]
SeedOption = Annotated[
    int, typer.Option(metavar="N", min=0, max=2**63 - 1, help="The random seed.")
]
IterationsOption = Annotated[
    int | None,
    typer.Option(
        metavar="N", min=0, max=2**63 - 1, help="A repeatable limit, in place of the time."
    ),
]
PerturbOption = Annotated[
    float,
    typer.Option(metavar="SHARE", min=0, help="The spread of each quantity, as a share of it."),
]


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a number of seconds") from None
    if not 0 < seconds < float("inf"):
        raise typer.BadParameter(f"must be a finite number of seconds above 0, not {text}")
    return seconds


@dataclass(frozen=True)
class SearchOptions:
    """The time, the seed and the threads."""

    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", parser=_seconds, help="The time to spend.")
    ] = None
    seed: SeedOption = 0
    threads: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Threads to use.", show_default="all cores"),
    ] = None

    def budget(self, default_s: float) -> Budget:
        """Return the time limit, or else ``default_s``, counted from the command's launch."""
        return Budget.since_launch(self.time_limit or default_s)
