"""The result tables, from which DataFrames, SQL, exports, JSON, text and the report are drawn.

Each table has the columns of the SQL view ``design_NAME``, less ``instance`` and ``design_id``. The
account's are in ``design_history``. To add a column, declare it here, see that the table's records
hold it, and add it to the database in a migration.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest

from lsndp.problem import Flow
from lsndp.results import explain
from lsndp.results.columns import Column, Kind, Row, Table, table
from lsndp.solver.evaluation import Evaluation

USD, FFE = "USD per week", "FFE per week"


@dataclass(frozen=True)
class Line(Column):
    """A line of the account. ``sign`` is 1 for income and -1 for a cost."""

    label: str
    sign: int


def _line(name: str, label: str, sign: int, description: str) -> Line:
    return Line(name, Kind.NUMBER, USD, description, label, sign)


PROFIT = _line("profit_usd", "Profit, USD per week", 1, "Income less every cost.")
SPARE_INCOME = _line(
    "spare_vessel_income_usd",
    "Spare-vessel income",
    1,
    "From chartering out unused vessels. Only the relaxed rules have it.",
)
_SERVICE_COSTS = (
    _line("charter_usd", "Charter", -1, "The hire of the vessels."),
    _line("sailing_fuel_usd", "Sailing fuel", -1, "Fuel burnt at sea."),
    _line("idle_fuel_usd", "Idle fuel", -1, "Fuel burnt in port and while waiting."),
    _line("port_calls_usd", "Port calls", -1, "The ports' charges for the calls."),
    _line("canal_fees_usd", "Canal fees", -1, "The fees for passing Suez and Panama."),
)
LINES = (
    _line("revenue_usd", "Revenue", 1, "What the carried cargo pays."),
    _line("handling_usd", "Handling", -1, "Loading, unloading and transshipment."),
    _line("penalty_usd", "Rejection penalty", -1, "The penalty for rejected cargo."),
    *_SERVICE_COSTS,
    SPARE_INCOME,
)
"""The lines that add up to the profit."""

ORIGIN = Column("origin", Kind.TEXT, "", "The code of the port where it begins.")
DESTINATION = Column("destination", Kind.TEXT, "", "The code of the port where it ends.")
_SERVICE = Column("service", Kind.INTEGER, "", "The service, numbered from 1.")
_DEMAND = Column("demand", Kind.INTEGER, "", "The row of the demand table, numbered from 1.")
_CLASS = Column("vessel_class", Kind.TEXT, "", "The class of vessel.")
_CAPACITY = Column("capacity_ffe", Kind.NUMBER, FFE, "What one vessel holds; one sails each week.")
_OFFERED = Column("offered_ffe", Kind.NUMBER, FFE, "The cargo that shippers offer.")
_CARRIED = Column("carried_ffe", Kind.NUMBER, FFE, "The cargo that is carried.")
_REJECTED = Column("rejected_ffe", Kind.NUMBER, FFE, "The cargo that is not carried.")
_RATE = Column("revenue_usd_per_ffe", Kind.NUMBER, "USD per FFE", "The freight rate.")
_LIMIT = Column("transit_limit_days", Kind.NUMBER, "days", "The shipper's limit, if there is one.")


@table(
    "The weekly account, in one row. Each cost is positive.",
    PROFIT,
    _CARRIED,
    _REJECTED,
    *LINES,
    Column("late_share", Kind.NUMBER, "0 to 1", "The share of the carried FFE that is late."),
    key=(),
)
def account(evaluation: Evaluation) -> Iterator[Row]:
    carried_ffe = evaluation.carried_ffe.sum()
    late_ffe = sum(path["ffe"] for path in paths.records(evaluation) if path["late"])
    yield {
        **vars(evaluation.costs),
        "profit_usd": evaluation.profit_usd,
        "carried_ffe": carried_ffe,
        "rejected_ffe": evaluation.rejected_ffe.sum(),
        "late_share": min(late_ffe / carried_ffe, 1) if late_ffe else 0,
    }


@table(
    "The weekly services.",
    _SERVICE,
    _CLASS,
    Column("vessels", Kind.NUMBER, "", "How many sail it; fractional under the relaxed rules."),
    Column("speed_knots", Kind.NUMBER, "knots", "The speed at sea."),
    Column("calls", Kind.TEXTS, "", "Port codes, in order. The service returns to the first."),
    _CAPACITY,
    Column("distance_nm", Kind.NUMBER, "nautical miles", "The length of a round trip."),
    *_SERVICE_COSTS,
    Column("worth_usd", Kind.NUMBER, USD, "The profit lost without it. Exact flow only."),
    key=("service",),
)
def services(evaluation: Evaluation, worth_usd: Sequence[float] = ()) -> Iterator[Row]:
    # The worth takes an exact flow for each service, so only a caller that shows it passes it.
    for number, (service, usd) in enumerate(zip_longest(evaluation.services, worth_usd), 1):
        calls = [leg.origin for leg in service.legs]
        yield {**vars(service), "service": number, "calls": calls, "worth_usd": usd}


@table(
    "The legs between calls.",
    _SERVICE,
    Column("leg", Kind.INTEGER, "", "Numbered from 1, as the call that it leaves."),
    ORIGIN,
    DESTINATION,
    Column("via", Kind.TEXT, "", "The canals passed: open (none), suez, panama or both."),
    Column("distance_nm", Kind.NUMBER, "nautical miles", "The length of the leg."),
    Column("load_ffe", Kind.NUMBER, FFE, "The cargo on board."),
    _CAPACITY,
    Column(
        "shadow_price_usd",
        Kind.NUMBER,
        "USD per FFE",
        "What room for one more FFE would earn. Exact flow only.",
    ),
    key=("service", "leg"),
)
def legs(evaluation: Evaluation) -> Iterator[Row]:
    for number, service in enumerate(evaluation.services, 1):
        for at, leg in enumerate(service.legs, 1):
            yield {**vars(leg), "service": number, "leg": at, "capacity_ffe": service.capacity_ffe}


@table(
    "Each demand, and how much of it is carried.",
    _DEMAND,
    ORIGIN,
    DESTINATION,
    _OFFERED,
    _CARRIED,
    _REJECTED,
    _RATE,
    _LIMIT,
    key=("demand",),
)
def cargo(evaluation: Evaluation) -> Iterator[Row]:
    codes, demands = [port.code for port in evaluation.instance.ports], evaluation.instance.demands
    columns = {
        "demand": range(1, len(demands) + 1),
        "origin": [codes[port] for port in demands.origin.tolist()],
        "destination": [codes[port] for port in demands.destination.tolist()],
        "offered_ffe": demands.ffe_per_week.tolist(),
        "carried_ffe": evaluation.carried_ffe.tolist(),
        "rejected_ffe": evaluation.rejected_ffe.tolist(),
        "revenue_usd_per_ffe": demands.revenue_usd_per_ffe.tolist(),
        "transit_limit_days": [None if math.isnan(d) else d for d in demands.transit_days.tolist()],
    }
    for values in zip(*columns.values(), strict=True):
        yield dict(zip(columns, values, strict=True))


@table(
    "Each path that carries cargo. A path is one or more rides, each on one service.",
    _DEMAND,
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
    key=("demand", "path"),
)
def paths(evaluation: Evaluation) -> Iterator[Row]:
    network, demands = evaluation.network.services, list(cargo.records(evaluation))
    for demand, own in groupby(evaluation.paths, key=lambda path: path.demand):
        limit_days = demands[demand]["transit_limit_days"]
        for number, path in enumerate(own, 1):
            rides, days = path.rides, path.transit_hours / 24
            yield {
                **demands[demand],
                "path": number,
                "ffe": path.ffe,
                "services": [ride.service + 1 for ride in rides],
                "board_calls": [ride.board_call + 1 for ride in rides],
                "alight_calls": [ride.alight_call + 1 for ride in rides],
                "transshipment_ports": [network[r.service].calls[r.board_call] for r in rides[1:]],
                "transit_days": days,
                "late": limit_days is not None and days > limit_days,
            }


@table(
    "Each demand that is not carried in full, and why.",
    _DEMAND,
    ORIGIN,
    DESTINATION,
    _OFFERED,
    _REJECTED,
    _RATE,
    Column(
        "rejection_reason",
        Kind.TEXT,
        "",
        f"The first that holds of: {', '.join(explain.Rejection)}. Exact flow only.",
    ),
    key=("demand",),
)
def rejected(evaluation: Evaluation) -> Iterator[Row]:
    reasons = explain.rejections(evaluation) if evaluation.flow is Flow.EXACT else {}
    for position, demand in enumerate(cargo.records(evaluation)):
        if demand["rejected_ffe"] > explain.NEGLIGIBLE_FFE:
            yield {**demand, "rejection_reason": reasons.get(position)}


@table(
    "The vessels of each class.",
    _CLASS,
    Column("available", Kind.INTEGER, "", "Vessels in the fleet."),
    Column("used", Kind.NUMBER, "", "Vessels that sail."),
    key=("vessel_class",),
)
def fleet(evaluation: Evaluation) -> Iterator[Row]:
    return map(vars, evaluation.fleet)


@table(
    "The ports, whether or not a service calls there.",
    Column("port", Kind.TEXT, "", "Its code."),
    Column("name", Kind.TEXT, "", "Its name."),
    Column("region", Kind.TEXT, "", "Empty if the table of ports gives none."),
    Column("longitude", Kind.NUMBER, "degrees east", "Where it lies."),
    Column("latitude", Kind.NUMBER, "degrees north", "Where it lies."),
    key=("port",),
)
def ports(evaluation: Evaluation) -> Iterator[Row]:
    return ({**vars(port), "port": port.code} for port in evaluation.instance.ports)


@table(
    "The changes from an earlier network, in words.",
    Column("change", Kind.INTEGER, "", "Numbered from 1."),
    Column("forced", Kind.BOOLEAN, "", "True for a repair, false for a chosen change."),
    Column("description", Kind.TEXT, "", "One sentence. Old services have their old numbers."),
    key=("change",),
)
def changes(
    forced: Sequence[str] = (), chosen: Sequence[str] = (), either: Sequence[str] = ()
) -> Iterator[Row]:
    kinds = ((True, forced), (False, chosen), (None, either))
    sentences = [(kind, sentence) for kind, own in kinds for sentence in own]
    for number, (kind, sentence) in enumerate(sentences, 1):
        yield {"change": number, "forced": kind, "description": sentence}


OF_AN_EVALUATION: tuple[Table[...], ...] = (
    account,
    services,
    legs,
    cargo,
    paths,
    rejected,
    fleet,
    ports,
)
"""Every table but `changes`, which takes two networks."""


def statement(*accounts: Row) -> list[tuple[str, list[float]]]:
    """Accounts as they are shown: each line's label and amounts, with costs negative.

    The profit is last. Spare-vessel income is left out where there is none.
    """
    return [
        (line.label, [line.sign * row[line.name] for row in accounts])
        for line in (*LINES, PROFIT)
        if line is not SPARE_INCOME or any(row[line.name] for row in accounts)
    ]
