"""The table of vessel classes."""

import math
from collections.abc import Collection

from lsndp.formats.instances.cabotage import exempt_zones
from lsndp.formats.tables.table import Table
from lsndp.problem import VesselClass

_OPTIONAL = ("panama_fee_usd", "suez_fee_usd", "reefer_plugs_ffe", "light_draft_m")


def parse_fleet(table: Table, zones: Collection[str] = ()) -> tuple[VesselClass, ...]:
    """Convert the rows, leaving out those with problems. ``zones`` are the ports'."""
    required = (c.name for c in table.schema.columns.values() if c.required and c.dimensions)
    figures = {name: table.numbers(name).tolist() for name in required}
    counts = {name: table.counts(name, blank=0.0) for name in ("owned_vessels", "docked_vessels")}
    counts["vessels"] = table.counts("vessels")
    optional = {name: table.optional(name) for name in _OPTIONAL}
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
            own |= {key: column[row] for key, column in optional.items()}
            with table.problems.catching(table.source, table.lines[row]):
                exempt = exempt_zones(table["cabotage"][row] or "", zones, table.schema)
                fleet.append(VesselClass(name=name, cabotage=exempt, **own))
    return tuple(fleet)
