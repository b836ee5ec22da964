"""A carrier with hundreds of ports: ``python -m benchmarks.large flows|limits [FOLDER]``.

The folder has the instance in ``line``, its network in ``network.json``, and one that a search made
in ``searched.json``. It is usually ``large``, beside LINERLIB, whose positions it uses. Some of
those are wrong, which does not matter to a time, so they are accepted.
"""

import logging
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

import lsndp
from benchmarks import runs
from benchmarks.search import Resume
from lsndp.formats.instances.linerlib import checkout_path
from lsndp.problem import Demands
from lsndp.solver.repair import repair

app = typer.Typer(help=__doc__, add_completion=False, no_args_is_help=True)

Folder = Annotated[Path | None, typer.Argument(show_default=False)]
_REPEATS = 3
_ACCEPTED = '--map=ports.accept=["positions"]'
_COMMANDS = {
    "design": "design line --rules standard --time-limit 30 --out new.json",
    "design-timed": "design line --rules timed --time-limit 30 --out new.json",
    "design-scheduled": "design line --rules scheduled --time-limit 30 --out new.json",
    "redesign": (
        "design line --rules standard --start-from searched.json --max-changes 3 --time-limit 30 "
        "--out new.json"
    ),
    "redesign-freely": (
        "design line --rules standard --start-from searched.json --time-limit 30 --out new.json"
    ),
    "run": "run line --rules standard --time-limit 90",
    "run-timed": "run line --rules timed --time-limit 90",
    "report": "report line searched.json --rules standard --out report.html",
}


def _folder(given: Path | None) -> Path:
    return (given or checkout_path().parent / "large").resolve()


@app.command()
def flows(folder: Folder = None) -> None:
    """Time the exact flow of the searched network, repaired for each set of rules if need be."""
    folder, mapping = _folder(folder), {"ports": {"accept": ["positions"]}}
    base = lsndp.read_instance(folder / "line", mapping=mapping)
    searched = lsndp.read_network(folder / "searched.json")
    for rules in lsndp.Rules:
        measure = partial(_flow_seconds, base.with_rules(rules), searched)
        runs.merge_row("large-flows", {"rules": str(rules)}, measure)
    typer.echo(flows_markdown())


def _flow_seconds(whole: lsndp.Instance, searched: lsndp.Network) -> runs.Row:
    """The processor's least time. A tenth of the cargo fills few legs, so it is easy to route."""
    network = repair(whole, searched).network
    tenth = Demands(**{name: each[::10] for name, each in whole.demands._columns().items()})
    heavy = replace(tenth, ffe_per_week=10 * tenth.ffe_per_week)

    def seconds(instance: lsndp.Instance) -> float:
        began = time.process_time()
        lsndp.evaluate(instance, network)
        return round(time.process_time() - began, 3)

    cases = {"whole_s": whole.demands, "heavy_s": heavy, "tenth_s": tenth}
    return {"services": len(network.services)} | {
        name: min(map(seconds, [replace(whole, demands=demands)] * _REPEATS))
        for name, demands in cases.items()
    }


def flows_markdown() -> str:
    """The table of the saved times."""
    heads = ["Rules", "All rows, s", "A tenth, same cargo", "Ratio", "A tenth", "Ratio"]

    def cells(row: runs.Row) -> list[str]:
        parts = (row["heavy_s"], row["tenth_s"])
        shown = [text for s in parts for text in (f"{s:.2f}", f"{row['whole_s'] / s:.1f}")]
        return [f"`{row['rules']}`", f"{row['whole_s']:.2f}", *shown]

    return runs.table_text(heads, map(cells, runs.load_rows("large-flows")))


@app.command()
def limits(
    folder: Folder = None,
    only: Annotated[list[str] | None, typer.Option(help=", ".join(_COMMANDS))] = None,
    resume: Resume = False,
) -> None:
    """Time whole commands, and note how long each said that it would take."""
    for name in only or _COMMANDS:
        measure = partial(_timed, _folder(folder), _COMMANDS[name])
        runs.merge_row("large-limits", {"command": _COMMANDS[name]}, measure, resume)
    typer.echo(limits_markdown())


def _timed(folder: Path, command: str) -> runs.Row:
    program = [sys.executable, "-m", "lsndp"]
    with tempfile.TemporaryDirectory(prefix="lsndp-") as scratch:
        for each in folder.iterdir():
            (Path(scratch) / each.name).symlink_to(each)
        own = {name: value for name, value in os.environ.items() if not name.startswith("LSNDP_")}
        start = partial(
            subprocess.Popen, cwd=scratch, env=own, text=True, stdout=subprocess.DEVNULL
        )
        began, row = time.monotonic(), runs.Row(said=[])
        with start([*program, *command.split(), _ACCEPTED], stderr=subprocess.PIPE) as process:
            for line in process.stderr or ():
                after_s = round(time.monotonic() - began, 1)
                print(after_s, line[:200].rstrip(), file=sys.stderr)
                if said := re.search(r"about (\d+) s more(?: than its limit of (\d+))?", line):
                    row["said"].append([after_s, round(int(said[1]) + float(said[2] or after_s))])
            _, status, usage = os.wait4(process.pid, 0)
        row["seconds"] = round(time.monotonic() - began, 1)
        start([*program, "db", "stop"], stderr=subprocess.DEVNULL).wait()
    if status:
        raise SystemExit(f"error: lsndp {command} failed")
    return row | {"cpu_s": round(usage.ru_utime + usage.ru_stime, 1)}


def limits_markdown() -> str:
    """The table of the saved times, with the whole time that each announcement came to."""

    def cells(row: runs.Row) -> list[object]:
        said = "; ".join(f"{whole_s} s, after {after_s:.0f}" for after_s, whole_s in row["said"])
        return [f"`{row['command'].partition(' --out')[0]}`", row["seconds"], said]

    heads = ["Command", "Seconds", "It said that it would take"]
    return runs.table_text(heads, map(cells, runs.load_rows("large-limits")))


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    app()
