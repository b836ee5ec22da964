"""What the edit policy adds to a redesign after a shock: ``python -m benchmarks.edits``."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Annotated, Any

import numpy as np
import typer
from scipy import stats

import lsndp
from benchmarks import runs
from benchmarks.models import MODELS
from lsndp.agent.editing import checkpoint
from lsndp.agent.editing.network import random_weights
from lsndp.solver import improve

INSTANCES = ("Pacific", "WorldSmall_Fixed_Sep")
SHOCKS = 20
_TRAINING = ("--time-limit=600", f"--threads={runs.THREADS}", "--perturb=0.3", "--disruptions=0.5")


@dataclass(frozen=True)
class Method:
    """A row of the table. With no ``policy``, the search goes by the simple rule or by none."""

    policy: str | None = None
    by_rule: bool = True
    limit_s: int = 20
    max_changes: int | None = None


METHODS = {
    "Search alone, by the simple rule": Method(),
    "Trained policy": Method("trained"),
    "Untrained policy": Method("untrained"),
    "Neither rule nor policy": Method(by_rule=False),
    "Search alone, 60 s": Method(limit_s=60),
    "Three changes: search alone": Method(max_changes=3),
    "Three changes: trained policy": Method("trained", max_changes=3),
}
_COMPARISONS = {
    **{label: (m, Method(max_changes=m.max_changes)) for label, m in METHODS.items()},
    "Trained policy, gain over neither": (Method("trained"), Method(by_rule=False)),
}
"""A row's method and its rival: the search alone in 20 s under the same limit, but for the last."""


def _models(name: str) -> Path:
    """The folder of an instance's two policies. It trains only if they are not there."""
    folder = MODELS / f"edits_{name}"
    if not checkpoint.has_edits(written := folder / "written"):
        start = runs.best_network_path(name, "timed")
        given = [f"--demand={runs.revised_feed(name)}", f"--start-from={start}", f"--out={written}"]
        command = ["train", name, "--rules=timed", *given, *_TRAINING, "--json"]
        done = subprocess.run(
            [sys.executable, "-m", "lsndp", *command], stdout=subprocess.PIPE, check=True
        )
        print(json.loads(done.stdout), file=sys.stderr)
    # The table measures the trained weights whatever their short trial said.
    weights, manifest = checkpoint.load(written)
    policies = {"trained": weights, "untrained": random_weights(np.random.default_rng(0))}
    for policy, weights in policies.items():
        (folder / policy).mkdir(exist_ok=True)
        checkpoint.save(folder / policy, weights, manifest.model_copy(update={"in_use": True}))
    return folder


def _run(name: str, done: list[runs.Row]) -> Iterator[runs.Row]:
    """All the methods meet one shock before the next, so that a slow spell slows them alike."""
    base, models = runs.Job(name, 0, 0, rules="timed").read(), _models(name)
    old = lsndp.read_network(runs.best_network_path(name, "timed"), base)
    promoted = checkpoint.load(models / "written")[1].in_use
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
    effort: dict[str, Any] = {"time_limit_s": method.limit_s, "seed": seed, "threads": runs.THREADS}
    if not method.by_rule:
        return improve(instance, [old], by_rule=False, keep_times=True, **effort).evaluation
    model = models / method.policy if method.policy else None
    return lsndp.design(
        instance, model=model, start_from=old, max_changes=method.max_changes, **effort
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
        for label, (method, rival) in _COMPARISONS.items():
            cells = ["", "", ""]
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
