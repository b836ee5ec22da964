"""The named choices of the model."""

from enum import StrEnum
from typing import NoReturn

from lsndp.problem.errors import InputError


class _Choice(StrEnum):
    @classmethod
    def _missing_(cls, value: object) -> NoReturn:
        raise InputError(f"unknown {cls.__name__.lower()} {value!r}: choose from {', '.join(cls)}")


class Rules(_Choice):
    """The rules by which a network is checked and costed. The name in lower case serves too.

    Attributes
    ----------
    STANDARD
        LINERLIB's. A service has a whole number of vessels, at the speed that a weekly frequency
        needs. The size of the fleet and the drafts of ports are limits.
    RELAXED
        Those of Dutta, Lin and Jin, for comparison with their paper. Vessels are fractional and
        sail at design speed, the fleet may be exceeded at a price, and port drafts are ignored.
    TIMED
        The standard rules, with hours for each leg. Cargo that would pass its transit limit is
        rejected. Each change of vessel takes ``connection_hours``.
    SCHEDULED
        The timed rules, with a weekly timetable in whole hours. Cargo that changes vessel waits for
        the first departure at least ``connection_hours`` away, and berth windows are kept.
    """

    STANDARD = "standard"
    RELAXED = "relaxed"
    TIMED = "timed"
    SCHEDULED = "scheduled"

    @property
    def limits_transit(self) -> bool:
        """Whether each leg has its own hours, and late cargo is refused."""
        return self in (Rules.TIMED, Rules.SCHEDULED)


class Case(_Choice):
    """LINERLIB's capacity cases, which scale the fleet. The name in lower case serves too.

    Attributes
    ----------
    BASE
        The fleet as it is given.
    LOW
        0.8 times the vessels, at 1.4 times the daily rates.
    HIGH
        1.2 times the vessels, at 0.8 times the daily rates.
    """

    BASE = "base"
    LOW = "low"
    HIGH = "high"


class Flow(_Choice):
    """How cargo is routed over a network. The name in lower case serves too.

    Attributes
    ----------
    EXACT
        The optimum of the multi-commodity flow, a linear programme. Use it to compare profits.
    GREEDY
        The heuristic of Dutta, Lin and Jin: demands by falling revenue per FFE, each on its
        cheapest paths with room. It can be far from the optimum on a busy network.
    PRICED
        A fast feasible flow guided by prices on the legs, for screening many networks.
    """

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
    """The canals that a route passes. The name in lower case serves too.

    Attributes
    ----------
    OPEN
        None: the open sea.
    SUEZ
        The Suez Canal.
    PANAMA
        The Panama Canal.
    BOTH
        Suez and Panama.
    """

    OPEN = "open"
    SUEZ = "suez"
    PANAMA = "panama"
    BOTH = "both"
