"""Random variations of an instance."""

import math
from dataclasses import replace
from typing import TypeVar

import numpy as np

from lsndp.problem.demand import Demands
from lsndp.problem.disruption import waived
from lsndp.problem.errors import InputError
from lsndp.problem.instance import Instance

_Instance = TypeVar("_Instance", bound=Instance)


def perturb(instance: _Instance, level: float, rng: np.random.Generator) -> _Instance:
    """Redraw each quantity ``q`` as ``max(0, Normal(q, level * q))``, as the paper does."""
    if not (math.isfinite(level) and level >= 0):
        raise InputError(f"the perturbation level must be 0 or more, not {level}")
    if level == 0:
        return instance
    drawn = _redraw(instance.demands.ffe_per_week, level, rng)
    return replace(instance, demands=replace(instance.demands, ffe_per_week=drawn), history=None)


def disrupt(instance: _Instance, level: float, rng: np.random.Generator) -> _Instance:
    """`perturb` the quantities, and change the lanes, the rates, the fleet and the ports too.

    A lane vanishes with probability ``level / 2``, and as many appear on average. Each rate is
    redrawn at half the level, and each class's vessels at the level. One port closes with
    probability ``level``, and then needs no call. The lists of ports and classes stay as they are.
    """
    instance = perturb(instance, level, rng)
    if level == 0:
        return instance
    demands = _turn_over(instance.demands, min(level / 2, 0.5), rng)
    rates = _redraw(demands.revenue_usd_per_ffe, level / 2, rng)
    counts = _redraw(np.array([vessel.vessels for vessel in instance.fleet]), level, rng)
    # Rounding at random lets a class of two or three vessels change as well.
    counts = np.minimum(counts + rng.random(len(counts)), 2**31 - 1).astype(int).tolist()
    ports, routes = instance.ports, instance.routes
    if rng.random() < level:
        closed = int(rng.integers(len(ports)))
        ports, routes = waived(ports, [ports[closed].code]), routes.avoiding(closed)
    return replace(
        instance,
        demands=replace(demands, revenue_usd_per_ffe=rates),
        fleet=tuple(v._with_vessels(n) for v, n in zip(instance.fleet, counts, strict=True)),
        ports=ports,
        routes=routes,
    )


def _redraw(values: np.ndarray, level: float, rng: np.random.Generator) -> np.ndarray:
    return np.maximum(0.0, rng.normal(values, level * values))


def _turn_over(demands: Demands, share: float, rng: np.random.Generator) -> Demands:
    """Drop lanes, and add copies of others that go to the destination of a third."""
    count = len(demands)
    kept, copied = (np.flatnonzero(rng.random(count) < chance) for chance in (1 - share, share))
    rows = np.concatenate([kept, copied])
    columns = {name: values[rows] for name, values in vars(demands).items()}
    columns["destination"][len(kept) :] = rng.permutation(demands.destination)[: len(copied)]
    sound = columns["origin"] != columns["destination"]
    return Demands(**{name: values[sound] for name, values in columns.items()})
