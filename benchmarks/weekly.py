"""What the weekly decision earns on generated histories: ``python -m benchmarks.weekly INSTANCE``.

Each history is added to ``results/weekly.json`` as it ends, so a run can be stopped and resumed.
"""

import sys
from dataclasses import replace
from functools import cache
from itertools import groupby, product
from operator import itemgetter
from typing import Annotated

import numpy as np
import typer
from scipy import stats

import lsndp
from benchmarks import runs
from benchmarks.histories import generate, with_weeks
from lsndp.formats.instances.sources import bundled_network
from lsndp.planning.backtest import replay
from lsndp.results.backtests import Decided, Policy
from lsndp.solver.profits import exact_profits_usd

WARM_UP, WEEKS, SHIFT_AFTER = 6, 24, 12
NOISES = (0.1, 0.3)
_SEED = 9068
_TRUE_DRAWS = 40
_MOVES = 300_000
_KEY = ("instance", "noise", "shifts", "history")
_CASE = itemgetter(*_KEY[:-1])
_SHOWN = ("tested", "latest", "knowing")
_OPTIONS = {"time_limit_s": 5.0, "threads": runs.THREADS, "max_changes": 3}


@cache
def start(name: str) -> tuple[lsndp.Instance, lsndp.Network]:
    """The instance, and a good network for its own demand: our best, or its own once redesigned."""
    if file := bundled_network(name):
        instance, given = lsndp.read_instance(name), lsndp.read_network(file)
        found = lsndp.design(instance, start_from=given, iterations=_MOVES, threads=runs.THREADS)
        return instance, found.evaluation.network
    instance = runs.Job(name, 0, 0, "timed").read()
    return instance, lsndp.read_network(runs.best_network_path(name, "timed"))


def measure(name: str, noise: float, shifts: bool, number: int) -> runs.Row:
    """One history. If it shifts, each origin's cargo does so for good after some quiet weeks."""
    base, network = start(name)
    shift_week, seed = WARM_UP + SHIFT_AFTER if shifts else None, _SEED + 2 * number + shifts
    made = generate(base, WARM_UP + WEEKS, noise, shift_week, seed)
    history = made.instance.history
    assert history

    def decisions(instance: lsndp.Instance, policy: Policy) -> list[Decided]:
        return list(replay(instance, network, (), policy, WARM_UP, number, _OPTIONS))

    def paid(each: Decided, week: int) -> Decided:
        real = replace(base, demands=history.between(week, week).rows)
        return replace(each, profit_usd=lsndp.evaluate(real, each.network).profit_usd)

    decided = {str(policy): decisions(made.instance, policy) for policy in Policy}
    # Knowing the level is following a feed with no noise, and being paid in the real weeks.
    knowing = decisions(with_weeks(base, made.levels), Policy.LATEST)
    decided["knowing"] = list(map(paid, knowing, history.weeks[WARM_UP:]))
    tested = decided[Policy.TESTED]
    olds = [network, *(each.network for each in tested)]
    adopted = [
        _delivered(base, made.levels[WARM_UP + at], noise, olds[at], each) | {"week": at}
        for at, each in enumerate(tested)
        if each.changes
    ]
    return {
        **dict(zip(_KEY, (name, noise, shifts, number), strict=True)),
        "profit_usd": {key: [round(d.profit_usd) for d in own] for key, own in decided.items()},
        "changes": {key: [d.changes for d in own] for key, own in decided.items()},
        "adopted": adopted,
    }


def _delivered(
    base: lsndp.Instance, level: np.ndarray, noise: float, old: lsndp.Network, new: Decided
) -> runs.Row:
    """What a change was promised to gain, and its mean gain on fresh weeks at the true level."""
    true = replace(base, demands=replace(base.demands, ffe_per_week=level))
    rng, gains_usd = np.random.default_rng(_SEED), []
    for logs in noise * rng.standard_normal((_TRUE_DRAWS // 2, len(level))):
        for sign in (1, -1):
            drawn = replace(true.demands, ffe_per_week=level * np.exp(sign * logs - noise**2 / 2))
            before, after = exact_profits_usd(replace(true, demands=drawn), [old, new.network])
            gains_usd.append(after - before)
    figures = new.promised_usd, new.promised_low_usd, new.promised_high_usd, np.mean(gains_usd)
    return dict(
        zip(
            ("usd", "low_usd", "high_usd", "true_usd"),
            np.array(figures).round().tolist(),
            strict=True,
        )
    )


def table(rows: list[runs.Row]) -> str:
    """For each instance and noise, the means over its histories with 95% intervals."""
    lines = [
        "| Instance | Noise | Histories | Weeks | Forecast and test | Latest feed "
        "| True level | Weeks with changes |",
        "|---|--:|--:|---|--:|--:|--:|--:|",
    ]
    for (name, noise, shifts), group in groupby(sorted(rows, key=_CASE), _CASE):
        own = list(group)
        spans = {"Before the shift": slice(SHIFT_AFTER), "After it": slice(SHIFT_AFTER, None)}
        for label, weeks in (spans if shifts else {"No shift": slice(None)}).items():
            usd = {
                key: np.array([row["profit_usd"][key][weeks] for row in own])
                for key in own[0]["profit_usd"]
            }
            gains = (_interval((usd[key] - usd["never"]).mean(axis=1).tolist()) for key in _SHOWN)
            changed = np.array([row["changes"]["tested"][weeks] for row in own]) > 0
            lines.append(
                f"| {name} | {noise:.0%} | {len(own)} | {label} | {' | '.join(gains)} "
                f"| {changed.sum()} of {changed.size} |"
            )
    adopted = [each for row in rows for each in row["adopted"]]
    if adopted:
        share = sum(each["true_usd"] for each in adopted) / sum(each["usd"] for each in adopted)
        covered = sum(each["low_usd"] <= each["true_usd"] <= each["high_usd"] for each in adopted)
        lines.append(
            f"\nThe {len(adopted)} decisions to change delivered {share:.0%} of what they "
            f"promised, and {covered} of their intervals held the true gain."
        )
    return "\n".join(lines)


def _interval(usd: list[float]) -> str:
    mean = f"{np.mean(usd) / 1e3:+z,.0f}".replace("-", "\N{MINUS SIGN}")
    if len(usd) < 2:
        return mean
    return f"{mean} ± {stats.t.ppf(0.975, len(usd) - 1) * stats.sem(usd) / 1e3:,.0f}"


def main(
    instances: Annotated[list[str] | None, typer.Argument()] = None,
    histories: int = 5,
    noise: Annotated[list[float] | None, typer.Option()] = None,
    unshifted: bool = True,
) -> None:
    """Run the histories that are not yet recorded, and print the table in thousand USD a week."""
    rows, kinds = runs.load_rows("weekly"), (True, False)[: 1 + unshifted]
    for number, name, spread, shifts in product(
        range(histories), instances or (), noise or NOISES, kinds
    ):
        if (case := (name, spread, shifts, number)) not in map(itemgetter(*_KEY), rows):
            rows.append(measure(*case))
            runs.save_rows("weekly", rows)
            print(case, file=sys.stderr)
    print(table(rows))


if __name__ == "__main__":
    typer.run(main)
