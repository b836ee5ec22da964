"""Random variations of an instance's demand."""

import math
from dataclasses import replace

import numpy as np

from lsndp.problem.errors import InputError
from lsndp.problem.instance import Instance


def perturb(instance: Instance, level: float, rng: np.random.Generator) -> Instance:
    """Redraw each quantity ``q`` as ``max(0, Normal(q, level * q))``, as the paper does."""
    if not (math.isfinite(level) and level >= 0):
        raise InputError(f"the perturbation level must be 0 or more, not {level}")
    if level == 0:
        return instance
    quantity = instance.demands.ffe_per_week
    drawn = np.maximum(0.0, rng.normal(quantity, level * quantity))
    return replace(instance, demands=replace(instance.demands, ffe_per_week=drawn))
