"""Arrivals: each is one delivery of a feed. The same bytes can arrive many times."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime
from enum import StrEnum

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import ARRAY, insert

from lsndp.problem import DecimalMark, InputError
from lsndp.problem.history import week_of
from lsndp.store.database.connection import Database, advisory_lock


class Status(StrEnum):
    """What became of an arrival; `docs/database.md` explains each."""

    VALID = "valid"
    REPEATED = "repeated"
    REFUSED = "refused"
    FLAGGED = "flagged"
    ACCEPTED = "accepted"
    TRIAL = "trial"


_GOOD = (Status.VALID, Status.ACCEPTED)
_ARRAYS = ("held_md5s", "problems", "findings", "weeks")


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """What is known of a feed once it has been checked.

    Attributes
    ----------
    arrived_at
        By the database's clock. It orders feeds, since an old feed's bytes can come back as new.
    md5, table_md5
        The DVC hashes of the file and of its parsed table. None while it is in quarantine, and the
        second also until a feed from an earlier release is used.
    held_md5s
        The same two for a flagged feed, so that only what was checked can be accepted.
    trial
        Whether it came with a trial run. It then never is the newest feed.
    findings
        What the reader noticed in it.
    own_md5
        Its hash if it is the instance's own feed, by which a later change to that file is seen.
    own_seen_md5
        The hash that the instance's own feed had when this one arrived. It is empty if there was
        no such file, and None if an earlier release left no sign of it.
    decimal_mark, mark_known
        The mark that was given for reading it, if any. Release 0.1.0 did not record that.
    sweep_key
        Names the pass over the inbox that took it.
    weeks
        The Monday of each week that it names, in order.
    new_level
        Whether a person said that it is the new level of demand, other than by accepting it.
    shocked_at
        When it was first known to be a shock or a new level.
    """

    instance: str
    file_name: str
    arrived_at: datetime
    status: Status
    md5: str | None = None
    table_md5: str | None = None
    held_md5s: tuple[str, ...] = ()
    trial: bool = False
    own_md5: str | None = None
    own_seen_md5: str | None = None
    decimal_mark: DecimalMark | None = None
    mark_known: bool = True
    sweep_key: str | None = None
    lanes: int | None = None
    ffe: float | None = None
    offered_usd: float | None = None
    problems: tuple[str, ...] = ()
    findings: tuple[str, ...] = ()
    quarantine_folder: str | None = None
    weeks: tuple[date, ...] = ()
    new_level: bool = False
    drift: float | None = None
    drift_beyond_noise: float | None = None
    shocked_at: datetime | None = None

    @property
    def arrival_week(self) -> int:
        """The week in which it arrived, in UTC."""
        return week_of(self.arrived_at.astimezone(UTC).date())


@dataclass(frozen=True, kw_only=True)
class Arrival(Delivery):
    """A recorded delivery."""

    arrival_id: int

    def __str__(self) -> str:
        return f"{self.file_name} (arrival {self.arrival_id})"


def storable(text: str) -> str:
    """Text that PostgreSQL can hold, even if it has a file name whose bytes are not UTF-8."""
    return text.encode(errors="backslashreplace").decode().replace("\0", "")


def record_arrival(database: Database, key: str, delivery: Delivery) -> Arrival:
    """Record a delivery, as repeated if it has the newest feed's bytes and table.

    If the instance already has an arrival with this key, that one is returned unchanged.
    """
    row = asdict(delivery) | {"arrival_key": key}
    row |= {name: list(row[name]) for name in _ARRAYS}
    with database.transaction() as connection:
        advisory_lock(connection, f"feed {delivery.instance}")
        del row["md5"]
        if md5 := delivery.md5:
            row["feed_id"] = _feed_id(database, connection, delivery.instance, md5)
            newest = newest_feed(database, delivery.instance)
            if newest and (newest.md5, newest.table_md5) == (md5, delivery.table_md5):
                row["status"] = Status.REPEATED
        connection.execute(insert(database.tables.arrivals).values(row).on_conflict_do_nothing())
    arrival = find_arrival(database, delivery.instance, key)
    assert arrival is not None
    return arrival


def record_acceptance(
    database: Database, arrival: Arrival, md5: str, table_md5: str | None
) -> Arrival:
    """Let a flagged feed count, as of when it arrived. That of a trial counts only for trials."""
    values = {"status": Status.TRIAL if arrival.trial else Status.ACCEPTED, "table_md5": table_md5}
    with database.transaction() as connection:
        feed_id = _feed_id(database, connection, arrival.instance, md5)
        now = dict.fromkeys(("accepted_at", "shocked_at"), sa.func.now())
        connection.execute(_update(database, arrival, **values, **now, feed_id=feed_id))
    return read_arrival(database, arrival.arrival_id)


def record_drift(database: Database, arrival: Arrival) -> None:
    """Store a feed's drift, which has been measured again."""
    values = {name: vars(arrival)[name] for name in ("drift", "drift_beyond_noise", "shocked_at")}
    with database.transaction() as connection:
        connection.execute(_update(database, arrival, **values))


def record_new_level(database: Database, arrival: Arrival) -> None:
    """Note that a feed is the new level. If it repeats the newest feed, that one is."""
    if arrival.status is Status.REPEATED and not arrival.trial:
        arrival = newest_feed(database, arrival.instance) or arrival
    with database.transaction() as connection:
        connection.execute(_update(database, arrival, new_level=True, shocked_at=sa.func.now()))


def last_shock(database: Database, instance: str) -> datetime | None:
    """Return when a good feed was last found to be a shock or a new level."""
    column = database.tables.arrivals.c
    query = sa.select(sa.func.max(column.shocked_at))
    with database.transaction() as connection:
        found: datetime | None = connection.scalar(
            query.where(column.instance == instance, column.status.in_(_GOOD))
        )
    return found


def record_table(
    database: Database,
    arrival: Arrival,
    table_md5: str,
    offered_usd: float | None,
    mark: DecimalMark | None,
    findings: Collection[str],
) -> None:
    """Note the table of a feed that was stored without one, and how it was read."""
    values = {"table_md5": table_md5, "offered_usd": offered_usd, "findings": list(findings)}
    with database.transaction() as connection:
        connection.execute(_update(database, arrival, **values, decimal_mark=mark, mark_known=True))


def claim_unannounced(database: Database, key: str, paused: Collection[str] = ()) -> list[str]:
    """Return the instances with a good feed that no call with another ``key`` has returned.

    The DAGs that are ``paused`` do not hear of it, so it is returned again when one no longer is.
    """
    column, deaf = database.tables.arrivals.c, sa.cast(sorted(paused), ARRAY(sa.Text))
    unannounced = sa.func.coalesce(column.announced_by, key) == key
    claim = (
        sa.update(database.tables.arrivals)
        .where(unannounced | ~column.unheard_by.contained_by(deaf), column.status.in_(_GOOD))
        .values(announced_by=key, unheard_by=deaf)
    )
    with database.transaction() as connection:
        return sorted(set(connection.scalars(claim.returning(column.instance))))


def find_arrival(database: Database, instance: str, key: str) -> Arrival | None:
    """Return the instance's arrival with this key, if there is one."""
    column = database.tables.arrivals.c
    return _newest(database, column.instance == instance, column.arrival_key == key)


def read_arrival(database: Database, arrival_id: int) -> Arrival:
    """Return an arrival by its id."""
    arrival = _newest(database, database.tables.arrivals.c.arrival_id == arrival_id)
    if arrival is None:
        raise InputError(f"the database has no arrival {arrival_id}; see the view feed_history")
    return arrival


def last_own(database: Database, instance: str) -> Arrival | None:
    """Return the last arrival of the instance's own feed, good or bad."""
    column = database.tables.arrivals.c
    return _newest(database, column.instance == instance, column.own_md5.is_not(None))


def newest_feed(database: Database, instance: str) -> Arrival | None:
    """Return the arrival that new runs of an instance use."""
    column = database.tables.arrivals.c
    return _newest(database, column.instance == instance, column.status.in_(_GOOD))


def good_feeds(database: Database, instance: str) -> list[Arrival]:
    """Return every arrival that is or was the newest feed, oldest first."""
    column = database.tables.arrivals.c
    return _select(database, None, column.instance == instance, column.status.in_(_GOOD))[::-1]


def accepted_as(database: Database, instance: str, md5: str, *, trial: bool) -> Arrival | None:
    """Return an arrival with these bytes whose acceptance still holds.

    For a ``trial`` any does. Otherwise it is no trial's, and no newer feed has arrived since.
    """
    column = database.tables.arrivals.c
    conditions = [database.tables.feeds.c.md5 == md5, column.accepted_at.is_not(None)]
    if not trial:
        conditions.append(~column.trial)
        if newest := newest_feed(database, instance):
            conditions.append(column.accepted_at > newest.arrived_at)
    return _newest(database, column.instance == instance, *conditions)


def quarantined_by(database: Database, sweep_key: str) -> list[Arrival]:
    """Return what a pass over the inbox put in quarantine, with its retries, oldest first."""
    column = database.tables.arrivals.c
    return _select(database, None, column.sweep_key == sweep_key, column.feed_id.is_(None))[::-1]


def _feed_id(database: Database, connection: sa.Connection, instance: str, md5: str) -> int:
    feeds, feed = database.tables.feeds, {"instance": instance, "md5": md5}
    connection.execute(insert(feeds).values(feed).on_conflict_do_nothing())
    return connection.execute(sa.select(feeds.c.feed_id).filter_by(**feed)).scalar_one()


def _update(database: Database, arrival: Arrival, **values: object) -> sa.Update:
    arrivals = database.tables.arrivals
    return sa.update(arrivals).filter_by(arrival_id=arrival.arrival_id).values(values)


def _newest(database: Database, *conditions: sa.ColumnElement[bool]) -> Arrival | None:
    return next(iter(_select(database, 1, *conditions)), None)


def _select(
    database: Database, limit: int | None, *conditions: sa.ColumnElement[bool]
) -> list[Arrival]:
    feeds, arrivals = database.tables.feeds, database.tables.arrivals
    query = sa.select(arrivals, feeds.c.md5).outerjoin(feeds).where(*conditions)
    query = query.order_by(arrivals.c.arrived_at.desc(), arrivals.c.arrival_id.desc())
    with database.transaction() as connection:
        rows = connection.execute(query.limit(limit)).mappings().all()
    found = []
    for row in rows:
        values = {name: row[name] for name in Arrival.__dataclass_fields__}
        values.update(status=Status(row["status"]), **{name: tuple(row[name]) for name in _ARRAYS})
        values.update(decimal_mark=row["decimal_mark"] and DecimalMark(row["decimal_mark"]))
        found.append(Arrival(**values))
    return found
