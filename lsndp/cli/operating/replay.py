"""``lsndp replay``."""

from itertools import count, filterfalse
from pathlib import Path
from typing import Annotated

import typer

from lsndp.cli.options.output import Output


def replay(
    design_id: Annotated[
        int, typer.Argument(min=1, max=2**63 - 1, help="As in the view design_history.")
    ],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="A new folder.", show_default="replays/DESIGN_ID in the workspace"
        ),
    ] = None,
    *,
    output: Output,
) -> None:
    """Restore a design's instance, feed, model and network, and confirm its stored profit."""
    from lsndp.pipeline.jobs.lineage import design_json
    from lsndp.pipeline.jobs.replay import confirms, evaluate_command, restore
    from lsndp.store import StoreError, read_store
    from lsndp.store.database.designs import read_design

    store = read_store()
    design = read_design(store.database, design_id)
    if out is None:
        names = (f"{design_id}-{n}" if n > 1 else str(design_id) for n in count(1))
        out = next(filterfalse(Path.exists, (store.workspace.root / "replays" / n for n in names)))
    evaluation = restore(store, design, out)
    confirmed, run = confirms(evaluation, design), design.run
    output.print(
        design_json(design)
        | {"replayed_profit_usd": evaluation.profit_usd, "confirmed": confirmed, "out": str(out)},
        f"Restored design {design_id} of {run.instance} in {out}. It earns "
        f"{evaluation.profit_usd:,.2f} USD a week under the {run.rules} rules in the {run.case} "
        f"case{', as stored' if confirmed else ''}.",
        f"To score it again: {evaluate_command(design, out)}",
    )
    if not confirmed:
        raise StoreError(f"the stored profit of design {design_id} is {design.profit_usd:,.2f} USD")
