"""Two one-core search workers against one, under Compose: ``python -m benchmarks.workers``."""

import shutil
import subprocess
import sys
import tempfile
from datetime import datetime
from pathlib import Path
from statistics import fmean

import typer

from benchmarks import runs
from lsndp.formats import demand_path
from tests.operations.waiting import until
from tools.stack import bases
from tools.stack.deployment import Deployment, copy_checkout, unique_name

INSTANCES, SEARCH_S, PAIRS = 4, 45, 2
_PATIENCE_S = 900


def _start(stack: Deployment) -> None:
    """Serve copies of the example, and wait until each has its first design and nothing runs."""
    copy_checkout(stack.folder)
    names = [f"line_{number}" for number in range(INSTANCES)]
    each = f"design_seconds = {SEARCH_S}\nshock_seconds = 2\ntrain_seconds = 2\n"
    instances = "".join(f'[[instances]]\nsource = "{name}"\n{each}' for name in names)
    stack.configure(f'nightly_schedule = ""\nfine_tune_schedule = ""\n{instances}')
    for name in names:
        shutil.copytree(demand_path("example").parent, stack.deploy / "config" / name)
    stack.run("infra/make-env.sh")
    stack.compose("up", "--build", "--detach")
    until(stack.is_healthy, _PATIENCE_S, every_s=5)

    def is_settled() -> bool:
        states = {run["state"] for dag in ("demand_shock", "fine_tune") for run in stack.runs(dag)}
        return len(stack.sql("table current_designs")) == INSTANCES and states == {"success"}

    until(is_settled, _PATIENCE_S, every_s=5)


def _night(stack: Deployment, workers: int) -> runs.Row:
    """Time a nightly DAG run, from its trigger to the end of its last task."""
    stack.variables["LSNDP_SEARCHES"] = str(workers)
    stack.compose("up", "--detach")
    until(stack.is_healthy, _PATIENCE_S, every_s=5)
    ((before,),) = stack.sql("select max(design_id) from design_history")
    if until(stack.trigger("nightly_redesign"), _PATIENCE_S, every_s=5) != {"success"}:
        raise SystemExit("error: the nightly redesign failed")
    night = max(stack.runs("nightly_redesign"), key=lambda run: run["queued_at"])
    began, ended = (datetime.fromisoformat(night[key]) for key in ("queued_at", "end_date"))
    # No view has the iterations, so a planner cannot read them.
    query = f"select search_iterations from lsndp_private.designs where design_id > {before}"
    iterations = stack.compose("exec", "-T", "postgres", "psql", "-Atc", query, "designs").split()
    return {
        "workers": workers,
        "designs": len(iterations),
        "seconds": round((ended - began).total_seconds(), 1),
        "iterations": sum(map(int, iterations)),
    }


def markdown() -> str:
    """The table of the saved results: means, and the ratio's range over the pairs of nights."""
    saved = runs.load_rows("workers")
    one, two = ([row for row in saved if row["workers"] == workers] for workers in (1, 2))
    figures = {
        "Designs an hour": lambda row: 3600 * row["designs"] / row["seconds"],
        "Moves drawn for each design, millions": lambda row: (
            row["iterations"] / row["designs"] / 1e6
        ),
    }
    lines = ["| | One worker | Two workers | Ratio | Its range |", "|---|--:|--:|--:|--:|"]
    for label, of in figures.items():
        ratios = [of(second) / of(first) for first, second in zip(one, two, strict=True)]
        means = " | ".join(f"{fmean(map(of, rows)):.1f}" for rows in (one, two))
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        lines.append(f"| {label} | {means} | {fmean(ratios):.2f} | {spread} |")
    return "\n".join(lines)


def main() -> None:
    """Start the stack, run nights with one worker and with two in turn, and print the table."""
    variables = bases.prepare() | {
        "LSNDP_IMAGE": unique_name(),
        "COMPOSE_PROFILES": "search",
        "CPU_WORKER_QUEUES": "inbox,gpu",
    }
    rows = []
    try:
        with tempfile.TemporaryDirectory() as folder, Deployment(Path(folder), variables) as stack:
            _start(stack)
            for pair in range(PAIRS):
                for workers in (2, 1) if pair % 2 else (1, 2):
                    rows.append(_night(stack, workers))
                    print(rows[-1], file=sys.stderr)
                runs.save_rows("workers", rows)
    finally:
        subprocess.run(["docker", "rmi", variables["LSNDP_IMAGE"]], check=False)
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
