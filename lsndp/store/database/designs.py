"""Reading published designs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

import sqlalchemy as sa

from lsndp.problem import Network, Rules, Service, Via
from lsndp.results.stages import Profits, Stages
from lsndp.store.database.connection import Database
from lsndp.store.database.runs import Reason, Run, read_run
from lsndp.store.errors import StoreError


@dataclass(frozen=True)
class StoredDesign:
    """A published design.

    Attributes
    ----------
    source, origin, policy_profit_usd, previous_design_id, kept
        As in `Provenance`.
    became_current
        False if a design for a newer feed was already current when this one was published.
    stages
        The profits before any disruption, after the repairs and now. None if it was not weighed
        against a design in service.
    """

    design_id: int
    run: Run
    network: Network
    profit_usd: float
    source: str
    origin: str | None
    policy_profit_usd: float | None
    previous_design_id: int | None
    kept: bool
    locked: tuple[str, ...]
    became_current: bool
    published_at: datetime
    model_md5: str | None
    profit_before_penalty_usd: float
    stages: Stages | None


def current_design(database: Database, instance: str) -> StoredDesign | None:
    """Return the design in service."""
    in_service = database.tables.in_service
    current = sa.select(in_service.c.design_id).filter_by(instance=instance).scalar_subquery()
    return _newest(database, database.tables.designs.c.design_id == current)


def require_current_design(database: Database, instance: str) -> StoredDesign:
    """Return the design in service, or raise an error that names the instances that have one."""
    if design := current_design(database, instance):
        return design
    column = database.tables.in_service.c.instance
    with database.transaction() as connection:
        others = ", ".join(connection.scalars(sa.select(column).order_by(column)))
    advice = f"there are designs for {others}" if others else "use `lsndp run` first"
    raise StoreError(f"{instance} has no current design: {advice}")


def design_of(database: Database, run: Run) -> StoredDesign | None:
    """Return the design that a run published, if it got that far."""
    return _newest(database, database.tables.designs.c.run_id == run.run_id)


def read_design(database: Database, design_id: int) -> StoredDesign:
    """Return a design by its id."""
    design = _newest(database, database.tables.designs.c.design_id == design_id)
    if design is None:
        raise StoreError(f"the database has no design {design_id}")
    return design


def design_to_improve(database: Database, run: Run) -> StoredDesign | None:
    """Return the last design in service under this run's rules and case, or else the current one.

    So one run under other rules does not cost the next ordinary run its starting point. A
    network that a user has loaded is the real one, whatever rules it was scored by. Parameters
    play no part: the run repairs and scores the network under its own.

    A move to or from the rules that limit transit is a change of policy if a DAG or a load made
    it. Such a design ends the service of all before it, so none of those is returned.
    """
    runs, current = database.tables.runs, current_design(database, run.instance)
    sailable = [] if run.rules is Rules.RELAXED else [r for r in Rules if r is not Rules.RELAXED]
    superseding = sa.and_(
        runs.c.rules.in_(
            [r.value for r in sailable if r.limits_transit or run.rules.limits_transit]
        ),
        (runs.c.reason != Reason.COMMAND.value) | (database.tables.designs.c.source == "loaded"),
    )
    if current and current.source == "loaded":
        return current
    return (
        _newest(
            database,
            database.tables.designs.c.became_current,
            runs.c.instance == run.instance,
            (runs.c.rules == run.rules.value) | superseding,
            runs.c.capacity_case == run.case.value,
        )
        or current
    )


def _newest(database: Database, *conditions: sa.ColumnElement[bool]) -> StoredDesign | None:
    tables = database.tables
    designs, services, calls = tables.designs, tables.services, tables.calls
    joined = designs.join(tables.runs).outerjoin(
        tables.models, tables.models.c.model_id == designs.c.model_id
    )
    query = sa.select(designs, tables.models.c.md5).select_from(joined).where(*conditions)
    with database.transaction() as connection:
        row = connection.execute(query.order_by(designs.c.design_id.desc()).limit(1)).one_or_none()
        if row is None:
            return None
        call_rows = connection.execute(
            sa.select(services, calls.c.port, calls.c.via)
            .select_from(calls)
            .join(services)
            .where(calls.c.design_id == row.design_id)
            .order_by(calls.c.service, calls.c.call)
        ).all()
    run = read_run(database, row.run_id)
    cash_usd = row.profit_usd + row.penalty_usd
    return StoredDesign(
        design_id=row.design_id,
        run=run,
        network=_network(call_rows, run.rules),
        profit_usd=row.profit_usd,
        source=row.source,
        origin=row.origin,
        policy_profit_usd=row.policy_profit_usd,
        previous_design_id=row.previous_design_id,
        kept=row.kept,
        locked=tuple(row.locked or ()),
        became_current=row.became_current,
        published_at=row.published_at,
        model_md5=row.md5,
        profit_before_penalty_usd=cash_usd,
        stages=_stages(row, Profits(row.profit_usd, cash_usd)),
    )


def _stages(row: sa.Row, redesigned: Profits) -> Stages | None:
    if row.previous_profit_usd is None:
        return None
    repaired = Profits(row.previous_profit_usd, row.previous_profit_before_penalty_usd)
    before = Profits(row.undisrupted_profit_usd, row.undisrupted_profit_before_penalty_usd)
    return Stages(None if row.undisrupted_profit_usd is None else before, repaired, redesigned)


def _network(call_rows: Sequence[sa.Row], rules: Rules) -> Network:
    services = []
    for _, group in groupby(call_rows, key=lambda call: call.service):
        calls = list(group)
        services.append(
            Service(
                calls[0].vessel_class,
                calls=tuple(call.port for call in calls),
                vessels=None if rules is Rules.RELAXED else round(calls[0].vessels),
                via=tuple(Via(call.via) for call in calls),
                hours=calls[0].stated_hours,
                start_hour=calls[0].start_hour,
                name=calls[0].service_name,
            )
        )
    return Network(tuple(services))
