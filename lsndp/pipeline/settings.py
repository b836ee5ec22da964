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
from lsndp.planning.turns import MOST_SEEDS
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
    """One ``[[instances]]`` table. `make reference` puts the keys' docstrings in the manual."""

    source: Annotated[str, Field(min_length=1)]
    """``example``, ``regional``, a LINERLIB name, or a folder, relative to this file. The last part
    of a folder's path is the instance's name."""
    rules: Annotated[Rules, Field(strict=False)] | None = None
    """``standard``, ``relaxed``, ``timed`` or ``scheduled``. They win over the folder's."""
    case: Annotated[Case, Field(strict=False)] = Case.BASE
    """The capacity case: ``base``, ``low`` or ``high``."""
    parameters: Annotated[dict[str, Any], AfterValidator(_parameters)] = Field(default={})
    """Parameters by name. They win over the folder's, from the next run on."""
    decimal: Annotated[DecimalMark, Field(strict=False)] | None = None
    """``point`` or ``comma``, for numbers that are in doubt. A stored feed keeps its own."""
    mapping: Annotated[dict[str, Any], AfterValidator(_mapping)] = Field(default={})
    """What the files mean, laid over the mapping in ``instance.toml``."""
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    """The random seed."""
    seeds: Annotated[int, Field(ge=1, le=MOST_SEEDS)] = 1
    """How many searches, up to 32, each design gets. The best result is published."""
    rounds: Annotated[int, Field(ge=1, le=8)] = 3
    """Several seeds spend their time in so many rounds, and share their networks after each. With
    1 they are independent."""
    max_lane_loss: _Share = 0.2
    """A feed is flagged if its lanes with cargo fall by more than this share of the newest
    feed's."""
    max_volume_loss: _Share = 0.3
    """The same for its FFE."""
    max_rate_loss: _Share = 0.3
    """The same for its mean rate."""
    max_terms_loss: _Share = 0.4
    """The same for its rows' own penalties, and for the FFE that are reefers or have a limit on
    transshipments. Each counts from 1% of the revenue or the FFE."""
    max_lane_gain: Annotated[float, Field(ge=0)] = 0.25
    """A feed is flagged if its lanes with cargo rise by more than this share."""
    max_volume_gain: Annotated[float, Field(ge=0)] = 0.5
    """The same for its FFE."""
    max_rate_gain: Annotated[float, Field(ge=0)] = 0.5
    """The same for its mean rate."""
    max_terms_gain: Annotated[float, Field(ge=0)] = 0.75
    """The same for its penalties, reefers and limits on transshipments."""
    shock_threshold: Annotated[float, Field(ge=0)] = SHOCK
    """The drift beyond noise past which the instance is redesigned at once."""
    min_gain: _Share = MIN_GAIN
    """A new network must gain more than this share of the old one's profit or loss."""
    min_gain_usd: Annotated[float, Field(ge=0)] = 0.0
    """It must also gain more than this many USD a week."""
    standing_scenarios: dict[Annotated[str, AfterValidator(_scenario_name)], ScenarioKeys] = Field(
        default={}
    )
    """What-ifs that are answered each night, by name. Each has the keys of a scenario."""
    preset: Annotated[Preset, Field(strict=False)] = Preset.CPU
    """``cpu``, ``gpu`` or ``paper``: the sizes and batches of a construction policy. A model keeps
    the sizes that it was first trained with. Under ``cpu``, an instance's first model starts from
    the shipped one."""
    device: Annotated[Device, Field(strict=False)] = Device.AUTO
    """Where a policy is trained and proposes networks: ``cpu``, ``cuda``, or with ``auto`` a GPU if
    a kernel runs on it. A DAG's search takes ``cuda`` as ``auto``."""
    train_seconds: _Seconds = 300.0
    """The time for each fine-tuning."""
    design_seconds: _Seconds = 900.0
    """The time for each search of a nightly redesign."""
    shock_seconds: _Seconds = 60.0
    """The time for each search after a shock, or of a standing scenario."""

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
    """The version of this format."""
    inbox_seconds: _Seconds = 60.0
    """The time between passes over the inbox."""
    settle_seconds: Annotated[float, Field(ge=0, le=86_400)] = 30.0
    """How long a file must be unchanged before it is taken."""
    fine_tune_schedule: _Cron = "0 1 * * *"
    """Cron, in UTC. If it is empty, training runs on new feeds only."""
    nightly_schedule: _Cron = "0 2 * * *"
    """Cron, in UTC. If it is empty, the nightly redesign runs only when triggered."""
    prune_schedule: _Cron = "0 4 * * *"
    """Cron, in UTC. If it is empty, pruning runs only when triggered."""
    keep_days: Annotated[int, Field(ge=1, le=100_000)] | None = None
    """With it, the DAG ``prune`` deletes what is older."""
    retries: Annotated[int, Field(ge=0, le=100)] = 3
    """How often a task is tried again. Bad input is not retried."""
    retry_seconds: _Seconds = 60.0
    """The wait before a retry."""
    notifier: Annotated[str, AfterValidator(_function_name)] = ""
    """``module:function``, called when a task has failed for good, or a proposal waits."""
    instances: list[InstanceSettings] = Field(
        default=[InstanceSettings(source="example")], min_length=1
    )
    """One table for each instance. With none, the example is served."""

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
