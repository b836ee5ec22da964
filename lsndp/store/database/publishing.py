"""Publishing a design."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.problem import Flow
from lsndp.results.columns import Row
from lsndp.results.explain import Worth
from lsndp.results.tables import account
from lsndp.solver.evaluation import Evaluation
from lsndp.store.database import in_service, rows
from lsndp.store.database.connection import Database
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
    locked, followed_locks
        The run's locks, and the numbers that each one's services have in this design.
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
    followed_locks: dict[str, list[int]] | None = None

    @property
    def decision(self) -> in_service.Decision:
        """What is decided if the design goes into service."""
        if self.source == "loaded":
            return in_service.Decision.LOADED
        return in_service.Decision.KEPT if self.kept else in_service.Decision.DESIGNED


@dataclass(frozen=True)
class Outcome:
    """A design with each service's worth, and a sentence for each repair and each change."""

    evaluation: Evaluation
    provenance: Provenance
    worth_usd: Sequence[Worth] = ()
    forced: Sequence[str] = ()
    chosen: Sequence[str] = ()


def publish(database: Database, run: Run, choose: Callable[[], Outcome]) -> StoredDesign:
    """Store a run's design and put it in service, in one transaction.

    ``choose`` gives the design. It may solve flows, so no transaction is open meanwhile, and it is
    called again if another design came into service before this one could be stored. A trial or a
    what-if is only stored, and so is a design if the one in service is for a feed that arrived
    later. If the run has already published, nothing changes and that design is returned.
    """
    tables = database.tables
    while (design := design_of(database, run)) is None:
        with database.transaction() as connection:
            weighed_against = connection.scalar(in_service.id_in_service(tables, run.instance))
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
            if in_service.hold(connection, tables, run.instance) != weighed_against:
                continue
            design_id = _insert(connection, tables, run, row, details)
            if design_id and _is_for_service(connection, tables, run, weighed_against):
                decided = outcome.provenance.decision, run.started_by
                in_service.put_in_service(connection, tables, run.instance, design_id, *decided)
    return design


def _insert(
    connection: sa.Connection,
    tables: Tables,
    run: Run,
    row: Row,
    details: Sequence[tuple[sa.Table, list[Row]]],
) -> int | None:
    """Return the design's id, or None if the run already has a design."""
    design_id: int | None = connection.scalar(
        insert(tables.designs)
        .values(**row, run_id=run.run_id)
        .on_conflict_do_nothing()
        .returning(tables.designs.c.design_id)
    )
    if design_id is None:
        return None
    connection.execute(sa.delete(tables.candidates).filter_by(run_id=run.run_id))
    for table, found in details:
        if found:
            connection.execute(sa.insert(table), [{"design_id": design_id, **r} for r in found])
    return design_id


def _is_for_service(
    connection: sa.Connection, tables: Tables, run: Run, current_id: int | None
) -> bool:
    has_later_feed = (
        sa.select(tables.arrivals.c.arrived_at > run.feed_read_at)
        .select_from(tables.designs.join(tables.runs).join(tables.arrivals))
        .where(tables.designs.c.design_id == current_id)
    )
    return not (run.what_if or run.trial or connection.scalar(has_later_feed))
