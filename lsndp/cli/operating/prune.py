"""``lsndp prune``."""

from dataclasses import asdict
from typing import Annotated

import typer

from lsndp.cli.options.output import Output


def prune(
    keep_days: Annotated[
        int, typer.Option(metavar="N", min=0, max=100_000, help="Keep the designs of N days.")
    ],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Count, but delete nothing.")] = False,
    files: Annotated[
        bool, typer.Option("--files", help="Delete their reports and quarantined feeds too.")
    ] = False,
    *,
    output: Output,
) -> None:
    """Delete old designs, with the feeds and models that only they use. Current ones stay."""
    from lsndp.store import open_store, read_store, retention
    from lsndp.store.leftovers import remove_leftovers

    store = read_store() if dry_run else open_store(create=False)
    counts = asdict(retention.prune(store, keep_days, dry_run=dry_run))
    if files and not dry_run:
        remove_leftovers(store, keep_days)
    listed = ", ".join(f"{name} {count:,}" for name, count in counts.items())
    output.print(
        counts | {"dry_run": dry_run},
        f"{'Would delete' if dry_run else 'Deleted'}: {listed}.",
    )
