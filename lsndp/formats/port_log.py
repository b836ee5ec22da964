"""A port log: a table of past calls, with their planned and actual times."""

import math
from datetime import date, datetime, time

import numpy as np

from lsndp.formats.diagnostics import TableSource, note
from lsndp.formats.mapping import FileMapping
from lsndp.formats.port_names import PortNames
from lsndp.formats.tables.cells import Plain, dates_in, text_of
from lsndp.formats.tables.reader import read_table
from lsndp.formats.tables.schema import Schema
from lsndp.formats.tables.table import Table, filled
from lsndp.problem import DecimalMark, InputError, Instance
from lsndp.problem.arrays import Floats
from lsndp.problem.markup import counted

_KINDS = ("planned", "actual")
_TIMES = tuple(f"{kind}_{event}" for kind in _KINDS for event in ("arrival", "departure"))
_LONGEST_STAY_DAYS = 60


def read_overruns(
    source: TableSource, instance: Instance, decimal: DecimalMark | None
) -> tuple[list[str], Floats]:
    """Each finished call's port, and the hours by which its stay was longer than planned."""
    mapping = instance._mapping or FileMapping()
    names = PortNames({port.code: port.name for port in instance.ports}, mapping.port_names)
    table = read_table(source, Schema("calls", mapping, names), decimal)
    ports = table.converted("port", lambda text: text is None or names.known(filled(text)), "")
    days = dates_in((cell for name in _TIMES for cell in table[name]), mapping.calls.dates)
    planned, actual = (_stays(table, kind, days) for kind in _KINDS)
    is_made = ~np.isnan(actual)
    if not table.all_problems():
        for row in np.flatnonzero(is_made & np.isnan(planned)).tolist():
            table.refuse("has actual times and lacks a planned one", row)
    table.problems.raise_if_any()
    if not is_made.any():
        raise InputError(f"{source}: has no call with its actual times")
    if unmade := int((~is_made).sum()):
        note(source, f"{counted(unmade, 'call')} left out, for lack of an actual time")
    overruns = (60 * (actual - planned)[is_made]).round() / 60
    return [port for port, made in zip(ports, is_made, strict=True) if made], overruns


def _stays(table: Table, kind: str, days: dict[Plain, set[date]]) -> Floats:
    """In hours, and NaN where a time is blank or refused."""
    if f"{kind}_stay_hours" in table.columns:
        return table.numbers(f"{kind}_stay_hours", blank=math.nan)
    times = (_moments(table, f"{kind}_{event}", days) for event in ("arrival", "departure"))
    hours = np.full(len(table), math.nan)
    for row, (arrival, departure) in enumerate(zip(*times, strict=True)):
        if arrival is None or departure is None:
            continue
        if (arrival.tzinfo is None) != (departure.tzinfo is None):
            table.refuse(f"only one of its {kind} times has an offset from UTC", row)
        elif 0 <= (stay := (departure - arrival).total_seconds() / 3600) <= 24 * _LONGEST_STAY_DAYS:
            hours[row] = stay
        else:
            wrong = "before" if stay < 0 else f"more than {_LONGEST_STAY_DAYS} days after"
            table.refuse(f"its {kind} departure is {wrong} its {kind} arrival", row)
    return hours


def _moments(table: Table, name: str, days: dict[Plain, set[date]]) -> list[datetime | None]:
    """A workbook may hold midnight as a date alone, but then its other cells have times."""
    has_times = any(isinstance(c, datetime) and c.time() != time() for c in table[name])

    def moment(cell: Plain) -> datetime | None:
        if cell in ("", None):
            return None
        if len(days[cell]) > 1:
            raise table.unclear_date(cell)
        found = None if isinstance(cell, float) else next(iter(days[cell]), None)
        if isinstance(found, datetime):
            return found
        if isinstance(cell, date) and has_times:
            return datetime.combine(cell, time())
        raise InputError(f"{text_of(cell)!r} is not a date with a time, such as 2026-03-02 14:30")

    return table.converted(name, moment)
