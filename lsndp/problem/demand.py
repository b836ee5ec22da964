"""Weekly demand, held as columns."""

from dataclasses import dataclass

import numpy as np

from lsndp.problem.arrays import Floats, Indices, frozen
from lsndp.problem.errors import InputError


@dataclass(frozen=True, eq=False)
class Demands:
    """One entry per demand, in the order of the feed. A port pair may appear more than once.

    Attributes
    ----------
    origin, destination
        Positions in ``Instance.ports``.
    ffe_per_week
        The cargo offered.
    revenue_usd_per_ffe
        The freight paid for what is carried.
    transit_days
        The shipper's limit, NaN where there is none. Only the timed and scheduled rules enforce it.
    """

    origin: Indices
    destination: Indices
    ffe_per_week: Floats
    revenue_usd_per_ffe: Floats
    transit_days: Floats

    def __post_init__(self) -> None:
        count = len(self.origin)
        for name, values in vars(self).items():
            column = frozen(values, np.int64 if name in ("origin", "destination") else np.float64)
            if column.shape != (count,):
                raise InputError(f"there are {count} demands, but {name} has shape {column.shape}")
            object.__setattr__(self, name, column)
        _refuse(self.origin == self.destination, "has the same origin and destination")
        for name in ("ffe_per_week", "revenue_usd_per_ffe"):
            column = getattr(self, name)
            _refuse(~np.isfinite(column) | (column < 0), f"has a negative or non-finite {name}")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Unpickling builds the value again, since an array would come back writable."""
        return type(self), tuple(vars(self).values())

    def __len__(self) -> int:
        return len(self.origin)


def _refuse(bad: np.ndarray, cause: str) -> None:
    if bad.any():
        raise InputError(f"demand {int(bad.argmax()) + 1} {cause}")
