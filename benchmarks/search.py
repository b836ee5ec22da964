"""The search against that of the last release: ``python -m benchmarks.search COMMAND``.

Each run has a process of its own, and is merged into ``benchmarks/results/search*.json`` as it
ends, so a command can be run in parts. A table shows every saved run, whichever part made it.
"""

import json
import logging
import math
import tempfile
from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from functools import cache, partial
from itertools import product
from pathlib import Path
from statistics import fmean, median
from typing import Annotated, Any

import numpy as np
import typer
from scipy import stats

import lsndp
from benchmarks import release, runs
from benchmarks.runs import Job, Row, millions
from benchmarks.threads import rates
from lsndp.formats import write_feed

app = typer.Typer(help=__doc__, add_completion=False, no_args_is_help=True)

RULES = ("timed", "scheduled")
LARGE = ("Mediterranean", "Pacific", "WorldSmall_Fixed_Sep", "EuropeAsia", "WorldLarge")
TARGET_MILLIONS = {
    "WAF": (6.14, 6.08),
    "Mediterranean": (-1.12, -1.35),
    "Pacific": (5.3, 4.4),
    "WorldSmall_Fixed_Sep": (87, 79),
    "EuropeAsia": (47, 42),
    "WorldLarge": (68, 48),
}
"""Under each of `RULES`."""
_MAX_CHANGES = 3


class Side(StrEnum):
    """Whose search it is."""

    RELEASE = "release"
    NOW = "now"


_LADDER = (1 / 40, 1 / 20, 1 / 10, 1 / 5, 2 / 5)
"""This search's time limits in turn, as parts of the one that the release's README states."""
_SHOCK_S = {Side.RELEASE: 60.0, Side.NOW: 5.0}

Instances = Annotated[list[str] | None, typer.Option("--instance", help="Only these.")]
RuleSets = Annotated[list[str] | None, typer.Option("--rules", help="Only these.")]
Sides = Annotated[list[Side] | None, typer.Option("--side", help="Only this one.")]
Seeds = Annotated[int, typer.Option(help="How many, counted from 1.", min=1)]
Seconds = Annotated[float | None, typer.Option(help="The time limit, if not the usual one.")]
Resume = Annotated[bool, typer.Option(help="Keep the saved runs, and add the rest.")]


@cache
def _stated(instance: str, rules: str) -> tuple[float, float]:
    """The profit and the time limit in the release's README, from the runs behind it."""
    rows = json.loads(release.file(runs.results_path(rules)))["runs"]
    rows = [row for row in rows if row["job"]["instance"] == instance]
    return median(row["profit_usd"] for row in rows), rows[0]["job"]["time_limit_s"]


def _key(side: Side, job: Job) -> Row:
    names = {"instance": job.instance, "rules": job.rules, "side": str(side)}
    return names | {"limit_s": job.time_limit_s, "seed": job.seed}


def _designed(side: Side, job: Job, **options: Any) -> Row:
    options = {"time_limit_s": job.time_limit_s, "threads": runs.THREADS} | options
    with release.process(released=side is Side.RELEASE) as ask:
        found = ask("design", job, seed=job.seed, **options)
    found["cpu_s"], found["seconds"] = found["seconds"], found.pop("clock_s")
    return {name: round(value, 2) for name, value in found.items()}


def _from_nothing(table: str, side: Side, job: Job, resume: bool) -> Row:
    """One design. It replaces our best network if it earns more."""

    def measure() -> Row:
        with tempfile.TemporaryDirectory() as folder:
            found = _designed(side, job, out=(out := Path(folder) / "network.json"))
            instance = job.read()
            runs.keep_if_best(job, lsndp.evaluate(instance, lsndp.read_network(out, instance)))
        return found

    return runs.merge_row(table, _key(side, job), measure, resume)


def _by_limit(table: str, **only: object) -> dict[float, list[Row]]:
    """The saved runs with the given values, by time limit, shortest first."""
    rows = runs.load_rows(table, **only)
    limits = sorted({row["limit_s"] for row in rows})
    return {s: [row for row in rows if row["limit_s"] == s] for s in limits}


def _median_usd(rows: Sequence[Row]) -> float:
    return median(row["profit_usd"] for row in rows)


def _reaches(rows: Sequence[Row], usd: float) -> bool:
    """To the digits that a table shows."""
    return _median_usd(rows) >= usd or millions(_median_usd(rows)) == millions(usd)


def _cases(table: str) -> list[tuple[str, str]]:
    """The instances and rules that have saved runs, smallest instance first."""
    saved = {(row["instance"], row["rules"]) for row in runs.load_rows(table)}
    order = {name: at for at, name in enumerate(TARGET_MILLIONS)}
    return sorted(saved, key=lambda case: (case[1] != RULES[0], order.get(case[0], -1), case))


@app.command()
def speed(
    instances: Instances = None,
    rules: RuleSets = None,
    most: Annotated[int, typer.Option(help="Give the release at most so many times as long.")] = 10,
    resume: Resume = False,
) -> None:
    """Find how long this search needs to earn what the release's README states.

    The release gets five times as long, and then more if that is too little, or else less.
    """
    for rule_set, name in product(rules or RULES, instances or LARGE):
        reaches = partial(_median_reaches, name, rule_set, resume)
        ladder = (round(part * _stated(name, rule_set)[1], 2) for part in _LADDER)
        if needed_s := next((s for s in ladder if reaches(Side.NOW, s)), None):
            is_enough = reaches(Side.RELEASE, 5 * needed_s)
            for times in (2.5, 1) if is_enough else (10, 20):
                if times > most or reaches(Side.RELEASE, times * needed_s) != is_enough:
                    break
    typer.echo(speed_markdown())


def _median_reaches(name: str, rules: str, resume: bool, side: Side, limit_s: float) -> bool:
    """That of three seeds. The third is run only if the first two disagree."""
    usd, rows = _stated(name, rules)[0], list[Row]()
    while len(rows) < 2 or (len(rows) == 2 and _reaches(rows[:1], usd) != _reaches(rows[1:], usd)):
        rows.append(
            _from_nothing("search-speed", side, Job(name, limit_s, len(rows) + 1, rules), resume)
        )
    return _reaches(rows, usd)


def speed_markdown() -> str:
    """For each side the shortest limit that reached the profit, and the longest below it."""

    def needs(name: str, rules: str, side: Side) -> tuple[float, float, str]:
        too_few_s, shown = 0.0, list[str]()
        for limit_s, rows in _by_limit(
            "search-speed", instance=name, rules=rules, side=side
        ).items():
            shown = [*shown[-1:], f"{millions(_median_usd(rows))} in {limit_s:g}"]
            if _reaches(rows, _stated(name, rules)[0]):
                return too_few_s, limit_s, ", ".join(shown)
            too_few_s = limit_s
        return too_few_s, math.inf, "".join(shown[-1:])

    def lines() -> Iterator[list[str]]:
        for name, rules in _cases("search-speed"):
            usd, stated_s = _stated(name, rules)
            (*old_s, old), (_, new_s, new) = (needs(name, rules, side) for side in Side)
            low, high = (s / new_s for s in old_s)
            ratio = f"{low:g} to {high:g}" if low else f"{high:g} at most"
            ratio = ratio if math.isfinite(high) else f"over {low:g}"
            stated = f"{millions(usd)} in {stated_s:g}"
            yield [name, f"`{rules}`", stated, new, old, ratio if math.isfinite(new_s) else ""]

    heads = ["Instance", "Rules", "Stated", "Now", "The release", "Times as long"]
    return runs.table_text(heads, lines(), 2)


@app.command()
def profit(
    instances: Instances = None,
    rules: RuleSets = None,
    seeds: Seeds = 3,
    seconds: Seconds = None,
    resume: Resume = False,
) -> None:
    """Search for ten minutes, or twenty on WorldLarge, and name each median below its target."""
    cases = product(rules or RULES, instances or TARGET_MILLIONS)
    for (rule_set, name), seed in product(cases, range(seeds)):
        limit_s = seconds or (1200.0 if name == "WorldLarge" else 600.0)
        _from_nothing("search", Side.NOW, Job(name, limit_s, seed + 1, rule_set), resume)
    typer.echo(profit_markdown())
    for name, rule_set, rows in _longest():
        if not _reaches(rows, usd := 1e6 * TARGET_MILLIONS[name][RULES.index(rule_set)]):
            typer.echo(f"{name} under {rule_set} is below its target of {millions(usd)}")


def _longest() -> Iterator[tuple[str, str, list[Row]]]:
    """This search's saved runs at its longest time limit, by instance and rules."""
    for rules, name in product(RULES, TARGET_MILLIONS):
        if saved := _by_limit("search", instance=name, rules=rules, side=Side.NOW):
            yield name, rules, saved[max(saved)]


def profit_markdown() -> str:
    """The table of the longest runs."""
    lines = (
        [
            *(name, f"`{rules}`"),
            ", ".join(millions(row["profit_usd"]) for row in rows),
            f"{rows[0]['limit_s']:g}",
            f"{max(row['seconds'] for row in rows):.1f}",
            max(row["peak_memory_mb"] for row in rows),
        ]
        for name, rules, rows in _longest()
    )
    return runs.table_text(
        ["Instance", "Rules", "Each seed", "Limit, s", "Longest, s", "MB"], lines, 2
    )


@app.command()
def spread(
    instances: Instances = None,
    rules: RuleSets = None,
    sides: Sides = None,
    seeds: Seeds = 5,
    seconds: Seconds = None,
    resume: Resume = False,
) -> None:
    """Run both searches in turn for the same time, which is usually that of the README."""
    cases = product(rules or RULES, instances or LARGE)
    for (rule_set, name), seed, side in product(cases, range(seeds), sides or Side):
        limit_s = seconds or _stated(name, rule_set)[1]
        _from_nothing("search", side, Job(name, limit_s, seed + 1, rule_set), resume)
    typer.echo(spread_markdown())


def spread_markdown() -> str:
    """The range of the seeds that both sides ran, at the longest limit with the most of those."""

    def lines() -> Iterator[list[object]]:
        for name, rules in _cases("search"):
            old, new = (_by_limit("search", instance=name, rules=rules, side=side) for side in Side)
            pairs = {s: _paired(old[s], new[s], "profit_usd") for s in old.keys() & new.keys()}
            limit_s = max(pairs, key=lambda s: (len(pairs[s]), s), default=None)
            if limit_s is not None and len(both := pairs[limit_s]) > 1:
                ranges = np.ptp(both, axis=0)
                shown = map(millions, [*np.median(both, axis=0), *ranges])
                ratio = f"{ranges[1] / ranges[0]:.2f}" if ranges[0] else ""
                yield [name, f"`{rules}`", f"{limit_s:g}", len(both), *shown, ratio]

    figures = ["Median: release", "Now", "Range: release", "Now", "Ratio"]
    return runs.table_text(["Instance", "Rules", "Limit, s", "Seeds", *figures], lines(), 2)


def _paired(old: Sequence[Row], new: Sequence[Row], figure: str) -> np.ndarray:
    """A row of both sides' figures for each seed that both ran."""
    return np.array([(a[figure], b[figure]) for a in old for b in new if a["seed"] == b["seed"]])


@app.command()
def shock(
    instances: Instances = None,
    rules: RuleSets = None,
    sides: Sides = None,
    seeds: Annotated[int, typer.Option(help="How many shocks, each with its seed.", min=1)] = 20,
    seconds: Annotated[float | None, typer.Option(help="Not 60 for the release and 5 now.")] = None,
    resume: Resume = False,
) -> None:
    """Make at most three changes to the release's best network, after each of the same shocks."""
    cases = product(rules or RULES[:1], instances or ["WorldSmall_Fixed_Sep"])
    for (rule_set, name), seed, side in product(cases, range(seeds), sides or Side):
        job = Job(name, seconds or _SHOCK_S[side], seed + 1, rule_set)
        runs.merge_row("search-shock", _key(side, job), partial(_after_shock, side, job), resume)
    typer.echo(shock_markdown())


def _after_shock(side: Side, job: Job) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        old, feed = Path(folder) / "old.json", Path(folder) / "feed.csv"
        old.write_text(release.file(runs.best_network_path(job.instance, job.rules)))
        write_feed(runs.shocked(job.read(), job.seed), feed)
        with release.process(released=side is Side.RELEASE) as ask:
            kept_usd = ask("evaluate", job, feed, network=old, flow="exact")["profit_usd"]
        found = _designed(side, job, feed=feed, start_from=old, max_changes=_MAX_CHANGES)
    return found | {"gain_usd": round(found["profit_usd"] - kept_usd)}


def shock_markdown() -> str:
    """The mean gains over the unchanged network, for each pair of time limits."""

    def lines() -> Iterator[list[object]]:
        for name, rules in _cases("search-shock"):
            saved = partial(_by_limit, "search-shock", instance=name, rules=rules)
            for (old_s, old), (new_s, new) in product(*(saved(side=s).items() for s in Side)):
                if len(both := _paired(old, new, "gain_usd")) > 1:
                    lead = both[:, 1] - both[:, 0]
                    low, high = stats.ttest_1samp(lead, 0).confidence_interval()
                    old_usd, new_usd = map(millions, both.mean(axis=0))
                    gains = f"{old_usd} in {old_s:g} s", f"{new_usd} in {new_s:g} s"
                    interval = f"{millions(low)} to {millions(high)}"
                    won = f"{(lead > 0).sum()} of {len(both)}"
                    yield [name, f"`{rules}`", *gains, millions(lead.mean()), interval, won]

    figures = ["The release gains", "Now", "Difference", "95% interval", "Shocks won"]
    return runs.table_text(["Instance", "Rules", *figures], lines(), 2)


@app.command()
def threads(
    instances: Instances = None,
    rules: RuleSets = None,
    sides: Sides = None,
    seeds: Seeds = 3,
    seconds: Annotated[float, typer.Option(help="For each rate of work; 0 for none.")] = 5,
    iterations: Annotated[int, typer.Option(help="For each of --crowd; 0 for none.")] = 1_000_000,
    crowd: Annotated[list[int] | None, typer.Option(help="Threads, not 2, 16 and 64.")] = None,
    resume: Resume = False,
) -> None:
    """Compare the work of two threads with one's, then share the same moves among many.

    Threads that repeat each other earn less from those moves, or spend more of the processor.
    """
    cases = product(rules or RULES[:1], instances or ["Mediterranean", *LARGE[2:4]])
    for (rule_set, name), seed in product(cases, range(seeds)):
        job = Job(name, seconds, seed + 1, rule_set)
        if seconds and Side.NOW in (sides or Side):
            runs.merge_row("search-threads", _key(Side.NOW, job), partial(_work, job), resume)
        for count, side in product((crowd or (2, 16, 64)) if iterations else (), sides or Side):
            key = _key(side, job) | {"limit_s": 0, "moves": iterations, "threads": count}
            effort = {"time_limit_s": None, "iterations": iterations, "threads": count}
            runs.merge_row("search-crowd", key, partial(_designed, side, job, **effort), resume)
    typer.echo(f"{threads_markdown()}\n\n{crowd_markdown()}")


def _work(job: Job) -> Row:
    one, two = (rates(job.read(), job.time_limit_s, job.seed, count) for count in (1, 2))
    return {"one": one.round().tolist(), "two": two.round().tolist()}


def threads_markdown() -> str:
    """Two threads' rates over one's, summed over the seeds."""

    def lines() -> Iterator[list[object]]:
        for name, rules in _cases("search-threads"):
            for limit_s, rows in _by_limit("search-threads", instance=name, rules=rules).items():
                one, two = np.sum([(row["one"], row["two"]) for row in rows], axis=0)
                ratios = (f"{ratio:.2f}" for ratio in two / one)
                yield [name, f"`{rules}`", f"{limit_s:g}", len(rows), *ratios]

    heads = ["Instance", "Rules", "Limit, s", "Seeds", "Work", "Iterations"]
    return runs.table_text(heads, lines(), 2)


def crowd_markdown() -> str:
    """What the same moves earn and cost, on each number of threads."""

    def lines() -> Iterator[list[object]]:
        for (name, rules), side in product(_cases("search-crowd"), Side):
            saved = partial(runs.load_rows, "search-crowd", instance=name, rules=rules, side=side)
            for moves, count in sorted({(row["moves"], row["threads"]) for row in saved()}):
                rows = saved(moves=moves, threads=count)
                yield [
                    *(name, f"`{rules}`", side, f"{moves:,}", count, len(rows)),
                    millions(_median_usd(rows)),
                    f"{fmean(row['cpu_s'] for row in rows):.1f}",
                    max(row["peak_memory_mb"] for row in rows),
                ]

    figures = ["Moves", "Threads", "Seeds", "Median", "Processor, s", "MB"]
    return runs.table_text(["Instance", "Rules", "Search", *figures], lines(), 3)


TABLES: tuple[Callable[[], str], ...] = (
    speed_markdown,
    profit_markdown,
    spread_markdown,
    shock_markdown,
    threads_markdown,
    crowd_markdown,
)


@app.command()
def show() -> None:
    """Print every table from the saved runs."""
    typer.echo("\n\n".join(table() for table in TABLES))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    app()
