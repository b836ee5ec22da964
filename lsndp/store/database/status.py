"""The failures of tasks, and the view that tells a monitor of them."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.store.database.arrivals import storable
from lsndp.store.database.connection import Database

EVERY_INSTANCE = ""
_LONGEST_CAUSE = 2000


@dataclass(frozen=True)
class InstanceStatus:
    """A row of the view ``instance_status``, whose comments explain the fields."""

    instance: str
    arrival_id: int | None = None
    feed_age: timedelta | None = None
    held_arrival_id: int | None = None
    design_id: int | None = None
    design_age: timedelta | None = None
    failed_at: datetime | None = None
    failed_dag_run: str | None = None
    failed_task: str | None = None
    failure: str | None = None
    succeeded_since: bool | None = None
    proposal_id: int | None = None


def record_failure(database: Database, instance: str, task: str, dag_run: str, cause: str) -> None:
    """Note that a task has failed for good, in place of its last failure for that instance."""
    table = database.tables.failures
    text = storable(cause)[:_LONGEST_CAUSE]
    news = {"dag_run": dag_run, "cause": text, "failed_at": sa.func.now(), "succeeded_since": False}
    row = insert(table).values(instance=instance, task=task, **news)
    with database.transaction() as connection:
        connection.execute(row.on_conflict_do_update(index_elements=table.primary_key, set_=news))


def record_success(database: Database, instance: str, task: str) -> None:
    """Note that a task works again. A killed task leaves a failure without its instance."""
    table = database.tables.failures
    failed = table.c.task == task, table.c.instance.in_([instance, EVERY_INSTANCE])
    with database.transaction() as connection:
        connection.execute(
            sa.update(table).where(*failed, ~table.c.succeeded_since).values(succeeded_since=True)
        )


def read_status(database: Database) -> list[InstanceStatus]:
    """Return the status of every instance that has had a feed or a failure."""
    query = sa.text(f"select {', '.join(InstanceStatus.__dataclass_fields__)} from instance_status")
    with database.transaction() as connection:
        return sorted(
            (InstanceStatus(*r) for r in connection.execute(query)), key=lambda s: s.instance
        )
