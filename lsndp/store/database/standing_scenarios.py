"""Which what-if is the latest answer to each standing scenario."""

from collections.abc import Collection

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.store.database.connection import Database


def record_answer(database: Database, instance: str, name: str, design_id: int) -> None:
    """Show a design as a scenario's answer, unless a later one is."""
    table = database.tables.standing_scenarios
    row = insert(table).values(instance=instance, name=name, design_id=design_id)
    newer = {"design_id": sa.func.greatest(table.c.design_id, design_id)}
    with database.transaction() as connection:
        connection.execute(row.on_conflict_do_update(index_elements=table.primary_key, set_=newer))


def keep_only(database: Database, instance: str, names: Collection[str]) -> None:
    """Stop showing an instance's other scenarios. Their designs stay in the history."""
    table = database.tables.standing_scenarios
    with database.transaction() as connection:
        connection.execute(
            sa.delete(table).where(table.c.instance == instance, table.c.name.not_in(list(names)))
        )
