"""``lsndp perturb``."""

from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from lsndp import formats, problem
from lsndp.cli.options import common as options


def perturb(
    instance: options.InstanceArgument,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The feed to write.")],
    level: options.PerturbOption = 0.1,
    seed: options.SeedOption = 0,
    demand: options.DemandOption = None,
    decimal: options.DecimalOption = None,
) -> None:
    """Write a feed in which each quantity is drawn anew around the instance's."""
    read = formats.read_instance(instance, demand=demand, decimal=decimal)
    drawn = problem.perturb(read, level, np.random.default_rng(seed))
    formats.write_feed(drawn, out)
    before, after = (each.demands.ffe_per_week.sum() for each in (read, drawn))
    typer.echo(f"Wrote {out}: {after:,.0f} FFE a week in place of {before:,.0f}.")
