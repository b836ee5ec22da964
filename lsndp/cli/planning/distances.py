"""``lsndp distances``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options.instance import DataOptions
from lsndp.cli.options.out_files import require_output
from lsndp.problem import InputError


def distances(
    source: DataOptions,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The table to write: .csv or .xlsx.")],
) -> None:
    """Write the routes in use, listed and computed, as a table to correct and give back."""
    if out.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{out}: must end in .csv or .xlsx")
    require_output(out, source)
    routes = formats.write_distances(source.read(), out)
    typer.echo(
        f"Wrote {out}: {routes:,} routes. "
        f"An instance uses them if its folder holds this file as distances{out.suffix.lower()}."
    )
