"""A construction policy beside the search, after a shock: ``python -m benchmarks.ablation``."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from statistics import mean
from typing import Annotated, Any

import typer

import lsndp
from benchmarks import runs
from benchmarks.models import WORLD_SMALL_FIXED, Training

SHOCKS = {1: 6, 10: 3, 60: 1}
"""How many shocks are run at each time limit. The shorter limits add to those of the longer."""
UNCHANGED = "Old network, unchanged"
_ENDLESS = 10**9

_BALTIC = Training("Baltic", "standard", "priced", "--updates=200")
_WAF = replace(_BALTIC, instance="WAF")
TRAINED = {each.instance: each for each in (_BALTIC, _WAF, WORLD_SMALL_FIXED)}
_STRANGER = {"Baltic": _WAF, "WAF": _BALTIC, "WorldSmall_Fixed_Sep": _WAF}


def _methods(name: str, old: lsndp.Network) -> dict[str, dict[str, Any]]:
    """The arguments of `lsndp.design` for each row."""
    trained = TRAINED[name]
    policies = {
        "Untrained policy": replace(trained, limit="--updates=0"),
        "Policy trained on another instance": _STRANGER[name],
        "Policy trained without perturbation": replace(trained, perturb=0.0),
        "Trained policy": trained,
    }
    alone = {"search": False, "samples": _ENDLESS}
    return {
        **{row: {"model": training.model(), **alone} for row, training in policies.items()},
        "Search from nothing": {},
        "Search from the old network": {"start_from": old},
        "Trained policy, then search": {"model": trained.model()},
        "Trained policy and old network, then search": {
            "model": trained.model(),
            "start_from": old,
        },
    }


def _run(name: str, done: list[runs.Row]) -> Iterator[runs.Row]:
    base = TRAINED[name].read()
    old = lsndp.read_network(runs.best_network_path(name), base)
    methods = _methods(name, old)
    lsndp.design(base, model=TRAINED[name].model(), search=False, samples=1)  # loads torch
    for limit_s, shocks in SHOCKS.items():
        for shock in range(shocks):
            instance = runs.shocked(base, shock)
            job = {"instance": name, "limit_s": limit_s, "shock": shock}
            kept_usd = round(lsndp.evaluate(instance, old).profit_usd)
            measured = {row["method"] for row in done if job.items() <= row.items()}
            if UNCHANGED not in measured:
                yield job | {"method": UNCHANGED, "profit_usd": kept_usd, "seconds": 0}
            for method, arguments in methods.items():
                if method in measured:
                    continue
                found = lsndp.design(
                    instance, time_limit_s=limit_s, seed=shock, threads=runs.THREADS, **arguments
                )
                profit_usd, seconds = round(found.evaluation.profit_usd), round(found.seconds, 2)
                yield job | {"method": method, "profit_usd": profit_usd, "seconds": seconds}


def markdown() -> str:
    """The table of the saved results: mean profits in millions of USD a week."""
    cells: dict[str, dict[tuple[str, int], list[int]]] = {}
    for row in (saved := runs.load_rows("ablation")):
        column = cells.setdefault(row["method"], {})
        column.setdefault((row["instance"], row["limit_s"]), []).append(row["profit_usd"])
    means = {method: {at: mean(usd) for at, usd in row.items()} for method, row in cells.items()}
    columns = [(name, limit_s) for name in TRAINED for limit_s in SHOCKS]
    heads = (f"{name}, {s} s" if s == min(SHOCKS) else f"{s} s" for name, s in columns)
    lines = [f"| | {' | '.join(heads)} |", "|---|" + "--:|" * len(columns)]
    best = {at: runs.millions(max(row[at] for row in means.values())) for at in columns}
    for method, figures in means.items():
        texts = {at: runs.millions(figures[at]) for at in columns}
        shown = (f"**{text}**" if text == best[at] else text for at, text in texts.items())
        lines.append(f"| {method} | {' | '.join(shown)} |")
    longest = (
        max(row["seconds"] for row in saved if (row["instance"], row["limit_s"]) == at)
        for at in columns
    )
    return "\n".join([*lines, f"| *Longest run, s* | {' | '.join(f'{s:.1f}' for s in longest)} |"])


def main(
    resume: Annotated[bool, typer.Option(help="Keep the saved runs, and add the rest.")] = False,
) -> None:
    """Train what is not yet in benchmarks/models, run every method, and print the table."""
    done = runs.load_rows("ablation") if resume else []
    for name in TRAINED:
        for row in _run(name, done):
            print(row, file=sys.stderr)
            done.append(row)
            runs.save_rows("ablation", done)
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
