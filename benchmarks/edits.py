"""What the edit policy adds to a redesign after a shock: ``python -m benchmarks.edits``."""

import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean
from typing import Annotated

import numpy as np
import typer
from scipy import stats

import lsndp
from benchmarks import runs
from benchmarks.models import MODELS
from lsndp.agent.editing import checkpoint
from lsndp.agent.editing.network import random_weights
from lsndp.solver.edit_policy import FIGURES, SHAPES, Weights

INSTANCES = ("Pacific", "WorldSmall_Fixed_Sep")
SHOCKS = 20
_TRAINING = ("--time-limit=600", f"--threads={runs.THREADS}", "--perturb=0.3", "--disruptions=0.5")
_RULE_SLOPE = 2.0


@dataclass(frozen=True)
class Method:
    """A row of the table. Its gain is over the search alone in 20 s, under the same limit."""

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


def rule_weights() -> Weights:
    """A policy that favours an edit by one figure alone: the core's rough estimate of its gain."""
    weights = {name: np.zeros(shape, np.float32) for name, shape in SHAPES.items()}
    # Two units carry the figure through the rectifiers, one for each sign.
    weights["first"][FIGURES.index("net"), :2] = 1, -1
    weights["second"][[0, 1], [0, 1]] = 1
    weights["last"][[0, 1, -1], 0] = _RULE_SLOPE, -_RULE_SLOPE, -8
    return weights


def _models(name: str) -> Path:
    """The folder of an instance's three policies. It trains only if they are not there."""
    folder = MODELS / f"edits_{name}"
    if not checkpoint.has_edits(trained := folder / "trained"):
        start = runs.best_network_path(name, "timed")
        given = [f"--demand={runs.revised_feed(name)}", f"--start-from={start}", f"--out={trained}"]
        command = ["train", name, "--rules=timed", *given, *_TRAINING, "--json"]
        done = subprocess.run(
            [sys.executable, "-m", "lsndp", *command], stdout=subprocess.PIPE, check=True
        )
        print(json.loads(done.stdout), file=sys.stderr)
    in_use = checkpoint.load(trained)[1].model_copy(update={"in_use": True})
    controls = {"untrained": random_weights(np.random.default_rng(0)), "rule": rule_weights()}
    for control, weights in controls.items():
        (folder / control).mkdir(exist_ok=True)
        checkpoint.save(folder / control, weights, in_use)
    return folder


def _run(name: str, done: list[runs.Row]) -> Iterator[runs.Row]:
    """All the methods meet one shock before the next, so that a slow spell slows them alike."""
    base, models = runs.Job(name, 0, 0, rules="timed").read(), _models(name)
    old = lsndp.read_network(runs.best_network_path(name, "timed"), base)
    for shock in range(SHOCKS):
        instance, job = runs.shocked(base, shock), {"instance": name, "shock": shock}
        measured = {row["method"] for row in done if job.items() <= row.items()}
        for label in np.random.default_rng(shock).permutation(list(METHODS)).tolist():
            if label in measured:
                continue
            method = METHODS[label]
            found = lsndp.design(
                instance,
                time_limit_s=method.limit_s,
                seed=shock,
                threads=runs.THREADS,
                model=models / method.policy if method.policy else None,
                start_from=old,
                max_changes=method.max_changes,
            )
            yield job | {
                "method": label,
                "guided": found.guided,
                "unchanged_usd": round(lsndp.evaluate(instance, old).profit_usd),
                "profit_usd": round(found.evaluation.profit_usd),
                "seconds": round(found.seconds, 2),
            }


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
        unchanged = fmean(rows["Search alone", n]["unchanged_usd"] for n in shocks)
        lines += [
            f"| {name}, {len(shocks)} shocks | Profit | Gain | 95% interval | Shocks won |",
            "|---|--:|--:|--:|--:|",
            f"| Network in service | {runs.millions(unchanged)} | | | |",
        ]
        for label, method in METHODS.items():
            alone, cells = replace(method, policy=None, limit_s=20), ["", "", ""]
            if method != alone:
                gains = np.subtract(profits[method], profits[alone])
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
