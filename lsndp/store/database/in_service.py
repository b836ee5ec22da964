"""The log of which design went into service, when, and by whose decision.

An instance's last entry that is due is its design in service. Only an approval from a later date
is not yet due, and it is kept last. Trials, what-ifs and other proposals have no entry.
"""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

import sqlalchemy as sa

from lsndp.store.database.connection import Database, advisory_lock
from lsndp.store.database.tables import Tables


class Decision(StrEnum):
    """Why a design went into service; `docs/database.md` explains each."""

    LOADED = "loaded"
    DESIGNED = "designed"
    APPROVED = "approved"
    KEPT = "kept"
    RESTORED = "restored"


@dataclass(frozen=True)
class Entry:
    """``week`` is the Monday of the last week whose demand was known before the design sailed."""

    instance: str
    design_id: int
    decision: Decision
    decided_by: str | None
    week: date | None
    note: str | None = None
    holds_from: datetime | None = None


@dataclass(frozen=True)
class Turn:
    """An entry that brought another network, with when it began and the design before it."""

    design_id: int
    decision: Decision
    week: date | None
    began_at: datetime
    before_id: int | None


def hold(connection: sa.Connection, instance: str) -> None:
    """Keep others from publishing or deciding anything for an instance, until the commit."""
    advisory_lock(connection, f"publish {instance}")


def id_in_service(tables: Tables, instance: str) -> sa.Select:
    """The query for the id of an instance's design in service."""
    return sa.select(tables.in_service.c.design_id).filter_by(instance=instance)


def id_to_come(tables: Tables, instance: str) -> sa.Select:
    """The query for the id of a design that is approved from a later date."""
    log = tables.in_service_log
    return sa.select(log.c.design_id).where(*_not_due(log, instance))


def put_in_service(connection: sa.Connection, tables: Tables, entry: Entry) -> None:
    """Add an entry, in a transaction that has called `hold`."""
    log = tables.in_service_log
    connection.execute(sa.insert(log).values(vars(entry)))
    last = sa.update(log).where(*_not_due(log, entry.instance)).values(entry_id=sa.text("default"))
    connection.execute(last)


def cancel_to_come(connection: sa.Connection, tables: Tables, instance: str) -> None:
    """Remove the entry that is not yet due, if there is one."""
    log = tables.in_service_log
    connection.execute(sa.delete(log).where(*_not_due(log, instance)))


def since(connection: sa.Connection, tables: Tables, design_id: int) -> set[int]:
    """Return the ids of the designs that have been in service since this one last was."""
    due = tables.due_entries
    own = sa.select(due).filter_by(design_id=design_id).order_by(due.c.entry_id.desc())
    last = connection.execute(own.limit(1)).one()
    later = due.c.instance == last.instance, due.c.entry_id > last.entry_id
    return set(connection.scalars(sa.select(due.c.design_id).where(*later)))


def turns(database: Database, instance: str) -> list[Turn]:
    """Return the entries that did more than keep the network, oldest first."""
    due, changes = database.tables.due_entries.c, database.tables.changes.c
    query = sa.select(
        *due["design_id", "decision", "week"],
        sa.func.greatest(due.decided_at, due.holds_from),
        sa.func.lag(due.design_id).over(order_by=due.entry_id),
        sa.exists().where(changes.design_id == due.design_id),
    )
    with database.transaction() as connection:
        rows = connection.execute(query.where(due.instance == instance).order_by(due.entry_id))
        return [
            Turn(design_id, Decision(decision), *rest)
            for design_id, decision, *rest, repaired in rows
            if decision != Decision.KEPT or repaired
        ]


def _not_due(log: sa.Table, instance: str) -> tuple[sa.ColumnElement[bool], ...]:
    return log.c.instance == instance, log.c.holds_from > sa.func.now()
