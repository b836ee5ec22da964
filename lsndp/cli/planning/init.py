"""``lsndp init``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp.formats.instances.templates import write_templates


def init(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="It gives the instance's name.")],
    xlsx: Annotated[bool, typer.Option("--xlsx", help="Workbooks in place of CSV.")] = False,
) -> None:
    """Write templates of the ports, fleet, demand and network of a carrier."""
    names = ", ".join(file.name for file in write_templates(folder, xlsx=xlsx))
    typer.echo(
        f"Wrote {names} in {folder}. Put your own rows in place of the samples, and check them "
        "with `lsndp validate FOLDER` and `lsndp evaluate FOLDER NETWORK`. Distances are worked "
        "out from the coordinates."
    )
