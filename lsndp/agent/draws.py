"""The random numbers and perturbed instances of a run, each of which can be made again."""

from dataclasses import dataclass, replace
from enum import IntEnum, auto

import numpy as np

from lsndp.forecasting.draws import drawn_week
from lsndp.forecasting.forecast import Forecast
from lsndp.problem import InfeasibleNetworkError, InputError, Instance, Network, disrupt, perturb
from lsndp.solver.repair import repair


class Use(IntEnum):
    """What numbers are for. No two uses share any, so that held-out instances are held out."""

    WEIGHTS = auto()
    LESSONS = auto()
    IMITATION = auto()
    UPDATES = auto()
    VALIDATION = auto()
    PROMOTION = auto()
    EDITS = auto()
    TRIALS = auto()


@dataclass(frozen=True)
class Draws:
    """``disruptions`` is the share of instances that are disrupted as well as perturbed.

    The others are drawn from the spread of the ``forecast``, if there is one, and not by ``level``.
    """

    instance: Instance
    level: float
    disruptions: float
    seed: int
    forecast: Forecast | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.disruptions <= 1:
            raise InputError(
                f"the share of disruptions must be from 0 to 1, not {self.disruptions}"
            )
        perturb(self.instance, self.level, self.rng(Use.WEIGHTS))  # refuses a bad level

    def rng(self, use: Use, number: int = 0) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(use, number)))

    def draw(self, rng: np.random.Generator) -> Instance:
        """If a disruption leaves no way to make the required calls, the draw requires none."""
        if rng.random() >= self.disruptions:
            if self.forecast:
                return replace(self.instance, demands=drawn_week(self.forecast, rng), history=None)
            return perturb(self.instance, self.level, rng)
        drawn = disrupt(self.instance, self.level, rng)
        if any(port.required_calls for port in drawn.ports):
            try:
                repair(drawn, Network())
            except InfeasibleNetworkError:
                return drawn._without_required_calls()
        return drawn
