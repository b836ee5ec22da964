"""Runs: each is one pass of the job over one version of a feed."""

from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.problem import Case, Rules
from lsndp.store.database import Database
from lsndp.store.errors import StoreError


@dataclass(frozen=True)
class RunInputs:
    """What a run designs for.

    Attributes
    ----------
    location
        The name or absolute folder from which the instance is read.
    feed_read_at
        By the database's clock. It orders runs, since an old feed's bytes can come back as new.
    """

    instance: str
    location: str
    rules: Rules
    case: Case
    seed: int
    feed_md5: str
    feed_file: str
    feed_read_at: datetime


@dataclass(frozen=True)
class Run(RunInputs):
    """A recorded run."""

    run_id: int


def record_run(database: Database, key: str, inputs: RunInputs) -> Run:
    """Record a run. If the instance already has one with this key, return that one unchanged."""
    feeds, runs = database.tables.feeds, database.tables.runs
    feed = {"instance": inputs.instance, "md5": inputs.feed_md5}
    with database.transaction() as connection:
        connection.execute(
            insert(feeds).values(**feed, file_name=inputs.feed_file).on_conflict_do_nothing()
        )
        connection.execute(
            insert(runs)
            .values(
                instance=inputs.instance,
                run_key=key,
                location=inputs.location,
                rules=inputs.rules.value,
                capacity_case=inputs.case.value,
                seed=inputs.seed,
                feed_id=sa.select(feeds.c.feed_id).filter_by(**feed).scalar_subquery(),
                feed_read_at=inputs.feed_read_at,
            )
            .on_conflict_do_nothing()
        )
    run = find_run(database, inputs.instance, key)
    assert run is not None
    return run


def find_run(database: Database, instance: str, key: str) -> Run | None:
    """Return the instance's run with this key, if there is one."""
    runs = database.tables.runs
    return _select(database, runs.c.instance == instance, runs.c.run_key == key)


def read_run(database: Database, run_id: int) -> Run:
    """Return a run by its id."""
    run = _select(database, database.tables.runs.c.run_id == run_id)
    if run is None:
        raise StoreError(f"the database has no run {run_id}")
    return run


def _select(database: Database, *conditions: sa.ColumnElement[bool]) -> Run | None:
    feeds, runs = database.tables.feeds, database.tables.runs
    query = sa.select(runs, feeds.c.md5, feeds.c.file_name).join(feeds).where(*conditions)
    with database.transaction() as connection:
        row = connection.execute(query).one_or_none()
    if row is None:
        return None
    return Run(
        run_id=row.run_id,
        instance=row.instance,
        location=row.location,
        rules=Rules(row.rules),
        case=Case(row.capacity_case),
        seed=row.seed,
        feed_md5=row.md5,
        feed_file=row.file_name,
        feed_read_at=row.feed_read_at,
    )
