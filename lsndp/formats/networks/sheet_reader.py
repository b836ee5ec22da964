"""A network as a planner's sheet, with a row for each service or for each call."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from lsndp.formats import limits
from lsndp.formats.diagnostics import Problems, note, place
from lsndp.formats.mapping import FileMapping
from lsndp.formats.networks.rotations import may_be_way_back, parse_rotation, port_of, service_of
from lsndp.formats.networks.sheet_writer import PARTNER
from lsndp.formats.networks.times import TOLERANCE_HOURS, Moment, Times, with_arrivals
from lsndp.formats.port_names import PortNames, name_key, parse_via
from lsndp.formats.tables.cells import DOWN, hours_in, marks_of, text_of, unescaped
from lsndp.formats.tables.reader import merged, read_table
from lsndp.formats.tables.schema import Schema
from lsndp.formats.tables.table import Table
from lsndp.formats.tables.units import size_of, words
from lsndp.problem import VIAS, InputError, Instance, Network, Service, Via
from lsndp.problem.names import SEPARATOR, known_name
from lsndp.problem.network import is_closed, service_name
from lsndp.problem.week import WEEK_HOURS, hour_text

_EVENTS = ("arrival", "berthing", "departure")
_TIMES = (*_EVENTS, *(f"{event}_time" for event in _EVENTS), "arrival_day")
_NUMBER = re.compile(r"(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_WEEKLY = re.compile(
    r"(fixed (day )?)?(1 |once |every )?(x |a |per )*(weekly|week|wkly|wk|w)( \w+day)?"
    r"|[17]( 0)?|(every )?7 d(ays)?|(mon|tue|wed|thu|fri|sat|sun)\w*|"
)
_Value = TypeVar("_Value")


def read_sheet(path: Path, instance: Instance | None) -> Network:
    """Read a network, or list every row that cannot be read."""
    mapping = (instance and instance._mapping) or FileMapping()
    names = {port.code: port.name for port in instance.ports} if instance else {}
    ports = PortNames(names, mapping.port_names) if instance else None
    table = read_table(path, Schema("network", mapping, ports))
    if any(each.heading == "stated_hours" for each in table.fields):
        cause = "is a table of results, which does not say what canals are passed"
        raise InputError(f"{path}: {cause}; export the network with --table network")
    sheet = ServiceSheet(table, instance)
    services = tuple(service for _, service in sheet.services())
    table.problems.raise_if_any()
    return Network(services, tuple(sheet.partners))


class ServiceSheet:
    """The cells of a network or of the partners' services. Rows are given by their positions."""

    def __init__(self, table: Table, instance: Instance | None) -> None:
        self.table, self.instance, self.times = table, instance, Times(table, instance)
        self.is_network, self.partners = table.schema.name == "network", list[str]()
        self.by_call = bool({"port", "port_name"} & table.columns.keys())
        if self.by_call and {"service", "service_name", "call"}.isdisjoint(table.columns):
            table.missing.append("service")
        if table.missing:
            table.all_problems().raise_if_any()

    def services(self) -> list[tuple[list[int], Service]]:
        """Each that can be read, with its rows. Those that a network takes go to ``partners``."""
        table, found, first_rows = self.table, list[tuple[list[int], Service]](), dict[str, int]()
        for rows in self._groups() if self.by_call else ([row] for row in range(len(table))):
            with table.problems.catching(table.source, table.lines[row := rows[0]]):
                name = " ".join(self.name(row).split())
                if name and (first := first_rows.setdefault(name.casefold(), row)) != row:
                    earlier = place(table.source, table.lines[first])
                    raise InputError(f"service {name} is already on {earlier}")
                for column in ("vessels", "slots_ffe", "weekly_usd"):
                    if (field := table.field_of(column)) and DOWN in marks_of(field.cells[row]):
                        raise InputError(merged(column))
                if self.is_network and (partner := self._partner(rows, name)):
                    self.partners.append(partner)
                elif self.by_call:
                    found.append((rows, self._of_calls(rows)))
                else:
                    found.append((rows, self._of_rotation(row, found[-1][1] if found else None)))
        return found

    def _partner(self, rows: list[int], name: str) -> str | None:
        """The partner's service that these rows take, if they take one."""
        offered = self.instance.partner_index if self.instance else {}
        kind = self.text(rows[0], "vessel_class").casefold()
        is_offered = kind in ("", PARTNER) and name.casefold() in map(str.casefold, offered)
        has_calls = any(self.text(row, "rotation", "port", "port_name") for row in rows)
        if not (is_offered or (kind == PARTNER and not has_calls)):
            return None
        others = self.table.columns.keys() - {"service", "service_name", "vessel_class"}
        if not name or any(self.text(row, *others) for row in rows):
            raise InputError("nothing alters a partner's service: give its name, and no more")
        if self.instance and not offered:
            raise InputError(f"{name} is a partner's, but the instance has no table of partners")
        return known_name("partner's service", name, offered) if offered else service_name(name)

    def text(self, row: int, *columns: str) -> str:
        """The first of these cells that is filled."""
        cells = (self.table.columns[name][row] for name in columns if name in self.table.columns)
        return unescaped(next(filter(None, map(text_of, cells)), ""))

    def name(self, row: int) -> str:
        return self.text(row, "service", "service_name")

    def each(self, rows: Sequence[int], read: Callable[[int], _Value]) -> list[_Value]:
        """Read something from each row, or raise the errors of them all."""
        problems, values = Problems(), []
        for row in rows:
            with problems.catching(self.table.source, self.table.lines[row]):
                values.append(read(row))
        problems.raise_if_any()
        return values

    def shared(self, rows: Sequence[int], column: str) -> str:
        """What a service's rows say of the whole of it. Any one of them may say it."""
        texts = {text.casefold(): text for row in rows if (text := self.text(row, column))}
        first, *others = texts.values() or [""]
        if others:
            raise InputError(
                f"the rows of one service give {column} as both {first} and {others[0]}"
            )
        return first

    def _of_rotation(self, row: int, above: Service | None) -> Service:
        for timed in (column for column in _TIMES if self.text(row, column)):
            raise InputError(f"{timed} needs a row for each call: here, give hours and start_hour")
        calls, passages = parse_rotation(self.text(row, "rotation"), self.table.schema.ports)
        if not calls:
            raise InputError("rotation is blank")
        legs = len(calls) - is_closed(calls)
        routes = re.sub(
            r"(?i)\b(via|canal|sea|the|round|of good hope|horn)\b", " ", self.text(row, "via")
        )
        via: list[Via] | None = list(map(parse_via, SEPARATOR.sub(" ", routes).split())) or None
        unmarked = {at: row for at in range(legs) if passages and not via and at not in passages}
        if via == [Via.OPEN] or (passages and not via):
            via = [passages.get(at, Via.OPEN) for at in range(len(calls))]
        elif passages:
            raise InputError("canals are named both in the rotation and under via: keep one")
        elif via and len(via) not in (legs, len(calls)):
            raise InputError(
                f"via must give the route of each of the {legs} legs, such as 'open suez open "
                "suez'; or leave it blank and put 'Suez Canal' or 'Panama Canal' in the rotation"
            )
        hours, stays = (self._list_of_hours(row, column, legs) for column in ("hours", "stays"))
        service = self._service([row], calls, via, hours, unmarked, stays)
        has_direction = any(words(f.heading) in ("direction", "bound") for f in self.table.fields)
        is_open = not is_closed(calls)
        if above and is_open and may_be_way_back(above, service, has_direction=has_direction):
            raise InputError(
                "may be the way back of the service above: join the two rotations in one row, or "
                f"if it is a service of its own, end its rotation with the return to {calls[0]}"
            )
        return service

    def _groups(self) -> list[list[int]]:
        """A row with no name goes on from the row above, unless it is the first call of another."""
        groups: list[list[int]] = []
        named: dict[str, list[int]] = {}
        rows: list[int] = []
        for row in range(len(self.table)):
            name, call = self.name(row).casefold(), self.text(row, "call")
            # Only calls that are numbered may lie apart, as they do in a sheet sorted by port.
            if name in named and (call or named[name] is rows):
                rows = named[name]
            elif name or not rows or call == self.text(rows[0], "call") != "":
                groups.append(rows := [])
                named |= {name: rows} if name else {}
            elif self.text(row, "vessel_class") and not self.text(row - 1, "vessel_class") + call:
                self.table.refuse("gives a vessel_class again: name its service, or clear it", row)
            rows.append(row)
        return groups

    def _of_calls(self, rows: list[int]) -> Service:
        name = self.name(rows[0])
        if any(self.text(row, "call") for row in rows):
            numbers = self.each(rows, lambda row: _whole("call", self.text(row, "call")))
            if len(set(numbers)) < len(numbers):
                raise InputError("two calls of one service have the same number")
            rows = [row for _, row in sorted(zip(numbers, rows, strict=True))]
        calls = self.each(rows, self._port)
        if not rows[1:]:
            raise InputError("is its service's only call: spell the name as in the other rows")
        legs, via, hours = rows[: len(rows) - is_closed(calls)], None, None
        if any(self.text(row, "via") for row in rows):
            via = self.each(rows, lambda row: parse_via(self.text(row, "via")))
        if any(self.text(row, "hours") for row in rows):
            filled = [row for row in rows if row in legs or self.text(row, "hours")]
            hours = self.each(filled, lambda row: self._hours("hours", self.text(row, "hours")))
        unmarked = {at: row for at, row in enumerate(legs) if via and not self.text(row, "via")}
        service = replace(self._service(rows, calls, via, hours, unmarked, None), name=name or None)
        return self._with_times(service, dict(zip(rows, calls, strict=True)))

    def _port(self, row: int) -> str:
        ports, name = self.table.schema.ports, self.text(row, "port_name")
        code = port_of(_filled("port", self.text(row, "port") or name), ports)
        if ports and code not in ports.meanings.get(name_key(name), [code]):
            raise InputError(f"port is {code}, but port_name is {name!r}: correct one")
        return code

    def _service(
        self,
        rows: list[int],
        calls: list[str],
        via: list[Via] | None,
        hours: list[float] | None,
        unmarked: dict[int, int],
        stays: list[float] | None,
    ) -> Service:
        """``unmarked`` has the row of each leg that names no canal, where others name one."""
        vessel_class = self.shared(rows, "vessel_class")
        if self.is_network:
            _filled("vessel_class", vessel_class)
        if not _WEEKLY.fullmatch(words(frequency := self.shared(rows, "frequency"))):
            raise InputError(
                f"frequency is {frequency!r}, but a service sails once a week: "
                "list it twice for two sailings"
            )
        if self.is_network and (instance := self.instance):
            vessel_class = known_name("vessel class", vessel_class, instance.class_index)
            ports = [instance.port_index[code] for code in (*calls, calls[0])]
            for at, row in unmarked.items():
                shortest = VIAS[instance.routes.distance_nm[:, ports[at], ports[at + 1]].argmin()]
                if shortest is not Via.OPEN:
                    leg = f"{calls[at]} to {calls[(at + 1) % len(calls)]} names no canal"
                    cause = f"{leg}, so it goes by open sea, though via {shortest} is shorter"
                    note(self.table.source, cause, self.table.lines[row])
        start_hour, vessels = None, self.shared(rows, "vessels")
        if _NUMBER.fullmatch(start := self.shared(rows, "start_hour")):
            start_hour = _number("start_hour", start)
        elif start:
            row = next(row for row in rows if self.text(row, "start_hour"))
            start_hour = (
                self.times.moment(row, "start_hour", calls[0]) or Moment(0)
            ).hour % WEEK_HOURS
        count = _whole("vessels", vessels) if vessels else None
        name = self.name(rows[0]) or None
        return service_of(vessel_class, calls, count, via, hours, start_hour, name, stays)

    def _with_times(self, service: Service, ports: dict[int, str]) -> Service:
        """Take any timetable and stays from the calls' rows. The last may be the return."""
        rows, legs = list(ports), list(ports)[: len(service.calls)]
        typed = dict(
            zip(
                rows,
                self.each(rows, lambda r: self.times.moment(r, self.times.arrival, ports[r])),
                strict=True,
            )
        )
        first, *later = typed.values()
        own = self.each(legs, lambda row: self._own_stay(row, ports[row], typed[row]))
        if any(stay is not None for stay in own):
            service = replace(service, stays=self._stays(legs, ports, own))
        if first is None:
            if any(self.text(row, *_TIMES) for row in rows):
                raise InputError(
                    "the first call has no arrival, though the service has other times"
                )
            return service
        if service.start_hour not in (None, start := first.hour % WEEK_HOURS):
            raise InputError(f"start_hour is not the first arrival, which is {hour_text(start)}")
        service, first_day = replace(service, start_hour=start), self.text(rows[0], "arrival_day")
        if service.hours is not None and not any(later):
            return service

        def arrival(row: int) -> Moment:
            if (moment := typed[row]) is None:
                raise InputError(f"{self.times.arrival} is blank")
            if not first_day.isdigit():
                return moment
            days = [
                _whole("arrival_day", self.text(each, "arrival_day")) for each in (row, rows[0])
            ]
            return moment.on_day(days[0] - days[1], first)

        arrivals = self.each(legs, arrival)
        stays = self._stays(legs, ports, own)
        voyage = arrival(rows[-1]).since(arrivals[0]) if rows != legs and later[-1] else 0
        if voyage not in (0, WEEK_HOURS * (service.vessels or voyage // WEEK_HOURS)):
            raise InputError(
                f"the return to {service.calls[0]} must be on {hour_text(start)} UTC, "
                "a week after the first arrival for each vessel"
            )
        service = replace(service, vessels=service.vessels or round(voyage / WEEK_HOURS) or None)
        return with_arrivals(service, arrivals, stays, self.instance)

    def _own_stay(self, row: int, port: str, arrival: Moment | None) -> float | None:
        """The stay that a call's row gives. None if it gives none, or only implies the port's."""
        stay = self._hours("stays", text) if (text := self.text(row, "stays")) else None
        if (departure := self.times.moment(row, "departure", port)) is None:
            return stay
        if arrival is None:
            raise InputError(f"{self.times.arrival} is blank, though the call has a departure")
        usual = self.instance._stay_hours(port) if stay is None and self.instance else stay
        if usual is not None and abs(departure.since(arrival.later(usual))) <= TOLERANCE_HOURS:
            return stay
        if (hours := round(departure.since(arrival), 9)) < 0:
            raise InputError(f"the vessel would leave {port} before it arrives")
        if stay is not None:
            raise InputError(f"the stay is {stay:g} hours, but by the departure it is {hours:g}")
        return hours

    def _stays(
        self, legs: list[int], ports: dict[int, str], own: list[float | None]
    ) -> tuple[float, ...]:
        """Each call's ``own`` stay, or else its port's."""
        given = dict(zip(legs, own, strict=True))

        def stay(row: int) -> float:
            if (hours := given[row]) is not None:
                return hours
            if self.instance is None:
                blank = "stays" if "stays" in self.table.columns else "departure"
                raise InputError(f"{blank} is blank: fill it in, or give read_network the instance")
            return self.instance._stay_hours(ports[row])

        return tuple(self.each(legs, stay))

    def _list_of_hours(self, row: int, column: str, legs: int) -> list[float] | None:
        """A comma parts the numbers, unless with it as a decimal mark there is one for each leg."""
        parts = re.split(r"[\s;/|]+", re.sub(r"(?i) (?=h)", "", self.text(row, column)))
        parts = [part.strip(",") for part in parts if part.strip(",")]
        if len(parts) < legs:
            parts = [number for part in parts for number in part.split(",")]
        return [self._hours(column, part) for part in parts] or None

    def _hours(self, column: str, text: str) -> float:
        """Such as ``30:00`` or ``30h``, or a plain number in the unit of the heading."""
        if (hours := hours_in(text)) is not None:
            return hours
        bare = re.sub(r"(?i)(?<=\d) ?h((ou)?rs?)?$", "", text)
        if bare != text or column == "hours" or not (field := self.table.field_of(column)):
            return _number(column, bare)
        if (size := size_of(field.units, "hours", {})) is None:
            remedy = self.table.schema.remedy(("units", field.heading, "hours"))
            raise InputError(f"the column {field.heading!r} does not give its unit: {remedy}")
        return _number(column, text) * size.numerator / size.denominator


def _filled(column: str, text: str) -> str:
    if not text:
        raise InputError(f"{column} is blank")
    return text


def _number(column: str, text: str) -> float:
    is_number = _NUMBER.fullmatch(_filled(column, text))
    if not is_number or (value := float(text.replace(",", "."))) > limits.NUMBER:
        raise InputError(f"{column} {text!r} is not a plain number from 0 to {limits.NUMBER:g}")
    return value


def _whole(column: str, text: str) -> int:
    if not (value := _number(column, text)).is_integer():
        raise InputError(f"{column} must be a whole number, but is {value:g}")
    return int(value)
