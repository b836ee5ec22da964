"""The register of trained models. Their files are in DVC."""

from dataclasses import asdict, dataclass

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.store.database.connection import Database
from lsndp.store.database.runs import Run


@dataclass(frozen=True)
class StoredModel:
    """A checkpoint's DVC hash, and that of the one it was fine-tuned from.

    The two are equal if fine-tuning kept nothing.
    """

    model_id: int
    md5: str
    parent_md5: str | None


@dataclass(frozen=True)
class Training:
    """How a run trained its model, as the view ``model_history`` shows it."""

    promoted: bool
    device: str
    updates: int
    trial_gain_usd: float | None = None
    evidence: float | None = None
    evidence_shocks: int | None = None
    algorithm: str = "ppo"


def record_model(
    database: Database,
    run: Run,
    md5: str,
    parent: StoredModel | None,
    training: Training | None = None,
) -> StoredModel:
    """Record a run's model. If the run already has one, return that one unchanged."""
    row = insert(database.tables.models).values(
        run_id=run.run_id,
        md5=md5,
        parent_md5=parent.md5 if parent else None,
        **(asdict(training) if training else {}),
    )
    with database.transaction() as connection:
        connection.execute(row.on_conflict_do_nothing())
    model = model_of(database, run)
    assert model is not None
    return model


def model_of(database: Database, run: Run) -> StoredModel | None:
    """Return the model that a run trained, if it got that far."""
    return _newest(database, database.tables.runs.c.run_id == run.run_id)


def current_model(database: Database, run: Run) -> StoredModel | None:
    """Return the last model kept for this run's instance under its rules, trials aside."""
    runs, models = database.tables.runs, database.tables.models
    return _newest(
        database,
        runs.c.instance == run.instance,
        runs.c.rules == run.rules.value,
        ~runs.c.trial,
        models.c.md5.is_distinct_from(models.c.parent_md5),
    )


def has_trained_on(database: Database, arrival_id: int) -> bool:
    """Say whether any run but a trial has finished training on this arrival."""
    runs = database.tables.runs
    return _newest(database, runs.c.arrival_id == arrival_id, ~runs.c.trial) is not None


def _newest(database: Database, *conditions: sa.ColumnElement[bool]) -> StoredModel | None:
    models = database.tables.models
    query = (
        sa.select(models.c.model_id, models.c.md5, models.c.parent_md5)
        .select_from(models.join(database.tables.runs))
        .where(*conditions)
        .order_by(models.c.model_id.desc())
        .limit(1)
    )
    with database.transaction() as connection:
        row = connection.execute(query).one_or_none()
    return None if row is None else StoredModel(*row)
