"""The table of vessel classes, under our headers or LINERLIB's."""

import math
from pathlib import Path

from lsndp.formats import limits
from lsndp.formats.instances import units
from lsndp.formats.tables.cells import Cells
from lsndp.formats.tables.columns import Column, Kind, Wording
from lsndp.formats.tables.frames import Frame
from lsndp.formats.tables.reader import Table, read_table
from lsndp.problem import DecimalMark, VesselClass

_FUEL = "burn consumption cons fuel bunker"
_FEE = "canal fee fees toll tolls dues cost transit passage"


def _speed(name: str, alias: str, names: str) -> Column:
    wording = Wording(f"{names},speed", "speed")
    return Column(name, Kind.NUMBER, (alias,), measure=units.KNOTS, wording=wording)


def _burn(name: str, alias: str, states: str) -> Column:
    names = (f"{state} {word}" for state in ["", *states.split(",")] for word in _FUEL.split())
    wording = Wording(",".join(names), _FUEL)
    return Column(name, Kind.NUMBER, (alias,), measure=units.TONNES_PER_DAY, wording=wording)


def _fee(canal: str) -> Column:
    """It is required, because a misspelt header would otherwise close a canal unnoticed."""
    wording = Wording(f"{canal},canal", _FEE)
    name, alias = f"{canal}_fee_usd", f"{canal}Fee"
    return Column(name, Kind.AMOUNT, (alias,), measure=units.USD, wording=wording)


CLASS_NAME = Column("vessel_class", wording=Wording("class,type", "vessel ship name"))
VESSELS = Column(
    "vessels",
    Kind.AMOUNT,
    ("Quantity",),
    wording=Wording("vessels,ships,count", "number no vessel ship available"),
    dash="0",
    adds_up=True,
)
_OWNED = Column("owned_vessels", Kind.AMOUNT, required=False, dash="0", adds_up=True)
_DOCKED = Column("docked_vessels", Kind.AMOUNT, required=False, dash="0", adds_up=True)
PARTICULARS = (
    Column(
        "capacity_ffe",
        Kind.AMOUNT,
        ("capacity_teu",),
        measure=units.FFE,
        wording=Wording("capacity,size", "vessel ship", bare=True),
    ),
    Column(
        "daily_rate_usd",
        Kind.AMOUNT,
        ("TC rate daily (fixed Cost)",),
        measure=units.USD_PER_DAY,
        wording=Wording("rate,hire,charter", "charter time tc hire rate cost"),
        dash="0",
    ),
    Column(
        "draft_m",
        Kind.NUMBER,
        ("draft",),
        measure=units.METRES,
        wording=Wording("draft,draught", "vessel ship max maximum design"),
    ),
    _speed("min_speed_knots", "minSpeed", "min speed,minimum speed"),
    _speed("max_speed_knots", "maxSpeed", "max speed,maximum speed"),
    _speed("design_speed_knots", "designSpeed", "design speed,service speed"),
    _burn(
        "design_burn_tonnes_per_day",
        "Bunker ton per day at designSpeed",
        "design,design speed,sea,sailing",
    ),
    _burn("idle_burn_tonnes_per_day", "Idle Consumption ton/day", "idle,port"),
    _fee("panama"),
    _fee("suez"),
)


def read_fleet_table(given: Path | Frame, decimal: DecimalMark | None) -> Table:
    """Read the cells of a table that has both the counts and the particulars."""
    columns = (CLASS_NAME, VESSELS, *PARTICULARS, _OWNED, _DOCKED)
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
    docked = cells.counts("docked_vessels", blank=0)
    fleet = []
    for row, name in enumerate(names):
        values = {field: column[row] for field, column in figures.items()}
        if all(_is_total(each, row) for each in figures.values()):
            cells.refuse(row, f"{name!r} is a row of totals, not a vessel class: remove it")
            continue
        if any(map(math.isnan, values.values())) or "vessel_class" in table.missing:
            continue
        with cells.problems.catching(table.source, table.lines[row]):
            fleet.append(
                VesselClass(
                    name=name,
                    vessels=counts[row] or 0,
                    owned_vessels=0 if counts[row] is None else owned[row] or 0,
                    docked_vessels=docked[row] or 0,
                    panama_fee_usd=None if math.isnan(panama[row]) else panama[row],
                    suez_fee_usd=None if math.isnan(suez[row]) else suez[row],
                    **values,
                )
            )
    return tuple(fleet)


def _is_total(column: list[float], row: int) -> bool:
    return row >= 2 and math.isclose(column[row], sum(column[:row]), rel_tol=1e-3)
