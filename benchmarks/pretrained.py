"""The shipped model, with no training, against the search: ``python -m benchmarks.pretrained``.

``regional`` is under its own rules and parameters, less those on cargo, and the others under
LINERLIB's. Every profit is by the exact flow. The control is a policy of the same architecture with
its starting weights.
"""

import tempfile
from pathlib import Path
from statistics import median

import torch
import typer

import lsndp
from benchmarks import runs
from lsndp.agent import checkpoint, shipped
from lsndp.problem.parameters import LINERLIB

INSTANCES = ("Baltic", "WAF", "example", "regional")
_SEEDS = 10
_SEARCH_SEEDS = 3
_SEARCH_S = 10.0


def _best_of_100(instance: lsndp.Instance, model: Path) -> list[int]:
    designs = (
        lsndp.design(instance, model=model, samples=100, search=False, seed=seed, threads=1)
        for seed in range(_SEEDS)
    )
    return [round(design.evaluation.profit_usd) for design in designs]


def _searched(instance: lsndp.Instance) -> list[int]:
    designs = (
        lsndp.design(instance, time_limit_s=_SEARCH_S, seed=seed, threads=1)
        for seed in range(_SEARCH_SEEDS)
    )
    return [round(design.evaluation.profit_usd) for design in designs]


def _measure(name: str) -> runs.Row:
    instance = lsndp.read_instance(
        name,
        rules="scheduled" if name == "regional" else "standard",
        parameters=LINERLIB if name == "example" else None,
    )
    instance = runs.without_cargo_rules(instance)
    manifest = checkpoint.read_manifest(shipped.FOLDER)
    with tempfile.TemporaryDirectory() as folder:
        control = checkpoint.Model.untrained(
            manifest.policy, manifest.architecture, 0, torch.device("cpu")
        )
        checkpoint.save(Path(folder), control, manifest.run, ())
        untrained_usd = _best_of_100(instance, Path(folder))
    return {
        "instance": name,
        "rules": instance.rules,
        "tensors_sha256": manifest.tensors_sha256,
        "shipped_usd": _best_of_100(instance, shipped.FOLDER),
        "untrained_usd": untrained_usd,
        "search_usd": _searched(instance),
    }


def _spread(profits_usd: list[int]) -> str:
    middle, least, most = (runs.millions(figure(profits_usd)) for figure in (median, min, max))
    return f"{middle} ({least} to {most})"


def markdown() -> str:
    """The table of the saved results, in millions of USD a week."""
    lines = [
        "| Instance | Rules | Untrained | Shipped | Search | Shipped, of the search |",
        "|---|---|--:|--:|--:|--:|",
    ]
    for row in runs.load_rows("pretrained"):
        model_usd, search_usd = row["shipped_usd"], row["search_usd"]
        lines.append(
            f"| {row['instance']} | {row['rules']} | {runs.millions(median(row['untrained_usd']))} "
            f"| {_spread(model_usd)} | {_spread(search_usd)} "
            f"| {median(model_usd) / median(search_usd):.1%} |"
        )
    return "\n".join(lines)


def main() -> None:
    """Measure the model and the search on each instance, and print the table."""
    runs.save_rows("pretrained", [_measure(name) for name in INSTANCES])
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
