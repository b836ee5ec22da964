"""What binds every published design of an instance: locks, limits on changes and closures.

The keys are the same under ``[operations]`` in ``instance.toml`` and in the settings file.
"""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from lsndp.formats.documents import refusal
from lsndp.formats.scenario_file import parse_scenario
from lsndp.problem.direct import lanes_of


def _service(name: str) -> str:
    """A number is refused, because a redesign can renumber the services."""
    if not name.strip() or name.strip().isdecimal():
        raise ValueError(f'{name!r} is not a rotation such as "DEBRV DKAAR", or a service\'s name')
    return name


def _lanes(given: list[Any]) -> list[Any]:
    lanes_of(given)
    return given


def _scenario(document: dict[str, Any]) -> dict[str, Any]:
    parse_scenario(document)
    return document


ScenarioKeys = Annotated[dict[str, Any], AfterValidator(_scenario)]


class Section(BaseModel):
    """A table of a TOML file, which has only the declared keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class Operations(Section):
    """`docs/changes.md` explains each key."""

    max_changes: Annotated[int, Field(ge=0)] | None = None
    change_cost_usd: Annotated[float, Field(ge=0)] = 0.0
    locked: list[Annotated[str, AfterValidator(_service)]] = []
    max_edits: Annotated[int, Field(ge=0)] | None = None
    edit_cost_usd: Annotated[float, Field(ge=0)] = 0.0
    keep_direct: Annotated[list[Any], AfterValidator(_lanes)] = []
    scenario: ScenarioKeys = {}
    rest_weeks: Annotated[int, Field(ge=0, le=520)] | None = None
    approval: bool = False


def parse_operations(table: object) -> Operations:
    """Check the table ``[operations]``."""
    try:
        return Operations.model_validate(table)
    except ValidationError as invalid:
        raise refusal("[operations] is refused:", invalid, Operations.model_fields) from None
