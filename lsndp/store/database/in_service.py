"""The log of which design went into service, when, and by whose decision.

An instance's last entry is its design in service. Trials and what-ifs have no entry.
"""

from enum import StrEnum

import sqlalchemy as sa

from lsndp.store.database.connection import advisory_lock
from lsndp.store.database.tables import Tables


class Decision(StrEnum):
    """Why a design went into service; `docs/database.md` explains each."""

    LOADED = "loaded"
    DESIGNED = "designed"
    KEPT = "kept"


def hold(connection: sa.Connection, tables: Tables, instance: str) -> int | None:
    """Return the id of the design in service, which then stays so until the transaction ends."""
    advisory_lock(connection, f"publish {instance}")
    return connection.scalar(id_in_service(tables, instance))


def id_in_service(tables: Tables, instance: str) -> sa.Select:
    """The query for the id of an instance's design in service."""
    return sa.select(tables.in_service.c.design_id).filter_by(instance=instance)


def put_in_service(
    connection: sa.Connection,
    tables: Tables,
    instance: str,
    design_id: int,
    decision: Decision,
    by: str | None,
) -> None:
    """Add an entry, in a transaction that has called `hold`."""
    entry = {"instance": instance, "design_id": design_id, "decision": decision, "decided_by": by}
    connection.execute(sa.insert(tables.in_service_log).values(entry))
