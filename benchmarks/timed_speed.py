"""Time the flows under transit limits on our best networks: ``python -m benchmarks.timed_speed``.

The two sides of a ratio take turns in one process, and each keeps its fastest time.
"""

from functools import partial

import typer

import lsndp
from benchmarks import runs
from benchmarks.speed import cargo_value_usd, is_feasible, race, timer

INSTANCES = ("WorldSmall_Fixed_Sep", "EuropeAsia")
_TABLE = "timed-speed"


def _rows(name: str, repeats: int) -> list[runs.Row]:
    instances = {
        rules: runs.Job(name, 0, 0, rules).read() for rules in ("standard", "timed", "scheduled")
    }
    timed, scheduled = (
        lsndp.read_network(runs.best_network_path(name, rules)) for rules in ("timed", "scheduled")
    )
    untimed = lsndp.evaluate(instances["standard"], timed, "greedy").network

    def scoring(rules: str, network: lsndp.Network, flow: str) -> partial[lsndp.Evaluation]:
        return partial(lsndp.evaluate, instances[rules], network, flow)

    exact, priced = scoring("timed", timed, "exact"), scoring("timed", timed, "priced")
    found = priced()
    if not is_feasible(found) or found.tables.paths["late"].any():
        raise SystemExit("error: the priced flow overloads a leg or is late")
    loss = 1 - cargo_value_usd(found) / cargo_value_usd(exact())
    pairs = {
        "`exact` under `timed`, against `standard`": (exact, scoring("standard", untimed, "exact")),
        "`exact` under `scheduled`, against `timed`": (
            scoring("scheduled", scheduled, "exact"),
            scoring("timed", scheduled, "exact"),
        ),
        f"`exact` against `priced`, which is never late and loses {loss:.2%}": (exact, priced),
    }
    return [
        {"instance": name, "comparison": label, "seconds": race(timer(a), timer(b), repeats)}
        for label, (a, b) in pairs.items()
    ]


def markdown() -> str:
    """The table of the saved run."""
    lines = ["| Network | Comparison | First, ms | Second, ms | Ratio |", "|---|---|--:|--:|--:|"]
    for row in runs.load_rows(_TABLE):
        first, second = row["seconds"]
        lines.append(
            f"| {row['instance']} | {row['comparison']} | {1000 * first:,.1f} "
            f"| {1000 * second:,.1f} | {first / second:.2f} |"
        )
    return "\n".join(lines)


def main(repeats: int = 7) -> None:
    """Measure, save and print the table."""
    runs.save_rows(_TABLE, [row for name in INSTANCES for row in _rows(name, repeats)])
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
