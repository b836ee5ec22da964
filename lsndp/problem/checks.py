"""Checks on the values that a caller gives."""

import math
import operator
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import SupportsIndex

import numpy as np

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


def amount(name: str, value: object) -> float:
    """Return a finite Python or NumPy number, 0 or more, as a ``float``. Refuse anything else."""
    if type(value) is not float and (
        isinstance(value, bool) or not isinstance(value, Real | Decimal)
    ):
        raise InputError(f"{name} must be a number, not {value!r}")
    with suppress(OverflowError):
        if 0 <= (number := float(value)) < math.inf:
            return number
    raise InputError(f"{name} must be a finite number, 0 or more, not {value}")


def amount_or_none(name: str, value: object) -> float | None:
    """The same for a value that may be left out."""
    return None if value is None else amount(name, value)


def items_of(name: str, given: object, wanted: str) -> tuple[object, ...]:
    """Return the items of a list, tuple or array. Refuse text, and what has no order."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | Set):
        with suppress(TypeError):  # an array of no dimensions
            return tuple(given)
    raise InputError(f"{name} must be {wanted}, not {given!r}")


def check_type(name: str, value: object, kind: type) -> None:
    """Refuse an argument of another class, and say so if it holds one of the right class."""
    if isinstance(value, kind):
        return
    attribute = kind.__name__.lower()
    holders = {"": value, ".evaluation": getattr(value, "evaluation", None)}
    hints = (
        f": give its {path}.{attribute}"
        for path, holder in holders.items()
        if isinstance(getattr(holder, attribute, None), kind)
    )
    raise InputError(
        f"{name} must be an lsndp.{kind.__name__}, not {type(value).__name__}{next(hints, '')}"
    )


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
    if isinstance(value, SupportsIndex) and not isinstance(value, bool | np.bool_):
        with suppress(TypeError):  # an array has __index__, whatever it holds
            return int(operator.index(value))
    shown = repr(value) if isinstance(value, str) else str(value)
    raise InputError(
        f"{name} must be a whole number of type int, not {shown} ({type(value).__name__})"
    )
