"""``instance.toml``: the rules and parameters that a folder has unless a run names others."""

from pathlib import Path

from lsndp.formats.diagnostics import Problems, suggestion
from lsndp.formats.documents import read_toml
from lsndp.formats.text import write_text
from lsndp.problem import InputError, Parameters, Rules
from lsndp.problem.parameters import Value, value_text

FORMAT = 1
NAME = "instance.toml"
_KEYS = ("format", "rules", "parameters")


def read_instance_file(folder: Path, problems: Problems) -> tuple[Rules | None, Parameters]:
    """Read a folder's file. The defaults stand for what it leaves out, or if there is none."""
    rules, parameters, document, path = None, Parameters(), {}, folder / NAME
    with problems.catching(folder):
        if found := find_instance_file(folder):
            path = found
            with problems.catching(path):
                document = read_toml(path, FORMAT)
    for key in document:
        if key in Parameters._declarations():
            problems.add(path, f"{key} belongs under the heading [parameters]")
        elif key not in _KEYS:
            problems.add(path, f"{key} is not a key here{suggestion(key, _KEYS)}")
    with problems.catching(path):
        rules = Rules(document["rules"]) if "rules" in document else None
    with problems.catching(path):
        values = document.get("parameters", {})
        if not isinstance(values, dict):
            raise InputError("parameters must be a table, under the heading [parameters]")
        parameters = parameters._updated(values)
    return rules, parameters


def write_instance_file(folder: Path, rules: Rules, parameters: Parameters) -> None:
    """Write the file with every parameter, so that no later default changes its meaning."""
    lines = [f"{name} = {_toml(value)}" for name, value in vars(parameters).items()]
    _write(folder, [f'rules = "{rules}"'], lines)


def write_instance_template(folder: Path) -> Path:
    """Write a file that changes nothing, with each parameter as a comment."""
    lines = []
    for each in Parameters._declarations().values():
        lines += [
            f"# {each.description} ({each.unit}; {each.range}).",
            f"# {each.name} = {_toml(each.default)}",
        ]
    rules = [
        "# With no rules named, they are scheduled where there is a timetable or a berth window,",
        "# and otherwise timed.",
        '# rules = "scheduled"',
    ]
    return _write(folder, rules, lines)


def _toml(value: Value) -> str:
    return f'"{value_text(value)}"' if isinstance(value, str | None) else repr(value)


def _write(folder: Path, rules: list[str], parameters: list[str]) -> Path:
    lines = [f"format = {FORMAT}", *rules, "", "[parameters]", *parameters]
    write_text(folder / NAME, "\n".join(lines) + "\n")
    return folder / NAME


def find_instance_file(folder: Path) -> Path | None:
    """Return the folder's file, if it has one. As for the tables, capitals do not matter."""
    try:
        found = sorted(file for file in folder.iterdir() if file.name.lower() == NAME)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    if len(found) > 1:
        raise InputError(f"{folder}: has both {found[0].name} and {found[1].name}; keep one")
    return found[0] if found else None
