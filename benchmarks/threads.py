"""Time the same search on one thread and on two: ``python -m benchmarks.threads``.

Both start from our best network and draw the same number of moves. The time that one thread
spends repeating the other's accepted moves counts as lost. Final scoring is by the greedy flow,
so that the search is all that is timed.
"""

import typer

import lsndp
from benchmarks.runs import best_network_path

ITERATIONS = {"WorldSmall_Fixed_Sep": 60_000, "EuropeAsia": 30_000}


def main(seeds: int = 3) -> None:
    """Print the total times as a Markdown table."""
    typer.echo("| Instance | Iterations | One thread, s | Two threads, s | Times as fast |")
    typer.echo("|---|--:|--:|--:|--:|")
    for name, iterations in ITERATIONS.items():
        instance = lsndp.read_instance(name)
        start = lsndp.read_network(best_network_path(name), instance)
        seconds = {1: 0.0, 2: 0.0}
        for seed in range(1, seeds + 1):
            for threads in seconds:
                seconds[threads] += lsndp.design(
                    instance,
                    iterations=iterations,
                    seed=seed,
                    threads=threads,
                    start_from=start,
                    flow="greedy",
                ).seconds
        typer.echo(
            f"| {name} | {seeds} of {iterations:,} | {seconds[1]:.1f} | {seconds[2]:.1f} "
            f"| {seconds[1] / seconds[2]:.2f} |"
        )


if __name__ == "__main__":
    typer.run(main)
