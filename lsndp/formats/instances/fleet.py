"""The table of vessel classes."""

import math

from lsndp.formats.tables.table import Table
from lsndp.problem import VesselClass

_FEES = ("panama_fee_usd", "suez_fee_usd")


def parse_fleet(table: Table) -> tuple[VesselClass, ...]:
    """Convert the rows, leaving out those with problems. A blank fee closes that canal."""
    required = (c.name for c in table.schema.columns.values() if c.required and c.dimensions)
    figures = {name: table.numbers(name).tolist() for name in required}
    counts = {name: table.counts(name, blank=0.0) for name in ("owned_vessels", "docked_vessels")}
    counts["vessels"] = table.counts("vessels")
    fees = {name: table.numbers(name, blank=math.nan).tolist() for name in _FEES}
    fleet = []
    for row, name in enumerate(table.keys("vessel_class", "vessel class")):
        own = {key: column[row] for key, column in (figures | counts).items()}
        totals = (
            math.isclose(each[row], sum(each[:row]), rel_tol=1e-3) for each in figures.values()
        )
        if row >= 2 and all(totals):
            table.refuse(f"{name!r} is a row of totals, not a vessel class: remove it", row)
        elif name and not any(map(math.isnan, own.values())):
            own |= {key: int(own[key]) for key in counts}
            own |= {key: None if math.isnan(fees[key][row]) else fees[key][row] for key in fees}
            with table.problems.catching(table.source, table.lines[row]):
                fleet.append(VesselClass(name=name, **own))
    return tuple(fleet)
