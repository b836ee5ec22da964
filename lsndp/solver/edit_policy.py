"""The core's edit policy, which chooses the moves that a search tries, and the record of them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsndp import _core

EditPolicy = _core.EditPolicy
FIGURES = tuple(_core.EDIT_FIGURES)
"""The names of the numbers that describe an edit."""
_ROWS, _EMBEDDING, _FIRST, _SECOND = _core.EDIT_POLICY_SIZES
SHAPES = {
    "table": (_ROWS, _EMBEDDING),
    "first": (len(FIGURES) + _EMBEDDING + 1, _FIRST),
    "second": (_FIRST + 1, _SECOND),
    "last": (_SECOND + 1, 2),
}
"""The arguments of `EditPolicy`. A layer has a row for each input, and then one for the bias."""

Weights = dict[str, NDArray[np.float32]]


class Tries(NamedTuple):
    """Edits that a search tried, one to a row.

    Attributes
    ----------
    keys
        Rows of the policy's table, which stand for the edit's legs and calls.
    gains
        In temperatures of the annealing. NaN if the edit was refused.
    work
        The counted work that the try took.
    counts
        How many tries the row stands for, since only a sample of the refusals is kept.
    """

    figures: NDArray[np.float32]
    keys: NDArray[np.uint16]
    gains: NDArray[np.float32]
    work: NDArray[np.float32]
    counts: NDArray[np.float32]


def unsquashed(figures: NDArray[np.float32]) -> NDArray[np.float32]:
    """The counts behind these figures, which the core squashes by a fourth root."""
    return ((1 + figures) ** 4 - 1) / np.float32(4)
