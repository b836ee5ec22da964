"""The command that clones LINERLIB."""

from pathlib import Path
from typing import Annotated

import typer


def fetch_linerlib(
    folder: Annotated[
        Path | None,
        typer.Argument(help="Where to put it.", show_default="$LSNDP_LINERLIB, or ./linerlib"),
    ] = None,
) -> None:
    """Clone the LINERLIB benchmark at its pinned commit."""
    from lsndp import formats
    from lsndp.formats.instances.linerlib import checkout_path

    typer.echo("Fetching LINERLIB...", err=True)
    checkout = formats.fetch_linerlib(folder)
    typer.echo(f"LINERLIB is in {checkout}")
    if checkout.resolve() != checkout_path().resolve():
        typer.echo("Set LSNDP_LINERLIB to that folder to use its instances by name.")
