"""What ``propose`` and ``backtest`` share: the network in service, and how to decide on it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from lsndp.cli.options.changes import LockOption
from lsndp.cli.options.search import IterationsOption, SearchOptions
from lsndp.planning.propose import MAX_CHANGES


@dataclass(frozen=True)
class Weekly:
    """The options of one week's decision, besides its time, seed and threads."""

    network: Annotated[Path, typer.Argument(metavar="NETWORK", help="The network in service.")]
    iterations: IterationsOption = None
    model: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="A model whose edit policy guides the search."),
    ] = None
    max_changes: Annotated[
        int, typer.Option(metavar="N", min=0, help="The most services to change in a week.")
    ] = MAX_CHANGES
    change_cost: Annotated[
        float,
        typer.Option(
            metavar="USD", min=0, help="What each changed service must surely gain a week."
        ),
    ] = 0.0
    lock: LockOption = None

    def keywords(self, search: SearchOptions) -> dict[str, Any]:
        """Those of `propose` and `backtest`, but for the time limit."""
        return {
            "iterations": self.iterations,
            "seed": search.seed,
            "threads": search.threads,
            "model": self.model,
            "max_changes": self.max_changes,
            "change_cost_usd": self.change_cost,
            "locked": self.lock or (),
        }
