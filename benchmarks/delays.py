"""Design under delays, and time what they add: ``python -m benchmarks.delays``.

Each instance is designed from nothing for its expected profit, and again with a floor on arrivals.
That is set against uniform padding: designs that ignore delays, with a larger ``buffer_share`` and
``connection_hours``, of which the least that keeps the floor counts. It takes 30 minutes.
"""

import time
from functools import partial
from typing import Annotated

import typer

import lsndp
from benchmarks import runs
from benchmarks.speed import race, timer
from lsndp.problem.parameters import USUAL_DELAYS

SECONDS = {"Mediterranean": 120, "Pacific": 120, "WorldSmall_Fixed_Sep": 300}
FLOOR = 0.9
_PADDINGS = ((0.15, 60), (0.3, 72), (0.6, 72), (1.0, 96))
"""Each ``buffer_share`` and ``connection_hours``. The least that keeps the floor counts."""
_PROBE_SHARE = 0.04
"""A design in this part of the time tells whether a padding is too little."""
_PACE_S, _REPEATS = 10, 15
_TABLE = "delays"


def _figures(found: lsndp.Evaluation) -> runs.Row:
    names = ("profit_usd", "expected_profit_usd", "arrivals_on_time", "cargo_on_time")
    return {name: round(getattr(found, name) or 0, 4) for name in names}


def _designs(name: str, seconds: float, seed: int) -> runs.Row:
    calm = runs.Job(name, 0, 0, "scheduled").read()
    delayed = calm.with_parameters(**USUAL_DELAYS)
    design = partial(lsndp.design, time_limit_s=seconds, seed=seed, threads=runs.THREADS)

    def padded(share: float, hours: int, limit_s: float) -> runs.Row:
        padding = {"buffer_share": share, "connection_hours": hours}
        found = design(calm.with_parameters(**padding), time_limit_s=limit_s)
        return _figures(lsndp.evaluate(delayed, found.evaluation.network)) | padding

    probes = ((each, padded(*each, _PROBE_SHARE * seconds)) for each in _PADDINGS)
    least = next((each for each, row in probes if row["arrivals_on_time"] >= FLOOR), _PADDINGS[-1])
    return {
        "best": _figures(design(delayed).evaluation),
        "floor": _figures(design(delayed, min_on_time=FLOOR).evaluation),
        "padded": padded(*least, seconds),
    }


def _speeds(name: str, seconds: float) -> runs.Row:
    """Each is with delays on, over the same with them off."""
    calm = runs.Job(name, 0, 0, "scheduled").read()
    both = calm, calm.with_parameters(**USUAL_DELAYS)
    best = lsndp.read_network(runs.best_network_path(name, "scheduled"))

    def expected_usd(instance: lsndp.Instance) -> float:
        return lsndp.evaluate(instance, best).expected_profit_usd

    def moves_per_s(instance: lsndp.Instance) -> float:
        began = time.process_time()
        moves = lsndp.design(instance, time_limit_s=seconds, threads=1).iterations
        return moves / (time.process_time() - began)

    scoring = [timer(partial(expected_usd, each)) for each in both]
    off_s, on_s = race(scoring[0], scoring[1], _REPEATS)
    off, on = map(moves_per_s, both)
    return {"scoring_time": round(on_s / off_s, 3), "moves_per_s": round(on / off, 3)}


def markdown() -> str:
    """The table of the saved run: expected profits in millions of USD, with arrivals on time."""
    lines = [
        f"| Instance | Seconds | Designed for delays | With a floor of {FLOOR:.0%} "
        "| Padded alike to that floor | Time to score | Moves a second |",
        "|---|--:|--:|--:|--:|--:|--:|",
    ]
    for row in runs.load_rows(_TABLE):
        cells = (
            f"{runs.millions(each['expected_profit_usd'])} ({each['arrivals_on_time']:.0%})"
            for each in (row["best"], row["floor"], row["padded"])
        )
        lines.append(
            f"| {row['instance']} | {row['seconds']:g} | {' | '.join(cells)} "
            f"| {row['scoring_time']:.2f} | {row['moves_per_s']:.2f} |"
        )
    return "\n".join(lines)


def main(
    share: Annotated[float, typer.Option(help="Of the usual times. Only 1 is saved.")] = 1.0,
    seed: int = 1,
) -> None:
    """Measure, save and print the table."""
    rows = []
    for name, seconds in SECONDS.items():
        row = {"instance": name, "seconds": share * seconds, "seed": seed}
        rows.append(row | _speeds(name, share * _PACE_S) | _designs(name, share * seconds, seed))
        typer.echo(rows[-1], err=True)
    if share == 1:
        runs.save_rows(_TABLE, rows)
        typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
