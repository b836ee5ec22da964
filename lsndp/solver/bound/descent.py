"""Finding prices at which the relaxation's bound is low, by column generation.

The master's duals swing widely while it has few columns. So columns are sought between them and the
best prices so far (Wentges, "Weighted Dantzig-Wolfe decomposition", 1997). The master is solved for
a few large areas first, and then for smaller ones, for as long as there is time.
"""

import time

import numpy as np
from scipy.cluster.hierarchy import fcluster, leaves_list, linkage
from scipy.spatial.distance import squareform

from lsndp.problem import Instance
from lsndp.problem.arrays import Indices
from lsndp.solver.bound.master import Master
from lsndp.solver.bound.relaxation import Columns, Relaxation

_MOST_BUNDLES = 300
_FIRST_AREAS, _AREA_GROWTH = 12, 3
_COARSE_SHARE, _FINE_SHARE = 5e-3, 1e-5
"""A master is done once it earns within this part of the bound."""
_SMOOTHING = 0.5
_EMPTY_SHARE = 0.3
"""No cargo is routed while empty sailings gain more than this part of what the master lacks."""
_HOUR_USD = (2.0, 0.5, 8.0, 1.0, 4.0, 16.0, 32.0)
"""The prices of an FFE's hour in transit that are tried, as far as there is time."""
_HURRYING_SHARE = 0.15
_NO_ROUTE_NM = 1e5


class Descent:
    """``best`` has the lowest bound so far. The first is found whatever the time."""

    def __init__(self, instance: Instance, relaxation: Relaxation) -> None:
        self._relaxation, began = relaxation, time.monotonic()
        self.best = relaxation.priced(relaxation.fleet(relaxation.first_prices))
        self._pricing_s = time.monotonic() - began
        self._instance = instance

    def run(self, deadline: float) -> bool:
        """Lower the bound, and say whether all was done by the deadline."""
        relaxation = self._relaxation
        if not relaxation.layers:
            return True
        hours_usd = _HOUR_USD if relaxation.limits_transit else ()
        left_s = deadline - time.monotonic()
        until = deadline - min((len(hours_usd) + 1) * self._pricing_s, _HURRYING_SHARE * left_s)
        is_done = self._refine(until - self._pricing_s)
        for hour_usd in hours_usd:
            if time.monotonic() + self._pricing_s > deadline:
                return False
            self.best = relaxation.hurried(self.best, hour_usd)
        return is_done

    def _refine(self, until: float) -> bool:
        relaxation, ports = self._relaxation, len(self._instance.ports)
        miles = self._instance.routes.distance_nm.min(axis=0).clip(max=_NO_ROUTE_NM)
        tree = linkage(squareform(np.minimum(miles, miles.T), checks=False), "average")
        place = np.argsort(leaves_list(tree))
        rank = np.argsort(np.lexsort((place[relaxation.destination], place[relaxation.origin])))
        count = min(len(rank), _MOST_BUNDLES)
        bundles, areas = rank * count // max(len(rank), 1), _FIRST_AREAS
        kept: list[Columns] = []
        while time.monotonic() < until:
            is_last = 2 * areas > ports
            area = place if is_last else fcluster(tree, areas, "maxclust")
            master = Master(relaxation, area, count)
            master.add(Columns.joined([*kept, relaxation.cargo(self.best, bundles)]))
            master.add_empty(self.best.fleet)
            share = _FINE_SHARE if is_last else _COARSE_SHARE
            if not self._generate(master, bundles, share, until):
                break
            if is_last:
                return True
            kept, areas = [master.in_use()], _AREA_GROWTH * areas
        return False

    def _generate(self, master: Master, bundles: Indices, share: float, until: float) -> bool:
        """Add columns until the master is close to the bound, or none gains."""
        relaxation = self._relaxation
        while time.monotonic() < until and master.solve(until - time.monotonic()):
            lacking_usd = self.best.bound_usd - master.earned_usd
            if lacking_usd <= share * abs(self.best.bound_usd):
                return True
            for smoothing in (_SMOOTHING, 0):
                prices = master.prices + smoothing * (self.best.fleet.prices - master.prices)
                fleet = relaxation.fleet(prices)
                added = master.add_empty(fleet)
                if added and fleet.gain_usd > _EMPTY_SHARE * lacking_usd:
                    break
                priced = relaxation.priced(fleet)
                self.best = min(self.best, priced, key=lambda each: each.bound_usd)
                if added + master.add(relaxation.cargo(priced, bundles)):
                    break
            else:
                return True
        return False
