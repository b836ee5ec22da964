"""What each change that went into service earned in later weeks."""

from dataclasses import dataclass
from datetime import date

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.store.database.connection import Database


@dataclass(frozen=True)
class Earned:
    """One week, by its Monday. ``rows_md5`` tells whether a later feed changes its demand."""

    design_id: int
    week: date
    arrival_id: int
    rows_md5: str
    earned_usd: float
    earned_cash_usd: float


def earned_by(database: Database, design_id: int) -> dict[date, Earned]:
    """Return the weeks that have been scored for a design."""
    query = sa.select(database.tables.earnings).filter_by(design_id=design_id)
    with database.transaction() as connection:
        return {row.week: Earned(**row._asdict()) for row in connection.execute(query)}


def record_earned(database: Database, earned: Earned) -> None:
    """Store a week, in place of any earlier figure for it."""
    table = database.tables.earnings
    row = insert(table).values(vars(earned))
    with database.transaction() as connection:
        connection.execute(
            row.on_conflict_do_update(index_elements=table.primary_key, set_=vars(earned))
        )
