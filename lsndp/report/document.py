"""The result tables as nested JSON. Services, calls and demands are numbered from 1.

A column that is added to a table appears here under its own name.
"""

from typing import Any

from lsndp.results import tables
from lsndp.results.columns import Row, grouped
from lsndp.results.lines import LINES, OF_DELAYS
from lsndp.results.tables.common import WORTH_COLUMNS
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.must_carry import left_behind, left_behind_ffe

_REJECTED_KEYS = {"rejected_ffe": "ffe", "rejection_reason": "reason"}
_WHOLE = (tables.customers, tables.empties, tables.boxes, tables.margins)
_OF_DELAYS = (tables.service_delays, tables.call_delays, tables.lane_delays, tables.connections)
_RIDE_COLUMNS = ("services", "board_calls", "alight_calls")


def as_json(evaluation: Evaluation, *, paths: bool = False) -> dict[str, Any]:
    """Return the account, services, fleet and rejected cargo, and with ``paths`` every path."""
    instance, (account,) = evaluation.instance, tables.account.rows(evaluation)
    services, legs = tables.services.rows(evaluation), tables.legs.rows(evaluation)
    legs_of = grouped(legs, "service")
    calls_of = grouped(tables.timetable.rows(evaluation), "service")
    delays = {column.name: account.pop(column.name) for column in OF_DELAYS}
    document = {
        "instance": instance.name,
        "rules": instance.rules.value,
        "case": instance.case.value,
        "parameters": dict(vars(instance.parameters)),
        "flow": evaluation.flow.value,
        "profit_usd": account.pop("profit_usd"),
        "profit_before_penalty_usd": account.pop("profit_before_penalty_usd"),
        **(delays if evaluation.delays else {}),
        "costs": {line.name: account.pop(line.name) for line in LINES},
        "demand_ffe": float(instance.demands.ffe_per_week.sum()),
        **account,
        "services": [
            _service(row, legs_of[row["service"]], calls_of.get(row["service"], []))
            for row in services
        ],
        "service_accounts": [
            _without(row, *WORTH_COLUMNS) for row in tables.service_accounts.rows(evaluation)
        ],
        "fleet": tables.fleet.rows(evaluation),
        "must_carry_left_ffe": sum(left_behind_ffe(evaluation).values()),
        "must_carry_left": left_behind(evaluation),
        "rejected": [_rejected(row) for row in tables.rejected.rows(evaluation)],
        **{table.name: table.rows(evaluation) for table in _WHOLE},
        **{table.name: table.rows(evaluation) for table in _OF_DELAYS if evaluation.delays},
    }
    if paths:
        document["paths"] = [_path(row, services) for row in tables.paths.rows(evaluation)]
    return document


def _without(row: Row, *columns: str) -> Row:
    return {name: value for name, value in row.items() if name not in columns}


def _service(service: Row, legs: list[Row], calls: list[Row]) -> Row:
    own = [_without(leg, "service", "service_name", "leg") for leg in legs]
    timetable = [_without(call, "service", "service_name") for call in calls]
    return _without(service, *WORTH_COLUMNS) | {"legs": own, "timetable": timetable}


def _rejected(demand: Row) -> Row:
    kept = _without(demand, "offered_ffe", "revenue_usd_per_ffe")
    return {_REJECTED_KEYS.get(name, name): value for name, value in kept.items()}


def _path(path: Row, services: list[Row]) -> Row:
    columns = (*(path[name] for name in _RIDE_COLUMNS), [0.0, *path["wait_hours"]])
    rides = [
        {
            "service": service,
            "service_name": services[service - 1]["service_name"],
            "board_call": board,
            "alight_call": alight,
            "board_port": services[service - 1]["calls"][board - 1],
            "alight_port": services[service - 1]["calls"][alight - 1],
            "wait_hours": wait_hours,
        }
        for service, board, alight, wait_hours in zip(*columns, strict=True)
    ]
    left_out = ("path", *_RIDE_COLUMNS, "service_names", "transshipment_ports", "wait_hours")
    return _without(path, *left_out) | {"rides": rides}
