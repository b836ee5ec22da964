"""A network: the weekly services that a carrier sails."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import repeat

from lsndp.problem.checks import MOST_VESSELS, amount, check_type, items_of, whole_number
from lsndp.problem.errors import InputError
from lsndp.problem.markup import block, counted, folded, grid
from lsndp.problem.rules import Via
from lsndp.problem.week import WEEK_HOURS

_MOST_UNFOLDED = 30
_LONGEST_NAME = 100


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
    hours
        For the leg leaving each call, the hours from departure to the next arrival at berth. With
        the stays in port they add up to 168 for each vessel. Under the timed rules, None shares the
        time at sea by distance. The scheduled rules need whole hours, and the others ignore them.
    start_hour
        The arrival at the first call, from 0 (Monday 00:00 UTC) to 167. Only the scheduled rules
        use it, and they need a whole hour.
    name
        What the carrier calls it. `design` keeps it on a service that it leaves or alters, and
        names those that it adds to a network with names. It has no effect on a profit, and a
        different name does not count as a change.
    stays
        The hours in port at each call, in place of the ports' own. The scheduled rules need whole
        hours.

    Raises
    ------
    InputError
        If ``vessels`` is not an integer of 0 or more, ``via``, ``hours`` or ``stays`` does not
        match ``calls``, a time is out of range, or the name is blank. Whether the service can be
        sailed is checked by `evaluate`.
    """

    vessel_class: str
    calls: tuple[str, ...]
    vessels: int | None = None
    via: tuple[Via, ...] | None = None
    hours: tuple[float, ...] | None = None
    start_hour: float | None = None
    name: str | None = None
    stays: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "calls", tuple(self.calls))
        if self.hours is not None:
            object.__setattr__(self, "hours", leg_hours(self.hours, len(self.calls)))
        if self.stays is not None:
            object.__setattr__(self, "stays", stay_hours(self.stays, len(self.calls)))
        if self.start_hour is not None:
            object.__setattr__(self, "start_hour", week_hour(self.start_hour))
        if self.name is not None:
            object.__setattr__(self, "name", service_name(self.name))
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
    partners
        The names of the partners' services that it takes, of those in ``Instance.partners``. They
        are numbered after its own.

    Raises
    ------
    InputError
        If two services have the same name, whatever its case. A partner's is one of them.
    """

    services: tuple[Service, ...] = ()
    partners: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "services", tuple(self.services))
        partners = items_of("partners", self.partners, "a list of names")
        object.__setattr__(self, "partners", tuple(map(service_name, partners)))
        for number, service in enumerate(self.services, 1):
            check_type(f"service {number}", service, Service)
        first: dict[str, int] = {}
        for number, name in enumerate([*(each.name for each in self.services), *self.partners], 1):
            if name and first.setdefault(key := name.casefold(), number) != number:
                raise InputError(f"services {first[key]} and {number} are both named {name!r}")

    @property
    def has_timetable(self) -> bool:
        """Whether any service has a start hour."""
        return any(service.start_hour is not None for service in self.services)

    def _repr_html_(self) -> str:
        rows = [
            (
                f"{number} {s.name or ''}".strip(),
                s.vessel_class,
                "" if s.vessels is None else str(s.vessels),
                _route(s),
            )
            for number, s in enumerate(self.services, 1)
        ]
        rows += [
            (f"{n} {name}", "Partner", "", "")
            for n, name in enumerate(self.partners, len(rows) + 1)
        ]
        table = grid(("Service", "Class", "Vessels", "Rotation"), rows, "><><")
        heading = f"Network of {counted(len(rows), 'service')}"
        return block(folded(heading, table, shown=len(rows) <= _MOST_UNFOLDED))


def is_closed(calls: Sequence[str]) -> bool:
    """Whether the last port is the return to the first."""
    return len(calls) > 2 and calls[0] == calls[-1] != calls[-2]


def named(network: Network, names: Iterable[str | None]) -> Network:
    """The network with one of these names for each service, in order."""
    pairs = zip(network.services, names, strict=True)
    services = tuple(s if s.name == name else replace(s, name=name) for s, name in pairs)
    return Network(services, network.partners)


def leg_hours(given: object, calls: int) -> tuple[float, ...]:
    """Check that there are hours for each leg."""
    hours = items_of("hours", given, "a list of numbers")
    if len(hours) != calls:
        raise InputError(f"hours has {counted(len(hours), 'leg')}, but there are {calls} calls")
    return tuple([amount("each of hours", each) for each in hours])


def stay_hours(given: object, calls: int) -> tuple[float, ...]:
    """Check that there is a stay for each call."""
    stays = items_of("stays", given, "a list of numbers")
    if len(stays) != calls:
        raise InputError(f"stays has {counted(len(stays), 'stay')}, but there are {calls} calls")
    return tuple([amount("each of stays", each) for each in stays])


def week_hour(given: object) -> float:
    """Check a start hour."""
    hour = amount("start_hour", given)
    if hour >= WEEK_HOURS:
        raise InputError(f"start_hour must be from 0 (Monday 00:00 UTC) to 167, not {hour:g}")
    return hour


def service_name(given: object) -> str:
    """Check a name, and give it single spaces."""
    name = " ".join(given.split()) if isinstance(given, str) else ""
    unjoined = name.replace("\u200c", "").replace("\u200d", "")  # Persian and emoji need joiners
    if not (unjoined and unjoined.isprintable() and len(name) <= _LONGEST_NAME):
        raise InputError(
            f"name must be text of 1 to {_LONGEST_NAME} printable characters, not {given!r:.120}"
        )
    return name


def _route(service: Service) -> str:
    """Such as ``CNSHA → (suez) → NLRTM → CNSHA``."""
    stops = []
    for call, via in zip(service.calls, service.via or repeat(Via.OPEN), strict=False):
        canals = "suez and panama" if via is Via.BOTH else via
        stops += [call] if via is Via.OPEN else [call, f"({canals})"]
    return " → ".join(map(str, [*stops, *service.calls[:1]]))
