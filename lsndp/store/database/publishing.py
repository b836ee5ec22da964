"""Publishing a design."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.formats.networks.json_file import json_text
from lsndp.problem import Flow, Network
from lsndp.results.columns import Row
from lsndp.results.explain import Worth
from lsndp.results.tables import account
from lsndp.results.tested import TestedGain
from lsndp.solver.evaluation import Evaluation
from lsndp.store.database import in_service, proposals, rows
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
    edits: int | None = None
    previous_expected_profit_usd: float | None = None
    undisrupted_expected_profit_usd: float | None = None

    @property
    def decision(self) -> in_service.Decision:
        """What is decided if the design goes into service."""
        if self.source == "loaded":
            return in_service.Decision.LOADED
        return in_service.Decision.KEPT if self.kept else in_service.Decision.DESIGNED


@dataclass(frozen=True)
class Outcome:
    """A design with each service's worth, and a sentence for each repair and each change.

    Attributes
    ----------
    gain, replaced
        What the chosen changes gain, if they were tested, and the network that they are made to.
    pending_gain
        What the pending proposal now gains, if it still passes the test and stays as it is.
    """

    evaluation: Evaluation
    provenance: Provenance
    worth_usd: Sequence[Worth] = ()
    forced: Sequence[str] = ()
    chosen: Sequence[str] = ()
    gain: TestedGain | None = None
    replaced: Network | None = None
    pending_gain: TestedGain | None = None


def publish(database: Database, run: Run, choose: Callable[[], Outcome]) -> StoredDesign:
    """Store a run's design and put it in service, in one transaction.

    ``choose`` gives the design. It may solve flows, so no transaction is open meanwhile, and it is
    called again if anything was decided before this one could be stored. A trial or a what-if is
    only stored, and so is a design if the one in service or pending is for a feed that arrived
    later. Chosen changes become a proposal if the run's terms ask for approval. If the run has
    already published, nothing changes and that design is returned.
    """
    tables = database.tables
    while (design := design_of(database, run)) is None:
        with database.transaction() as connection:
            weighed_against = _standing(connection, tables, run.instance)
        outcome = choose()
        assert outcome.evaluation.flow is Flow.EXACT
        (row,) = account.rows(outcome.evaluation)
        del row["profit_before_penalty_usd"]  # the views derive it
        row |= asdict(outcome.provenance) | (outcome.gain.columns() if outcome.gain else {})
        row["replaced_network"] = None if outcome.replaced is None else json_text(outcome.replaced)
        details = list(
            rows.details(
                tables, outcome.evaluation, outcome.worth_usd, outcome.forced, outcome.chosen
            )
        )
        with database.transaction() as connection:
            in_service.hold(connection, run.instance)
            if _standing(connection, tables, run.instance) != weighed_against:
                continue
            design_id = _insert(connection, tables, run, row, details)
            if design_id and _is_for_service(connection, tables, run):
                _decide(connection, tables, run, design_id, outcome)
    return design


def _standing(connection: sa.Connection, tables: Tables, instance: str) -> tuple[int | None, ...]:
    """The ids of the design in service and of the last decision."""
    last = sa.select(sa.func.max(tables.decisions.c.decision_id)).filter_by(instance=instance)
    return tuple(map(connection.scalar, (in_service.id_in_service(tables, instance), last)))


def _decide(
    connection: sa.Connection, tables: Tables, run: Run, design_id: int, outcome: Outcome
) -> None:
    """Put a design in service or propose it, and settle what that means for an earlier proposal."""
    instance, by, gain = run.instance, run.started_by, outcome.gain

    def supersede(why: str) -> None:
        proposals.supersede(connection, tables, instance, by, why)

    if run.terms.approval and gain and outcome.chosen:
        supersede(f"design {design_id} is proposed in its place")
        made = proposals.Decided(
            instance, design_id, proposals.DecisionKind.PROPOSED, by, week=run.week
        )
        proposals.open_proposal(connection, tables, made, run.run_id, gain)
        return
    waiting = sa.select(tables.proposals.c.design_id)
    pending_id = connection.scalar(waiting.filter_by(instance=instance, status=proposals.PENDING))
    if outcome.forced or outcome.chosen:
        supersede(f"design {design_id} has changed the network in service")
    elif pending_id and outcome.pending_gain:
        proposals.rescore(connection, tables, pending_id, run.run_id, outcome.pending_gain)
    elif pending_id and run.terms.approval and gain:
        supersede(f"it no longer passes the test, or breaks a limit, on {run.feed_file}")
    entry = in_service.Entry(instance, design_id, outcome.provenance.decision, by, run.week)
    in_service.put_in_service(connection, tables, entry)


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


def _is_for_service(connection: sa.Connection, tables: Tables, run: Run) -> bool:
    current_id = in_service.id_in_service(tables, run.instance).scalar_subquery()
    standing = sa.union(
        sa.select(tables.designs.c.run_id).filter_by(design_id=current_id),
        sa.select(tables.proposals.c.run_id).filter_by(
            instance=run.instance, status=proposals.PENDING
        ),
    )
    has_later_feed = (
        sa.select(sa.func.bool_or(tables.arrivals.c.arrived_at > run.feed_read_at))
        .select_from(tables.runs.join(tables.arrivals))
        .where(tables.runs.c.run_id.in_(standing))
    )
    return not (run.what_if or run.trial or connection.scalar(has_later_feed))
