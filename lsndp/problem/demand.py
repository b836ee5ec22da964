"""Weekly demand, held as columns."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from lsndp.problem.arrays import Floats, Indices, frozen
from lsndp.problem.errors import InputError

MOST_TRANSSHIPMENTS = 100
BLANKS: dict[str, object] = {
    "customer": "",
    "rejection_usd_per_ffe": np.nan,
    "max_transshipments": np.nan,
    "reefer": False,
}
"""The optional columns, each with what a row holds that leaves it blank."""
_TYPES = {"origin": np.int64, "destination": np.int64, "customer": object, "reefer": np.bool_}
_LEFT_OUT: Any = None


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
    customer
        A label, or empty text.
    rejection_usd_per_ffe
        The row's penalty for each FFE that is not carried. NaN is the parameter of that name.
    max_transshipments
        The most connections on a path, so 0 is direct only. NaN is the parameter of that name.
    reefer
        Whether each FFE needs a plug as well as a slot.
    """

    origin: Indices
    destination: Indices
    ffe_per_week: Floats
    revenue_usd_per_ffe: Floats
    transit_days: Floats
    customer: NDArray[np.object_] = _LEFT_OUT
    rejection_usd_per_ffe: Floats = _LEFT_OUT
    max_transshipments: Floats = _LEFT_OUT
    reefer: NDArray[np.bool_] = _LEFT_OUT

    def __post_init__(self) -> None:
        count = len(self.origin)
        for name, values in vars(self).items():
            kind = _TYPES.get(name, np.float64)
            is_left_out = values is None and name in BLANKS
            column = frozen(np.full(count, BLANKS[name], kind) if is_left_out else values, kind)
            if column.shape != (count,):
                raise InputError(f"there are {count} demands, but {name} has shape {column.shape}")
            object.__setattr__(self, name, column)
        _refuse(self.origin == self.destination, "has the same origin and destination")
        for name in ("ffe_per_week", "revenue_usd_per_ffe"):
            column = getattr(self, name)
            _refuse(~np.isfinite(column) | (column < 0), f"has a negative or non-finite {name}")
        usd, most = self.rejection_usd_per_ffe, self.max_transshipments
        _refuse(np.isinf(usd) | (usd < 0), "has a negative or infinite rejection_usd_per_ffe")
        _refuse(
            (most < 0) | (most > MOST_TRANSSHIPMENTS) | (np.floor(most) < most),
            f"has a max_transshipments that is no whole number from 0 to {MOST_TRANSSHIPMENTS}",
        )

    def _rows(self, which: NDArray[Any] | slice) -> Self:
        """Return the rows at these positions, or those that a mask marks."""
        return type(self)(*(column[which] for column in vars(self).values()))

    @classmethod
    def _joined(cls, parts: Iterable[Self]) -> Self:
        """Return the rows of all the parts, one part after another."""
        return cls(*map(np.concatenate, zip(*(vars(each).values() for each in parts), strict=True)))

    def _columns(self) -> dict[str, NDArray[Any]]:
        """Return the columns, without the optional ones that are blank in every row."""
        return {
            name: column
            for name, column in vars(self).items()
            if name not in BLANKS or ((column == column) & (column != BLANKS[name])).any()
        }

    def _content(self) -> bytes:
        """Return bytes that are the same just where the demands are."""
        return b"".join(
            (name.encode() if name in BLANKS else b"")
            + (repr(column.tolist()).encode() if name == "customer" else column.tobytes())
            for name, column in self._columns().items()
        )

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Unpickling builds the value again, since an array would come back writable."""
        return type(self), tuple(vars(self).values())

    def __len__(self) -> int:
        return len(self.origin)


def _refuse(bad: np.ndarray, cause: str) -> None:
    if bad.any():
        raise InputError(f"demand {int(bad.argmax()) + 1} {cause}")
