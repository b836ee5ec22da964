"""Distances from coordinates, against LINERLIB's table: ``python -m benchmarks.distances``."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import typer

import lsndp
from lsndp.formats.diagnostics import collected
from lsndp.formats.instances.linerlib import checkout_path
from lsndp.problem import VIAS, Via
from lsndp.seaways.sea_distances import sea_routes
from lsndp.seaways.sphere import great_circle_nm

_BANDS_NM = ((0, 100), (100, 300), (300, 1000))
_WORST = 5


def routes() -> pd.DataFrame:
    """Each of LINERLIB's routes, one way, with our distance and the great circle beside its own."""
    data = checkout_path() / "data"
    table = pd.read_csv(data / "dist_dense.csv", sep="\t")
    table.columns = ["origin", "destination", "theirs", "draft", "panama", "suez"]
    table = table[(table.origin < table.destination) & (table.theirs > 0)]
    ports = pd.read_csv(data / "ports.csv", sep="\t", index_col="UNLocode")
    ports = ports.loc[sorted({*table.origin, *table.destination})]
    places = ports[["Longitude", "Latitude"]].to_numpy(float)
    a, b = (ports.index.get_indexer(table[end]) for end in ("origin", "destination"))
    layers = np.array([VIAS.index(via) for via in (Via.OPEN, Via.SUEZ, Via.PANAMA, Via.BOTH)])
    layer = layers[table.suez + 2 * table.panama]
    with collected():
        fleet = lsndp.read_instance("WorldSmall_Fixed_Sep").fleet
    ours = sea_routes(places, fleet).distance_nm[layer, a, b]
    return table.assign(
        via=np.array(VIAS)[layer],
        ours=ours,
        direct=great_circle_nm(places[a], places[b]),
        error=ours / table.theirs - 1,
    )


def markdown() -> str:
    """The errors by route and by length of leg, and the worst pairs in each direction."""
    table = routes()
    at_sea = table[table.via == Via.OPEN]
    groups = {f"`{via}`": table[table.via == via] for via in VIAS} | {
        f"`open`, {least:,} to {most:,} miles": at_sea[at_sea.theirs.between(least, most, "left")]
        for least, most in _BANDS_NM
    }
    lines = [
        f"Over the {len({*table.origin, *table.destination})} ports in its table:",
        "",
        "| Routes | Compared | Not computed | Median error | 9 in 10 within | 99 in 100 within |",
        "|---|--:|--:|--:|--:|--:|",
    ]
    for name, group in groups.items():
        errors = group.error[np.isfinite(group.ours)].abs()
        shares = " | ".join(f"{error:.1%}" for error in errors.quantile([0.5, 0.9, 0.99]))
        lines.append(f"| {name} | {len(errors):,} | {len(group) - len(errors):,} | {shares} |")
    lines += ["", "| Worst open routes | Ours | LINERLIB | Great circle |", "|---|--:|--:|--:|"]
    for longer in (True, False):
        lines += _worst(at_sea.sort_values("error", ascending=not longer, kind="stable"))
    return "\n".join(lines)


def _worst(ordered: pd.DataFrame) -> Iterator[str]:
    """No port is shown twice, since one with wrong coordinates would fill the list."""
    shown: set[str] = set()
    for row in ordered.itertuples():
        if len(shown) < 2 * _WORST and not shown & {row.origin, row.destination}:
            shown |= {row.origin, row.destination}
            miles = f"{row.ours:,.0f} | {row.theirs:,.0f} | {row.direct:,.0f}"
            yield f"| {row.origin} to {row.destination} | {miles} |"


if __name__ == "__main__":
    typer.echo(markdown())
