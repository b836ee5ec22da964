"""The keys of the settings file, from their declarations."""

import json
from typing import Any

from pydantic import BaseModel

from lsndp.pipeline.settings import InstanceSettings, Settings
from tools.reference import field_docstrings, grid


def markdown() -> str:
    """Return a table of the file's own keys, and one of those of an instance."""
    return "\n\n".join(
        ["## Keys of the file", _keys(Settings), "## Keys of an instance", _keys(InstanceSettings)]
    )


def _keys(section: type[BaseModel]) -> str:
    described = field_docstrings(section)
    rows = [
        (f"`{name}`", _default(section.model_fields[name]), described[name].replace("``", "`"))
        for name in vars(section).get("__annotations__", ())
    ]
    return grid(("Key", "Default", "Meaning"), rows)


def _default(field: Any) -> str:
    if field.is_required():
        return "Required"
    if field.default is None or isinstance(field.default, list):
        return ""
    is_whole = isinstance(field.default, float) and field.default.is_integer()
    return f"`{json.dumps(int(field.default) if is_whole else field.default)}`"
