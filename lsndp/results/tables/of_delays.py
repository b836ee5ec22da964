"""What delays do to each service, call, lane and connection. There are rows only if they are on."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.lines import ARRIVALS_ON_TIME, CARGO_ON_TIME, LATENESS, RECOVERY_FUEL
from lsndp.results.sailings import sailings
from lsndp.results.tables.common import CARRIED, DESTINATION, FFE, ORIGIN, SERVICE, SERVICE_NAME
from lsndp.solver import CargoPath, Evaluation, PathDelay

_PORT = Column("port", Kind.TEXT, "", "The code of the port.")
_ARRIVAL_LATE = Column(
    "arrival_late_hours", Kind.NUMBER, "hours", "How late a vessel is, on average."
)


@table(
    "How each service fares under delays. A path's lateness is shared equally among its rides.",
    SERVICE,
    SERVICE_NAME,
    ARRIVALS_ON_TIME,
    _ARRIVAL_LATE,
    Column("buffer_hours", Kind.NUMBER, "hours", "What a round trip can make up at full speed."),
    RECOVERY_FUEL,
    CARGO_ON_TIME,
    LATENESS,
    key=("service",),
)
def service_delays(evaluation: Evaluation) -> Iterator[Row]:
    if (delays := evaluation.delays) is None:
        return
    aboard, lateness_usd = defaultdict(list), defaultdict[int, float](float)
    for path, delay in zip(evaluation.paths, delays.paths, strict=True):
        for service in {ride.service for ride in path.rides}:
            aboard[service].append((path, delay))
        for ride in path.rides:
            lateness_usd[ride.service] += delay.lateness_usd / len(path.rides)
    for at, (stated, _) in enumerate(sailings(evaluation)):
        calls = delays.calls[at] if at < len(delays.calls) else ()
        yield {
            "service": at + 1,
            "service_name": stated.name,
            "arrivals_on_time": sum(c.on_time for c in calls) / len(calls) if calls else None,
            "arrival_late_hours": sum(c.late_hours for c in calls) / len(calls) if calls else None,
            "buffer_hours": sum(c.buffer_hours for c in calls) if calls else None,
            "recovery_fuel_usd": sum(call.recovery_fuel_usd for call in calls),
            "cargo_on_time": _mean(aboard[at], "on_time"),
            "lateness_usd": lateness_usd[at],
        }


@table(
    "How each call of our own services fares under delays, with the leg that leaves it.",
    SERVICE,
    SERVICE_NAME,
    Column("call", Kind.INTEGER, "", "Its place in the rotation, from 1."),
    _PORT,
    ARRIVALS_ON_TIME,
    _ARRIVAL_LATE,
    Column("buffer_hours", Kind.NUMBER, "hours", "What the leg can make up at full speed."),
    RECOVERY_FUEL,
    key=("service", "call"),
)
def call_delays(evaluation: Evaluation) -> Iterator[Row]:
    for at, calls in enumerate(evaluation.delays.calls if evaluation.delays else ()):
        stated = evaluation.network.services[at]
        for number, (port, call) in enumerate(zip(stated.calls, calls, strict=True), 1):
            yield vars(call) | {
                "service": at + 1,
                "service_name": stated.name,
                "call": number,
                "port": port,
                "arrivals_on_time": call.on_time,
                "arrival_late_hours": call.late_hours,
            }


@table(
    "How the cargo between each two ports fares under delays, from the dearest lateness.",
    ORIGIN,
    DESTINATION,
    CARRIED,
    CARGO_ON_TIME,
    Column("cargo_late_hours", Kind.NUMBER, "hours", "By which it passes its limit, on average."),
    LATENESS,
    key=("origin", "destination"),
)
def lane_delays(evaluation: Evaluation) -> list[Row]:
    if (delays := evaluation.delays) is None:
        return []
    demands, ports, lanes = (
        evaluation.instance.demands,
        evaluation.instance.ports,
        defaultdict(list),
    )
    for path, delay in zip(evaluation.paths, delays.paths, strict=True):
        lanes[demands.origin[path.demand], demands.destination[path.demand]].append((path, delay))
    rows: list[Row] = [
        {
            "origin": ports[origin].code,
            "destination": ports[destination].code,
            "carried_ffe": sum(path.ffe for path, _ in own),
            "cargo_on_time": _mean(own, "on_time"),
            "cargo_late_hours": _mean(own, "late_hours"),
            "lateness_usd": sum(delay.lateness_usd for _, delay in own),
        }
        for (origin, destination), own in lanes.items()
    ]
    return sorted(rows, key=lambda row: -row["lateness_usd"])


@table(
    "Each connection that cargo is booked on, from that which most cargo misses.",
    Column("connection", Kind.INTEGER, "", "Numbered from 1."),
    _PORT,
    Column("from_service", Kind.INTEGER, "", "The service on which the cargo arrives."),
    Column("from_call", Kind.INTEGER, "", "That service's call, from 1."),
    Column("to_service", Kind.INTEGER, "", "The service on which it leaves."),
    Column("to_call", Kind.INTEGER, "", "That service's call, from 1."),
    Column("ffe", Kind.NUMBER, FFE, "The cargo that is booked on it."),
    Column("spare_hours", Kind.NUMBER, "hours", "Its time beyond connection_hours."),
    Column("missed_share", Kind.NUMBER, "0 to 1", "The share of weeks in which it is missed."),
    Column("missed_ffe", Kind.NUMBER, FFE, "The cargo that misses it, on average."),
    key=("connection",),
)
def connections(evaluation: Evaluation) -> Iterator[Row]:
    booked = evaluation.delays.connections if evaluation.delays else ()
    network = sailings(evaluation) if booked else []
    for number, each in enumerate(sorted(booked, key=lambda c: -c.ffe * c.missed), 1):
        places = ("from_service", "from_call", "to_service", "to_call")
        yield {
            **vars(each),
            **{name: getattr(each, name) + 1 for name in places},
            "connection": number,
            "port": network[each.to_service].stated.calls[each.to_call],
            "missed_share": each.missed,
            "missed_ffe": each.ffe * each.missed,
        }


def _mean(cargo: Sequence[tuple[CargoPath, PathDelay]], name: str) -> float | None:
    """Over the FFE, if there are any."""
    ffe = sum(path.ffe for path, _ in cargo)
    return sum(path.ffe * getattr(delay, name) for path, delay in cargo) / ffe if ffe else None
