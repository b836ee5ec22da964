"""The margins and limits under which a run may change the network in service."""

from collections.abc import Sequence
from dataclasses import dataclass

from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.start import Start
from lsndp.problem import Limits


@dataclass(frozen=True)
class Terms:
    """On what terms the network in service may be changed; the names are those of the settings."""

    min_gain: float = 0.0
    min_gain_usd: float = 0.0
    max_changes: int | None = None
    change_cost_usd: float = 0.0
    locked: Sequence[str] = ()

    @classmethod
    def of(cls, settings: InstanceSettings) -> "Terms":
        return cls(**{name: getattr(settings, name) for name in cls.__dataclass_fields__})

    def is_worth_it(self, old_usd: float, new_usd: float) -> bool:
        """Whether the gain passes both margins."""
        return new_usd - old_usd > max(self.min_gain * abs(old_usd), self.min_gain_usd)

    def limits(self, start: Start | None) -> Limits:
        """A first design has nothing to change, and so no limits."""
        return Limits(self.max_changes, self.change_cost_usd, start.locked) if start else Limits()
