"""How far demand has moved between two feeds."""

from collections import defaultdict

import numpy as np

from lsndp.problem import Instance
from lsndp.problem.arrays import Floats


def drift(before: Instance, after: Instance) -> float:
    """The sum over lanes of ``|after - before|``, as a share of the total before.

    It is the larger of two such shares: for the FFE, and for the revenue that they offer.
    """
    old, new = _lanes(before), _lanes(after)
    moved = np.sum([abs(new[lane] - old[lane]) for lane in old.keys() | new.keys()], axis=0)
    return float((moved / np.maximum(np.sum(list(old.values()), axis=0), 1.0)).max())


def _lanes(instance: Instance) -> defaultdict[tuple[str, str], Floats]:
    demands, codes = instance.demands, list(instance.port_index)
    lanes: defaultdict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(2))
    for origin, destination, ffe, rate in zip(
        demands.origin,
        demands.destination,
        demands.ffe_per_week,
        demands.revenue_usd_per_ffe,
        strict=True,
    ):
        lanes[codes[origin], codes[destination]] += (ffe, ffe * rate)
    return lanes
