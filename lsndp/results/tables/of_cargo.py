"""The demands: what is carried, how and for whom, and what is rejected."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from lsndp.problem import Flow
from lsndp.problem.arrays import Floats
from lsndp.results import explain
from lsndp.results.columns import Column, Kind, Row, grouped, table
from lsndp.results.lines import PENALTY, REVENUE
from lsndp.results.sailings import sailings
from lsndp.results.tables.common import (
    CARRIED,
    CUSTOMER,
    DEMAND,
    DESTINATION,
    FFE,
    OFFERED,
    ORIGIN,
    RATE,
    REJECTED,
    TERMS,
)
from lsndp.solver.evaluation import Evaluation

_TOLERANCE_HOURS = 1e-6
_LIMIT = Column("transit_limit_days", Kind.NUMBER, "days", "The shipper's limit, if there is one.")


@table(
    "Each demand, and how much of it is carried.",
    DEMAND,
    ORIGIN,
    DESTINATION,
    OFFERED,
    CARRIED,
    REJECTED,
    RATE,
    _LIMIT,
    *TERMS,
    key=("demand",),
)
def cargo(evaluation: Evaluation) -> Iterator[Row]:
    instance = evaluation.instance
    codes, demands = [port.code for port in instance.ports], instance.demands
    columns = {
        "demand": range(1, len(demands) + 1),
        "origin": [codes[port] for port in demands.origin.tolist()],
        "destination": [codes[port] for port in demands.destination.tolist()],
        "offered_ffe": demands.ffe_per_week.tolist(),
        "carried_ffe": evaluation.carried_ffe.tolist(),
        "rejected_ffe": evaluation.rejected_ffe.tolist(),
        "revenue_usd_per_ffe": demands.revenue_usd_per_ffe.tolist(),
        "transit_limit_days": _or_none(demands.transit_days),
        "customer": [name or None for name in demands.customer.tolist()],
        "reefer": demands.reefer.tolist(),
        "rejection_usd_per_ffe": instance._rejection_usd.tolist(),
        "max_transshipments": _or_none(instance._most_transshipments),
    }
    for values in zip(*columns.values(), strict=True):
        yield dict(zip(columns, values, strict=True))


def _or_none(column: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value for value in column.tolist()]


@table(
    "Each path that carries cargo. A path is one or more rides, each on one service.",
    DEMAND,
    Column("path", Kind.INTEGER, "", "Numbered from 1 for each demand."),
    ORIGIN,
    DESTINATION,
    Column("ffe", Kind.NUMBER, FFE, "The cargo that takes this path."),
    Column("services", Kind.INTEGERS, "", "The service of each ride, in order."),
    Column("board_calls", Kind.INTEGERS, "", "The call at which each ride begins, from 1."),
    Column("alight_calls", Kind.INTEGERS, "", "The call at which each ride ends, from 1."),
    Column("transshipment_ports", Kind.TEXTS, "", "The ports between the rides."),
    Column("transit_days", Kind.NUMBER, "days", "The time from departure to arrival."),
    _LIMIT,
    Column("late", Kind.BOOLEAN, "", "Whether it takes longer than the limit."),
    Column(
        "wait_hours",
        Kind.NUMBERS,
        "hours",
        "At each transshipment port, from one vessel's arrival to the next one's departure.",
    ),
    Column("service_names", Kind.TEXTS, "", "The name of each ride's service, if it has one."),
    *TERMS,
    key=("demand", "path"),
)
def paths(evaluation: Evaluation) -> Iterator[Row]:
    network = [sailing.stated for sailing in sailings(evaluation)]
    demands = list(cargo.records(evaluation))
    for demand, own in groupby(evaluation.paths, key=lambda path: path.demand):
        limit_days = demands[demand]["transit_limit_days"]
        allowed_hours = math.inf if limit_days is None else 24 * limit_days + _TOLERANCE_HOURS
        for number, path in enumerate(own, 1):
            rides = path.rides
            yield {
                **demands[demand],
                "path": number,
                "ffe": path.ffe,
                "services": [ride.service + 1 for ride in rides],
                "service_names": [network[ride.service].name for ride in rides],
                "board_calls": [ride.board_call + 1 for ride in rides],
                "alight_calls": [ride.alight_call + 1 for ride in rides],
                "transshipment_ports": [network[r.service].calls[r.board_call] for r in rides[1:]],
                "transit_days": path.transit_hours / 24,
                "late": path.transit_hours > allowed_hours,
                "wait_hours": [ride.wait_hours for ride in rides[1:]],
            }


@table(
    "Each demand that is not carried in full, and why.",
    DEMAND,
    ORIGIN,
    DESTINATION,
    OFFERED,
    REJECTED,
    RATE,
    Column(
        "rejection_reason",
        Kind.TEXT,
        "",
        f"Why, of: {', '.join(explain.Rejection)}. Exact flow only.",
    ),
    Column(
        "best_transit_days",
        Kind.NUMBER,
        "days",
        "That of the quickest path, full or not, if there is one. Exact flow only.",
    ),
    replace(_LIMIT, name="limit_days"),
    *TERMS,
    key=("demand",),
)
def rejected(evaluation: Evaluation) -> Iterator[Row]:
    found = explain.rejections(evaluation) if evaluation.flow is Flow.EXACT else {}
    for position, demand in enumerate(cargo.records(evaluation)):
        if demand["rejected_ffe"] > explain.NEGLIGIBLE_FFE:
            reason, hours = found.get(position, (None, None))
            yield {
                **demand,
                "rejection_reason": reason,
                "best_transit_days": None if hours is None else hours / 24,
                "limit_days": demand["transit_limit_days"],
            }


@table(
    "Each customer's cargo, in the order of the demand table, and last that of no customer. "
    "There are rows only if a demand names a customer.",
    replace(CUSTOMER, description="The name, which is missing for the cargo of no customer."),
    OFFERED,
    CARRIED,
    REJECTED,
    Column("carried_share", Kind.NUMBER, "0 to 1", "The share that is carried, if any is offered."),
    REVENUE,
    PENALTY,
    key=("customer",),
)
def customers(evaluation: Evaluation) -> Iterator[Row]:
    if not evaluation.instance.demands.customer.any():
        return
    demands_of = grouped(cargo.rows(evaluation), "customer")
    for customer in sorted(demands_of, key=lambda name: name is None):
        own = demands_of[customer]
        ffe = {c.name: sum(row[c.name] for row in own) for c in (OFFERED, CARRIED, REJECTED)}
        offered_ffe = ffe["offered_ffe"]
        yield ffe | {
            "customer": customer,
            "carried_share": min(ffe["carried_ffe"] / offered_ffe, 1) if offered_ffe else None,
            "revenue_usd": sum(row["carried_ffe"] * row["revenue_usd_per_ffe"] for row in own),
            "penalty_usd": sum(row["rejected_ffe"] * row["rejection_usd_per_ffe"] for row in own),
        }
