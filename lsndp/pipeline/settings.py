"""The settings file: which instances the DAGs serve, when, and by which thresholds."""

import os
import re
import tomllib
from pathlib import Path
from typing import Annotated, Any

from croniter import croniter
from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from lsndp.formats.linerlib import NAMES
from lsndp.formats.problems import suggestion
from lsndp.formats.text import read_text
from lsndp.problem import Case, InputError, Rules
from lsndp.store.workspace import Workspace

FORMAT = 1
_NAMED = ("example", *NAMES)


def _cron(schedule: str) -> str:
    if schedule and not croniter.is_valid(schedule):
        raise ValueError(f'{schedule!r} is not a cron schedule such as "0 2 * * *", or ""')
    return schedule


def _function_name(name: str) -> str:
    if name and not re.fullmatch(r"[\w.]+:[\w.]+", name):
        raise ValueError(f'{name!r} is not of the form "module:function"')
    return name


_Cron = Annotated[str, AfterValidator(_cron)]
_Share = Annotated[float, Field(ge=0, le=1)]
_Seconds = Annotated[float, Field(gt=0, le=86_400)]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class InstanceSettings(_Section):
    """One ``[[instances]]`` table; `docs/settings.md` explains each key."""

    source: Annotated[str, Field(min_length=1)]
    rules: Annotated[Rules, Field(strict=False)] = Rules.STANDARD
    case: Annotated[Case, Field(strict=False)] = Case.BASE
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    max_lane_loss: _Share = 0.2
    max_volume_loss: _Share = 0.3
    shock_threshold: Annotated[float, Field(ge=0)] = 0.1
    min_gain: _Share = 0.005
    min_gain_usd: Annotated[float, Field(ge=0)] = 0.0
    train_seconds: _Seconds = 300.0
    design_seconds: _Seconds = 900.0
    shock_seconds: _Seconds = 60.0

    @field_validator("source")
    @classmethod
    def _beside_the_file(cls, source: str, info: ValidationInfo) -> str:
        if info.context is None or source in _NAMED:
            return source
        return str((info.context / Path(source).expanduser()).resolve())

    @property
    def name(self) -> str:
        """The instance's name in the database and the inbox. Its folder need not be here."""
        return self.source if self.source in _NAMED else Path(self.source).resolve().name


class Settings(_Section):
    """The whole file. A folder in ``source`` has been made absolute."""

    format: int = FORMAT
    inbox_seconds: _Seconds = 60.0
    settle_seconds: Annotated[float, Field(ge=0, le=86_400)] = 30.0
    fine_tune_schedule: _Cron = "0 1 * * *"
    nightly_schedule: _Cron = "0 2 * * *"
    retries: Annotated[int, Field(ge=0, le=100)] = 3
    retry_seconds: _Seconds = 60.0
    notifier: Annotated[str, AfterValidator(_function_name)] = ""
    instances: Annotated[list[InstanceSettings], Field(min_length=1)] = [
        InstanceSettings(source="example")
    ]

    @field_validator("instances")
    @classmethod
    def _names_differ(cls, instances: list[InstanceSettings]) -> list[InstanceSettings]:
        names = [each.name for each in instances]
        if repeated := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"more than one is named {', '.join(repeated)}")
        return instances

    def instance(self, name: str) -> InstanceSettings:
        """Return the settings of the instance with this name."""
        by_name = {each.name: each for each in self.instances}
        if name not in by_name:
            raise InputError(
                f"the settings have no instance {name!r}{suggestion(name, by_name)}; "
                f"they have {', '.join(by_name)}"
            )
        return by_name[name]


def settings_path() -> Path:
    """``LSNDP_SETTINGS``, or else ``settings.toml`` in the workspace."""
    named = os.environ.get("LSNDP_SETTINGS")
    own = Workspace.from_environment().root / "settings.toml"
    return Path(named).expanduser().absolute() if named else own


def read_settings() -> Settings:
    """Read the file. If none was named and the workspace has none, the example is served."""
    path = settings_path()
    if not (path.exists() or os.environ.get("LSNDP_SETTINGS")):
        return Settings()
    try:
        document = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: is not TOML: {error}") from None
    if document.get("format", FORMAT) != FORMAT:
        raise InputError(
            f"{path}: has format {document['format']!r}, but this version of lsndp reads "
            f"format {FORMAT}; upgrade lsndp"
        )
    try:
        return Settings.model_validate(document, context=path.parent)
    except ValidationError as invalid:
        causes = map(_cause, invalid.errors())
        raise InputError("\n  - ".join([f"the settings in {path} are refused:", *causes])) from None


def _cause(found: Any) -> str:
    place = ", ".join(f"number {at + 1}" if isinstance(at, int) else at for at in found["loc"])
    if found["type"] == "extra_forbidden":
        section = InstanceSettings if len(found["loc"]) > 1 else Settings
        return f"{place}: is not a setting here{suggestion(found['loc'][-1], section.model_fields)}"
    cause = found["msg"].removeprefix("Value error, ")
    shown = found["type"] not in ("missing", "value_error")
    return f"{place}: {cause[0].lower()}{cause[1:]}" + (f", not {found['input']!r}" * shown)
