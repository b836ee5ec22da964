"""Reading published designs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime
from itertools import groupby
from pathlib import Path

import sqlalchemy as sa

from lsndp.formats.networks.json_file import parse_json_network
from lsndp.problem import Network, Rules, Service, Via
from lsndp.results.stages import Profits, Stages
from lsndp.results.tested import TestedGain
from lsndp.store.database.connection import Database
from lsndp.store.database.in_service import id_in_service
from lsndp.store.database.runs import Run, read_run
from lsndp.store.errors import StoreError


@dataclass(frozen=True)
class StoredDesign:
    """A published design.

    Attributes
    ----------
    source, origin, policy_profit_usd, previous_design_id, kept, locked, followed_locks,
    changes, edits
        As in `Provenance`.
    became_current
        Whether it has ever been in service.
    stages
        The profits before any disruption, after the repairs and now. None if it was not weighed
        against a design in service.
    gain
        That of its chosen changes, if they were tested.
    replaced
        The network to which they were made, if there are any.
    expected_profit_usd, arrivals_on_time
        None unless delays are on.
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
    followed_locks: Mapping[str, Sequence[int]] = field(hash=False)
    became_current: bool
    published_at: datetime
    model_md5: str | None
    profit_before_penalty_usd: float
    stages: Stages | None
    gain: TestedGain | None
    replaced: Network | None
    changes: int | None
    edits: int | None
    expected_profit_usd: float | None
    arrivals_on_time: float | None


def current_design(database: Database, instance: str) -> StoredDesign | None:
    """Return the design in service."""
    current = id_in_service(database.tables, instance).scalar_subquery()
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


def _newest(database: Database, *conditions: sa.ColumnElement[bool]) -> StoredDesign | None:
    tables = database.tables
    designs, services, calls = tables.designs, tables.services, tables.calls
    joined = designs.join(tables.runs).outerjoin(
        tables.models, tables.models.c.model_id == designs.c.model_id
    )
    served = sa.exists().where(tables.due_entries.c.design_id == designs.c.design_id)
    query = sa.select(designs, tables.models.c.md5, served.label("became_current"))
    query = query.select_from(joined).where(*conditions)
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
        followed_locks=row.followed_locks or {},
        became_current=row.became_current,
        published_at=row.published_at,
        model_md5=row.md5,
        profit_before_penalty_usd=cash_usd,
        stages=_stages(row),
        gain=None if row.gain_usd is None else gain_in(row),
        changes=row.changes,
        edits=row.edits,
        expected_profit_usd=row.expected_profit_usd,
        arrivals_on_time=row.arrivals_on_time,
        replaced=row.replaced_network and network_in(row.replaced_network),
    )


def gain_in(row: sa.Row) -> TestedGain:
    """The tested gain in a row of a table."""
    return TestedGain(row.gain_usd, row.gain_low_usd, row.gain_high_usd, row.gain_cash_usd)


def network_in(text: str) -> Network:
    """A network that was stored as the text of its file."""
    return parse_json_network(Path("a stored network"), text)


def _stages(row: sa.Row) -> Stages | None:
    if row.previous_profit_usd is None:
        return None
    repaired, before = (
        Profits(*(row._mapping[f"{stage}_{each.name}"] for each in fields(Profits)))
        for stage in ("previous", "undisrupted")
    )
    redesigned = Profits(row.profit_usd, row.profit_usd + row.penalty_usd, row.expected_profit_usd)
    return Stages(None if row.undisrupted_profit_usd is None else before, repaired, redesigned)


def _network(call_rows: Sequence[sa.Row], rules: Rules) -> Network:
    services, partners = [], []
    for _, group in groupby(call_rows, key=lambda call: call.service):
        calls = list(group)
        if calls[0].partner:
            partners.append(calls[0].service_name)
            continue
        services.append(
            Service(
                calls[0].vessel_class,
                calls=tuple(call.port for call in calls),
                vessels=None if rules is Rules.RELAXED else round(calls[0].vessels),
                via=tuple(Via(call.via) for call in calls),
                hours=calls[0].stated_hours,
                start_hour=calls[0].start_hour,
                name=calls[0].service_name,
                stays=calls[0].stated_stays,
            )
        )
    return Network(tuple(services), tuple(partners))
