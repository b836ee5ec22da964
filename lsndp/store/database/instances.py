"""Where each instance's files are, so that two with one name do not share a history."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.store.database.connection import Database, advisory_lock


@dataclass(frozen=True)
class Home:
    """``folder`` is None for a bundled instance or one of LINERLIB."""

    folder: Path | None


def home_of(database: Database, instance: str) -> Home | None:
    """Return where an instance's history came from. Without a good feed it has no history."""
    instances, feeds = database.tables.instances, database.tables.feeds
    query = sa.select(instances.c.folder).where(
        instances.c.instance == instance, sa.exists().where(feeds.c.instance == instance)
    )
    with database.transaction() as connection:
        row = connection.execute(query).one_or_none()
    if row is None:
        return None
    return Home(None if row.folder is None else Path(os.fsdecode(row.folder)))


def record_home(
    database: Database, instance: str, home: Home, check: Callable[[Home], None]
) -> None:
    """Record where an instance is. ``check`` is given any other home first, and may raise."""
    folder = None if home.folder is None else os.fsencode(home.folder)
    row = insert(database.tables.instances).values(instance=instance, folder=folder)
    with database.transaction() as connection:
        advisory_lock(connection, f"home {instance}")
        if (old := home_of(database, instance)) == home:
            return
        if old:
            check(old)
        connection.execute(
            row.on_conflict_do_update(index_elements=["instance"], set_={"folder": folder})
        )
