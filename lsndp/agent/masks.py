"""Which vessel class and which next port keep a network feasible."""

import numpy as np
from numpy.typing import NDArray

from lsndp.problem import Instance, Rules, Service
from lsndp.problem.arrays import Floats, Indices
from lsndp.solver import leg_distances

Mask = NDArray[np.bool_]

HOURS_PER_WEEK = 168.0
_MOST_CALLS = 24
# A rotation that has no miles to sail still needs some time outside port.
_LEAST_SAILING_HOURS = 1e-6


class ActionRules:
    """The limits that an instance puts on actions, whatever its demand.

    An action is a row of integers: a vessel class, then ports until the first port comes again.
    Entries after that are ignored. The class `stop` ends the episode instead.

    Attributes
    ----------
    distance_nm
        ``[class, from, to]``, infinite where the class cannot sail the leg.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.standard = instance.rules is Rules.STANDARD
        self.ports = len(instance.ports)
        self.stop = len(instance.fleet)
        self.distance_nm = leg_distances(instance)
        self.vessels = np.array([vessel.vessels for vessel in instance.fleet], dtype=float)
        self.calls_per_port = 2 if self.standard else 1
        self.max_calls = min(_MOST_CALLS, self.ports * self.calls_per_port)
        self.max_services = int(np.clip(self.vessels.sum(), 1, 2 * self.ports))
        self._speed_knots = np.array(
            [v.max_speed_knots if self.standard else v.design_speed_knots for v in instance.fleet]
        )
        shuttle_nm = (self.distance_nm + self.distance_nm.transpose(0, 2, 1)).min(axis=2)
        self._shuttle_vessels = self.vessels_needed(np.arange(self.stop)[:, None], shuttle_nm, 2)

    def vessels_needed(self, vessel: int | Indices, rotation_nm: Floats, calls: int) -> Floats:
        """The fewest vessels that sail a rotation weekly; fractional under the relaxed rules."""
        sailing_hours = np.maximum(rotation_nm / self._speed_knots[vessel], _LEAST_SAILING_HOURS)
        weeks = (sailing_hours + calls * self.instance.tariff.call_hours) / HOURS_PER_WEEK
        return np.ceil(weeks) if self.standard else weeks

    def affordable(self, needed: Floats, spare: Floats) -> Mask:
        """Whether the routes exist and, where the fleet is a hard limit, the vessels do."""
        return needed <= spare if self.standard else np.isfinite(needed)

    def class_mask(self, spare: Floats, services: Indices) -> Mask:
        """``[episode, class + 1]``: the classes that can sail some service, then `stop`.

        An episode may not stop before its first service, unless no service is possible.
        """
        usable = self.affordable(self._shuttle_vessels.min(axis=1)[None], spare)
        usable = np.broadcast_to(usable, spare.shape)
        return np.column_stack([usable, (services > 0) | ~usable.any(axis=1)])

    def first_port_mask(self, vessel: Indices, spare: Floats) -> Mask:
        """``[rotation, port]``: the ports from which the class can sail at least a shuttle."""
        return self.affordable(self._shuttle_vessels[vessel], spare[:, None])

    def service(self, vessel: int, calls: list[int]) -> Service:
        """Name a class and its calls."""
        ports = self.instance.ports
        return Service(self.instance.fleet[vessel].name, tuple(ports[p].code for p in calls))


def calls_of(action: Indices) -> list[int]:
    """The ports of an action that closes its rotation, without the closing one."""
    ports: list[int] = action[1:].tolist()
    return ports[: ports.index(ports[0], 1)]


class Rotations:
    """A batch of services being written one call at a time, in step.

    A port is offered only if the rotation could close straight after it, so there is no dead end.
    Rotations leave the batch as they close.

    Attributes
    ----------
    rows
        The episodes whose rotation is still open. Every other array has one entry for each.
    leg_nm, rotation_nm
        ``[rotation, port]``: the leg to that port, and the whole rotation if it closes from there.
    mask
        ``[rotation, port]``: the legal next ports. The first port stands for closing.
    """

    def __init__(self, rules: ActionRules, vessel: Indices, spare: Floats) -> None:
        self.rules = rules
        self.rows = np.flatnonzero(vessel != rules.stop)
        self.vessel = vessel[self.rows]
        self.spare = spare[self.rows, self.vessel]
        self.calls = 0
        self.first = self.last = np.zeros(len(self.rows), dtype=np.int64)
        self.sailed_nm = np.zeros(len(self.rows))
        self.visits = np.zeros((len(self.rows), rules.ports), dtype=np.int64)
        self.leg_nm = self.rotation_nm = np.zeros(self.visits.shape)
        self.closes = np.zeros(self.visits.shape, dtype=bool)
        self.mask = rules.first_port_mask(self.vessel, self.spare)

    def call_at(self, port: Indices) -> None:
        """Add a legal port to each open rotation."""
        each = np.arange(len(port))
        still_open = ~self.closes[each, port]
        self.sailed_nm = (self.sailed_nm + self.leg_nm[each, port])[still_open]
        self.visits[each, port] += 1
        self.first = (self.first if self.calls else port)[still_open]
        self.last = port[still_open]
        self.rows, self.vessel = self.rows[still_open], self.vessel[still_open]
        self.spare, self.visits = self.spare[still_open], self.visits[still_open]
        self.calls += 1
        self._look_ahead()

    def _look_ahead(self) -> None:
        rules = self.rules
        self.closes = np.arange(rules.ports) == self.first[:, None]
        self.leg_nm = rules.distance_nm[self.vessel, self.last]
        home_nm = np.where(self.closes, 0.0, rules.distance_nm[self.vessel, :, self.first])
        self.rotation_nm = self.sailed_nm[:, None] + self.leg_nm + home_nm
        needed = rules.vessels_needed(self.vessel[:, None], self.rotation_nm, self.calls + 1)
        extends = rules.affordable(needed, self.spare[:, None])
        extends &= (self.visits < rules.calls_per_port) & (self.calls < rules.max_calls)
        self.mask = np.where(self.closes, self.calls > 1, extends)
