"""What the edit policy adds to a redesign after a shock: ``python -m benchmarks.edits``."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Annotated

import numpy as np
import typer
from scipy import stats

import lsndp
from benchmarks import runs
from benchmarks.models import MODELS
from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.editing.network import random_weights
from lsndp.solver.edit_policy import FIGURES, SHAPES, Weights

INSTANCES = ("Pacific", "WorldSmall_Fixed_Sep")
SHOCKS = 20
_TRAINING = ("--time-limit=600", f"--threads={runs.THREADS}", "--perturb=0.3", "--disruptions=0.5")
_RULE_SLOPE, _RULE_BIAS = 0.5, -4.0


@dataclass(frozen=True)
class Method:
    """A row of the table. With no ``policy``, the search tries every move that it draws."""

    policy: str | None = None
    limit_s: int = 20
    max_changes: int | None = None


METHODS = {
    "Search alone": Method(),
    "Trained policy": Method("trained"),
    "Untrained policy": Method("untrained"),
    "Simple rule": Method("rule"),
    "Search alone, 60 s": Method(limit_s=60),
    "Three changes: search alone": Method(max_changes=3),
    "Three changes: trained policy": Method("trained", max_changes=3),
}


def simple_rule() -> Weights:
    """An untaught policy, which favours an edit by the core's rough estimate of its gain alone."""
    weights = {name: np.zeros(shape, np.float32) for name, shape in SHAPES.items()}
    # Two units carry the figure through the rectifiers, one for each sign.
    weights["first"][FIGURES.index("net"), :2] = 1, -1
    weights["second"][[0, 1], [0, 1]] = 1
    weights["last"][[0, 1, -1], 0] = _RULE_SLOPE, -_RULE_SLOPE, _RULE_BIAS
    return weights


def _models(name: str) -> Path:
    """The folder of an instance's policies. It trains only if they are not there."""
    folder = MODELS / f"edits_{name}"
    if not edit_checkpoint.has_edits(written := folder / "written"):
        start = runs.best_network_path(name, "timed")
        given = [f"--demand={runs.revised_feed(name)}", f"--start-from={start}", f"--out={written}"]
        command = ["train", name, "--rules=timed", *given, *_TRAINING, "--json"]
        done = subprocess.run(
            [sys.executable, "-m", "lsndp", *command], stdout=subprocess.PIPE, check=True
        )
        print(json.loads(done.stdout), file=sys.stderr)
    # The table measures the trained weights whatever their short trial said.
    weights, manifest = edit_checkpoint.load(written)
    untrained = random_weights(np.random.default_rng(0))
    policies = {"trained": weights, "untrained": untrained, "rule": simple_rule()}
    for policy, weights in policies.items():
        (folder / policy).mkdir(exist_ok=True)
        edit_checkpoint.save(folder / policy, weights, manifest.model_copy(update={"in_use": True}))
    return folder


def _run(name: str, done: list[runs.Row]) -> Iterator[runs.Row]:
    """All the methods meet one shock before the next, so that a slow spell slows them alike."""
    base, models = runs.Job(name, 0, 0, rules="timed").read(), _models(name)
    old = lsndp.read_network(runs.best_network_path(name, "timed"), base)
    promoted = edit_checkpoint.load(models / "written")[1].in_use
    for shock in range(SHOCKS):
        instance, job = runs.shocked(base, shock), {"instance": name, "shock": shock}
        measured = {row["method"] for row in done if job.items() <= row.items()}
        for label in np.random.default_rng(shock).permutation(list(METHODS)).tolist():
            if label not in measured:
                began = time.monotonic()
                found = _design(instance, old, METHODS[label], shock, models)
                seconds = round(time.monotonic() - began, 2)
                yield job | {
                    "method": label,
                    "unchanged_usd": round(lsndp.evaluate(instance, old).profit_usd),
                    "profit_usd": round(found.profit_usd),
                    "seconds": seconds,
                    "promoted": promoted,
                }


def _design(
    instance: lsndp.Instance, old: lsndp.Network, method: Method, seed: int, models: Path
) -> lsndp.Evaluation:
    return lsndp.design(
        instance,
        model=models / method.policy if method.policy else None,
        start_from=old,
        max_changes=method.max_changes,
        time_limit_s=method.limit_s,
        seed=seed,
        threads=runs.THREADS,
    ).evaluation


def markdown() -> str:
    """The table of the saved results, over the shocks that every method has met."""
    saved, lines = runs.load_rows("edits"), []
    for name in INSTANCES:
        rows = {(r["method"], r["shock"]): r for r in saved if r["instance"] == name}
        shocks = [n for n in range(SHOCKS) if all((label, n) in rows for label in METHODS)]
        if len(shocks) < 2:
            continue
        profits = {
            m: [rows[label, n]["profit_usd"] for n in shocks] for label, m in METHODS.items()
        }
        unchanged = fmean(rows["Trained policy", n]["unchanged_usd"] for n in shocks)
        lines += [
            f"| {name}, {len(shocks)} shocks | Profit | Gain | 95% interval | Shocks won |",
            "|---|--:|--:|--:|--:|",
            f"| Network in service | {runs.millions(unchanged)} | | | |",
        ]
        for label, method in METHODS.items():
            cells, rival = ["", "", ""], Method(max_changes=method.max_changes)
            if method != rival:
                gains = np.subtract(profits[method], profits[rival])
                interval = stats.ttest_1samp(gains, 0).confidence_interval()
                mean, low, high = (f"{usd / 1e6:+.3f}" for usd in (gains.mean(), *interval))
                cells = [mean, f"{low} to {high}", str((gains > 0).sum())]
            row = f"| {label} | {runs.millions(fmean(profits[method]))} | {' | '.join(cells)} |"
            lines.append(row.replace("-", "−").replace("|  ", "| "))  # noqa: RUF001
        lines.append("")
    return "\n".join(lines)


def main(
    instances: Annotated[list[str] | None, typer.Argument(help="Only these.")] = None,
    resume: Annotated[bool, typer.Option(help="Keep their saved runs, and add the rest.")] = False,
) -> None:
    """Train what is not yet in benchmarks/models, run every method, and print the table."""
    names = instances or INSTANCES
    done = [row for row in runs.load_rows("edits") if resume or row["instance"] not in names]
    for name in names:
        for row in _run(name, done):
            print(row, file=sys.stderr)
            done.append(row)
            runs.save_rows("edits", done)
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
