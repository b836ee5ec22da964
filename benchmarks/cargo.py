"""What the optional rules on cargo cost, and what designing with them earns.

``python -m benchmarks.cargo`` runs all three tables, or those that are named.
"""

from dataclasses import replace
from enum import StrEnum
from functools import partial
from typing import Annotated

import typer

import lsndp
from benchmarks import release, runs
from benchmarks.carriers import with_cargo_rules, with_pilotage
from benchmarks.speed import cargo_value_usd, is_feasible, race, timer

RULES = ("standard", "timed", "scheduled")
TIMED = [
    runs.Job(n, 0, 0, rules) for n in ("WorldSmall_Fixed_Sep", "EuropeAsia") for rules in RULES
]
DESIGNED = [
    runs.Job(n, 20, seed, "timed") for n in ("Mediterranean", "Pacific") for seed in range(3)
]
_REPEATS, _SEARCHES, _MOVES = 25, 4, 30_000
_AS_RELEASED = {"draft_share": 0, "grown_share": 0, "bold_commodities": 0}
"""So that both searches draw the same kinds of move."""


class Table(StrEnum):
    """Against the last release with no rule; all rules against none; and the designs."""

    UNUSED = "cargo-unused"
    SPEED = "cargo-speed"
    DESIGNS = "cargo-designs"


def _unused(job: runs.Job) -> runs.Row:
    """The processor's seconds of the release and of this code, in turns."""
    with release.process(released=True) as old, release.process(released=False) as new:

        def seconds(ask: release.Ask, task: str, **arguments: object) -> float:
            if task == "design":
                arguments["settings"] = _AS_RELEASED if ask is new else {}
            return float(ask(task, job, **arguments)["seconds"])

        def both(task: str, repeats: int, **arguments: object) -> tuple[float, float]:
            earlier, later = (partial(seconds, ask, task, **arguments) for ask in (old, new))
            return race(earlier, later, repeats)

        network = runs.best_network_path(job.instance, job.rules)
        row = {f: both("evaluate", _REPEATS, network=network, flow=f) for f in ("exact", "priced")}
        searches = [
            both("design", 2, iterations=_MOVES, threads=1, seed=s) for s in range(_SEARCHES)
        ]
        return row | {"search": [sum(side) for side in zip(*searches, strict=True)]}


def _speed(job: runs.Job) -> runs.Row:
    plain, network = job.read(), lsndp.read_network(runs.best_network_path(job.instance, job.rules))
    ruled = with_cargo_rules(plain)
    taken = replace(network, partners=tuple(each.name for each in ruled.partners))
    exact, priced = (partial(lsndp.evaluate, ruled, taken, flow) for flow in ("exact", "priced"))
    if not is_feasible(priced()):
        raise SystemExit("error: the priced flow breaks a limit")
    return {
        "none": race(timer(exact), timer(partial(lsndp.evaluate, plain, network)), 9),
        "priced": race(timer(exact), timer(priced), 9),
        "loss": 1 - cargo_value_usd(priced()) / cargo_value_usd(exact()),
    }


def _designs(job: runs.Job) -> runs.Row:
    """Both designs know the pilotage, without which the second could not be sailed."""
    plain = with_pilotage(job.read())
    ruled = with_cargo_rules(plain)
    design = partial(
        lsndp.design, time_limit_s=job.time_limit_s, seed=job.seed, threads=runs.THREADS
    )
    return {
        "with_usd": round(design(ruled).evaluation.profit_usd),
        "without_usd": round(lsndp.evaluate(ruled, design(plain).evaluation.network).profit_usd),
    }


def markdown(table: Table) -> str:
    """The table of the saved run."""

    def ratio(seconds: list[float]) -> float:
        return seconds[0] / seconds[1]

    heads = {
        Table.UNUSED: ["Rules", "Exact flow", "Priced flow", "Search"],
        Table.SPEED: ["Rules", "Exact, ms", "Against no rule", "Against priced", "Priced loses"],
        Table.DESIGNS: ["Seed", "Designed with the rules", "Designed without", "Gain"],
    }[table]
    lines = [f"| Instance | {' | '.join(heads)} |", "|---|---|" + "--:|" * (len(heads) - 1)]
    for row in runs.load_rows(table):
        if table is Table.UNUSED:
            cells = [f"{1 / ratio(row[name]):.2f}" for name in ("exact", "priced", "search")]
        elif table is Table.SPEED:
            cells = [f"{1000 * row['none'][0]:.0f}", f"{ratio(row['none']):.1f}"]
            cells += [f"{ratio(row['priced']):.1f}", f"{row['loss']:.1%}"]
        else:
            gain = (row["with_usd"] - row["without_usd"]) / abs(row["without_usd"])
            cells = [*map(runs.millions, (row["with_usd"], row["without_usd"])), f"{gain:.0%}"]
        label = row["seed"] if table is Table.DESIGNS else f"`{row['rules']}`"
        lines.append(f"| {row['instance']} | {label} | {' | '.join(cells)} |")
    return "\n".join(lines)


def main(tables: Annotated[list[Table] | None, typer.Argument()] = None) -> None:
    """Measure, save and print."""
    for table in tables or Table:
        measure = {Table.UNUSED: _unused, Table.SPEED: _speed, Table.DESIGNS: _designs}[table]
        rows = [
            {"instance": job.instance, "rules": job.rules, "seed": job.seed} | measure(job)
            for job in (DESIGNED if table is Table.DESIGNS else TIMED)
        ]
        runs.save_rows(table, rows)
        typer.echo(markdown(table))


if __name__ == "__main__":
    typer.run(main)
