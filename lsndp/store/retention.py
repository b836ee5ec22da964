"""Which versions the database names, and deleting what is old."""

from dataclasses import dataclass
from datetime import timedelta

import sqlalchemy as sa

from lsndp.store.database.connection import Database, advisory_lock
from lsndp.store.database.proposals import LEAST_REFUSAL_WEEKS, REFUSALS
from lsndp.store.database.weeks import weeks_now
from lsndp.store.location import VERSIONS, Store

# It also reads the schema of an earlier release, so that a backup can come before an upgrade.
_NAMED = """
select md5 from lsndp_private.feeds
union select md5 from lsndp_private.models
union select instance_md5 from lsndp_private.runs
union select to_jsonb(a) ->> 'table_md5' from lsndp_private.arrivals a
    where to_jsonb(a) ->> 'table_md5' is not null
"""

# In this order, each leaves what a remaining row needs and what the next run builds on. A run or
# an arrival of the last day stays, because a task may be working on it.
_DELETIONS = {
    "designs": """
        published_at < now() - :age and design_id not in (
            select design_id from lsndp_private.in_service
            union select design_id from lsndp_private.standing_scenarios
            union select design_id from lsndp_private.in_service_log where holds_from > now()
            union select design_id from lsndp_private.proposals where status = 'pending'
            union select design_id from lsndp_private.decisions
                where action = any(:refusals) and decided_at > now() - :refused_for
        )""",
    "models": """
        trained_at < now() - greatest(:age, interval '1 day')
        and not exists (select from lsndp_private.designs d where d.model_id = t.model_id)
        and not exists (
            select from lsndp_private.candidates c
            where (c.provenance ->> 'model_id')::bigint = t.model_id
        )
        and model_id not in (
            select max(model_id) from lsndp_private.models join lsndp_private.runs using (run_id)
            where md5 is distinct from parent_md5 and not trial group by instance, rules
        )""",
    "runs": """
        started_at < now() - greatest(:age, interval '1 day')
        and not exists (select from lsndp_private.designs d where d.run_id = t.run_id)
        and not exists (select from lsndp_private.models m where m.run_id = t.run_id)""",
    "arrivals": """
        arrived_at < now() - greatest(:age, interval '1 day') and arrival_id <> all(:history)
        and not exists (select from lsndp_private.runs r where r.arrival_id = t.arrival_id)
        and (t.trial or exists (
            select from lsndp_private.arrivals later
            where later.instance = t.instance and later.arrived_at > t.arrived_at
            and case when t.own_md5 is null then later.status in ('valid', 'accepted')
                else later.own_md5 is not null and later.status in ('valid', 'accepted') end
        ))""",
    "feeds": "not exists (select from lsndp_private.arrivals a where a.feed_id = t.feed_id)",
}


@dataclass(frozen=True)
class Pruned:
    """How many of each thing were deleted. ``versions`` are those in DVC."""

    designs: int
    models: int
    runs: int
    arrivals: int
    feeds: int
    versions: int


def named_versions(database: Database) -> set[str]:
    """Return the DVC hash of every feed, instance and model that the database names."""
    with database.transaction() as connection:
        return _versions(connection)


def prune(store: Store, keep_days: int, *, dry_run: bool = False) -> Pruned:
    """Delete the designs older than ``keep_days`` that are not in service, and what only they use.

    What waits for approval stays, as do recent refusals and the feeds that the forecast uses.
    The rows go first, so a crash can leave unused files in DVC but no design without its files.
    """
    values = {
        "age": timedelta(days=keep_days),
        "history": _in_a_history(store.database),
        "refusals": list(map(str, REFUSALS)),
        "refused_for": timedelta(weeks=LEAST_REFUSAL_WEEKS),
    }
    with store.database.transaction() as connection:
        before = _versions(connection)
        counts = {
            table: connection.execute(
                sa.text(f"delete from lsndp_private.{table} t where {condition}"), values
            ).rowcount
            for table, condition in _DELETIONS.items()
        }
        unused = before - _versions(connection)
        if dry_run:
            connection.rollback()
        else:
            store.artifacts.require_remote()
    if not dry_run:
        with store.database.transaction() as connection:
            advisory_lock(connection, VERSIONS)
            store.artifacts.forget(unused, _versions(connection))
    return Pruned(**counts, versions=len(unused))


def _in_a_history(database: Database) -> list[int]:
    with database.transaction() as connection:
        instances = connection.scalars(sa.select(database.tables.feeds.c.instance).distinct()).all()
    histories = [weeks_now(database, instance) for instance in instances]
    return [a.arrival_id for each in histories for a in (*each.feeds.values(), each.set_by) if a]


def _versions(connection: sa.Connection) -> set[str]:
    return set(connection.scalars(sa.text(_NAMED)))
