"""The policy alone, against the paper's results: ``python -m benchmarks.agent``."""

from dataclasses import dataclass, replace
from statistics import mean
from typing import Annotated

import numpy as np
import typer

from benchmarks import runs
from benchmarks.models import WORLD_SMALL, WORLD_SMALL_FIXED, Training
from lsndp.problem import perturb

_UNSEEN_DEMANDS = 100
_UNSEEN_SEED = 2411


@dataclass(frozen=True)
class Test:
    """With ``unseen``, the figure is a mean over new demands, perturbed as in training.

    Of several ``seeds``, the model with the best validation figure is the one that is measured.
    """

    training: Training
    published_usd: float
    flow: str = "greedy"
    unseen: bool = False
    seeds: int = 1


_BALTIC = Training("Baltic", "relaxed", "greedy", "--time-limit=180")
_WAF = Training("WAF", "relaxed", "greedy", "--time-limit=180")
TESTS = {
    "Baltic, encoder-only": Test(replace(_BALTIC, policy="encoder"), 0.28e6),
    "Baltic, encoder-only, restarted": Test(
        replace(_BALTIC, policy="encoder", limit="--time-limit=45", perturb=0.0), 0.28e6, seeds=8
    ),
    "Baltic": Test(_BALTIC, 0.29e6),
    "Baltic, unseen demands, 10%": Test(_BALTIC, 274_387, unseen=True),
    "Baltic, unseen demands, 50%": Test(replace(_BALTIC, perturb=0.5), 78_216, unseen=True),
    "WAF, encoder-only": Test(replace(_WAF, policy="encoder"), 5.60e6),
    "WAF": Test(_WAF, 5.60e6),
    "WorldSmall": Test(WORLD_SMALL, 55.86e6, "exact"),
    "WorldSmall_Fixed_Sep": Test(WORLD_SMALL_FIXED, 60.99e6, "exact"),
}
"""docs/results.md gives the sources."""


def _measure(name: str) -> runs.Row:
    test = TESTS[name]
    tried = [replace(test.training, seed=seed) for seed in range(test.seeds)]
    validated = [round(each.result()["validation_profit_usd"]) for each in tried]
    training, rng = tried[validated.index(max(validated))], np.random.default_rng(_UNSEEN_SEED)
    result, instances = training.result(), [training.read()]
    if test.unseen:
        instances = [perturb(instances[0], training.perturb, rng) for _ in range(_UNSEEN_DEMANDS)]
    profit_usd = mean(training.best_of_100(instance, test.flow) for instance in instances)
    done = {key: result[key] for key in ("lessons", "updates")} | {"validation_usd": validated}
    return {"test": name, "profit_usd": round(profit_usd), "limit": training.limit, **done}


def markdown() -> str:
    """The table of the saved results."""
    lines = [
        "| Test | Rules | Flow | Published | Ours | Training, s | Imitated | Updates |",
        "|---|---|---|--:|--:|--:|--:|--:|",
    ]
    for row in runs.load_rows("agent"):
        test = TESTS[row["test"]]
        seconds = (f"{test.seeds} runs of " if test.seeds > 1 else "") + row["limit"].split("=")[1]
        lines.append(
            f"| {row['test']} | {test.training.rules} | {test.flow} | {test.published_usd:,.0f} "
            f"| **{row['profit_usd']:,}** | {seconds} | {row['lessons']} | {row['updates']} |"
        )
    return "\n".join(lines)


def main(
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="TEST", help="Run these alone, and keep the other saved results."),
    ] = None,
) -> None:
    """Train what is not yet in benchmarks/models, measure it, and print the table."""
    done = {row["test"]: row for row in runs.load_rows("agent")} if only else {}
    for name in only or TESTS:
        done[name] = _measure(name)
        runs.save_rows("agent", [done[name] for name in TESTS if name in done])
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
