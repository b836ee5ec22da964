"""Publishing a design."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.problem import Flow
from lsndp.results.columns import Row
from lsndp.results.tables import account
from lsndp.solver.evaluation import Evaluation
from lsndp.store.database import rows
from lsndp.store.database.connection import Database, advisory_lock
from lsndp.store.database.designs import StoredDesign, design_of
from lsndp.store.database.runs import Run
from lsndp.store.database.tables import Tables


@dataclass(frozen=True)
class Provenance:
    """How a design came about.

    Attributes
    ----------
    source
        What produced it: ``policy``, ``search``, ``previous`` or ``loaded``.
    origin
        What that started from: ``policy``, ``previous``, or None for nothing.
    previous_design_id
        The design in service.
    previous_profit_usd, best_found_profit_usd
        What its network, once repaired, and the best of this run earn on this run's feed.
    undisrupted_profit_usd
        What its network earns on that feed under its own scenario and parameters, if this run is a
        what-if or has a new scenario.
    kept
        Whether the gain was too small, so that this is the network in service, scored anew.
    policy_profit_usd
        What the policy's best proposal earned before any search.
    seed
        That of the search which found it. None if there was no search.
    """

    source: str
    origin: str | None
    model_id: int | None
    previous_design_id: int | None
    policy_profit_usd: float | None
    search_iterations: int
    design_seconds: float
    previous_profit_usd: float | None = None
    best_found_profit_usd: float | None = None
    kept: bool = False
    changes: int | None = None
    locked: list[str] | None = None
    previous_profit_before_penalty_usd: float | None = None
    undisrupted_profit_usd: float | None = None
    undisrupted_profit_before_penalty_usd: float | None = None
    seed: int | None = None


@dataclass(frozen=True)
class Outcome:
    """A design with each service's worth, and a sentence for each repair and each change."""

    evaluation: Evaluation
    provenance: Provenance
    worth_usd: Sequence[float] = ()
    forced: Sequence[str] = ()
    chosen: Sequence[str] = ()


def publish(database: Database, run: Run, choose: Callable[[], Outcome]) -> StoredDesign:
    """Store a run's design and make it current, in one transaction.

    ``choose`` gives the design. It may solve flows, so no transaction is open meanwhile, and it is
    called again if another design came into service before this one could be stored. The design
    does not become current if the current one is for a feed that arrived later. If the run has
    already published, nothing changes and that design is returned.
    """
    tables = database.tables
    in_service = sa.select(tables.in_service.c.design_id).filter_by(instance=run.instance)
    while (design := design_of(database, run)) is None:
        with database.transaction() as connection:
            weighed_against = connection.scalar(in_service)
        outcome = choose()
        assert outcome.evaluation.flow is Flow.EXACT
        (row,) = account.rows(outcome.evaluation)
        del row["profit_before_penalty_usd"]  # the views derive it
        row |= asdict(outcome.provenance)
        details = list(
            rows.details(
                tables, outcome.evaluation, outcome.worth_usd, outcome.forced, outcome.chosen
            )
        )
        with database.transaction() as connection:
            advisory_lock(connection, f"publish {run.instance}")
            if connection.scalar(in_service) == weighed_against:
                _insert(connection, tables, run, row, details)
    return design


def _insert(
    connection: sa.Connection,
    tables: Tables,
    run: Run,
    row: Row,
    details: Sequence[tuple[sa.Table, list[Row]]],
) -> None:
    becomes_current = not (run.what_if or connection.scalar(_newer_is_current(tables, run)))
    design_id = connection.scalar(
        insert(tables.designs)
        .values(**row, run_id=run.run_id, became_current=becomes_current)
        .on_conflict_do_nothing()
        .returning(tables.designs.c.design_id)
    )
    if design_id is None:
        return
    connection.execute(sa.delete(tables.candidates).filter_by(run_id=run.run_id))
    for table, found in details:
        if found:
            connection.execute(sa.insert(table), [{"design_id": design_id, **r} for r in found])
    if becomes_current:
        connection.execute(
            insert(tables.in_service)
            .values(instance=run.instance, design_id=design_id)
            .on_conflict_do_update(index_elements=["instance"], set_={"design_id": design_id})
        )


def _newer_is_current(tables: Tables, run: Run) -> sa.Select:
    return (
        sa.select(tables.arrivals.c.arrived_at > run.feed_read_at)
        .select_from(tables.in_service.join(tables.designs).join(tables.runs).join(tables.arrivals))
        .where(tables.in_service.c.instance == run.instance)
    )
