"""The cargo to be quoted: one lane, or a tender's sheet of many."""

import math

import numpy as np

from lsndp.formats.diagnostics import TableSource, note
from lsndp.formats.instances.feed import parse_demands, read_feed_table
from lsndp.formats.mapping import FileMapping
from lsndp.formats.port_names import PortNames
from lsndp.formats.tables.schema import Schema
from lsndp.problem import DecimalMark, Demands, InputError, Instance
from lsndp.problem.checks import amount, items_of, whole_number
from lsndp.problem.demand import MOST_TRANSSHIPMENTS
from lsndp.problem.markup import counted

_MOST_LANES = 5_000
_RATE = "revenue_usd_per_ffe"


def read_tender(source: TableSource, instance: Instance, decimal: DecimalMark | None) -> Demands:
    """Read it as a feed is read, except that a rate may be blank, which gives 0."""
    schema = Schema("tender", instance._mapping or FileMapping(), _port_names(instance))
    table = read_feed_table(source, schema, decimal)
    table.columns[_RATE] = [rate or 0.0 for rate in table[_RATE]]
    found = parse_demands(table, instance.port_index)
    table.all_problems().raise_if_any()
    assert found
    lanes, history = found
    if history and len(set(history.week.tolist())) > 1:
        take = schema.remedy(("take", table.heading("week"), table["week"][0]))
        raise InputError(f"{source}: has several weeks, but a quote is for one: {take}")
    if len(lanes) > _MOST_LANES:
        raise InputError(
            f"{source}: has {len(lanes):,} lanes, and at most {_MOST_LANES:,} are quoted"
        )
    if not lanes.ffe_per_week.any():
        raise InputError(f"{source}: has no row with a quantity")
    if empty := int((lanes.ffe_per_week == 0).sum()):
        note(source, f"{counted(empty, 'row')} of 0 FFE left out")
    return lanes._rows(lanes.ffe_per_week > 0)


def one_lane(
    instance: Instance,
    lane: object,
    ffe: object,
    transit_days: object = None,
    reefer: bool = False,
    max_transshipments: object = None,
    rate_usd_per_ffe: object = None,
) -> Demands:
    """Check a lane, whose ports go by their codes or their names."""
    ends, names = items_of("the lane", lane, "an origin and a destination"), _port_names(instance)
    if len(ends) != 2 or not all(isinstance(end, str) for end in ends):
        raise InputError(f"the lane must be an origin and a destination, not {lane!r}")
    try:
        origin, destination = (names.known(str(end).strip()) for end in ends)
    except InputError as error:
        raise InputError(f"the lane from {ends[0]} to {ends[1]} is unknown: {error}") from None
    if origin == destination:
        raise InputError(f"the lane's origin and destination are both {origin}")
    most = max_transshipments
    row = {
        "origin": instance.port_index[origin],
        "destination": instance.port_index[destination],
        "ffe_per_week": _above_zero("the FFE a week", ffe),
        _RATE: amount("the rate", rate_usd_per_ffe or 0),
        "transit_days": math.nan
        if transit_days is None
        else _above_zero("the transit limit", transit_days),
        "max_transshipments": math.nan
        if most is None
        else whole_number("max_transshipments", most, 0, MOST_TRANSSHIPMENTS),
        "reefer": reefer,
    }
    return Demands(**{name: np.array([value]) for name, value in row.items()})


def _above_zero(name: str, given: object) -> float:
    if not (number := amount(name, given)):
        raise InputError(f"{name} must be above 0")
    return number


def _port_names(instance: Instance) -> PortNames:
    others = (instance._mapping or FileMapping()).port_names
    return PortNames({port.code: port.name for port in instance.ports}, others)
