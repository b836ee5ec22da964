"""How a command gives its result: as text or JSON, and in files."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

import typer


@dataclass(frozen=True)
class Output:
    """The form of what is written to standard output."""

    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object in place of the readable text.")
    ] = False

    def print(self, data: Mapping[str, Any], *paragraphs: str) -> None:
        """Write ``data`` with ``--json``, and otherwise the paragraphs that are not empty."""
        if self.as_json:
            typer.echo(json.dumps(data, allow_nan=False))
        else:
            typer.echo("\n\n".join(filter(None, paragraphs)))
