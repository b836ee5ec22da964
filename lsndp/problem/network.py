"""A network: the weekly services that a carrier sails."""

from dataclasses import dataclass

from lsndp.problem.errors import InputError
from lsndp.problem.rules import Via


@dataclass(frozen=True)
class Service:
    """A vessel class and a cycle of calls, sailed once a week.

    Attributes
    ----------
    calls
        Port codes. The first is not repeated at the end.
    vessels
        Ignored under the relaxed rules. None takes the cheapest feasible allocation.
    via
        The route of the leg leaving each call. None takes the shortest open to the class.
    """

    vessel_class: str
    calls: tuple[str, ...]
    vessels: int | None = None
    via: tuple[Via, ...] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "calls", tuple(self.calls))
        if self.vessels is not None and not (
            isinstance(self.vessels, int) and 0 <= self.vessels < 2**31
        ):
            raise InputError(f"vessels must be a whole number of ships, not {self.vessels!r}")
        if self.via is not None:
            object.__setattr__(self, "via", tuple(Via(via) for via in self.via))
            if len(self.via) != len(self.calls):
                raise InputError(
                    f"via names {len(self.via)} routes, but there are {len(self.calls)} calls"
                )


@dataclass(frozen=True)
class Network:
    """A set of services. Messages and reports number them from 1."""

    services: tuple[Service, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "services", tuple(self.services))
