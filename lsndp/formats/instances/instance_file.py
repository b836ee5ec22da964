"""``instance.toml``: a folder's rules and parameters, and what binds its published designs."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from lsndp.formats.diagnostics import Problems, suggestion
from lsndp.formats.documents import read_toml
from lsndp.formats.mapping import AS_WRITTEN, statements
from lsndp.formats.text import write_text
from lsndp.problem import InputError, Parameters, Rules
from lsndp.problem.parameters import USUAL_DELAYS, Value, value_text

if TYPE_CHECKING:
    from lsndp.formats.instances.operations import Operations

FORMAT = 3
"""Format 2 adds ``[operations]`` and ``[mapping]``, and 3 the cargo rules' keys."""
NAME = "instance.toml"
_KEYS = ("format", "rules", "parameters", "operations", "mapping")
_OF_DELAYS = {"delay_chance", "delay_hours", "late_usd_per_ffe_day", "min_on_time"}
_OPERATIONS = {
    "max_changes": "3",
    "change_cost_usd": "5000",
    "locked": '["A service\'s name", "DEBRV DKAAR"]',
    "max_edits": "6",
    "edit_cost_usd": "2000",
    "keep_direct": '["DEBRV-DKAAR"]',
    "scenario": '{ close_canals = ["suez"] }',
}
"""An example for each key of `Operations`, which is slow to import."""


def read_instance_file(folder: Path, problems: Problems) -> tuple[Rules | None, Parameters]:
    """Read a folder's file. The defaults stand for what it leaves out, or if there is none."""
    rules, parameters, (path, document) = None, Parameters(), instance_document(folder)
    for key in document:
        if key in Parameters._declarations():
            problems.add(path, f"{key} belongs under the heading [parameters]")
        elif key in _OPERATIONS:
            problems.add(path, f"{key} belongs under the heading [operations]")
        elif key not in _KEYS:
            problems.add(path, f"{key} is not a key here{suggestion(key, _KEYS)}")
    with problems.catching(path):
        rules = Rules(document["rules"]) if "rules" in document else None
    with problems.catching(path):
        values = document.get("parameters", {})
        if not isinstance(values, dict):
            raise InputError("parameters must be a table, under the heading [parameters]")
        parameters = parameters._updated(values)
    if document.get("operations", {}) != {}:
        with problems.catching(path):
            read_operations(folder)
    return rules, parameters


def read_operations(folder: Path) -> "Operations":
    """Read a folder's locks, limits on changes and standing closures."""
    from lsndp.formats.instances.operations import parse_operations

    path, document = instance_document(folder)
    try:
        return parse_operations(document.get("operations", {}))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def instance_document(folder: Path) -> tuple[Path, dict[str, Any]]:
    """The file and what it holds, which is nothing if the folder has none."""
    path = file_in(folder, NAME)
    return (path, read_toml(path, FORMAT)) if path else (folder / NAME, {})


def write_instance_file(
    folder: Path, rules: Rules, parameters: Parameters, said: dict[str, Any] = AS_WRITTEN
) -> None:
    """Write the file with every parameter, so that no later default changes its meaning.

    Those of delays, which are off by default, are left out if none is set. So an instance that
    does not use them has the same hash in every release.
    """
    unused = () if parameters._changed().keys() & _OF_DELAYS else _OF_DELAYS
    lines = [
        f"{n} = {toml_value(value)}" for n, value in vars(parameters).items() if n not in unused
    ]
    _write(folder, [f'rules = "{rules}"'], [*lines, "", "[mapping]", *statements(said)])


def write_instance_template(folder: Path) -> Path:
    """Write a file that turns delays on, with each other parameter as a comment."""
    lines = []
    for each in Parameters._declarations().values():
        lines += [
            f"# {each.description} ({each.unit}; {each.range}).",
            f"{each.name} = {USUAL_DELAYS[each.name]}"
            if each.name == "delay_chance"
            else f"# {each.name} = {toml_value(each.default)}",
        ]
    lines += ["", "# What the job, `propose` and `backtest` obey.", "[operations]"]
    lines += [f"# {key} = {example}" for key, example in _OPERATIONS.items()]
    lines += ["", "# What the tables mean. `lsndp check` prints lines for this.", "[mapping]"]
    rules = [
        "# With no rules named, they are scheduled where there is a timetable or a berth window,",
        "# and for a new design with delays on. Otherwise they are timed.",
        '# rules = "scheduled"',
    ]
    return _write(folder, rules, lines)


def toml_value(value: Value) -> str:
    """Write a parameter's value as TOML."""
    return f'"{value_text(value)}"' if isinstance(value, str | None) else repr(value)


def _write(folder: Path, rules: list[str], parameters: list[str]) -> Path:
    lines = [f"format = {FORMAT}", *rules, "", "[parameters]", *parameters]
    write_text(folder / NAME, "\n".join(lines) + "\n")
    return folder / NAME


def file_in(folder: Path, *names: str) -> Path | None:
    """Return the folder's one file that has any of these names, in any capitals."""
    try:
        found = sorted(file for file in folder.iterdir() if file.name.lower() in names)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    if len(found) > 1:
        raise InputError(f"{folder}: has both {found[0].name} and {found[1].name}; keep one")
    return found[0] if found else None
