"""Proposals, which are designs held for approval, and what has been decided about each design."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from enum import StrEnum

import sqlalchemy as sa

from lsndp.results.tested import TestedGain
from lsndp.store.database import in_service
from lsndp.store.database.connection import Database
from lsndp.store.database.designs import gain_in
from lsndp.store.database.tables import Tables

PENDING = "pending"


class DecisionKind(StrEnum):
    """What was decided. The middle three are also a proposal's status."""

    PROPOSED = "proposed"
    APPROVED = "approved"
    REJECTED = "rejected"
    SUPERSEDED = "superseded"
    ROLLED_BACK = "rolled back"


REFUSALS = (DecisionKind.REJECTED, DecisionKind.ROLLED_BACK)
LEAST_REFUSAL_WEEKS = 4


@dataclass(frozen=True)
class Decided:
    """``week`` is the Monday of the history's latest week at the time."""

    instance: str
    design_id: int
    action: DecisionKind
    decided_by: str | None
    note: str | None = None
    holds_from: date | None = None
    week: date | None = None


@dataclass(frozen=True, kw_only=True)
class Recorded(Decided):
    """A decision with its time."""

    decided_at: datetime

    def __str__(self) -> str:
        by = f" by {self.decided_by}" * bool(self.decided_by)
        dated = f", to hold from {self.holds_from}" * bool(self.holds_from)
        return f"{self.action}{by} on {self.decided_at:%Y-%m-%d}{dated}" + (
            f": {self.note}" * bool(self.note)
        )


@dataclass(frozen=True)
class StoredProposal:
    """``gain`` is that of its latest scoring, by the run ``run_id``, which may have been pruned."""

    instance: str
    design_id: int
    status: str
    gain: TestedGain
    run_id: int | None
    scored_at: datetime
    report: str | None
    told: bool


def pending(database: Database, instance: str) -> StoredProposal | None:
    """Return the instance's proposal that waits, if it has one."""
    return _select(database, instance=instance, status=PENDING)


def proposal_of(database: Database, design_id: int) -> StoredProposal | None:
    """Return the proposal that a design is or was."""
    return _select(database, design_id=design_id)


def decisions(database: Database, **equal: object) -> list[Recorded]:
    """Return those with the given columns, oldest first."""
    table = database.tables.decisions
    query = sa.select(*table.c[tuple(Recorded.__dataclass_fields__)]).filter_by(**equal)
    with database.transaction() as connection:
        rows = connection.execute(query.order_by(table.c.decision_id)).all()
    return [replace(Recorded(**row._asdict()), action=DecisionKind(row.action)) for row in rows]


def open_proposal(
    connection: sa.Connection, tables: Tables, made: Decided, run_id: int, gain: TestedGain
) -> None:
    """Hold a design for approval. Like those below, it needs `in_service.hold`."""
    row = {"instance": made.instance, "design_id": made.design_id, "status": PENDING}
    connection.execute(sa.insert(tables.proposals).values(**row, run_id=run_id, **gain.columns()))
    record(connection, tables, made)


def rescore(
    connection: sa.Connection, tables: Tables, design_id: int, run_id: int, gain: TestedGain
) -> None:
    """Give a proposal the gain that a later run found for it."""
    news = {"run_id": run_id, "scored_at": sa.func.now(), **gain.columns()}
    connection.execute(sa.update(tables.proposals).filter_by(design_id=design_id).values(news))


def promise(connection: sa.Connection, tables: Tables, proposal: StoredProposal) -> None:
    """Give a design the gain for which it is approved, which is that of its latest scoring."""
    own = sa.update(tables.designs).filter_by(design_id=proposal.design_id)
    connection.execute(own.values(proposal.gain.columns()))


def record(connection: sa.Connection, tables: Tables, decided: Decided) -> None:
    """Add a decision, and give its proposal the status that follows."""
    connection.execute(sa.insert(tables.decisions).values(vars(decided)))
    if decided.action not in (DecisionKind.PROPOSED, DecisionKind.ROLLED_BACK):
        own = sa.update(tables.proposals).filter_by(design_id=decided.design_id)
        connection.execute(own.values(status=decided.action))


def supersede(
    connection: sa.Connection, tables: Tables, instance: str, by: str | None, why: str
) -> None:
    """End the proposal that is pending, or approved from a later date."""
    waiting = sa.select(tables.proposals.c.design_id).filter_by(instance=instance, status=PENDING)
    both = sa.union(waiting, in_service.id_to_come(tables, instance))
    for design_id in connection.scalars(both).all():
        record(connection, tables, Decided(instance, design_id, DecisionKind.SUPERSEDED, by, why))
    in_service.cancel_to_come(connection, tables, instance)


def record_about(database: Database, design_id: int, **values: object) -> None:
    """Note where a proposal's ``report`` is, or that the notifier has been ``told``."""
    own = sa.update(database.tables.proposals).filter_by(design_id=design_id)
    with database.transaction() as connection:
        connection.execute(own.values(values))


def claim_unasked(database: Database, key: str, within: timedelta) -> list[StoredProposal]:
    """Return the pending proposals that no call with another ``key`` has returned ``within``."""
    table = database.tables.proposals
    asked = (table.c.asked_by != key) & (table.c.asked_at > sa.func.now() - within)
    claim = sa.update(table).where(table.c.status == PENDING, asked.is_not(True))
    claim = claim.values(asked_at=sa.func.now(), asked_by=key).returning(table)
    with database.transaction() as connection:
        return sorted(map(_proposal, connection.execute(claim)), key=lambda each: each.design_id)


def _select(database: Database, **equal: object) -> StoredProposal | None:
    with database.transaction() as connection:
        row = connection.execute(sa.select(database.tables.proposals).filter_by(**equal)).first()
    return None if row is None else _proposal(row)


def _proposal(row: sa.Row) -> StoredProposal:
    scoring = gain_in(row), row.run_id, row.scored_at
    return StoredProposal(row.instance, row.design_id, row.status, *scoring, row.report, row.told)
