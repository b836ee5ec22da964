"""What the policy sees. No feature names a port, so one model reads any instance."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lsndp.agent.masks import HOURS_PER_WEEK, ActionRules, Rotations
from lsndp.problem import InputError
from lsndp.problem.arrays import Floats, Indices

Features = NDArray[np.float32]
Observation = dict[str, np.ndarray]
"""Arrays by name, each with a leading episode axis; `docs/agent.md` lists them."""

PORT_FEATURES = 17
EDGE_FEATURES = 5
CLASS_FEATURES = 8
NETWORK_FEATURES = 5
CALL_FEATURES = (
    "closes",
    "called",
    "leg",
    "detour",
    "call_cost",
    "worth_to_rotation",
    "worth_from_rotation",
    "fill_to_rotation",
    "fill_from_rotation",
    "port_fill",
    "room_on_leg",
    "share_of_spare",
    "part_week",
    "calls",
)
ENCODER_INPUTS = ("ports", "edges", "classes", "network")

_NEIGHBOURS = 3


@dataclass(frozen=True)
class Scaling:
    """The units in which features are measured. A model keeps those it was first trained with."""

    cargo_ffe: float = 300.0
    cargo_usd: float = 200_000.0
    handling_usd_per_ffe: float = 200.0
    call_usd: float = 30_000.0
    daily_rate_usd: float = 10_000.0
    distance_nm: float = 500.0
    draft_m: float = 10.0
    speed_knots: float = 15.0

    def __post_init__(self) -> None:
        for name, unit in vars(self).items():
            if not 0 < unit < np.inf:
                raise InputError(f"the feature unit {name} must be above 0, not {unit}")


@dataclass
class Traffic:
    """The state of a batch of episodes; each array has a leading episode axis.

    Attributes
    ----------
    rejected_ffe
        ``[episode, demand]``.
    room_ffe
        ``[episode, from, to]``: unused capacity on the legs between two ports.
    capacity_ffe
        ``[episode, port]``: the capacity that calls there each week.
    spare
        ``[episode, class]``: vessels that no service needs; negative beyond a relaxed fleet.
    """

    rejected_ffe: Floats
    room_ffe: Features
    capacity_ffe: Floats
    spare: Floats
    services: Indices
    profit_usd: Floats


class Observer:
    """Turns the state of episodes on one instance into features.

    Attributes
    ----------
    edges
        ``[2, edge]``, source and target. A port hears from its nearest ports and its largest
        trading partners, so the graph grows linearly with the ports.
    reward_usd
        The profit that makes a reward of 1: a tenth of all revenue and rejection penalties.
    """

    def __init__(self, rules: ActionRules, scaling: Scaling) -> None:
        self.rules, self.scaling = rules, scaling
        instance, demands = rules.instance, rules.instance.demands
        ports, fleet = instance.ports, instance.fleet
        lift = np.array([port.lift_usd_per_ffe for port in ports])
        at_stake = demands.revenue_usd_per_ffe + instance.tariff.rejection_usd_per_ffe
        self.reward_usd = max(1.0, float(at_stake @ demands.ffe_per_week) / 10)
        self._worth = (at_stake - lift[demands.origin] - lift[demands.destination]).clip(min=0)
        self._pair = demands.origin * rules.ports + demands.destination
        self._total_ffe = max(1.0, float(demands.ffe_per_week.sum()))
        self.capacity_ffe = np.array([vessel.capacity_ffe for vessel in fleet])
        self.design_knots = np.array([vessel.design_speed_knots for vessel in fleet])
        call_usd = [[p.call_usd + p.call_usd_per_ffe * c for p in ports] for c in self.capacity_ffe]
        self.call_cost = squash(np.array(call_usd) / scaling.call_usd)

        distance_nm = rules.distance_nm.min(axis=0)
        trade = self._by_pair(demands.ffe_per_week[None] * self._worth)[0]
        self.edges = _sparse_graph(distance_nm, trade + trade.T)
        self._edge_length = squash(_finite(distance_nm[tuple(self.edges)]) / scaling.distance_nm)
        self._fixed_port = [
            *_positions(rules).T,
            squash(lift / scaling.handling_usd_per_ffe),
            squash(
                np.array([p.transshipment_usd_per_ffe for p in ports])
                / scaling.handling_usd_per_ffe
            ),
            self.call_cost.min(axis=0),
            self.call_cost.max(axis=0),
            np.isfinite(rules.distance_nm).any(axis=2).mean(axis=0),
            squash(_finite(distance_nm).mean(axis=1) / scaling.distance_nm),
        ]
        self._fixed_class = [
            np.log(self.capacity_ffe / scaling.cargo_ffe),
            squash(np.array([v.daily_rate_usd for v in fleet]) / scaling.daily_rate_usd),
            squash(np.array([v.draft_m for v in fleet]) / scaling.draft_m),
            self.design_knots / scaling.speed_knots,
            np.array([v.max_speed_knots for v in fleet]) / scaling.speed_knots,
            squash(rules.vessels),
        ]

    def observe(self, traffic: Traffic, rows: Indices) -> Observation:
        """The observations of some episodes of a batch."""
        rules, scaling = self.rules, self.scaling
        rejected, room = traffic.rejected_ffe[rows], traffic.room_ffe[rows]
        spare, services = traffic.spare[rows], traffic.services[rows]
        ffe, usd = self._by_pair(rejected), self._by_pair(rejected * self._worth)
        source, target = self.edges
        capacity = squash(traffic.capacity_ffe[rows] / scaling.cargo_ffe)
        tables = ((ffe, scaling.cargo_ffe), (usd, scaling.cargo_usd), (room, scaling.cargo_ffe))
        totals = [squash(table.sum(axis) / unit) for table, unit in tables for axis in (1, 2)]
        lanes = [
            squash(table[:, one, other] / unit)
            for table, unit in tables[1:]
            for one, other in ((source, target), (target, source))
        ]
        return {
            "ports": _stack([*totals, capacity, capacity > 0, *self._fixed_port]),
            "edges": _stack([*lanes, self._edge_length]),
            "classes": _stack(
                [squash(spare), squash(spare / rules.vessels.clip(min=1)), *self._fixed_class]
            ),
            "network": _stack(
                [
                    services / rules.max_services,
                    squash(traffic.profit_usd[rows] / self.reward_usd),
                    rejected.sum(axis=1) / self._total_ffe,
                    usd.sum(axis=(1, 2)) / self.reward_usd / 5,
                    np.array(rules.standard),
                ]
            ),
            "rejected_ffe": ffe,
            "rejected_usd": usd,
            "room_ffe": room,
            "spare_vessels": spare,
            "class_mask": rules.class_mask(spare, services).astype(np.int8),
        }

    def _by_pair(self, per_demand: Floats) -> Features:
        episodes, ports = len(per_demand), self.rules.ports
        cell = np.arange(episodes)[:, None] * ports**2 + self._pair
        table = np.bincount(cell.ravel(), per_demand.ravel(), episodes * ports**2)
        return table.astype(np.float32).reshape(episodes, ports, ports)


class CallObserver:
    """Describes each port as the next call of an open rotation, as `CALL_FEATURES` lists."""

    def __init__(self, observer: Observer, observation: Observation) -> None:
        self._observer = observer
        self._room = observation["room_ffe"]
        usd, ffe = observation["rejected_usd"], observation["rejected_ffe"]
        self._lanes = (usd.transpose(0, 2, 1), usd, ffe.transpose(0, 2, 1), ffe)
        self._port_ffe = np.maximum(ffe.sum(axis=1), ffe.sum(axis=2))
        self._with_rotation = np.zeros((len(self._lanes), *self._port_ffe.shape), np.float32)

    def observe(self, rotations: Rotations) -> Features:
        """``[rotation, port, feature]``. To be called once before each call is chosen."""
        observer, scaling = self._observer, self._observer.scaling
        rows, last, vessel = rotations.rows, rotations.last, rotations.vessel
        each = np.arange(len(rows))
        newly_called = (rotations.visits[each, last] == 1)[:, None]
        for total, lanes in zip(self._with_rotation, self._lanes, strict=True):
            total[rows] += newly_called * lanes[rows, last]
        cargo = self._with_rotation[:, rows] * (rotations.visits == 0)
        capacity = observer.capacity_ffe[vessel, None]
        rotation_nm = _finite(rotations.rotation_nm)
        detour_nm = rotation_nm - rotation_nm[each, rotations.first, None]
        hours = rotation_nm / observer.design_knots[vessel, None]
        hours += (rotations.calls + ~rotations.closes) * observer.rules.instance.tariff.call_hours
        weeks = hours / HOURS_PER_WEEK
        return _stack(
            [
                rotations.closes,
                (rotations.visits > 0) & ~rotations.closes,
                squash(_finite(rotations.leg_nm) / scaling.distance_nm),
                squash(detour_nm / scaling.distance_nm),
                observer.call_cost[vessel] * ~rotations.closes,
                *np.log1p(cargo[:2] / scaling.cargo_usd),
                *np.log1p(cargo[2:] / capacity),
                np.log1p(self._port_ffe[rows] / capacity),
                np.log1p(self._room[rows, last] / capacity) * (rotations.calls > 0),
                np.log1p(weeks / rotations.spare[:, None].clip(min=0.5)),
                weeks % 1 * observer.rules.standard,
                np.array(np.log1p(rotations.calls)),
            ]
        )


def squash(values: np.ndarray) -> np.ndarray:
    """A signed ``log1p``, which keeps a feeder trade and a world trade in one range."""
    return np.copysign(np.log1p(np.abs(values)), values)


def _finite(distance_nm: Floats) -> Floats:
    return np.where(np.isfinite(distance_nm), distance_nm, 0.0)


def _stack(columns: list[np.ndarray]) -> Features:
    """Stack along a new last axis, broadcasting every column to the shape of the first."""
    stacked = np.empty((*columns[0].shape, len(columns)), dtype=np.float32)
    for index, column in enumerate(columns):
        stacked[..., index] = column
    return stacked


def _positions(rules: ActionRules) -> Floats:
    """Points on the unit sphere, centred on the ports and scaled to their spread."""
    longitude, latitude = np.radians([(p.longitude, p.latitude) for p in rules.instance.ports]).T
    across = np.cos(latitude)
    points = np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )
    points -= points.mean(axis=0)
    return points / max(points.std(), 1e-6)


def _sparse_graph(distance_nm: Floats, trade: Features) -> Indices:
    hears = np.zeros(trade.shape, dtype=bool)
    for rank, exists in ((distance_nm, np.isfinite(distance_nm)), (-trade, trade > 0)):
        place = rank.argsort(axis=1, kind="stable").argsort(axis=1)
        hears |= (place < _NEIGHBOURS) & exists
    target, source = np.nonzero(hears)
    return np.stack([source, target])
