"""Search for the same time on one thread and on two: ``python -m benchmarks.threads``.

Work is the search's own count of the calls, commodities and shifts that it handled, leaving out
what a thread does to catch up with the other. Iterations are a rougher measure: a move that is
screened out costs a thousandth of one that is accepted.
"""

import time

import numpy as np
import typer

import lsndp
from benchmarks.runs import Job
from lsndp import _core
from lsndp.solver.bridge import core_problem

INSTANCES = ("Mediterranean", "WorldSmall_Fixed_Sep", "EuropeAsia")


def rates(instance: lsndp.Instance, seconds: float, seed: int, threads: int) -> np.ndarray:
    """The work and the iterations per second of a search from nothing."""
    problem, started = core_problem(instance), time.perf_counter()
    search = _core.Search(
        problem,
        lsndp.Network(),
        reference=None,
        partners=(),
        scope="afresh",
        seconds=seconds,
        moves=None,
        seed=seed,
        threads=threads,
        settings={},
    )
    search.advance(float("inf"))
    return np.array([search.work(), search.moves()]) / (time.perf_counter() - started)


def main(seconds: float = 8.0, seeds: int = 3, rules: str = "standard") -> None:
    """Print two threads' rates over one's as a Markdown table. The two take turns."""
    typer.echo("| Instance | Work | Iterations |\n|---|--:|--:|")
    for name in INSTANCES:
        instance = Job(name, seconds, 0, rules).read()
        turns = [[rates(instance, seconds, seed, n) for n in (1, 2)] for seed in range(seeds)]
        one, two = np.sum(turns, axis=0)
        work, iterations = two / one
        typer.echo(f"| {name} | {work:.2f} | {iterations:.2f} |")


if __name__ == "__main__":
    typer.run(main)
