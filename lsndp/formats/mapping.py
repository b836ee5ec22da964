"""What a user says that the files mean: ``[mapping]`` in ``instance.toml``, or ``--map``."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from lsndp.formats.documents import refusal
from lsndp.problem import InputError

Values = str | bool | float | date | list[str | bool | float | date]


@dataclass(frozen=True)
class TableMapping:
    """What is said of one table. `docs/formats.md` explains each key."""

    __pydantic_config__ = {"extra": "forbid"}  # noqa: RUF012 (pydantic wants a dict)

    sheet: str | list[str] = field(default_factory=list)
    header_row: int | None = None
    columns: dict[str, str | list[str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    ignore: str | list[str] = field(default_factory=list)
    take: dict[str, Values] = field(default_factory=dict)
    skip: dict[str, Values] = field(default_factory=dict)
    hidden: Literal["read", "skip"] | None = None
    struck: Literal["read", "skip"] | None = None
    dates: Literal["day first", "month first"] | None = None
    times: str | None = None
    accept: str | list[str] = field(default_factory=list)


@dataclass(frozen=True)
class FileMapping:
    """What is said of all an instance's files."""

    __pydantic_config__ = TableMapping.__pydantic_config__

    ports: TableMapping = TableMapping()
    fleet: TableMapping = TableMapping()
    demand: TableMapping = TableMapping()
    distances: TableMapping = TableMapping()
    partners: TableMapping = TableMapping()
    calls: TableMapping = TableMapping()
    network: TableMapping = TableMapping()
    tender: TableMapping = TableMapping()
    exchange_rates: dict[str, float] = field(default_factory=dict)
    port_names: dict[str, str] = field(default_factory=dict)
    time_zones: dict[str, str] = field(default_factory=dict)
    clocks_on: date | None = None


AS_WRITTEN = {
    "ports": TableMapping(accept=["positions"]),
    "fleet": TableMapping(accept=["zones"]),
    "demand": TableMapping(accept=["repeats", "totals", "commas", "customers"]),
    "distances": TableMapping(accept=["distances"]),
}
"""For tables that lsndp wrote from an instance, whose figures were checked when it was read."""


def parse_mapping(*documents: Mapping[str, Any] | None) -> FileMapping:
    """Check what is said. Each document is laid over those before it."""
    if not any(documents):
        return FileMapping()
    from pydantic import TypeAdapter, ValidationError

    try:
        found = TypeAdapter(FileMapping).validate_python(overlaid(*documents))
    except ValidationError as invalid:
        keys = [*vars(FileMapping()), *vars(TableMapping())]
        raise refusal("the mapping is refused:", invalid, keys) from None
    if not all(0 < rate < 1e6 for rate in found.exchange_rates.values()):
        raise InputError("an exchange rate must be the USD that one unit buys, above 0")
    return found


def overlaid(*documents: Any) -> Any:
    """Merge tables key by key. Any other value, a `TableMapping` too, replaces those before it."""
    merged: Any = {}
    for each in (document for document in documents if document is not None):
        if isinstance(each, Mapping) and isinstance(merged, Mapping):
            each = {key: overlaid(merged.get(key), each.get(key)) for key in {**merged, **each}}
        merged = each
    return merged


def listed(value: Any) -> list[Any]:
    """One value may stand for a list of one."""
    return value if isinstance(value, list) else [value]


def statement(*parts: Any) -> str:
    """A line of TOML, from the parts of its key and then its value."""
    *keys, value = parts
    names = (key if key.isascii() and key.isidentifier() else _toml(key) for key in keys)
    return f"{'.'.join(names)} = {_toml(value)}"


def statements(said: Any, *keys: str) -> list[str]:
    """A mapping, or a part of one under these keys, as lines of TOML."""
    said = vars(said) if isinstance(said, FileMapping | TableMapping) else said
    if isinstance(said, dict):
        return [line for key, each in said.items() for line in statements(each, *keys, key)]
    return [] if said in (None, []) else [statement(*keys, said)]


def said_of_demand(mapping: FileMapping) -> list[str]:
    """The statements that a feed is read by."""
    keys = ("demand", "exchange_rates", "port_names")
    return [line for key in keys for line in statements(getattr(mapping, key), key)]


def remedy(*lines: str) -> str:
    """Tell the user to give one of these statements."""
    return f"say {' or '.join(lines)}, under [mapping] in instance.toml or with --map"


def _toml(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)
