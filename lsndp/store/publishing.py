"""Publishing a design. Services, calls, demands, paths and rides are numbered from 1."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from itertools import groupby
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from lsndp.problem import Flow
from lsndp.solver.evaluation import Evaluation
from lsndp.store.database import Database, take_turn
from lsndp.store.designs import StoredDesign, design_of
from lsndp.store.runs import Run
from lsndp.store.tables import Tables

_Rows = Iterator[dict[str, Any]]


@dataclass(frozen=True)
class Provenance:
    """How a design came about.

    Attributes
    ----------
    source
        What produced it: ``policy``, ``search`` or ``previous``.
    origin
        What that started from: ``policy``, ``previous``, or None for nothing.
    previous_design_id
        The design in service, if it was feasible.
    previous_profit_usd, best_found_profit_usd
        What its network and the best network of this run earn on this run's feed.
    kept
        Whether the gain was too small, so that this is the network in service, scored anew.
    policy_profit_usd
        What the policy's best proposal earned before any search.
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


def publish(
    database: Database, run: Run, choose: Callable[[], tuple[Evaluation, Provenance]]
) -> StoredDesign:
    """Store a run's design and make it current, in one transaction.

    ``choose`` gives the design, and is called while no other run can change the one in service.
    The design does not become current if the current one is for a feed that arrived later. If the
    run has already published, nothing changes and that design is returned.
    """
    tables = database.tables
    with database.transaction() as connection:
        take_turn(connection, f"publish {run.instance}")
        evaluation, provenance = choose()
        assert evaluation.flow is Flow.EXACT
        row = _account(evaluation) | asdict(provenance) | {"run_id": run.run_id}
        becomes_current = not connection.scalar(_newer_is_current(tables, run))
        design_id = connection.scalar(
            insert(tables.designs)
            .values(**row, became_current=becomes_current)
            .on_conflict_do_nothing()
            .returning(tables.designs.c.design_id)
        )
        if design_id is not None:
            _insert_details(connection, tables, design_id, evaluation)
            if becomes_current:
                connection.execute(
                    insert(tables.in_service)
                    .values(instance=run.instance, design_id=design_id)
                    .on_conflict_do_update(
                        index_elements=["instance"], set_={"design_id": design_id}
                    )
                )
    design = design_of(database, run)
    assert design is not None
    return design


def _newer_is_current(tables: Tables, run: Run) -> sa.Select:
    return (
        sa.select(tables.arrivals.c.arrived_at > run.feed_read_at)
        .select_from(tables.in_service.join(tables.designs).join(tables.runs).join(tables.arrivals))
        .where(tables.in_service.c.instance == run.instance)
    )


def _account(evaluation: Evaluation) -> dict[str, float]:
    figures = {
        **asdict(evaluation.instance.tariff),
        **asdict(evaluation.costs),
        "profit_usd": evaluation.profit_usd,
        "carried_ffe": evaluation.carried_ffe.sum(),
        "rejected_ffe": evaluation.rejected_ffe.sum(),
    }
    return {name: float(value) for name, value in figures.items()}


def _insert_details(
    connection: sa.Connection, tables: Tables, design_id: int, evaluation: Evaluation
) -> None:
    for table, rows in (
        (tables.fleet, map(asdict, evaluation.fleet)),
        (tables.services, _services(evaluation)),
        (tables.calls, _calls(evaluation)),
        (tables.demands, _demands(evaluation)),
        (tables.rides, _rides(evaluation)),
    ):
        if batch := [{"design_id": design_id, **row} for row in rows]:
            connection.execute(sa.insert(table), batch)


def _services(evaluation: Evaluation) -> _Rows:
    for number, service in enumerate(evaluation.services, 1):
        figures = {name: value for name, value in vars(service).items() if name != "legs"}
        yield {"service": number, **figures}


def _calls(evaluation: Evaluation) -> _Rows:
    for number, service in enumerate(evaluation.services, 1):
        for call, leg in enumerate(service.legs, 1):
            yield {
                "service": number,
                "call": call,
                "port": leg.origin,
                "next_port": leg.destination,
                "via": leg.via.value,
                "distance_nm": leg.distance_nm,
                "load_ffe": leg.load_ffe,
            }


def _demands(evaluation: Evaluation) -> _Rows:
    ports, demands = evaluation.instance.ports, evaluation.instance.demands
    rejected = evaluation.rejected_ffe
    for index in range(len(demands)):
        yield {
            "demand": index + 1,
            "origin": ports[demands.origin[index]].code,
            "destination": ports[demands.destination[index]].code,
            "offered_ffe": float(demands.ffe_per_week[index]),
            "revenue_usd_per_ffe": float(demands.revenue_usd_per_ffe[index]),
            "carried_ffe": float(evaluation.carried_ffe[index]),
            "rejected_ffe": float(rejected[index]),
        }


def _rides(evaluation: Evaluation) -> _Rows:
    for demand, paths in groupby(evaluation.paths, key=lambda path: path.demand):
        for path_number, path in enumerate(paths, 1):
            for ride_number, ride in enumerate(path.rides, 1):
                yield {
                    "demand": demand + 1,
                    "path": path_number,
                    "ride": ride_number,
                    "service": ride.service + 1,
                    "board_call": ride.board_call + 1,
                    "alight_call": ride.alight_call + 1,
                    "ffe": path.ffe,
                }
