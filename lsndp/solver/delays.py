"""How a timetable and its cargo fare when calls overrun. Every figure is a long-run mean."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, starmap
from typing import Any


@dataclass(frozen=True)
class CallDelay:
    """One call of one of our services, and the leg that leaves it."""

    on_time: float
    """The share of its arrivals that are at most 24 hours late."""
    late_hours: float
    """How late they are on average."""
    buffer_hours: float
    """What the leg can make up at the class's maximum speed."""
    recovery_fuel_usd: float
    """The fuel and carbon that the leg costs beyond its plan, in USD per week."""


@dataclass(frozen=True)
class PathDelay:
    """The cargo on one path."""

    on_time: float
    """The share that passes its transit limit by at most 24 hours. It is 1 if there is no limit."""
    as_planned: float
    """The share that passes the path's own transit time by at most 24 hours."""
    late_hours: float
    """The time by which it passes its limit, on average."""
    lateness_usd: float
    """What that costs, in USD per week."""


@dataclass(frozen=True)
class Connection:
    """Two calls at one port between which laden cargo changes vessel, numbered as in a `Ride`."""

    from_service: int
    """The service on which the cargo arrives."""
    from_call: int
    """The call at which it does."""
    to_service: int
    """The service on which it leaves."""
    to_call: int
    """The call from which it does."""
    ffe: float
    """The cargo that is booked on it, in FFE per week."""
    spare_hours: float
    """Its time beyond ``connection_hours``."""
    missed: float
    """The chance that it is missed by cargo which comes on the sailing that it was booked on."""


@dataclass(frozen=True)
class Delays:
    """What delays cost a network, and where."""

    recovery_fuel_usd: float
    """The fuel and carbon that late vessels burn to catch up, in USD per week."""
    lateness_usd: float
    """For cargo that passes its transit limit, in USD per week."""
    arrivals_on_time: float | None
    """The share of our calls that are at most 24 hours late. None if there is no call."""
    cargo_on_time: float | None
    """The share of the FFE carried that passes its limit by at most 24 hours, if any is carried."""
    _rows: dict[str, list[Any]] = field(repr=False)
    _places: list[tuple[int, int]] = field(repr=False)

    @cached_property
    def calls(self) -> tuple[tuple[CallDelay, ...], ...]:
        """For each of our services, one for each call."""
        calls = zip(self._places, self._rows["calls"], strict=False)
        services = groupby(calls, key=lambda call: call[0][0])
        return tuple(tuple(CallDelay(*row) for _, row in own) for _, own in services)

    @cached_property
    def paths(self) -> tuple[PathDelay, ...]:
        """One for each of `Evaluation.paths`."""
        return tuple(starmap(PathDelay, self._rows["paths"]))

    @cached_property
    def connections(self) -> tuple[Connection, ...]:
        """Every connection that cargo is booked on."""
        return tuple(
            Connection(*self._places[alight], *self._places[board], *figures)
            for alight, board, *figures in self._rows["connections"]
        )
