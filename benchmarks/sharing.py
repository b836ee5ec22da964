"""Four seeds that share in rounds, against the best of four: ``python -m benchmarks.sharing``.

Each search has one thread, and they run one after another, as the DAGs' tasks would on so many
workers. Effort is time, or with ``--iterations`` the moves drawn. The time that
Airflow takes to start a task is not counted.
"""

import logging
import time
from dataclasses import replace
from functools import partial
from itertools import product
from operator import itemgetter
from typing import Annotated

import numpy as np
import typer
from scipy import stats

import lsndp
from benchmarks import runs
from benchmarks.search import Instances, Resume, RuleSets
from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.rounds import sharing
from lsndp.planning.turns import Turn
from lsndp.solver import SearchRequest, improve

WORKERS = 4
INSTANCES = ("Pacific", "WorldSmall_Fixed_Sep")
ROUNDS = InstanceSettings(source="example").rounds
_SEEDS_APART = 1000
_CASE = ("instance", "rules", "effort")


def _designed(instance: lsndp.Instance, whole: SearchRequest, rounds: int) -> runs.Row:
    """The best profit of the last round, where ``whole`` is what each worker may spend in all."""
    part = replace(
        whole,
        time_limit_s=whole.time_limit_s and whole.time_limit_s / rounds,
        iterations=whole.iterations and whole.iterations // rounds,
    )
    found: list[lsndp.Network] = []
    began = time.process_time()
    for round_ in range(rounds):
        seeds = (Turn(number, round_).seed(whole.seed) for number in range(WORKERS))
        results = [improve(instance, sharing(replace(part, seed=seed), found)) for seed in seeds]
        found = [each.evaluation.network for each in results]
    best_usd = max(each.evaluation.profit_usd for each in results)
    return {"profit_usd": round(best_usd), "cpu_s": round(time.process_time() - began, 1)}


def markdown() -> str:
    """The table of the saved results: means over the pairs, which have the same first seeds."""
    saved, lines = runs.load_rows("sharing"), []
    for *case, rounds in sorted({itemgetter(*_CASE, "rounds")(row) for row in saved}):
        rows = partial(runs.load_rows, "sharing", **dict(zip(_CASE, case, strict=True)))
        pairs = [(a, b) for b in rows(rounds=rounds) for a in rows(rounds=1, pair=b["pair"])]
        if rounds > 1 and len(pairs) > 1:
            usd, cpu_s = (
                np.array([(a[name], b[name]) for a, b in pairs]) for name in ("profit_usd", "cpu_s")
            )
            gains = usd[:, 1] - usd[:, 0]
            interval = stats.ttest_1samp(gains, 0).confidence_interval()
            lines.append(
                [
                    *(case[0], f"`{case[1]}`", case[2], rounds),
                    *map(runs.millions, (*usd.mean(axis=0), gains.mean())),
                    " to ".join(map(runs.millions, interval)),
                    f"{(gains > 0).sum()} of {len(pairs)}",
                    f"{cpu_s[:, 1].sum() / cpu_s[:, 0].sum():.2f}",
                ]
            )
    figures = ["Rounds", "Alone", "Sharing", "Gain", "95% interval", "Pairs won", "Time, ratio"]
    return runs.table_text(["Instance", "Rules", "Each worker", *figures], lines, 3)


def main(
    instances: Instances = None,
    rules: RuleSets = None,
    pairs: int = 5,
    seconds: Annotated[float, typer.Option(help="For each worker, in all its rounds.")] = 30,
    iterations: Annotated[int | None, typer.Option(help="In place of seconds.")] = None,
    rounds: Annotated[int, typer.Option(min=2)] = ROUNDS,
    resume: Resume = False,
) -> None:
    """Design from nothing both ways in turn, and print the table."""
    logging.disable(logging.WARNING)
    effort = f"{iterations:,} moves" if iterations else f"{seconds:g} s"
    for rule_set, name in product(rules or ["timed"], instances or INSTANCES):
        instance = runs.Job(name, seconds, 0, rule_set).read()
        for pair, count in product(range(1, pairs + 1), (1, rounds)):
            whole = SearchRequest(
                time_limit_s=None if iterations else seconds,
                iterations=iterations,
                seed=_SEEDS_APART * pair,
                threads=1,
            )
            key: runs.Row = dict(zip(_CASE, (name, rule_set, effort), strict=True))
            key |= {"rounds": count, "pair": pair}
            runs.merge_row("sharing", key, partial(_designed, instance, whole, count), resume)
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
