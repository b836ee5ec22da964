"""The result tables as the rows of the database's own tables, from which its views are made."""

from collections.abc import Iterator, Sequence

import sqlalchemy as sa

from lsndp.results import tables as results
from lsndp.results.columns import Row
from lsndp.results.explain import Worth
from lsndp.solver import Evaluation
from lsndp.store.database.arrivals import storable
from lsndp.store.database.tables import Tables

_CALL_COLUMNS = {"leg": "call", "origin": "port", "destination": "next_port"}


def details(
    tables: Tables,
    evaluation: Evaluation,
    worth_usd: Sequence[Worth],
    forced: Sequence[str],
    chosen: Sequence[str],
) -> Iterator[tuple[sa.Table, list[Row]]]:
    """Each stored table with its rows, parents first. What a view derives is not stored."""
    for table, rows in (
        (tables.changes, results.changes.rows(forced, chosen)),
        (tables.ports, results.ports.rows(evaluation)),
        (tables.fleet, results.fleet.rows(evaluation)),
        (tables.services, results.services.rows(evaluation, worth_usd)),
        (tables.service_accounts, results.service_accounts.rows(evaluation, worth_usd)),
        (tables.calls, _calls(evaluation)),
        (tables.timetable, results.timetable.rows(evaluation)),
        (tables.demands, _demands(evaluation)),
        (tables.paths, results.paths.rows(evaluation)),
        (tables.customers, results.customers.rows(evaluation)),
        (tables.empties, results.empties.rows(evaluation)),
        (tables.boxes, results.boxes.rows(evaluation)),
        (tables.margins, results.margins.rows(evaluation)),
        (tables.service_delays, results.service_delays.rows(evaluation)),
        (tables.call_delays, results.call_delays.rows(evaluation)),
        (tables.lane_delays, results.lane_delays.rows(evaluation)),
        (tables.connections, results.connections.rows(evaluation)),
    ):
        stored = [column.name for column in table.columns if column.name != "design_id"]
        yield table, [{name: _held(row[name]) for name in stored} for row in rows]


def _held(value: object) -> object:
    """A customer's or a port's name may have a character that PostgreSQL refuses."""
    return storable(value) if isinstance(value, str) else value


def _calls(evaluation: Evaluation) -> list[Row]:
    return [
        {_CALL_COLUMNS.get(name, name): value for name, value in leg.items()}
        for leg in results.legs.rows(evaluation)
    ]


def _demands(evaluation: Evaluation) -> list[Row]:
    """One stored table is behind both the cargo and the rejected cargo."""
    blank = dict.fromkeys(column.name for column in results.rejected.columns)
    rejected = {row["demand"]: row for row in results.rejected.rows(evaluation)}
    return [rejected.get(row["demand"], blank) | row for row in results.cargo.rows(evaluation)]
