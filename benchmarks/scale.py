"""Time and memory at ten times WorldLarge's demand rows: ``python -m benchmarks.scale``.

Each row is split into ten at slightly different rates, so the cargo and the network stay the same.
"""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import typer

import lsndp
from benchmarks import runs
from lsndp import formats
from lsndp.problem import Demands

_NAME = "WorldLarge"


def _write_feeds(folder: Path, times: int) -> None:
    import pandas as pd

    instance = lsndp.read_instance(_NAME)
    columns = {name: np.repeat(values, times) for name, values in vars(instance.demands).items()}
    columns["ffe_per_week"] /= times
    columns["revenue_usd_per_ffe"] += np.resize(np.arange(times), len(columns["origin"]))
    formats.write_feed(replace(instance, demands=Demands(**columns)), folder / "feed.csv")
    frame = pd.read_csv(folder / "feed.csv")
    frame.to_excel(folder / "feed.xlsx", index=False)
    frame.to_parquet(folder / "feed.parquet")


def _measure(folder: Path, arguments: list[str]) -> tuple[float, int]:
    """The seconds and the peak megabytes of a command."""
    started, command = (
        time.monotonic(),
        [sys.executable, "-m", "lsndp", *arguments, "--rules=standard"],
    )
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return round(time.monotonic() - started, 1), round(usage.ru_maxrss / 1024)


def markdown() -> str:
    """The table of the saved results."""
    lines = ["| Command | 9,622 rows, s | 96,220 rows, s | Ratio | MB | MB |", "|---|" + "--:|" * 5]
    for row in runs.load_rows("scale"):
        (few_s, few_mb), (many_s, many_mb) = row["1"], row["10"]
        ratio = many_s / few_s
        lines.append(
            f"| {row['command']} | {few_s} | {many_s} | {ratio:.1f} | {few_mb} | {many_mb} |"
        )
    return "\n".join(lines)


def main() -> None:
    """Run each command on both feeds, and print the table."""
    best = str(runs.best_network_path(_NAME))
    evaluate = ["evaluate", _NAME, best, "--demand"]
    commands = {
        "`validate`": ["validate", _NAME, "--demand", "feed.csv"],
        **{
            f"`evaluate --flow priced`, {kind}": [*evaluate, f"feed.{kind}", "--flow=priced"]
            for kind in ("csv", "xlsx", "parquet")
        },
        "`evaluate`": [*evaluate, "feed.csv"],
        "`design --iterations 5000 --flow priced`": [
            *("design", _NAME, "--demand", "feed.csv", "--start-from", best, "--out", "new.json"),
            *("--iterations=5000", "--flow=priced", f"--threads={runs.THREADS}"),
        ],
    }
    rows: dict[str, runs.Row] = {name: {"command": name} for name in commands}
    with tempfile.TemporaryDirectory(prefix="lsndp-") as folder:
        for times in (1, 10):
            # A child's peak memory begins at its parent's, so this process must stay small.
            with ProcessPoolExecutor(1) as elsewhere:
                elsewhere.submit(_write_feeds, Path(folder), times).result()
            for name, arguments in commands.items():
                rows[name][str(times)] = _measure(Path(folder), arguments)
                typer.echo(rows[name], err=True)
    runs.save_rows("scale", list(rows.values()))
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
