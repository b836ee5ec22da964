"""Design from nothing and print a table of profits: ``python -m benchmarks.profit TABLE``.

A base-case network that beats the one in ``benchmarks/networks`` replaces it. No run reads those.
"""

from collections.abc import Callable, Iterator
from enum import StrEnum
from itertools import groupby
from statistics import median
from typing import Annotated

import typer

import lsndp
from benchmarks import runs
from benchmarks.runs import Job, Run, millions

PUBLISHED_USD = {
    ("Baltic", "standard"): 0.245e6,
    ("WAF", "standard"): 5.617e6,
    ("Mediterranean", "standard"): -1.943e6,
    ("Pacific", "standard"): 3.066e6,
    ("WorldSmall_Fixed_Sep", "standard"): 60.99e6,
    ("EuropeAsia", "standard"): 32.68e6,
    ("WorldLarge", "standard"): 32.05e6,
    ("Baltic", "relaxed"): 0.29e6,
    ("WAF", "relaxed"): 5.60e6,
    ("WorldSmall", "relaxed"): 42.73e6,
    ("Baltic", "timed"): 0.284e6,
    ("WAF", "timed"): 6.00e6,
    ("Mediterranean", "timed"): -2.08e6,
    ("Pacific", "timed"): 0.94e6,
    ("WorldSmall_Fixed_Sep", "timed"): 53.2e6,
    ("EuropeAsia", "timed"): 20.7e6,
}
"""docs/benchmarks.md gives the sources."""


class Table(StrEnum):
    """The tables of docs/benchmarks.md that this module makes."""

    BASE = "base"
    QUICK = "quick"
    RELAXED = "relaxed"
    CASES = "cases"
    TIMED = "timed"
    TIMED_CASES = "timed-cases"
    CAPPED = "capped"
    STAYS = "stays"
    SCHEDULED = "scheduled"


def _seeded(instance: str, time_limit_s: float, seeds: int, rules: str = "standard") -> list[Job]:
    return [Job(instance, time_limit_s, seed, rules) for seed in range(1, seeds + 1)]


def _on_time(rules: str) -> list[Job]:
    seconds = {
        "Baltic": 2,
        "WAF": 10,
        "Mediterranean": 20,
        "Pacific": 20,
        "WorldSmall_Fixed_Sep": 20,
        "EuropeAsia": 30,
        "WorldLarge": 60,
    }
    return [job for name, limit_s in seconds.items() for job in _seeded(name, limit_s, 3, rules)]


CASES = ("base", "low", "high", runs.PERTURBED)
_CASE_SECONDS = {
    "Baltic": 2,
    "WAF": 5,
    "Mediterranean": 10,
    "Pacific": 15,
    "WorldSmall_Fixed_Sep": 20,
}
_FURTHER_RULE_SECONDS = {
    "Baltic": 5,
    "WAF": 20,
    "Mediterranean": 30,
    "Pacific": 30,
    "WorldSmall_Fixed_Sep": 60,
}
_STAYS_SECONDS = _FURTHER_RULE_SECONDS | {"WAF": 60, "Pacific": 120, "EuropeAsia": 60}
MAX_CALLS = 14
JOBS = {
    Table.TIMED: _on_time("timed"),
    Table.TIMED_CASES: [
        Job(name, seconds, 1, "timed", case)
        for name, seconds in _CASE_SECONDS.items()
        for case in CASES
    ],
    Table.CAPPED: [
        Job(name, s, 1, "timed", "base", MAX_CALLS) for name, s in _FURTHER_RULE_SECONDS.items()
    ],
    Table.STAYS: [
        Job(name, seconds, 1, "timed", runs.STAYS) for name, seconds in _STAYS_SECONDS.items()
    ],
    Table.SCHEDULED: _on_time("scheduled"),
    Table.BASE: [
        *_seeded("Baltic", 5, 3),
        *_seeded("WAF", 30, 3),
        *_seeded("Mediterranean", 60, 3),
        *_seeded("Pacific", 300, 3),
        *_seeded("WorldSmall_Fixed_Sep", 300, 3),
        *_seeded("EuropeAsia", 600, 1),
        *_seeded("WorldLarge", 900, 1),
    ],
    Table.QUICK: [*_seeded("WorldSmall_Fixed_Sep", 20, 3), *_seeded("WorldLarge", 30, 1)],
    Table.RELAXED: [
        *_seeded("Baltic", 2, 3, "relaxed"),
        *_seeded("WAF", 5, 3, "relaxed"),
        *_seeded("WorldSmall", 30, 1, "relaxed"),
    ],
    Table.CASES: [
        Job(instance, seconds, 1, case=case)
        for instance, seconds in _CASE_SECONDS.items()
        for case in CASES
    ],
}


def _published(name: str, rules: str) -> str:
    usd = PUBLISHED_USD.get((name, rules))
    return "none" if usd is None else f"{usd / 1e6:g}".replace("-", "\N{MINUS SIGN}")


def _against_published(done: list[Run]) -> Iterator[str]:
    yield "| Instance | Published | Ours, median | Seeds 1, 2, 3 | Limit, s | Longest, s | MB |"
    yield "|---|--:|--:|---|--:|--:|--:|"
    for (name, rules), group in groupby(done, lambda run: (run.job.instance, run.job.rules)):
        seeds = list(group)
        profits = [run.profit_usd for run in seeds]
        yield (
            f"| {name} | {_published(name, rules)} | **{millions(median(profits))}** "
            f"| {', '.join(map(millions, profits))} | {seeds[0].job.time_limit_s:g} "
            f"| {max(run.seconds for run in seeds):.1f} "
            f"| {max(run.peak_memory_mb for run in seeds)} |"
        )


def _beside_the_best_base_network(done: list[Run]) -> Iterator[str]:
    yield f"| Instance | Limit, s | {' | '.join(CASES)} |"
    yield "|---|--:|" + "--:|" * len(CASES)
    for name, group in groupby(done, lambda run: run.job.instance):
        cases = list(group)
        cells = (f"{millions(run.profit_usd)} ({_kept_network_earns(run.job)})" for run in cases)
        yield f"| {name} | {cases[0].job.time_limit_s:g} | {' | '.join(cells)} |"


def _with_a_further_rule(done: list[Run]) -> Iterator[str]:
    yield "| Instance | Published | Ours | Our best network, unchanged | Limit, s |"
    yield "|---|--:|--:|--:|--:|"
    for run in done:
        name = run.job.instance
        yield (
            f"| {name} | {_published(name, run.job.rules)} | **{millions(run.profit_usd)}** "
            f"| {_kept_network_earns(run.job)} | {run.job.time_limit_s:g} |"
        )


def _kept_network_earns(job: Job) -> str:
    instance = job.read()
    network = lsndp.read_network(runs.best_network_path(job.instance, job.rules), instance)
    try:
        return millions(lsndp.evaluate(instance, network).profit_usd)
    except lsndp.InfeasibleNetworkError:
        return "infeasible"


def markdown(table: Table) -> str:
    """The table of the saved runs, in millions of USD a week."""
    layouts: dict[Table, Callable[[list[Run]], Iterator[str]]] = {
        Table.CASES: _beside_the_best_base_network,
        Table.TIMED_CASES: _beside_the_best_base_network,
        Table.CAPPED: _with_a_further_rule,
        Table.STAYS: _with_a_further_rule,
    }
    rows = layouts.get(table, _against_published)
    return "\n".join(rows(runs.load(table)))


def main(
    table: Table,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="INSTANCE", help="Rerun these alone, and keep the other saved runs."),
    ] = None,
) -> None:
    """Run a table's jobs one after another, save them and print the table."""
    done = {run.job: run for run in runs.load(table)} if only else {}
    for job in JOBS[table]:
        if not only or job.instance in only:
            done[job] = runs.run(job)
            runs.save(table, [done[each] for each in JOBS[table] if each in done])
    typer.echo(markdown(table))
    if table is Table.TIMED:
        from benchmarks.plot import draw

        draw(runs.load(table), PUBLISHED_USD, runs.FOLDER.parent / "docs" / "profit.png")


if __name__ == "__main__":
    typer.run(main)
