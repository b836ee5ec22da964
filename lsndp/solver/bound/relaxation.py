"""The relaxation's rows, and what follows from any prices on them: a bound, and columns that gain.

Each layer sails each leg any number of times a week, whole or not. A column is either such a
sailing with no cargo, or the cargo of a bundle of demands with the parts of sailings that it fills.

| Row | For each | What it says |
|---|---|---|
| weeks | layer | Its sailings take no more vessels than it owns or charters |
| balance | layer and port | As many vessels leave as arrive |
| exports, imports | layer and port | Its calls are at least its share of the port's cargo |
| required | port | Our own vessels make the calls that are required |

Exports and imports hold because a network makes whole calls, and a share is at most 1. They keep a
small port from being served by a sliver of a large ship.

The bound is Lagrangian (Geoffrion, "Lagrangean relaxation for integer programming", 1974): the rows
are replaced by their prices, and each demand then takes its cheapest path if that pays. It holds at
any prices, so it does not depend on the linear programme that finds them.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_array, csc_array, hstack

from lsndp.problem import Instance
from lsndp.problem.arrays import Floats, Indices
from lsndp.problem.week import WEEK_HOURS
from lsndp.solver.bound.layers import Layer, Sailings
from lsndp.solver.bound.paths import Fares, Paths

_SLACK_HOURS = 1e-3
_Entries = tuple[Indices, Indices, Floats]


@dataclass(frozen=True)
class Columns:
    """What each earns, its entries in the rows, and its bundle, which is -1 if it has no cargo."""

    usd: Floats
    entries: csc_array
    bundle: Indices

    def __getitem__(self, at: Indices) -> "Columns":
        return Columns(self.usd[at], self.entries[:, at], self.bundle[at])

    @staticmethod
    def joined(parts: list["Columns"]) -> "Columns":
        """One part after another."""
        usd, entries, bundles = zip(*(vars(each).values() for each in parts), strict=True)
        return Columns(np.concatenate(usd), hstack(entries, format="csc"), np.concatenate(bundles))


@dataclass(frozen=True)
class Fleet:
    """How each layer sails its legs at some prices."""

    prices: Floats
    sailings: list[Sailings]
    sailing_usd: list[Floats]
    """What each costs with its rows. Below 0, it gains even with no cargo."""
    gain_usd: float
    """The most that those gain: every vessel spends its week on its class's best leg."""


@dataclass(frozen=True)
class Priced:
    """The relaxation at some prices."""

    fleet: Fleet
    paths: Paths
    surplus_usd: Floats
    """What an FFE of each demand has left after paying for its cheapest path, or 0."""
    bound_usd: float
    """On what a network earns beyond `Relaxation.idle_usd`."""


class Relaxation:
    """Only the demands that have a margin, and a path that could be on time, are in it."""

    def __init__(self, instance: Instance, layers: list[Layer]) -> None:
        self.layers, ports, demands = layers, instance.ports, instance.demands
        self._connection_hours = instance.parameters.connection_hours
        self._hub_usd = np.array([port.transshipment_usd_per_ffe for port in ports], dtype=float)
        self._least_hours = [layer.least_hours() for layer in layers]
        paid = sum(v.daily_rate_usd * (v.owned_vessels + v.docked_vessels) for v in instance.fleet)
        self.idle_usd = -7 * paid - float(instance._rejection_usd @ demands.ffe_per_week)
        """The profit of sailing nothing."""

        lift_usd = np.array([port.lift_usd_per_ffe for port in ports])
        margin_usd = demands.revenue_usd_per_ffe + instance._rejection_usd
        margin_usd -= lift_usd[demands.origin] + lift_usd[demands.destination]
        limit_hours = 24 * demands.transit_days + _SLACK_HOURS
        limit_hours *= 1 if instance.rules.limits_transit else np.nan
        lanes = demands.origin, demands.destination, instance._most_transshipments != 0
        is_kept = (margin_usd > 0) & (demands.ffe_per_week > 0)
        if np.isfinite(limit_hours).any():
            is_kept &= ~(self._fastest().costs(*lanes) > limit_hours)
        self.origin, self.destination, may_change = (each[is_kept] for each in lanes)
        self._lanes = self.origin, self.destination, may_change
        self._ffe, self._margin_usd = demands.ffe_per_week[is_kept], margin_usd[is_kept]
        self._limit_hours = limit_hours[is_kept]
        self.limits_transit = bool(np.isfinite(self._limit_hours).any())

        sizes = [len(layers), *[len(layers) * len(ports)] * 3, len(ports)]
        self.weeks, *by_port, self.required = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
        self.balance, exports, imports = (each.reshape(-1, len(ports)) for each in by_port)
        self.ends = [
            (rows, np.bincount(ends, self._ffe, len(ports)))
            for rows, ends in ((exports, self.origin), (imports, self.destination))
        ]
        """The rows of exports with each port's FFE, and then those of imports."""
        self.most = np.zeros(sum(sizes))
        """The right-hand sides. A balance is an equation."""
        self.most[self.weeks] = [layer.owned_vessels for layer in layers]
        self.most[self.required] = [-port.required_calls for port in ports]
        self.first_prices = np.zeros(sum(sizes))
        self.first_prices[self.weeks] = [layer.vessel_usd for layer in layers]

    def _fastest(self) -> Paths:
        fares = [
            Fares(layer.ports, hours, -layer.stay_hours, *np.zeros((2, len(layer.ports))))
            for layer, hours in zip(self.layers, self._least_hours, strict=True)
        ]
        return Paths(fares, np.full(len(self._hub_usd), self._connection_hours))

    def fleet(self, prices: Floats) -> Fleet:
        """Of the prices, only those of the balances may be negative."""
        sailings, sailing_usd, gain_usd = [], [], 0.0
        for at, layer in enumerate(self.layers):
            best, usd = self._sail(prices, at)
            sailings.append(best)
            sailing_usd.append(usd)
            hour_usd = (-usd.clip(max=0) / self._least_hours[at]).max()
            gain_usd += layer.vessels * WEEK_HOURS * hour_usd
        return Fleet(prices, sailings, sailing_usd, gain_usd)

    def priced(self, fleet: Fleet) -> Priced:
        """Route the cargo, which pays for its part of each sailing, and find the bound."""
        prices, fares = fleet.prices, []
        bound_usd = prices @ self.most + fleet.gain_usd
        for at, layer in enumerate(self.layers):
            fares.append(self._fares(prices, at, fleet.sailing_usd[at].clip(min=0)))
            saved_usd = max(prices[self.weeks[at]] - layer.vessel_usd, 0)
            bound_usd += (layer.vessels - layer.owned_vessels) * saved_usd
        paths = Paths(fares, self._hub_usd)
        surplus_usd = (self._margin_usd - paths.costs(*self._lanes)).clip(min=0)
        return Priced(fleet, paths, surplus_usd, float(bound_usd + surplus_usd @ self._ffe))

    def hurried(self, priced: Priced, hour_usd: float) -> Priced:
        """Lower a bound by what it costs to be on time.

        Charge an FFE for each hour in transit, and pay it for each hour of its limit. No path that
        is on time costs more for that, so the cheapest of all paths is a floor for those.
        """
        prices, fares = priced.fleet.prices, []
        for at, gained_usd in enumerate(priced.fleet.sailing_usd):
            usd = self._sail(prices, at, hour_usd)[1] - gained_usd.clip(max=0)
            fares.append(self._fares(prices, at, usd, hour_usd))
        paths = Paths(fares, self._hub_usd + hour_usd * self._connection_hours)
        floor_usd = paths.costs(*self._lanes) - hour_usd * self._limit_hours
        surplus_usd = np.fmin(priced.surplus_usd, (self._margin_usd - floor_usd).clip(min=0))
        lost_usd = float((priced.surplus_usd - surplus_usd) @ self._ffe)
        return replace(priced, surplus_usd=surplus_usd, bound_usd=priced.bound_usd - lost_usd)

    def _sail(self, prices: Floats, at: int, ffe_hour_usd: float = 0) -> tuple[Sailings, Floats]:
        """A layer's cheapest sailings, and their costs with their rows and cargo's hours."""
        layer = self.layers[at]
        hour_usd = prices[self.weeks[at]] / WEEK_HOURS + ffe_hour_usd * layer.capacity_ffe
        best, balance_usd = layer.cheapest(hour_usd), prices[self.balance[at, layer.ports]]
        call_usd = layer.is_ours * prices[self.required] + sum(prices[r[at]] for r, _ in self.ends)
        rows_usd = balance_usd[:, None] - balance_usd - call_usd[layer.ports]
        return best, best.usd + hour_usd * best.hours + rows_usd

    def _fares(self, prices: Floats, at: int, sailing_usd: Floats, hour_usd: float = 0) -> Fares:
        layer = self.layers[at]
        ends_usd = (prices[rows[at]] / np.where(ffe > 0, ffe, np.inf) for rows, ffe in self.ends)
        return Fares(
            layer.ports,
            sailing_usd / layer.capacity_ffe,
            layer.boarding_usd - hour_usd * layer.stay_hours,
            *(each[layer.ports] for each in ends_usd),
        )

    def cargo(self, priced: Priced, bundles: Indices) -> Columns:
        """For each bundle, its demands that have a surplus, on their cheapest paths."""
        taken, count = np.flatnonzero(priced.surplus_usd), bundles.max(initial=-1) + 1
        origin, destination, may_change = (each[taken] for each in self._lanes)
        ffe, bundle = self._ffe[taken], bundles[taken]
        usd = self._margin_usd[taken] * ffe
        entries: list[_Entries] = [(taken[:0], taken[:0], ffe[:0])]
        for rides in priced.paths.rides(origin, destination, may_change):
            at, path, layer = rides.layer, rides.path, self.layers[rides.layer]
            hub_usd = (not rides.is_first) * self._hub_usd[layer.ports[rides.board]]
            usd -= np.bincount(path, ffe[path] * (hub_usd + layer.boarding_usd), len(usd))
            ends = (rides.is_first, origin[path]), (rides.is_last, destination[path])
            for (rows, port_ffe), (is_end, port) in zip(self.ends, ends, strict=True):
                if is_end:
                    entries.append((rows[at, port], bundle[path], ffe[path] / port_ffe[port]))
            path, start, end = priced.paths.legs(rides)
            filled = ffe[path] / layer.capacity_ffe[start, end]
            usd -= np.bincount(path, filled * priced.fleet.sailings[at].usd[start, end], len(usd))
            entries += self._sailed(priced.fleet, at, (start, end), bundle[path], filled)
        matrix = self._matrix(entries, count)
        return Columns(np.bincount(bundle, usd, count).astype(float), matrix, np.arange(count))

    def empty(self, fleet: Fleet, at: int, legs: tuple[Indices, Indices]) -> Columns:
        """A sailing with no cargo for each of some legs of a layer."""
        usd = -fleet.sailings[at].usd[legs]
        entries = self._sailed(fleet, at, legs, np.arange(len(usd)), np.ones(len(usd)))
        return Columns(usd, self._matrix(entries, len(usd)), np.full(len(usd), -1))

    def _sailed(
        self, fleet: Fleet, at: int, legs: tuple[Indices, Indices], column: Indices, count: Floats
    ) -> list[_Entries]:
        """The entries of so many sailings of some of a layer's legs."""
        layer = self.layers[at]
        start, end = (layer.ports[each] for each in legs)
        weeks = fleet.sailings[at].hours[legs] / WEEK_HOURS
        return [
            (np.full(len(column), self.weeks[at]), column, count * weeks),
            (self.balance[at, start], column, count),
            (self.balance[at, end], column, -count),
            *((rows[at, end], column, -count) for rows, _ in self.ends),
            (self.required[end], column, -count * layer.is_ours),
        ]

    def _matrix(self, entries: list[_Entries], columns: int) -> csc_array:
        row, column, entry = map(np.concatenate, zip(*entries, strict=True))
        return coo_array((entry, (row, column)), (len(self.most), columns)).tocsc()
