"""The random numbers and perturbed instances of a run, each of which can be made again."""

from dataclasses import dataclass
from enum import IntEnum, auto

import numpy as np

from lsndp.problem import Instance, disrupt, perturb


class Use(IntEnum):
    """What numbers are for. No two uses share any, so that held-out instances are held out."""

    WEIGHTS = auto()
    LESSONS = auto()
    IMITATION = auto()
    UPDATES = auto()
    VALIDATION = auto()
    PROMOTION = auto()


@dataclass(frozen=True)
class Draws:
    """``disruptions`` is the share of instances that are disrupted as well as perturbed."""

    instance: Instance
    level: float
    disruptions: float
    seed: int

    def rng(self, use: Use, number: int = 0) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(use, number)))

    def draw(self, rng: np.random.Generator) -> Instance:
        vary = disrupt if rng.random() < self.disruptions else perturb
        return vary(self.instance, self.level, rng)
