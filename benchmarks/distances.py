"""Distances from coordinates, against LINERLIB's table: ``python -m benchmarks.distances``."""

import numpy as np
import typer

import lsndp
from lsndp.formats.seaways.sea_distances import sea_distances
from lsndp.problem import VIAS


def markdown() -> str:
    """The errors on WorldLarge's ports, over the routes that both have."""
    instance = lsndp.read_instance("WorldLarge")
    lines = ["| Via | Routes | Median error | 9 in 10 within |", "|---|--:|--:|--:|"]
    layers = zip(VIAS, sea_distances(instance.ports), instance.routes.distance_nm, strict=True)
    for via, ours, theirs in layers:
        both = np.isfinite(ours + theirs) & (theirs > 0)
        if both.any():
            median, most = np.percentile(abs(ours[both] / theirs[both] - 1), [50, 90])
            lines.append(f"| `{via}` | {both.sum():,} | {median:.1%} | {most:.1%} |")
    return "\n".join(lines)


if __name__ == "__main__":
    typer.echo(markdown())
