"""Give a published network a timetable: ``python -m benchmarks.retime``.

The network is the best for Pacific of Brouer, Desaulniers and Pisinger (2014). It was
designed with no regard to time.
"""

import typer

import lsndp
from benchmarks import runs
from lsndp.formats.instances.linerlib import checkout_path

_NAME, _SECONDS, _SEEDS = "Pacific", 30, (1, 2, 3)
_TABLE = "retime"


def markdown() -> str:
    """The table of the saved runs, in millions of USD a week."""
    rows = (
        f"| {row['row']} | {runs.millions(row['profit_usd'])} |" for row in runs.load_rows(_TABLE)
    )
    return "\n".join(["| The network | Profit |", "|---|--:|", *rows])


def main() -> None:
    """Measure, save and print the table."""
    timed, scheduled = (runs.Job(_NAME, 0, 0, rules).read() for rules in ("timed", "scheduled"))
    network = lsndp.read_network(checkout_path().parent / "networks" / f"{_NAME}-brouer.json")
    profits = {"As published, under `timed`": lsndp.evaluate(timed, network).profit_usd}
    for seed in _SEEDS:
        found = lsndp.retime(
            scheduled, network, time_limit_s=_SECONDS, seed=seed, threads=runs.THREADS
        )
        profits[f"Retimed in {_SECONDS} s, under `scheduled`, seed {seed}"] = (
            found.evaluation.profit_usd
        )
    runs.save_rows(_TABLE, [{"row": row, "profit_usd": round(usd)} for row, usd in profits.items()])
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
