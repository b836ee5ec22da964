"""What the weekly decision earns on generated histories: ``python -m benchmarks.weekly``.

A decision gets a fixed number of moves, so that a busy machine changes no result.
Each run is added to ``results/weekly.json`` as it ends, so it can be stopped and resumed.
``--timing`` measures the test's share of a decision that is really timed.
"""

import multiprocessing
import sys
from collections.abc import Sequence
from copy import copy
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
import typer
from scipy import stats

import lsndp
from benchmarks import runs
from benchmarks.histories import FIRST_WEEK, Generated, generate, lognormal
from lsndp.formats.instances.sources import bundled_network
from lsndp.planning.backtest import DECISION_S
from lsndp.planning.replay import Replay
from lsndp.problem.terms import MAX_CHANGES, REST_WEEKS
from lsndp.results.backtests import DecidedWeek, WeeklyPolicy
from lsndp.solver.varying import VaryingFlow

MOVES = {"regional": 200_000, "Pacific": 224_000, "WorldSmall_Fixed_Sep": 122_000}
"""What one core makes in a decision of five seconds, and a quarter of that for ``regional``."""
NOISES = (0.1, 0.3)
WARM_UP, WEEKS, SHIFT_AFTER = 6, 24, 12
_SHIFT_WEEK = WARM_UP + SHIFT_AFTER
_EARLY = range(FIRST_WEEK + WARM_UP, FIRST_WEEK + _SHIFT_WEEK)
_LATE = range(_EARLY.stop, _EARLY.start + WEEKS)
_SEED = 9068
_TRUE_DRAWS = 60
_SETTLING_MOVES = 2_000_000


@cache
def start(name: str) -> tuple[lsndp.Instance, lsndp.Network]:
    """The instance, and a good network for its own demand: our best, or its own once redesigned."""
    if file := bundled_network(name):
        instance = runs.without_cargo_rules(lsndp.read_instance(name))
        given = lsndp.read_network(file)
        found = lsndp.design(instance, start_from=given, iterations=_SETTLING_MOVES, threads=1)
        return instance, found.evaluation.network
    instance = runs.Job(name, 0, 0, "timed").read()
    return instance, lsndp.read_network(runs.best_network_path(name, "timed"))


class Case(NamedTuple):
    """A policy on a history. Following a feed with no noise is knowing the level."""

    history: int
    instance: str
    policy: WeeklyPolicy
    noise: float


def measure(case: Case) -> runs.Row:
    """Twelve quiet weeks, and then twelve with a shift. The tested policy also goes on without.

    The shift is the same at any noise, so knowing the level is paid in each noise's weeks.
    """
    (base, network), moves = start(case.instance), MOVES[case.instance]
    options = {"iterations": moves, "threads": 1, "max_changes": MAX_CHANGES}
    replay = Replay(case.policy, network, (), REST_WEEKS, WEEKS * case.history, options)
    row = case._asdict() | {"moves": moves}

    def history(noise: float, shift_week: int | None = _SHIFT_WEEK) -> Generated:
        return generate(base, WARM_UP + WEEKS, noise, shift_week, _SEED + case.history)

    shifted = history(case.noise)
    if case.policy is WeeklyPolicy.TESTED:
        quiet = history(case.noise, None)
        row["early"] = _tested(replay, quiet, _EARLY, case.noise, network)
        row["quiet"] = _tested(copy(replay), quiet, _LATE, case.noise, network)
        return row | {"shifted": _tested(replay, shifted, _LATE, case.noise, network)}
    weeks = range(_EARLY.start, _LATE.stop)
    networks = [replay.decide(shifted.instance, week).network for week in weeks]
    paid = [case.noise] if case.noise else NOISES
    return row | {"usd": {str(n): _gains_usd(history(n), weeks, network, networks) for n in paid}}


def _tested(
    replay: Replay, made: Generated, weeks: range, noise: float, first: lsndp.Network
) -> runs.Row:
    networks, adopted = [], []
    for week in weeks:
        old, decided = replay.network, replay.decide(made.instance, week)
        networks.append(decided.network)
        if decided.changes:
            adopted.append(_delivered(made, week, noise, old, decided))
    return {"tested_usd": _gains_usd(made, weeks, first, networks), "adopted": adopted}


def _gains_usd(
    made: Generated, weeks: range, first: lsndp.Network, networks: Sequence[lsndp.Network]
) -> list[int]:
    """What each week's network earned in it, over the first network."""
    history, flow = made.instance.history, cache(lambda each: VaryingFlow(made.instance, each))
    assert history
    offered = (history.between(week, week).rows.ffe_per_week for week in weeks)
    return [
        round(flow(own).week(ffe).profit_usd - flow(first).week(ffe).profit_usd)
        if own != first
        else 0
        for own, ffe in zip(networks, offered, strict=True)
    ]


def _delivered(
    made: Generated, week: int, noise: float, old: lsndp.Network, new: DecidedWeek
) -> runs.Row:
    """What a change was promised to gain, and its mean gain on fresh weeks at the true level."""
    level = made.levels[week - FIRST_WEEK]
    rng = np.random.default_rng([_SEED, week])
    factors = lognormal(rng, noise, (_TRUE_DRAWS // 2, len(level)))
    draws = level * np.vstack([factors, np.exp(-(noise**2)) / factors])
    before, after = (
        np.mean([flow.week(ffe).profit_usd for ffe in draws])
        for flow in (VaryingFlow(made.instance, each) for each in (old, new.network))
    )
    figures = new.promised_usd, new.promised_low_usd, new.promised_high_usd, after - before
    keys = ("usd", "low_usd", "high_usd", "true_usd")
    return {"week": week - _EARLY.start} | dict(
        zip(keys, np.array(figures).round().tolist(), strict=True)
    )


def markdown() -> str:
    """For each instance and noise, the gains over never changing, with 95% intervals."""
    rows = {_case(row): row for row in runs.load_rows("weekly")}
    lines = [
        "| Instance | Noise | Histories | No shift | Weeks with changes | After a shift "
        "| Over the latest feed | Knowing the level | Share of that |",
        "|---|--:|--:|--:|--:|--:|--:|--:|--:|",
    ]
    for name, noise in product(MOVES, NOISES):
        kinds = (
            (WeeklyPolicy.TESTED, noise),
            (WeeklyPolicy.LATEST, noise),
            (WeeklyPolicy.LATEST, 0.0),
        )
        numbers = sorted({case.history for case in rows})
        triples = [[Case(number, name, *kind) for kind in kinds] for number in numbers]
        if not (whole := [[rows[c] for c in each] for each in triples if rows.keys() >= {*each}]):
            continue
        own, *followers = zip(*whole, strict=True)
        quiet = [np.mean(row["early"]["tested_usd"] + row["quiet"]["tested_usd"]) for row in own]
        changed = sum(len(row[span]["adopted"]) for row in own for span in ("early", "quiet"))
        tested = np.array([np.mean(row["shifted"]["tested_usd"]) for row in own])
        latest, knowing = (
            np.array([np.mean(row["usd"][str(noise)][SHIFT_AFTER:]) for row in each])
            for each in followers
        )
        after = " | ".join(map(_interval, (tested, tested - latest, knowing)))
        lines.append(
            f"| {name} | {noise:.0%} | {len(own)} | {_interval(np.array(quiet))} | {changed} of "
            f"{WEEKS * len(own)} | {after} | {tested.sum() / knowing.sum():.0%} |"
        )
    spans = product(rows.values(), ("early", "quiet", "shifted"))
    if adopted := [each for row, span in spans if span in row for each in row[span]["adopted"]]:
        share = sum(each["true_usd"] for each in adopted) / sum(each["usd"] for each in adopted)
        covered = sum(each["low_usd"] <= each["true_usd"] <= each["high_usd"] for each in adopted)
        lines.append(
            f"\nThe {len(adopted)} decisions to change delivered {share:.0%} of what they "
            f"promised, and {covered} of their intervals held the true gain."
        )
    return "\n".join(lines)


def _case(row: runs.Row) -> Case:
    return Case(*map(row.__getitem__, Case._fields))


def _interval(usd: np.ndarray) -> str:
    mean = f"{np.mean(usd) / 1e3:+z,.0f}".replace("-", "\N{MINUS SIGN}")
    if len(usd) < 2:
        return mean
    return f"{mean} ± {stats.t.ppf(0.975, len(usd) - 1) * stats.sem(usd) / 1e3:,.0f}"


def time_the_test(histories: int) -> None:
    """Time the decision on two cores, in the third week of a shift, when there is most to test."""
    rows = []
    for name, number in product(MOVES, range(histories)):
        base, network = start(name)
        known = generate(base, _SHIFT_WEEK + 3, max(NOISES), _SHIFT_WEEK, _SEED + number).instance
        made = lsndp.propose(known, network, time_limit_s=DECISION_S, threads=runs.THREADS)
        seconds = {key: round(getattr(made, key), 2) for key in ("seconds", "test_seconds")}
        rows.append({"instance": name, "history": number, "changes": made.changes, **seconds})
    runs.save_rows("weekly-timing", rows)
    print(timing_markdown())


def timing_markdown() -> str:
    """The medians and the greatest of the timed decisions."""
    lines = [
        "| Instance | Decision, s | Longest | The test's share | Largest |",
        "|---|--:|--:|--:|--:|",
    ]
    for name in MOVES:
        own = [row for row in runs.load_rows("weekly-timing") if row["instance"] == name]
        seconds, shares = np.array(
            [(r["seconds"], r["test_seconds"] / r["seconds"]) for r in own]
        ).T
        lines.append(
            f"| {name} | {np.median(seconds):.1f} | {seconds.max():.1f} | {np.median(shares):.0%} "
            f"| {shares.max():.0%} |"
        )
    return "\n".join(lines)


def main(histories: int = 5, timing: bool = False) -> None:
    """Make the runs that are not yet recorded, and print the table in thousand USD a week."""
    if timing:
        return time_the_test(histories)
    rows = runs.load_rows("weekly")
    kinds = [
        *product([WeeklyPolicy.TESTED], NOISES),
        *product([WeeklyPolicy.LATEST], (0.0, *NOISES)),
    ]
    cases = (Case(n, name, *kind) for n, name, kind in product(range(histories), MOVES, kinds))
    left = [case for case in cases if case not in map(_case, rows)]
    with multiprocessing.get_context("spawn").Pool(runs.THREADS) as pool:
        for row in pool.imap_unordered(measure, left):
            runs.save_rows("weekly", rows := [*rows, row])
            print(*_case(row), file=sys.stderr)
    return print(markdown())


if __name__ == "__main__":
    typer.run(main)
