"""Checks on the numbers that a caller gives."""

import math
import operator
from contextlib import suppress
from typing import SupportsIndex

from lsndp.problem.errors import InputError

MOST_VESSELS = 2**31 - 1
MOST_U64 = 2**64 - 1
"""The largest seed or count of iterations that the core holds."""


def whole_number(name: str, value: object, least: int | None = 0, most: int | None = None) -> int:
    """Return a Python or NumPy integer as an ``int``. Refuse a float, a bool, or one out of range.

    ``name`` begins the message. A bound of None is no bound.
    """
    number = value if type(value) is int else _integer(name, value)
    if (least is not None and number < least) or (most is not None and number > most):
        span = f"{least} or more" if most is None else f"from {least} to {most}"
        raise InputError(f"{name} must be {span}, not {number}")
    return number


def check_numbers(record: object, owner: str, signed: tuple[str, ...] = ()) -> None:
    """Refuse a record with a number that is not finite, or is negative and not ``signed``."""
    for name, value in vars(record).items():
        if value is None or isinstance(value, str | tuple):
            continue
        if not math.isfinite(value):
            raise InputError(f"{owner}: {name} must be a finite number, not {value}")
        if value < 0 and name not in signed:
            raise InputError(f"{owner}: {name} must not be negative, but is {value:g}")


def _integer(name: str, value: object) -> int:
    if isinstance(value, SupportsIndex) and not isinstance(value, bool):
        with suppress(TypeError):  # an array has __index__, whatever it holds
            return int(operator.index(value))
    shown = repr(value) if isinstance(value, str) else str(value)
    raise InputError(
        f"{name} must be a whole number of type int, not {shown} ({type(value).__name__})"
    )
