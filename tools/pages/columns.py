"""The input columns, from the comments in ``columns.toml``."""

import re
from pathlib import Path
from typing import NamedTuple

from lsndp.formats.tables import schema
from tools.reference import grid

_DECLARATIONS = Path(schema.__file__).with_name("columns.toml")


class Entry(NamedTuple):
    """A column's row in the manual."""

    name: str
    meaning: str
    unit: str
    default: str
    source: str


def tables() -> dict[str, tuple[str, list[Entry]]]:
    """Return each table's introduction, and the columns that are declared under it."""
    found: dict[str, tuple[str, list[Entry]]] = {}
    declarations = r"(?m)((?:^#.*\n)*)^(?:\[(\w+)\]|(\w+) =)"
    for comment, heading, name in re.findall(declarations, _DECLARATIONS.read_text("utf-8")):
        text = " ".join(re.findall(r"(?m)^# (\S.*)", comment))
        if heading:
            table, found[heading] = heading, (text, [])
            continue
        said = dict(re.findall(r"(?m)^#   (\w+): (.*)", comment))
        default = "Required" if schema.COLUMNS[table][name].required else said.get("default", "")
        entry = Entry(name, text, said.get("unit", ""), default, said.get("source", ""))
        found[table][1].append(entry)
    return found


def markdown() -> str:
    """Return a section for each table."""
    parts = []
    for table, (introduction, entries) in tables().items():
        rows = [(f"`{name}`", *rest) for name, *rest in entries]
        header = ("Column", "Meaning", "Unit", "Default", "Where to find it")
        parts += [f"## {table.title()}", introduction, grid(header, rows)]
    return "\n\n".join(filter(None, parts))
