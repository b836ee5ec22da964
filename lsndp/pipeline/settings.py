"""The settings file: which instances the DAGs serve, when, and by which thresholds."""

import os
import pkgutil
import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from croniter import CroniterBadDateError, croniter
from pydantic import (
    AfterValidator,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from lsndp.agent.options import Device, Preset
from lsndp.forecasting.drift import SHOCK
from lsndp.formats.diagnostics import suggestion
from lsndp.formats.documents import read_toml, refusal
from lsndp.formats.instances.linerlib import NAMES
from lsndp.formats.instances.operations import Operations, ScenarioKeys, Section
from lsndp.formats.instances.sources import REGIONAL
from lsndp.formats.mapping import parse_mapping
from lsndp.problem import Case, DecimalMark, InputError, Parameters, Rules
from lsndp.problem.terms import MIN_GAIN
from lsndp.store.workspace import Workspace

FORMAT = 1
_NAMED = ("example", *NAMES)


def _cron(schedule: str) -> str:
    if not schedule:
        return schedule
    if not croniter.is_valid(schedule):
        raise ValueError(f'{schedule!r} is not a cron schedule such as "0 2 * * *", or ""')
    if (fields := len(schedule.split())) > 5:
        raise ValueError(
            f"{schedule!r} has {fields} fields, and Airflow takes the sixth for seconds. "
            'Give five, from the minute to the weekday: "0 2 * * *" is 02:00 each day'
        )
    try:
        croniter(schedule).get_next()
    except CroniterBadDateError:
        raise ValueError(f"{schedule!r} names a date that never comes") from None
    return schedule


def _parameters(values: dict[str, Any]) -> dict[str, Any]:
    return Parameters._checked(values)


def _scenario_name(name: str) -> str:
    if not name or name != name.strip() or not name.isprintable():
        raise ValueError(f"{name!r} is not a name: give printable text, with no space at its ends")
    return name


def _function_name(name: str) -> str:
    if name and not re.fullmatch(r"[\w.]+:[\w.]+", name):
        raise ValueError(f'{name!r} is not of the form "module:function"')
    return name


def _mapping(said: dict[str, Any]) -> dict[str, Any]:
    parse_mapping(said)
    return said


_Cron = Annotated[str, AfterValidator(_cron)]
_Share = Annotated[float, Field(ge=0, le=1)]
_Seconds = Annotated[float, Field(gt=0, le=86_400)]


class InstanceSettings(Operations):
    """One ``[[instances]]`` table; `docs/settings.md` explains each key."""

    source: Annotated[str, Field(min_length=1)]
    rules: Annotated[Rules, Field(strict=False)] | None = None
    case: Annotated[Case, Field(strict=False)] = Case.BASE
    parameters: Annotated[dict[str, Any], AfterValidator(_parameters)] = Field(default={})
    decimal: Annotated[DecimalMark, Field(strict=False)] | None = None
    mapping: Annotated[dict[str, Any], AfterValidator(_mapping)] = Field(default={})
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    seeds: Annotated[int, Field(ge=1, le=32)] = 1
    max_lane_loss: _Share = 0.2
    max_volume_loss: _Share = 0.3
    max_rate_loss: _Share = 0.3
    max_terms_loss: _Share = 0.4
    max_lane_gain: Annotated[float, Field(ge=0)] = 0.25
    max_volume_gain: Annotated[float, Field(ge=0)] = 0.5
    max_rate_gain: Annotated[float, Field(ge=0)] = 0.5
    max_terms_gain: Annotated[float, Field(ge=0)] = 0.75
    shock_threshold: Annotated[float, Field(ge=0)] = SHOCK
    min_gain: _Share = MIN_GAIN
    min_gain_usd: Annotated[float, Field(ge=0)] = 0.0
    standing_scenarios: dict[Annotated[str, AfterValidator(_scenario_name)], ScenarioKeys] = Field(
        default={}
    )
    preset: Annotated[Preset, Field(strict=False)] = Preset.CPU
    device: Annotated[Device, Field(strict=False)] = Device.AUTO
    train_seconds: _Seconds = 300.0
    design_seconds: _Seconds = 900.0
    shock_seconds: _Seconds = 60.0

    @field_validator("source")
    @classmethod
    def _beside_the_file(cls, source: str, info: ValidationInfo) -> str:
        if info.context is None or source in _NAMED:
            return source
        folder = (info.context / Path(source).expanduser()).resolve()
        return str(REGIONAL.path if source == REGIONAL.name and not folder.is_dir() else folder)

    @property
    def name(self) -> str:
        """The instance's name in the database and the inbox. Its folder need not be here."""
        return self.source if self.source in _NAMED else Path(self.source).resolve().name

    @property
    def folder(self) -> Path | None:
        """The user's folder, or None for a bundled instance or one of LINERLIB."""
        path = Path(self.source).resolve()
        is_bundled = path.parent == REGIONAL.path.parent or (
            self.source == REGIONAL.name and not path.is_dir()
        )
        return None if self.source in _NAMED or is_bundled else path


class Settings(Section):
    """The whole file. A folder in ``source`` has been made absolute."""

    format: int = FORMAT
    inbox_seconds: _Seconds = 60.0
    settle_seconds: Annotated[float, Field(ge=0, le=86_400)] = 30.0
    fine_tune_schedule: _Cron = "0 1 * * *"
    nightly_schedule: _Cron = "0 2 * * *"
    prune_schedule: _Cron = "0 4 * * *"
    keep_days: Annotated[int, Field(ge=1, le=100_000)] | None = None
    retries: Annotated[int, Field(ge=0, le=100)] = 3
    retry_seconds: _Seconds = 60.0
    notifier: Annotated[str, AfterValidator(_function_name)] = ""
    instances: list[InstanceSettings] = Field(
        default=[InstanceSettings(source="example")], min_length=1
    )

    @field_validator("instances")
    @classmethod
    def _names_differ(cls, instances: list[InstanceSettings]) -> list[InstanceSettings]:
        names = [each.name for each in instances]
        if repeated := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"more than one is named {', '.join(repeated)}")
        return instances

    def find_notifier(self) -> Callable[[Any], object] | None:
        """Import the notifier, if one is named."""
        try:
            return pkgutil.resolve_name(self.notifier) if self.notifier else None
        except (ImportError, AttributeError) as error:
            raise InputError(f"the notifier {self.notifier} cannot be imported: {error}") from None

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


def has_settings() -> bool:
    """Whether a file is named, or the workspace has one."""
    return bool(os.environ.get("LSNDP_SETTINGS")) or settings_path().exists()


def read_settings() -> Settings:
    """Read the file. Without one, the example is served."""
    if not has_settings():
        return Settings()
    path = settings_path()
    try:
        return Settings.model_validate(read_toml(path, FORMAT), context=path.parent)
    except ValidationError as invalid:
        keys = Settings.model_fields | InstanceSettings.model_fields
        raise refusal(f"the settings in {path} are refused:", invalid, keys) from None


def settings_for(source: str) -> InstanceSettings:
    """What the file says of the instance that a command names, or else the defaults."""
    plain = InstanceSettings(source=source)
    served = read_settings().instances if has_settings() else []
    entry = next((each for each in served if each.name == plain.name), plain)
    return entry.model_copy(update={"source": source})
