"""The arguments and options that several commands share, and their common output rule."""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from lsndp.formats.text import require_ordinary
from lsndp.problem import Case, DecimalMark, Flow, InputError, Rules

InstanceArgument = Annotated[
    str,
    typer.Argument(
        metavar="INSTANCE",
        help="'example', a LINERLIB name such as Baltic, or a folder of your own data.",
    ),
]
DemandOption = Annotated[
    Path | None,
    typer.Option("--demand", metavar="FILE", help="A demand feed to use in place of its own."),
]
DecimalOption = Annotated[
    DecimalMark | None,
    typer.Option("--decimal", help="The decimal mark, where a number such as 1.860 is in doubt."),
]
RulesOption = Annotated[
    Rules,
    typer.Option("--rules", help="LINERLIB's rules (standard) or the paper's (relaxed)."),
]
CaseOption = Annotated[
    Case, typer.Option("--case", help="The capacity case, which scales the fleet and its rates.")
]
FlowOption = Annotated[
    Flow, typer.Option("--flow", help="How cargo is routed. Only exact is optimal.")
]
SeedOption = Annotated[
    int, typer.Option("--seed", metavar="N", min=0, max=2**63 - 1, help="The random seed.")
]
PerturbOption = Annotated[
    float,
    typer.Option(metavar="SHARE", min=0, help="The spread of each quantity, as a share of it."),
]
ThreadsOption = Annotated[
    int | None,
    typer.Option("--threads", metavar="N", min=1, help="Threads to use.", show_default="all cores"),
]


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a number of seconds") from None
    if not 0 < seconds < float("inf"):
        raise typer.BadParameter(f"must be a finite number of seconds above 0, not {text}")
    return seconds


TimeLimitOption = Annotated[
    float | None,
    typer.Option("--time-limit", metavar="SECONDS", parser=_seconds, help="The time to spend."),
]
OutOption = Annotated[
    Path, typer.Option("--out", metavar="FILE", help="The network file to write.")
]
JsonOption = Annotated[
    bool, typer.Option("--json", help="Print one JSON object in place of the readable text.")
]


def require_writable(path: Path) -> None:
    """Refuse an output file now, rather than after the work. Its folder is created."""
    require_ordinary(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path.parent).close()
    except FileExistsError as error:
        raise InputError(f"{path}: cannot be written: {error.filename} is not a folder") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def print_result(json_output: bool, data: Mapping[str, Any], *paragraphs: str) -> None:
    """Write a command's result to standard output: ``data`` with ``--json``, else the text."""
    if json_output:
        print_json(data)
    else:
        typer.echo("\n\n".join(filter(None, paragraphs)))


def print_json(data: Mapping[str, Any]) -> None:
    """Write one JSON object to standard output."""
    typer.echo(json.dumps(data, allow_nan=False))
