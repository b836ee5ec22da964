"""A network as the rows of a sheet that reads back exactly."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

from lsndp.formats.clocks import hours_ahead, time_zone
from lsndp.formats.mapping import FileMapping
from lsndp.formats.networks.rotations import may_be_way_back
from lsndp.formats.tables.cells import escaped, text_of
from lsndp.problem import Instance, Network, Service, Via
from lsndp.problem.week import DAY_HOURS, WEEK_HOURS, hour_text

SHEET = "network"
"""The sheet that is read, in a workbook that has one of this name."""
PARTNER = "partner"
"""In place of a class, in the row of a partner's service that is taken."""
_ALWAYS = ("service", "vessel_class", "vessels")
_LOCAL = ("arrival_day", "arrival_local", "departure_local", "time_zone")
_SPREADSHEET_DIGITS = 15


def network_sheet(network: Network, instance: Instance | None = None) -> list[Sequence[object]]:
    """The header, and a row for each service or else, where a cell would be crowded, each call.

    Given the instance, timetables with stays are pro formas in local time.
    """
    services, has_stays = network.services, any(each.stays for each in network.services)
    if any(each.hours or not all(map(str.isalnum, each.calls)) for each in services):
        header = [*_ALWAYS, "call", "port", "via", "hours", "stays", "arrival_utc", "start_hour"]
        rows = [row for service in services for row in _calls(service)]
        local = [_local_times(s, instance) for s in services] if instance and has_stays else []
        if local and all(local):
            header = [*_ALWAYS, "call", "port", "via", *_LOCAL, "stays"]
            times = (each for own in local for each in own)
            rows = [row | each for row, each in zip(rows, times, strict=True)]
    else:
        header = [*_ALWAYS, "rotation", "via", "stays", "start_hour"]
        rows = list(map(_rotation, services, (None, *services)))
    rows += [{"service": escaped(name), "vessel_class": PARTNER} for name in network.partners]
    used = {*_ALWAYS, "rotation", *(key for row in rows for key in row if row[key] is not None)}
    header = [name for name in header if name in used]
    return [header, *([row.get(name) for name in header] for row in rows)]


def _shared(service: Service) -> dict[str, object]:
    return {
        "service": service.name and escaped(service.name),
        "vessel_class": escaped(service.vessel_class),
        "vessels": service.vessels,
    }


def _rotation(service: Service, above: Service | None) -> dict[str, object]:
    end = service.calls[:1] if above and may_be_way_back(above, service) else ()
    via = (Via.OPEN,) if set(service.via or ()) == {Via.OPEN} else service.via
    return _shared(service) | {
        "rotation": "-".join(service.calls + end),
        "via": via and " ".join(via),
        "stays": service.stays and " ".join(map(text_of, service.stays)),
        "start_hour": _number(service.start_hour),
    }


def _calls(service: Service) -> Iterator[dict[str, object]]:
    start: dict[str, object] = {"start_hour": _number(service.start_hour)}
    if service.hours and isinstance(start["start_hour"], int):
        start = {"arrival_utc": hour_text(start["start_hour"])}
    for at, port in enumerate(service.calls):
        yield {
            **_shared(service),
            "call": at + 1,
            "port": escaped(port),
            "via": service.via and str(service.via[at]),
            "hours": service.hours and _number(service.hours[at]),
            "stays": service.stays and _number(service.stays[at]),
            **({} if at else start),
        }


def _local_times(service: Service, instance: Instance) -> list[dict[str, object]]:
    """Each call's, or none if days and clock times would not give the timetable back exactly."""
    said, stays = instance._mapping or FileMapping(), instance._stays(service)
    if not (service.hours and {*service.calls} <= instance.port_index.keys()):
        return []
    steps = [step for pair in zip(stays, service.hours, strict=True) for step in pair]
    times = list(accumulate(steps, initial=service.start_hour or 0))
    is_whole = math.isclose(sum(steps), WEEK_HOURS * (service.vessels or 0))
    is_exact = all(abs(math.remainder(60 * each, 1)) < 1e-6 for each in times)
    if service.start_hour is None or max(stays) >= WEEK_HOURS or not (is_whole and is_exact):
        return []
    # Departures that all keep to the ports' stays would not show that the service has its own.
    is_hidden = service.stays == tuple(map(instance._stay_hours, service.calls))
    rows: list[dict[str, object]] = []
    for code, stay, *both in zip(service.calls, stays, times[::2], times[1::2], strict=False):
        port = instance.ports[instance.port_index[code]]
        zone = time_zone(said.time_zones.get(code, ""), port.longitude, port.latitude)
        ahead = hours_ahead(zone, said.clocks_on)
        arrival, departure = (round(60 * (each + ahead)) / 60 for each in both)
        if not rows:
            first_day = arrival // DAY_HOURS
        day = int(arrival // DAY_HOURS - first_day)
        cells = day, hour_text(arrival), hour_text(departure), f"UTC{ahead:+g}"
        own = {"stays": _number(stay if is_hidden else None)}
        rows.append(dict(zip(_LOCAL, cells, strict=True)) | own)
        if day < 0:  # it has crossed the date line
            return []
    return rows


def _number(value: float | None) -> float | str | None:
    """A number with more digits than a spreadsheet keeps is written as text."""
    if value is None or value.is_integer():
        return value if value is None else int(value)
    return value if float(f"{value:.{_SPREADSHEET_DIGITS}g}") == value else repr(value)
