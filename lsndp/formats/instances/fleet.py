"""The table of vessel classes, under our headers or LINERLIB's."""

import math
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.instances.units import TEU
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.frames import Frame
from lsndp.formats.tables.header import Column, Kind
from lsndp.formats.tables.reader import Table, read_table
from lsndp.problem import DecimalMark, VesselClass

CLASS_NAME = Column("vessel_class")
VESSELS = Column("vessels", Kind.AMOUNT, ("Quantity",))
_OWNED = Column("owned_vessels", Kind.AMOUNT, required=False)
PARTICULARS = (
    Column("capacity_ffe", Kind.AMOUNT, other_unit=TEU),
    Column("daily_rate_usd", Kind.AMOUNT, ("TC rate daily (fixed Cost)",)),
    Column("draft_m", Kind.NUMBER, ("draft",)),
    Column("min_speed_knots", Kind.NUMBER, ("minSpeed",)),
    Column("max_speed_knots", Kind.NUMBER, ("maxSpeed",)),
    Column("design_speed_knots", Kind.NUMBER, ("designSpeed",)),
    Column("design_burn_tonnes_per_day", Kind.NUMBER, ("Bunker ton per day at designSpeed",)),
    Column("idle_burn_tonnes_per_day", Kind.NUMBER, ("Idle Consumption ton/day",)),
    # Required, because a misspelt header would otherwise close a canal unnoticed.
    Column("panama_fee_usd", Kind.AMOUNT, ("panamaFee",)),
    Column("suez_fee_usd", Kind.AMOUNT, ("suezFee",)),
)


def read_fleet_table(given: Path | Frame, decimal: DecimalMark | None) -> Table:
    """Read the cells of a table that has both the counts and the particulars."""
    columns = (CLASS_NAME, VESSELS, *PARTICULARS, _OWNED)
    return read_table(given, columns, decimal, most_rows=limits.CLASSES)


def parse_fleet(cells: Cells, counts: list[int | None]) -> tuple[VesselClass, ...]:
    """Convert the rows, leaving out those with problems. A blank fee closes that canal."""
    table = cells.table
    names = table.cells("vessel_class")
    cells.refuse_repeats("vessel class", names)
    figures = {
        "capacity_ffe": cells.numbers("capacity_ffe"),
        "daily_rate_usd": cells.numbers("daily_rate_usd"),
        "draft_m": cells.numbers("draft_m"),
        "min_speed_knots": cells.numbers("min_speed_knots"),
        "max_speed_knots": cells.numbers("max_speed_knots"),
        "design_speed_knots": cells.numbers("design_speed_knots"),
        "design_burn_tonnes_per_day": cells.numbers("design_burn_tonnes_per_day"),
        "idle_burn_tonnes_per_day": cells.numbers("idle_burn_tonnes_per_day"),
    }
    panama = cells.numbers("panama_fee_usd", blank=math.nan)
    suez = cells.numbers("suez_fee_usd", blank=math.nan)
    owned = cells.counts("owned_vessels", blank=0)
    fleet = []
    for row, name in enumerate(names):
        values = {field: column[row] for field, column in figures.items()}
        if all(_is_total(each, row) for each in figures.values()):
            cells.refuse(row, f"{name!r} is a row of totals, not a vessel class: remove it")
            continue
        if any(map(math.isnan, values.values())):
            continue
        with cells.problems.catching(table.source, table.lines[row]):
            fleet.append(
                VesselClass(
                    name=name,
                    vessels=counts[row] or 0,
                    owned_vessels=0 if counts[row] is None else owned[row] or 0,
                    panama_fee_usd=None if math.isnan(panama[row]) else panama[row],
                    suez_fee_usd=None if math.isnan(suez[row]) else suez[row],
                    **values,
                )
            )
    return tuple(fleet)


def _is_total(column: list[float], row: int) -> bool:
    return row >= 2 and math.isclose(column[row], sum(column[:row]), rel_tol=1e-3)
