"""The named choices of the model."""

from enum import StrEnum
from typing import NoReturn

from lsndp.problem.errors import InputError


class _Choice(StrEnum):
    @classmethod
    def _missing_(cls, value: object) -> NoReturn:
        raise InputError(f"unknown {cls.__name__.lower()} {value!r}: choose from {', '.join(cls)}")


class Rules(_Choice):
    """``standard`` is LINERLIB's rule set; ``relaxed`` is that of Dutta, Lin and Jin."""

    STANDARD = "standard"
    RELAXED = "relaxed"


class Case(_Choice):
    """LINERLIB's capacity cases, which scale the fleet and its daily rates."""

    BASE = "base"
    LOW = "low"
    HIGH = "high"


class Flow(_Choice):
    """How cargo is routed over a network. Only ``exact`` is optimal."""

    EXACT = "exact"
    GREEDY = "greedy"
    PRICED = "priced"


class DecimalMark(_Choice):
    """What stands before the decimals in a user's tables, where they do not show it."""

    POINT = "point"
    COMMA = "comma"

    @property
    def character(self) -> str:
        """The mark itself."""
        return "." if self is DecimalMark.POINT else ","


class Via(_Choice):
    """The canals that a route passes."""

    OPEN = "open"
    SUEZ = "suez"
    PANAMA = "panama"
    BOTH = "both"
