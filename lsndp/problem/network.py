"""A network: the weekly services that a carrier sails."""

from dataclasses import dataclass
from itertools import repeat

from lsndp.problem.checks import MOST_VESSELS, whole_number
from lsndp.problem.errors import InputError
from lsndp.problem.markup import block, counted, folded, grid
from lsndp.problem.rules import Via

_MOST_UNFOLDED = 30


@dataclass(frozen=True)
class Service:
    """A vessel class and a cycle of calls, sailed once a week.

    Attributes
    ----------
    vessel_class
        The name of a class in the instance's fleet.
    calls
        Port codes, in the order of sailing. The first is not repeated at the end.
    vessels
        How many vessels sail it, which is also the weeks that a round trip takes. None takes the
        cheapest feasible allocation. It is ignored under the relaxed rules.
    via
        The `Via` of the leg leaving each call. None takes the shortest route open to the class.

    Raises
    ------
    InputError
        If ``vessels`` is not an integer of 0 or more, or ``via`` does not match ``calls``. Whether
        the service can be sailed is checked by `evaluate`.
    """

    vessel_class: str
    calls: tuple[str, ...]
    vessels: int | None = None
    via: tuple[Via, ...] | None = None
    hours: tuple[float, ...] | None = None
    start_hour: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "calls", tuple(self.calls))
        if self.hours is not None:
            object.__setattr__(self, "hours", tuple(map(float, self.hours)))
        if self.vessels is not None:
            vessels = whole_number("vessels", self.vessels, 0, MOST_VESSELS)
            object.__setattr__(self, "vessels", vessels)
        if self.via is not None:
            object.__setattr__(self, "via", tuple(Via(via) for via in self.via))
            if len(self.via) != len(self.calls):
                raise InputError(
                    f"via names {len(self.via)} routes, but there are {len(self.calls)} calls"
                )


@dataclass(frozen=True)
class Network:
    """The weekly services that a carrier sails. The default is the network with none.

    A network cannot be changed. It can be compared, hashed and pickled.

    Attributes
    ----------
    services
        Each `Service`, given in any sequence. Messages and reports number them from 1.
    """

    services: tuple[Service, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "services", tuple(self.services))

    def _repr_html_(self) -> str:
        rows = [
            (str(number), s.vessel_class, "" if s.vessels is None else str(s.vessels), _route(s))
            for number, s in enumerate(self.services, 1)
        ]
        table = grid(("Service", "Class", "Vessels", "Rotation"), rows, "><><")
        heading = f"Network of {counted(len(rows), 'service')}"
        return block(folded(heading, table, shown=len(rows) <= _MOST_UNFOLDED))


def _route(service: Service) -> str:
    """Such as ``CNSHA → (suez) → NLRTM → CNSHA``."""
    stops = []
    for call, via in zip(service.calls, service.via or repeat(Via.OPEN), strict=False):
        canals = "suez and panama" if via is Via.BOTH else via
        stops += [call] if via is Via.OPEN else [call, f"({canals})"]
    return " → ".join(map(str, [*stops, *service.calls[:1]]))
