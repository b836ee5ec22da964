"""Redesigns of our best WorldSmall_Fixed_Sep network: ``python -m benchmarks.redesign``.

It runs the commands of docs/results.md, and leaves their files in ``benchmarks/redesign_files``.
"""

import json
import subprocess
import sys

import typer

from benchmarks import runs

NAME = "WorldSmall_Fixed_Sep"
SUEZ_NETWORK = runs.FOLDER / "networks" / "what-if" / f"{NAME}-suez.json"
_RULES = "--rules=standard"
_FILES = runs.FOLDER / "redesign_files"


def _lsndp(*arguments: object) -> str:
    command = [sys.executable, "-m", "lsndp", *map(str, arguments)]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def _row(name: str, *arguments: object) -> runs.Row:
    found = json.loads(_lsndp(*arguments, _RULES, "--json"))
    counts = {"repairs": len(found["repairs"]), "changes": found.get("changes", 0)}
    return {"row": name, "profit_usd": round(found["profit_usd"]), **counts}


def markdown() -> str:
    """The table of the saved results."""
    lines = ["| | USD per week | Repairs | Changes |", "|---|--:|--:|--:|"]
    for row in runs.load_rows("redesign"):
        lines.append(
            f"| {row['row']} | {row['profit_usd']:,} | {row['repairs']} | {row['changes']} |"
        )
    return "\n".join(lines)


def main() -> None:
    """Close Suez, then perturb the demand, and print the table."""
    old, feed, suez = runs.best_network_path(NAME), _FILES / "feed.csv", "--close-canal=suez"
    design = ("design", NAME, "--start-from", old, "--time-limit=60", f"--threads={runs.THREADS}")
    few = ("--max-changes=3", "--out", _FILES / "three.json")
    _lsndp("perturb", NAME, "--level=0.2", "--out", feed)
    rows = [
        _row("In service", "evaluate", NAME, old),
        _row("Suez closed: repaired", "evaluate", NAME, old, suez),
        _row("Suez closed: `--max-changes 3`", *design, suez, *few),
        _row("Suez closed: redesigned", *design, suez, "--out", SUEZ_NETWORK),
        _row("Demand perturbed by 20%: unchanged", "evaluate", NAME, old, "--demand", feed),
        _row("Demand perturbed by 20%: `--max-changes 3`", *design, "--demand", feed, *few),
    ]
    runs.save_rows("redesign", rows)
    _lsndp(
        "report", NAME, SUEZ_NETWORK, "--previous", old, suez, _RULES, "--out", _FILES / "suez.html"
    )
    typer.echo(markdown())


if __name__ == "__main__":
    typer.run(main)
