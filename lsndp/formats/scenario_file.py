"""A scenario as a TOML file, or as the same keys in JSON."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit
from pydantic import BaseModel, ConfigDict, ValidationError

from lsndp.formats.documents import read_toml, refusal, require_format
from lsndp.formats.text import write_text
from lsndp.problem import InputError, Scenario

FORMAT = 3
_ADDED_IN = {"carbon_price": 2, "owned_vessels": 3, "dry_dock": 3, "weeks": 3}
"""The first format that has each of these keys."""


class _Document(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    format: int = FORMAT
    close_canals: list[str] = []
    close_ports: list[str] = []
    vessels: dict[str, int] = {}
    bunker_usd_per_tonne: float | None = None
    scale_demand: dict[str, float] = {}
    carbon_price: Any = {}  # a number or a table, which `Scenario` checks
    owned_vessels: dict[str, int] = {}
    dry_dock: dict[str, int] = {}
    weeks: int | None = None


def read_scenario(path: Path) -> Scenario:
    """Read a scenario file."""
    return parse_scenario(read_toml(path, FORMAT), str(path))


def write_scenario(scenario: Scenario, path: Path) -> None:
    """Write a scenario file."""
    write_text(path, tomlkit.dumps({"format": FORMAT, **scenario._given()}))


def parse_scenario(document: Mapping[str, Any], where: str = "the scenario") -> Scenario:
    """Check a scenario's keys and values. Its names are checked when it is applied."""
    if isinstance(document, Mapping):
        require_format(document, FORMAT, where)
        for key, since in _ADDED_IN.items():
            if key in document and document.get("format") in range(1, since):
                raise InputError(f"{where}: has {key}, so its format must be {since} or later")
    try:
        return Scenario(**_Document.model_validate(document).model_dump(exclude={"format"}))
    except ValidationError as invalid:
        raise refusal(f"{where} is refused:", invalid, _Document.model_fields) from None
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
