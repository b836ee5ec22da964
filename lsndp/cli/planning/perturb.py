"""``lsndp perturb``."""

from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from lsndp import formats, problem
from lsndp.cli.options.instance import DataOptions
from lsndp.cli.options.out_files import require_output
from lsndp.cli.options.search import PerturbOption, SeedOption


def perturb(
    source: DataOptions,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The feed to write.")],
    level: PerturbOption = 0.1,
    seed: SeedOption = 0,
) -> None:
    """Write a feed in which each quantity is drawn anew around the instance's."""
    require_output(out, source)
    read = source.read()
    drawn = problem.perturb(read, level, np.random.default_rng(seed))
    formats.write_feed(drawn, out)
    before, after = (each.demands.ffe_per_week.sum() for each in (read, drawn))
    typer.echo(f"Wrote {out}: {after:,.0f} FFE a week in place of {before:,.0f}.")
