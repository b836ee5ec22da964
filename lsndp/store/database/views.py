"""Reading a design back through the public views."""

from datetime import datetime
from typing import Any

import sqlalchemy as sa

from lsndp.results import tables
from lsndp.store.database.connection import Database

PARTS = {
    table.name: ", ".join(table.key)
    for table in (*tables.OF_AN_EVALUATION, tables.changes)
    if table is not tables.account
} | {"history": "design_id"}
"""Each view ``design_NAME``, with the order of its rows. The account is part of the history."""


def read_part(database: Database, design_id: int, part: str) -> tuple[list[str], list[sa.Row[Any]]]:
    """Return the columns of one of `PARTS`, and its rows for a design."""
    query = sa.text(f"select * from design_{part} where design_id = :id order by {PARTS[part]}")
    with database.transaction() as connection:
        found = connection.execute(query, {"id": design_id})
        return list(found.keys()), list(found)


def past_profits(
    database: Database, instance: str, until_id: int
) -> list[tuple[int, datetime, float]]:
    """Return the id, time and profit of a design and of the last 364 in service before it."""
    query = sa.text(
        "select design_id, published_at, profit_usd from design_history where instance = :instance "
        "and (design_id = :id or design_id < :id and became_current) order by 1 desc limit 365"
    )
    with database.transaction() as connection:
        found = connection.execute(query, {"instance": instance, "id": until_id})
        return [(row.design_id, row.published_at, row.profit_usd) for row in found][::-1]


def past_changes(database: Database, instance: str) -> list[sa.Row[Any]]:
    """Return the last 20 tested changes that went into service, with what they have earned."""
    query = sa.text(
        "select design_id, decided_at, decided_by, changes, gain_usd, gain_low_usd, gain_high_usd, "
        "earned_usd, earned_weeks from in_service_history join design_history using "
        "(instance, design_id) where instance = :instance and gain_low_usd is not null and "
        "decision in ('designed', 'approved') order by entry_id desc limit 20"
    )
    with database.transaction() as connection:
        return list(connection.execute(query, {"instance": instance}))
