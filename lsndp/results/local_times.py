"""The timetable on the ports' own clocks. It is fixed in UTC, so it moves with daylight saving."""

from collections.abc import Iterator
from datetime import date, tzinfo

from lsndp.formats.clocks import hours_ahead, time_zone
from lsndp.formats.mapping import FileMapping
from lsndp.problem import InputError, Instance, Rules
from lsndp.problem.week import DAY_HOURS, hour_text
from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.sailings import sailings
from lsndp.solver.evaluation import Evaluation


def zone_of(instance: Instance, code: str) -> tzinfo:
    """The zone that a port is given, or else that of its position."""
    port, said = instance.ports[instance.port_index[code]], instance._mapping or FileMapping()
    try:
        return time_zone(said.time_zones.get(code, ""), port.longitude, port.latitude)
    except InputError as error:
        raise InputError(f"port {code}: {error}") from None


def require_timetable(evaluation: Evaluation) -> None:
    """Refuse to publish the times of a network that has none."""
    if evaluation.instance.rules is not Rules.SCHEDULED:
        raise InputError(
            f"a schedule needs a timetable, and under the {evaluation.instance.rules} rules the "
            "network has none: give it one with `lsndp retime`, and use the scheduled rules"
        )


def clocks_text(instance: Instance, day: date | None = None) -> str:
    """Which clocks `local_calls` shows."""
    day = _day(instance, day)
    return f"Local times are those of {day}." if day else "Local times are without daylight saving."


@table(
    "Each service's calls in local time, and last its return to the first.",
    Column("service", Kind.INTEGER, "", "The service, numbered from 1."),
    Column("port", Kind.TEXT, "", "The code of the port."),
    Column("port_name", Kind.TEXT, "", "Its name."),
    Column("arrival_day", Kind.INTEGER, "", "The local date, less that of the first arrival."),
    Column("arrival", Kind.TEXT, "local time", "The weekday and time."),
    Column("departure", Kind.TEXT, "local time", "The same for the departure."),
    Column("time_zone", Kind.TEXT, "", "How far the port's clocks are from UTC."),
    key=("service", "arrival_day", "arrival"),
)
def local_calls(evaluation: Evaluation, day: date | None = None) -> Iterator[Row]:
    instance = evaluation.instance
    if instance.rules is not Rules.SCHEDULED:
        return
    for number, (stated, legs) in enumerate(sailings(evaluation), 1):
        assert stated.start_hour is not None
        arrivals = [stated.start_hour, *(leg.arrival_hour for leg in legs)]
        departures = [*(leg.departure_hour for leg in legs), None]
        codes = (*stated.calls, stated.calls[0])
        aheads = [hours_ahead(zone_of(instance, code), _day(instance, day)) for code in codes]
        first_day = (arrivals[0] + aheads[0]) // DAY_HOURS
        for code, ahead, arrival, departure in zip(
            codes, aheads, arrivals, departures, strict=True
        ):
            yield {
                "service": number,
                "port": code,
                "port_name": instance.ports[instance.port_index[code]].name,
                "arrival_day": (arrival + ahead) // DAY_HOURS - first_day,
                "arrival": hour_text(arrival + ahead),
                "departure": None if departure is None else hour_text(departure + ahead),
                "time_zone": _offset_text(ahead),
            }


def _day(instance: Instance, day: date | None) -> date | None:
    return day or (instance._mapping or FileMapping()).clocks_on


def _offset_text(ahead: float) -> str:
    hours, minutes = divmod(round(60 * abs(ahead)), 60)
    return f"UTC{'-' if ahead < 0 else '+'}{hours}" + f":{minutes:02}" * bool(minutes)
