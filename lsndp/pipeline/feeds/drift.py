"""How far demand has moved between two feeds."""

from collections import defaultdict

import numpy as np

from lsndp.problem import Instance
from lsndp.problem.arrays import Floats

_Lane = dict[float, Floats]
"""The FFE and the revenue offered, by transit limit in days. No limit is an infinite one."""


def drift(before: Instance, after: Instance) -> float:
    """The sum over lanes of ``|after - before|``, as a share of the total before.

    It is the larger of two such shares: for the FFE, and for the revenue that they offer. If the
    rules of ``after`` refuse late cargo, cargo that stays on its lane under a shorter limit has
    moved too. It counts in full, because a design often leaves no hour to spare.
    """
    old, new = _lanes(before), _lanes(after)
    moved, total = np.zeros(2), sum(map(_total, old.values()), np.zeros(2))
    for lane in sorted(old.keys() | new.keys()):
        was, now = _total(old[lane]), _total(new[lane])
        moved += abs(now - was)
        if after.rules.limits_transit:
            moved += np.minimum(was, now) * _tightened_share(old[lane], new[lane])
    return float((moved / np.maximum(total, 1.0)).max())


def _tightened_share(old: _Lane, new: _Lane) -> float:
    """The largest rise, for any number of days, in the share of the FFE that is due within them."""

    def due_within(lane: _Lane, days: float) -> float:
        due = _total({limit: cargo for limit, cargo in lane.items() if limit <= days})[0]
        return float(due / _total(lane)[0]) if due else 0.0

    return max([0.0, *(due_within(new, days) - due_within(old, days) for days in new)])


def _total(lane: _Lane) -> Floats:
    return sum(lane.values(), np.zeros(2))


def _lanes(instance: Instance) -> defaultdict[tuple[str, str], _Lane]:
    demands, codes = instance.demands, list(instance.port_index)
    lanes: defaultdict[tuple[str, str], _Lane] = defaultdict(
        lambda: defaultdict(lambda: np.zeros(2))
    )
    for origin, destination, ffe, rate, days in zip(
        demands.origin,
        demands.destination,
        demands.ffe_per_week,
        demands.revenue_usd_per_ffe,
        np.where(np.isnan(demands.transit_days), np.inf, demands.transit_days).tolist(),
        strict=True,
    ):
        lanes[codes[origin], codes[destination]][days] += (ffe, ffe * rate)
    return lanes
