"""The core's edit policy, which chooses the moves that a search tries, and the record of them."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lsndp import _core
from lsndp.problem import Instance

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

_RULE_SLOPE, _RULE_BIAS = 0.5, -4.0
_RULE_FEWEST_DEMANDS = 500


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


def rule_for(instance: Instance) -> EditPolicy | None:
    """The `rule`, if a try is slow enough here to be worth the estimates that would avoid it."""
    is_large = len(instance.demands.origin) >= _RULE_FEWEST_DEMANDS
    return rule() if is_large and instance.rules.limits_transit else None


@cache
def rule() -> EditPolicy:
    """An untaught policy, which favours an edit by the core's rough estimate of its gain alone."""
    weights = {name: np.zeros(shape, np.float32) for name, shape in SHAPES.items()}
    # Two units carry the figure through the rectifiers, one for each sign.
    weights["first"][FIGURES.index("net"), :2] = 1, -1
    weights["second"][[0, 1], [0, 1]] = 1
    weights["last"][[0, 1, -1], 0] = _RULE_SLOPE, -_RULE_SLOPE, _RULE_BIAS
    return EditPolicy(**weights)
