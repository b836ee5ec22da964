"""The sea routes between every pair of ports."""

from dataclasses import dataclass

import numpy as np

from lsndp.problem.arrays import Floats, frozen
from lsndp.problem.errors import InputError
from lsndp.problem.rules import Via

VIAS = tuple(Via)
"""The order of the first axis of `Routes`, and the Rust core's numbering."""


@dataclass(frozen=True, eq=False)
class Routes:
    """Two arrays indexed by ``[via, from port, to port]``.

    Attributes
    ----------
    distance_nm
        Infinite where there is no such route.
    draft_m
        The deepest vessel admitted; infinite where there is no limit.
    """

    distance_nm: Floats
    draft_m: Floats

    def __post_init__(self) -> None:
        ports = np.shape(self.distance_nm)[-1]
        for name, values in vars(self).items():
            table = frozen(values, np.float64)
            if table.shape != (len(VIAS), ports, ports):
                raise InputError(f"{name} must have shape (4, ports, ports), not {table.shape}")
            if not (table >= 0).all():
                raise InputError(f"{name} has a negative or NaN entry")
            object.__setattr__(self, name, table)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Unpickling builds the value again, since an array would come back writable."""
        return type(self), tuple(vars(self).values())

    def avoiding(self, port: int) -> "Routes":
        """The same routes, but none to or from a port."""
        distance_nm = self.distance_nm.copy()
        distance_nm[:, port] = distance_nm[:, :, port] = np.inf
        return Routes(distance_nm, self.draft_m)

    def closed_ports(self) -> list[int]:
        """The ports that no route leaves."""
        return np.flatnonzero(np.isinf(self.distance_nm).all(axis=(0, 2))).tolist()
