"""What ``propose`` and ``backtest`` share: the network in service, and how to decide on it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import DataOptions
from lsndp.cli.options.search import IterationsOption, SearchOptions
from lsndp.cli.options.start_and_limits import (
    EditCostOption,
    KeepDirectOption,
    LockOption,
    MaxEditsOption,
)
from lsndp.problem import Scenario
from lsndp.problem.terms import MAX_CHANGES, Terms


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
        int | None,
        typer.Option(
            metavar="N",
            min=0,
            help="The most services to change in a week.",
            show_default=f"{MAX_CHANGES}, or that of instance.toml",
        ),
    ] = None
    change_cost: Annotated[
        float | None,
        typer.Option(
            metavar="USD", min=0, help="What each changed service must surely gain a week."
        ),
    ] = None
    lock: LockOption = None
    max_edits: MaxEditsOption = None
    edit_cost: EditCostOption = None
    keep_direct: KeepDirectOption = None

    def keywords(self, source: DataOptions, search: SearchOptions) -> dict[str, Any]:
        """Those of `propose` and `backtest`, but for the time. Flags win over ``instance.toml``."""
        own = own_terms(source)
        limits = (self.max_changes, own.max_changes, MAX_CHANGES)
        return {
            "iterations": self.iterations,
            "seed": search.seed,
            "threads": search.threads,
            "model": self.model,
            "max_changes": next(most for most in limits if most is not None),
            "change_cost_usd": own.change_cost_usd
            if self.change_cost is None
            else self.change_cost,
            "locked": (*own.locked, *(self.lock or ())),
            "max_edits": own.max_edits if self.max_edits is None else self.max_edits,
            "edit_cost_usd": own.edit_cost_usd if self.edit_cost is None else self.edit_cost,
            "keep_direct": (*own.keep_direct, *(self.keep_direct or ())),
        }


def own_terms(source: DataOptions) -> Terms:
    """Those of ``instance.toml``."""
    from lsndp.pipeline.settings import InstanceSettings
    from lsndp.pipeline.standing import terms_of

    return terms_of(InstanceSettings(source=source.instance))


def with_closures(source: DataOptions, disruptions: Disruptions) -> Scenario:
    """The disruptions that were given, on top of those that stand in ``instance.toml``."""
    from lsndp.pipeline.settings import InstanceSettings
    from lsndp.pipeline.standing import closures_of

    return closures_of(InstanceSettings(source=source.instance)) | disruptions.read()
