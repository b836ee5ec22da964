"""A network as the rows of a sheet that reads back exactly."""

import re
from collections.abc import Iterator, Sequence

from lsndp.formats.networks.rotations import may_be_way_back
from lsndp.problem import Network, Service, Via
from lsndp.problem.week import hour_text

SHEET = "network"
"""The sheet that is read, in a workbook that has one of this name."""
ESCAPED = re.compile(r"'+\s*[=+\-@]")
"""Text that has an apostrophe before it, so that no spreadsheet takes it for a formula."""
_ALWAYS = ("service", "vessel_class", "vessels")
_SPREADSHEET_DIGITS = 15


def network_sheet(network: Network) -> list[Sequence[object]]:
    """The header, and a row for each service or else, where a cell would be crowded, each call."""
    services = network.services
    if any(each.hours or not all(map(str.isalnum, each.calls)) for each in services):
        header = [*_ALWAYS, "call", "port", "via", "hours", "arrival_utc", "start_hour"]
        rows = [row for service in services for row in _calls(service)]
    else:
        header = [*_ALWAYS, "rotation", "via", "start_hour"]
        rows = list(map(_rotation, services, (None, *services)))
    used = {*_ALWAYS, "rotation", *(key for row in rows for key in row if row[key] is not None)}
    header = [name for name in header if name in used]
    return [header, *([row.get(name) for name in header] for row in rows)]


def _shared(service: Service) -> dict[str, object]:
    return {
        "service": service.name and _text(service.name),
        "vessel_class": _text(service.vessel_class),
        "vessels": service.vessels,
    }


def _rotation(service: Service, above: Service | None) -> dict[str, object]:
    end = service.calls[:1] if above and may_be_way_back(above, service) else ()
    via = (Via.OPEN,) if set(service.via or ()) == {Via.OPEN} else service.via
    return _shared(service) | {
        "rotation": "-".join(service.calls + end),
        "via": via and " ".join(via),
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
            "port": _text(port),
            "via": service.via and str(service.via[at]),
            "hours": service.hours and _number(service.hours[at]),
            **({} if at else start),
        }


def _text(text: str) -> str:
    """The reader takes one apostrophe from what looks escaped."""
    return f"'{text}" if ESCAPED.match(text) else text


def _number(value: float | None) -> float | str | None:
    """A number with more digits than a spreadsheet keeps is written as text."""
    if value is None or value.is_integer():
        return value if value is None else int(value)
    return value if float(f"{value:.{_SPREADSHEET_DIGITS}g}") == value else repr(value)
