"""One network from the policy, against the search from nothing: ``python -m benchmarks.latency``.

The search cools on a schedule, so it is given a limit and then doubled limits, not stopped early.
"""

import time
from statistics import median

import numpy as np
import torch
import typer

import lsndp
from benchmarks import runs
from benchmarks.models import WORLD_SMALL, WORLD_SMALL_FIXED, Training
from lsndp.agent import checkpoint
from lsndp.agent.proposal import sample_networks
from lsndp.agent.runtime import torch_threads

_NETWORKS = 21
_SEEDS = 3
_FIRST_LIMIT_S = 1.0
_LONGEST_LIMIT_S = 8.0


def _searched_usd(instance: lsndp.Instance, limit_s: float, seed: int) -> float:
    """As for the policy, the exact flow is run outside the time."""
    found = lsndp.design(
        instance, time_limit_s=limit_s, seed=seed, threads=runs.THREADS, flow=lsndp.Flow.PRICED
    )
    return lsndp.evaluate(instance, found.evaluation.network).profit_usd


def _measure(training: Training) -> runs.Row:
    instance, rng = training.read(), np.random.default_rng(0)
    policy = checkpoint.load(training.model(), torch.device("cpu"))[0].policy
    seconds, profits = [], []
    with torch_threads(1):
        for _ in range(_NETWORKS):
            started = time.perf_counter()
            (network,) = sample_networks(policy, instance, 1, lsndp.Flow.PRICED, rng, threads=1)
            seconds.append(time.perf_counter() - started)
            profits.append(lsndp.evaluate(instance, network).profit_usd)
    search, limit_s = [], _FIRST_LIMIT_S
    while limit_s <= _LONGEST_LIMIT_S:
        found = median(_searched_usd(instance, limit_s, seed) for seed in range(_SEEDS))
        search.append((limit_s, round(found)))
        if found >= median(profits):
            break
        limit_s *= 2
    figures = {"seconds": round(median(seconds), 3), "profit_usd": round(median(profits))}
    return {"instance": training.instance, **figures, "search": search}


def markdown() -> str:
    """The table of the saved results, in millions of USD a week."""
    lines = [
        "| Instance | One network, s | Its profit | The search's, by limit | Ratio of times |",
        "|---|--:|--:|---|--:|",
    ]
    for row in runs.load_rows("latency"):
        short_s = [limit_s for limit_s, usd in row["search"] if usd < row["profit_usd"]]
        curve = ", ".join(f"{usd / 1e6:.1f} in {limit_s:g} s" for limit_s, usd in row["search"])
        ratio = f"over {int(max(short_s) / row['seconds'])}" if short_s else "not measured"
        lines.append(
            f"| {row['instance']} | {row['seconds']:.2f} | {row['profit_usd'] / 1e6:.1f} "
            f"| {curve} | {ratio} |"
        )
    return "\n".join(lines)


def main() -> None:
    """Train what is not yet in benchmarks/models, time it, and print the table."""
    runs.save_rows("latency", [_measure(each) for each in (WORLD_SMALL, WORLD_SMALL_FIXED)])
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
