"""A person's decisions: approving a proposal, rejecting it, and rolling a change back.

Each checks and records in one transaction, during which nothing else is published or decided.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta

import sqlalchemy as sa

from lsndp.pipeline.folders import changed_files, file_hashes
from lsndp.pipeline.versioned import instance_of
from lsndp.problem import InputError, Instance
from lsndp.problem.history import monday_of
from lsndp.solver import violations
from lsndp.solver.changes import count_changes
from lsndp.store import Store
from lsndp.store.database import in_service, proposals
from lsndp.store.database.arrivals import good_feeds, storable
from lsndp.store.database.connection import Database
from lsndp.store.database.designs import StoredDesign, read_design, require_current_design
from lsndp.store.database.in_service import Decision, Entry
from lsndp.store.database.instances import home_of
from lsndp.store.database.proposals import Decided, DecisionKind
from lsndp.store.database.runs import Run, read_run
from lsndp.store.database.weeks import weeks_now

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Word:
    """Who decides, and why."""

    by: str
    note: str | None = None


def approve(store: Store, design_id: int, word: Word, holds_from: date | None = None) -> None:
    """Put a pending proposal in service, at once or from the start of a day in UTC."""
    database = store.database
    with _deciding(database, design_id, DecisionKind.APPROVED, word) as (
        connection,
        design,
        decided,
    ):
        proposal = _require_pending(database, design)
        if causes := list(_staleness(database, design, proposal)):
            raise InputError(
                f"proposal {design_id} is stale: {'; '.join(causes)}. The next run scores it again"
            )
        since = datetime.combine(holds_from, time(), UTC) if holds_from else None
        weeks_ahead = max(0, (since - database.now()).days // 7) if since else 0
        week = decided.week and decided.week + timedelta(weeks=weeks_ahead)
        entry = _entry(decided, design_id, Decision.APPROVED)
        in_service.put_in_service(
            connection, database.tables, replace(entry, week=week, holds_from=since)
        )
        proposals.promise(connection, database.tables, proposal)
        proposals.record(connection, database.tables, replace(decided, holds_from=holds_from))


def reject(store: Store, design_id: int, word: Word) -> None:
    """Refuse a proposal that is pending, or is approved from a date that has not come."""
    database = store.database
    with _deciding(database, design_id, DecisionKind.REJECTED, word) as (
        connection,
        design,
        decided,
    ):
        if connection.scalar(in_service.id_to_come(database.tables, decided.instance)) == design_id:
            in_service.cancel_to_come(connection, database.tables, decided.instance)
        else:
            _require_pending(database, design)
        proposals.record(connection, database.tables, decided)


def roll_back(store: Store, design_id: int, word: Word) -> int:
    """Restore an earlier design, and return the id of the one that leaves service.

    If the design named has the network in service, that is undone. Any other is restored itself.
    """
    database = store.database
    with _deciding(database, design_id, DecisionKind.ROLLED_BACK, word) as (
        connection,
        design,
        decided,
    ):
        current = require_current_design(database, decided.instance)
        restored = _to_restore(database, design, current)
        if broken := violations(instance_of(store, current.run), restored.network):
            heading = (
                f"design {restored.design_id} cannot be sailed as design {current.design_id} is:"
            )
            remedy = "To have it repaired, export it with `--design` and load it."
            raise InputError("\n  - ".join([heading, *broken]) + f"\n{remedy}")
        later = in_service.since(connection, database.tables, restored.design_id)
        turns = {turn.design_id for turn in in_service.turns(database, decided.instance)}
        for undone in sorted(later & {*turns, design_id, current.design_id}):
            proposals.record(connection, database.tables, replace(decided, design_id=undone))
        why = f"design {restored.design_id} has been restored"
        proposals.supersede(connection, database.tables, decided.instance, decided.decided_by, why)
        entry = _entry(decided, restored.design_id, Decision.RESTORED)
        in_service.put_in_service(connection, database.tables, entry)
    return current.design_id


def check_what_is_to_come(database: Database, run: Run, instance: Instance) -> None:
    """Supersede an approval from a later date, if its network can no longer be sailed."""
    with database.transaction() as connection:
        in_service.hold(connection, run.instance)
        design_id = connection.scalar(in_service.id_to_come(database.tables, run.instance))
        if design_id and (broken := violations(instance, read_design(database, design_id).network)):
            why = f"it can no longer be sailed: {'; '.join(broken)}"
            proposals.supersede(connection, database.tables, run.instance, run.started_by, why)
            _log.warning("the approval of design %d is withdrawn, since %s", design_id, why)


@contextmanager
def _deciding(
    database: Database, design_id: int, action: DecisionKind, word: Word
) -> Iterator[tuple[sa.Connection, StoredDesign, Decided]]:
    instance = read_design(database, design_id).run.instance
    with database.transaction() as connection:
        in_service.hold(connection, instance)
        week, note = weeks_now(database, instance).latest, storable(word.note or "").strip()
        decided = Decided(instance, design_id, action, storable(word.by), note or None)
        decided = replace(decided, week=monday_of(week) if week else None)
        yield connection, read_design(database, design_id), decided


def _entry(decided: Decided, design_id: int, decision: Decision) -> Entry:
    return Entry(
        decided.instance, design_id, decision, decided.decided_by, decided.week, decided.note
    )


def _require_pending(database: Database, design: StoredDesign) -> proposals.StoredProposal:
    proposal = proposals.proposal_of(database, design.design_id)
    if proposal and proposal.status == proposals.PENDING:
        return proposal
    cause = f"design {design.design_id} is no proposal"
    if proposal:
        *_, last = proposals.decisions(database, design_id=design.design_id)
        stale = "is stale, since it " * (last.action is DecisionKind.SUPERSEDED)
        cause = f"proposal {design.design_id} {stale}was {last}"
    waiting = proposals.pending(database, design.run.instance)
    other = f"Design {waiting.design_id}" if waiting else "No design"
    raise InputError(f"{cause}. {other} of {design.run.instance} is pending")


def _staleness(
    database: Database, design: StoredDesign, proposal: proposals.StoredProposal
) -> Iterator[str]:
    """What has happened since it was scored. Another network in service has superseded it."""
    run = read_run(database, proposal.run_id) if proposal.run_id else design.run
    for feed in good_feeds(database, run.instance):
        if feed.shocked_at and (
            feed.arrived_at > run.feed_read_at or feed.shocked_at > proposal.scored_at
        ):
            yield f"the feed {feed} is a shock"
    home = home_of(database, run.instance)
    if (now := file_hashes(home.folder if home else None)) and run.files:
        for name in changed_files(run.files, now):
            if not name.lower().startswith("demand."):
                yield f"{name} has changed"


def _to_restore(database: Database, design: StoredDesign, current: StoredDesign) -> StoredDesign:
    which = f"design {design.design_id}"
    if not design.became_current:
        raise InputError(f"{which} has never been in service. To refuse a proposal, reject it")
    if count_changes(design.network, current.network):
        for each in proposals.decisions(database, design_id=design.design_id):
            if each.action is DecisionKind.ROLLED_BACK:
                raise InputError(f"{which} was {each}. To sail it again, export it and load it")
        return design
    turn = next(reversed(in_service.turns(database, design.run.instance)), None)
    if turn and turn.decision is Decision.RESTORED:
        raise InputError(
            f"the network of {which} is already back in service. To go further, name an earlier "
            "design of in_service_history"
        )
    if turn is None or turn.before_id is None:
        raise InputError(f"the database has no design that was in service before {which}")
    return read_design(database, turn.before_id)
