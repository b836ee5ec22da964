"""A network as a planner's sheet, with a row for each service or for each call."""

import logging
import math
import re
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from pathlib import Path
from typing import TypeVar

from lsndp.formats import limits
from lsndp.formats.diagnostics import Problems, located
from lsndp.formats.networks.rotations import PortFinder, parse_via, service_of
from lsndp.formats.networks.sheet_columns import ESCAPED, has_calls, read_network_table
from lsndp.formats.networks.times import TOLERANCE_HOURS, Moment, parse_moment, with_arrivals
from lsndp.formats.networks.unread import out_of_order, overlooked, stray_ports
from lsndp.formats.tables.header import lacking
from lsndp.formats.tables.reader import Table
from lsndp.formats.tables.unread import Unread
from lsndp.problem import VIAS, InputError, Instance, Service, Via
from lsndp.problem.names import SEPARATOR, known_name
from lsndp.problem.network import is_closed
from lsndp.problem.week import WEEK_HOURS, hour_text

_TIMES_OF_CALLS = ("arrival", "arrival_time", "arrival_day", "departure", "departure_time")
_CODES = re.compile(r"[A-Z]{2}[A-Z2-9]{3}\b")
_NUMBER = re.compile(r"(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)

_Value = TypeVar("_Value")

logger = logging.getLogger(__name__)


def read_sheet_services(path: Path, instance: Instance | None) -> list[Service]:
    """Read the services, or list every row that cannot be read."""
    table = read_network_table(path)
    by_call = has_calls(table.columns)
    sheet = _Sheet(table, instance, PortFinder(instance.ports if instance else None), Problems())
    for line, cause in table.faults:
        sheet.problems.add(path, cause, line)
    services: list[Service] = []
    first_rows: dict[str, int] = {}
    unread = {line: list(cells) for line, cells in groupby(table.unread, lambda cell: cell.line)}
    for rows in _rows_of_services(sheet) if by_call else ([row] for row in range(len(table))):
        with sheet.at(rows[0]):
            name = " ".join(sheet.name(rows[0]).split())
            if name and (first := first_rows.setdefault(name.casefold(), rows[0])) != rows[0]:
                raise InputError(f"service {name} is already on line {table.lines[first]}")
            services.append(_of_calls(sheet, rows) if by_call else _of_rotation(sheet, rows[0]))
            cells = [cell for row in rows for cell in unread.get(table.lines[row], ())]
            _check_unread(sheet, services[-1], cells)
    sheet.problems.raise_if_any()
    return services


@dataclass(frozen=True)
class _Sheet:
    """The cells, and what they are read with. Rows are given by their positions."""

    table: Table
    instance: Instance | None
    ports: PortFinder
    problems: Problems

    def text(self, row: int, *columns: str) -> str:
        """The first of these cells that is filled."""
        cells = (self.table.columns[name][row] for name in columns if name in self.table.columns)
        text = next(filter(None, cells), "")
        return text[1:] if ESCAPED.match(text) else text

    def name(self, row: int) -> str:
        return self.text(row, "service", "service_name")

    def at(self, row: int) -> AbstractContextManager[None]:
        """Record an error against a row, and go on."""
        return self.problems.catching(self.table.source, self.table.lines[row])

    def each(self, rows: Sequence[int], read: Callable[[int], _Value]) -> list[_Value]:
        """Read something from each row, or raise the errors of them all."""
        own, values = replace(self, problems=Problems()), []
        for row in rows:
            with own.at(row):
                values.append(read(row))
        own.problems.raise_if_any()
        return values

    def shared(self, rows: Sequence[int], column: str) -> str:
        """What a service's rows say of the whole of it. Any one of them may say it."""
        texts = {text.casefold(): text for row in rows if (text := self.text(row, column))}
        if len(texts) > 1:
            first, second, *_ = texts.values()
            raise InputError(f"the rows of one service give {column} as both {first} and {second}")
        return next(iter(texts.values()), "")

    def moment(self, row: int, event: str) -> Moment | None:
        text = f"{self.text(row, event)} {self.text(row, f'{event}_time')}".strip()
        return parse_moment(event, text) if text else None

    def warn(self, row: int, message: str) -> None:
        logger.warning("%s: %s", located(self.table.source, self.table.lines[row]), message)


def _check_unread(sheet: _Sheet, service: Service, cells: list[Unread]) -> None:
    doubts = overlooked(service, cells)
    if not has_calls(sheet.table.columns):
        # Without the instance any word would pass for a code.
        beside = [c for c in cells if sheet.instance or (not c.heading and _CODES.match(c.text))]
        doubts += stray_ports(service, beside, sheet.ports)
    elif "call" not in sheet.table.columns:
        doubts += out_of_order(cells)
    for line, cause in doubts:
        logger.warning("%s: %s", located(sheet.table.source, line), cause)


def _of_rotation(sheet: _Sheet, row: int) -> Service:
    if timed := [column for column in _TIMES_OF_CALLS if sheet.text(row, column)]:
        raise InputError(
            f"{timed[0]} needs a row for each call; beside a rotation, give hours and start_hour"
        )
    calls, canals = sheet.ports.rotation(sheet.text(row, "rotation"))
    if not calls:
        raise InputError("rotation is blank")
    legs = len(calls) - is_closed(calls)
    listed = re.sub(r"(?i)\bvia\b|\bcanal\b|\bsea\b", " ", sheet.text(row, "via"))
    via: list[Via] | None = list(map(parse_via, SEPARATOR.sub(" ", listed).split())) or None
    stated = via is not None
    if via == [Via.OPEN] or (canals and not stated):
        via = [canals.get(at, Via.OPEN) for at in range(len(calls))]
    elif canals:
        raise InputError("canals are named both in the rotation and under via: keep one")
    elif via and len(via) not in (legs, len(calls)):
        raise InputError(
            f"via must give the route of each of the {legs} legs, such as 'open suez open suez'; "
            "or leave it blank and put 'Suez Canal' or 'Panama Canal' in the rotation"
        )
    if row and sheet.name(row - 1) and not sheet.name(row):
        _warn_if_continued(sheet, row, calls)
    service = _service(sheet, [row], calls, via, _list_of_hours(sheet.text(row, "hours"), legs))
    if canals and not stated:
        _warn_of_detours(sheet, service, {at: row for at in range(legs) if at not in canals})
    return service


def _warn_if_continued(sheet: _Sheet, row: int, calls: list[str]) -> None:
    """Schedules often give the way out and the way back a row each."""
    with suppress(InputError):  # which the row above reports
        above = sheet.ports.rotation(sheet.text(row - 1, "rotation"))[0]
        if above and not is_closed(above) and calls[-1] == above[0] != calls[0]:
            sheet.warn(
                row,
                f"is read as a service of its own; if it is the way back of {sheet.name(row - 1)}, "
                "put the whole rotation in one cell",
            )


def _rows_of_services(sheet: _Sheet) -> list[list[int]]:
    """A row with no name goes on from the row above, unless it is the first call of another."""
    if {"service", "service_name", "call"}.isdisjoint(sheet.table.columns):
        raise InputError(f"{sheet.table.source}: {lacking('service', sheet.table.other_headers)}")
    groups: list[list[int]] = []
    named: dict[str, list[int]] = {}
    rows: list[int] = []
    for row in range(len(sheet.table)):
        name, call = sheet.name(row).casefold(), sheet.text(row, "call")
        # Only calls that are numbered may lie apart, as they do in a sheet sorted by port.
        if name in named and (call or named[name] is rows):
            rows = named[name]
        elif name or not rows or call == sheet.text(rows[0], "call") != "":
            rows = []
            groups.append(rows)
            named |= {name: rows} if name else {}
        rows.append(row)
    return groups


def _of_calls(sheet: _Sheet, rows: list[int]) -> Service:
    name = sheet.name(rows[0])
    if any(sheet.text(row, "call") for row in rows):
        numbers = sheet.each(rows, lambda row: _whole("call", sheet.text(row, "call")))
        if len(set(numbers)) < len(numbers):
            raise InputError("two calls of one service have the same number")
        rows = [row for _, row in sorted(zip(numbers, rows, strict=True))]
    elif sheet.text(rows[0], "vessel_class"):
        for above, row in pairwise(rows):
            is_anew = sheet.text(row, "vessel_class") and not sheet.text(above, "vessel_class")
            if is_anew and not sheet.name(row) and row != rows[-1]:
                raise InputError(
                    f"line {sheet.table.lines[row]} gives a vessel_class again, but no service: "
                    "name the service that begins there, or else clear the class"
                )

    def port(row: int) -> str:
        if not (text := sheet.text(row, "port", "port_name")):
            raise InputError("port is blank")
        return sheet.ports.port(text)

    calls = sheet.each(rows, port)
    legs = rows[: len(rows) - is_closed(calls)]
    via = hours = None
    if any(sheet.text(row, "via") for row in rows):
        via = sheet.each(rows, lambda row: parse_via(sheet.text(row, "via")))
    if any(sheet.text(row, "hours") for row in rows):
        filled = [row for row in rows if row in legs or sheet.text(row, "hours")]
        hours = sheet.each(filled, lambda row: _number("hours", sheet.text(row, "hours")))
    service = replace(_service(sheet, rows, calls, via, hours), name=name or None)
    if via:
        blank = {at: row for at, row in enumerate(legs) if not sheet.text(row, "via")}
        _warn_of_detours(sheet, service, blank)
    return _with_times(sheet, service, rows)


def _service(
    sheet: _Sheet,
    rows: list[int],
    calls: list[str],
    via: list[Via] | None,
    hours: list[float] | None,
) -> Service:
    vessel_class, vessels, start = (
        sheet.shared(rows, column) for column in ("vessel_class", "vessels", "start_hour")
    )
    if not vessel_class:
        raise InputError("vessel_class is blank")
    if sheet.instance:
        vessel_class = known_name("vessel class", vessel_class, sheet.instance.class_index)
    start_hour = None
    if _NUMBER.fullmatch(start):
        start_hour = _number("start_hour", start)
    elif start:
        start_hour = parse_moment("start_hour", start).hour % WEEK_HOURS
    count, name = _whole("vessels", vessels) if vessels else None, sheet.name(rows[0]) or None
    return service_of(vessel_class, calls, count, via, hours, start_hour, name)


def _with_times(sheet: _Sheet, service: Service, rows: list[int]) -> Service:
    """Take the timetable from the arrivals, if there are any. ``rows`` may end with the return."""
    first, *later = sheet.each(rows, lambda row: sheet.moment(row, "arrival"))
    if first is None:
        if any(sheet.text(row, *_TIMES_OF_CALLS) for row in rows):
            raise InputError("the first call has no arrival, though the service has other times")
        return service
    start_hour = first.hour % WEEK_HOURS
    if service.start_hour not in (None, start_hour):
        raise InputError(f"start_hour is not the first arrival, which is {hour_text(start_hour)}")
    service, legs = replace(service, start_hour=start_hour), rows[: len(service.calls)]
    if service.hours is not None and not any(later):
        return service
    first_day = sheet.text(rows[0], "arrival_day")

    def arrival(row: int) -> Moment:
        if (moment := sheet.moment(row, "arrival")) is None:
            raise InputError("arrival is blank")
        if not first_day:
            return moment
        day = _whole("arrival_day", sheet.text(row, "arrival_day"))
        return moment.on_day(day - _whole("arrival_day", first_day), first)

    arrivals = dict(zip(legs, sheet.each(legs, arrival), strict=True))
    ports = dict(zip(legs, service.calls, strict=True))
    stays = sheet.each(legs, lambda row: _stay_hours(sheet, row, ports[row], arrivals[row]))
    if rows != legs and later[-1]:
        voyage_hours = arrival(rows[-1]).since(arrivals[rows[0]])
        if voyage_hours not in (0, WEEK_HOURS * (service.vessels or voyage_hours // WEEK_HOURS)):
            raise InputError(
                f"the return to {service.calls[0]} must be on {hour_text(start_hour)}, "
                "a week after the first arrival for each vessel"
            )
    return with_arrivals(service, list(arrivals.values()), stays, sheet.instance)


def _stay_hours(sheet: _Sheet, row: int, port: str, arrival: Moment) -> float:
    """A stay belongs to the port, so a departure is only checked against it."""
    departure = sheet.moment(row, "departure")
    typed = None if departure is None else departure.since(arrival)
    if sheet.instance is None:
        if typed is None:
            raise InputError("departure is blank: fill it in, or give read_network the instance")
        return typed
    stay = sheet.instance._stay_hours(port)
    if typed is not None and abs(math.remainder(typed - stay, WEEK_HOURS)) > TOLERANCE_HOURS:
        sheet.warn(
            row,
            f"the vessel stays {typed:g} hours at {port}, but a call there takes {stay:g}. The "
            "arrival is kept and the departure moves; set stay_hours in the ports to change that",
        )
    return stay


def _warn_of_detours(sheet: _Sheet, service: Service, unmarked: dict[int, int]) -> None:
    """``unmarked`` has the row of each leg that names no canal, in a service that names some."""
    if (instance := sheet.instance) is None:
        return
    for at, row in unmarked.items():
        ends = service.calls[at], service.calls[(at + 1) % len(service.calls)]
        origin, destination = (instance.port_index[code] for code in ends)
        miles = instance.routes.distance_nm[:, origin, destination]
        if (shortest := VIAS[miles.argmin()]) is not Via.OPEN:
            sheet.warn(
                row,
                f"{ends[0]} to {ends[1]} names no canal, so it goes by open sea, though via "
                f"{shortest} is shorter. Name the canal, or put 'open' under via",
            )


def _list_of_hours(text: str, legs: int) -> list[float] | None:
    """A comma parts the numbers, unless they are as many as the legs with it as a decimal mark."""
    parts = [part.strip(",") for part in re.split(r"[\s;/|]+", text) if part.strip(",")]
    if len(parts) < legs:
        parts = [number for part in parts for number in part.split(",")]
    return [_number("hours", part) for part in parts] or None


def _number(column: str, text: str) -> float:
    if not _NUMBER.fullmatch(text):
        cause = f"{text!r} is not a plain number of 0 or more" if text else "is blank"
        raise InputError(f"{column} {cause}")
    if (value := float(text.replace(",", "."))) > limits.NUMBER:
        raise InputError(f"{column} {text} is too large")
    return value


def _whole(column: str, text: str) -> int:
    if not (value := _number(column, text)).is_integer():
        raise InputError(f"{column} must be a whole number, but is {value:g}")
    return int(value)
