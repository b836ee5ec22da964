"""The commands and their options, from their help."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import typer

from lsndp.cli.app import app
from tools.reference import grid

# An option that so many commands have, with the same help, is described once.
_COMMON = 5


def markdown() -> str:
    """Return a list of the commands, their common options, and a section for each."""
    commands = dict(_commands(typer.main.get_command(app)))
    records = {name: list(_records(command)) for name, command in commands.items()}
    counts = Counter(record for each in records.values() for record in each)
    common = [record for record, count in counts.items() if count >= _COMMON]
    listed = [
        (f"[`{name}`](#{name.replace(' ', '-')})", command.help.partition("\n\n")[0])
        for name, command in commands.items()
    ]
    parts = ["## The commands", grid(("Command", "What it does"), listed)]
    parts += ["## Common options", _options(common), "## Each command"]
    for name, command in commands.items():
        parts += [f"### {name}", _usage(name, command), _options_as_code(command.help)]
        if own := [record for record in records[name] if record not in common]:
            parts.append(_options(own))
        if shared := [f"`{each[0].split()[0]}`" for each in records[name] if each in common]:
            parts.append(f"[Common options](#common-options): {', '.join(shared)}.")
    return "\n\n".join(parts)


def _commands(group: Any, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from _commands(command, f"{name} ")
        else:
            yield prefix + name, command


def _records(command: Any) -> Iterator[tuple[str, str, str]]:
    """Each argument and option as it is typed, with its help and its default."""
    context = typer.Context(command)
    for parameter in command.params:
        usage, text = parameter.get_help_record(context)
        if parameter.param_type_name == "argument":
            usage = usage.split()[0].upper()
        default = re.search(r"\[default: (?:\((.*)\)|([^;\]]*))", text)
        shown = "Required" if parameter.required else default[1] or default[2] if default else ""
        yield re.sub(r"[<>]", "", usage), parameter.help or "", shown


def _usage(name: str, command: Any) -> str:
    words = ["lsndp", name]
    for parameter, (usage, *_) in zip(command.params, _records(command), strict=True):
        if parameter.required:
            words.append(usage)
        elif parameter.param_type_name == "argument":
            words.append(f"[{usage.strip('[]')}]")
    words.sort(key=lambda word: word.startswith("--"))
    return f"```text\n{' '.join(words)}\n```"


def _options(records: list[tuple[str, str, str]]) -> str:
    rows = [(f"`{usage}`", *map(_options_as_code, rest)) for usage, *rest in records]
    return grid(("Option", "Meaning", "Default"), rows)


def _options_as_code(text: str) -> str:
    return re.sub(r"(?<!\S)--[a-z-]+", r"`\g<0>`", text)
