"""How a command gives its result: as text or JSON, and in files."""

import json
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from lsndp.formats.text import require_ordinary
from lsndp.problem import InputError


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
