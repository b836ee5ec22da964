"""The result tables, from which DataFrames, SQL, exports, JSON, text and the report are drawn.

Each table has the columns of the SQL view ``design_NAME``, less ``instance`` and ``design_id``. The
account's are in ``design_history``. To add a column, declare it here, see that the table's records
hold it, and add it to the database in a migration. It goes last, and takes no name that a released
view has, since that would make a user's join ambiguous.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from lsndp.problem import Flow, Rules
from lsndp.problem.week import DAYS
from lsndp.results import explain, sharing
from lsndp.results.columns import Column, Kind, ResultTable, Row, table
from lsndp.results.lines import (
    CARBON,
    CARGO_LINES,
    LAY_UP,
    LINES,
    PENALTY,
    PROFIT,
    PROFIT_BEFORE_PENALTY,
    SERVICE_COSTS,
    SPARE_INCOME,
    STATEMENT,
    USD,
)
from lsndp.solver.evaluation import Costs, Evaluation

FFE = "FFE per week"
_TOLERANCE_HOURS = 1e-6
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
_CO2 = Column("co2_tonnes", Kind.NUMBER, "tonnes per week", "The CO2 from all the fuel burnt.")
_WORTH = Column("worth_usd", Kind.NUMBER, USD, "The profit lost without it. Exact flow only.")
_WORTH_CASH = Column("worth_cash_usd", Kind.NUMBER, USD, "The part of that worth which is cash.")
SERVICE_NAME = Column("service_name", Kind.TEXT, "", "The name that the network gives it, if any.")
WORTH_COLUMNS = (_WORTH.name, _WORTH_CASH.name)


@table(
    "The weekly account, in one row. Each cost is positive.",
    PROFIT,
    _CARRIED,
    _REJECTED,
    *CARGO_LINES,
    *SERVICE_COSTS,
    SPARE_INCOME,
    Column("late_share", Kind.NUMBER, "0 to 1", "The share of the carried FFE that is late."),
    CARBON,
    LAY_UP,
    _CO2,
    PROFIT_BEFORE_PENALTY,
    key=(),
)
def account(evaluation: Evaluation) -> Iterator[Row]:
    carried_ffe = evaluation.carried_ffe.sum()
    late_ffe = sum(path["ffe"] for path in paths.records(evaluation) if path["late"])
    yield {
        **vars(evaluation.costs),
        "profit_usd": evaluation.profit_usd,
        "profit_before_penalty_usd": evaluation.profit_before_penalty_usd,
        "carried_ffe": carried_ffe,
        "rejected_ffe": evaluation.rejected_ffe.sum(),
        "late_share": min(late_ffe / carried_ffe, 1) if late_ffe else 0,
        "co2_tonnes": sum(service.co2_tonnes for service in evaluation.services),
    }


@table(
    "The weekly services.",
    _SERVICE,
    _CLASS,
    Column("vessels", Kind.NUMBER, "", "How many sail it; fractional under the relaxed rules."),
    Column("speed_knots", Kind.NUMBER, "knots", "Its miles over its hours under way."),
    Column("calls", Kind.TEXTS, "", "Port codes, in order. The service returns to the first."),
    _CAPACITY,
    Column("distance_nm", Kind.NUMBER, "nautical miles", "The length of a round trip."),
    *SERVICE_COSTS,
    _WORTH,
    SERVICE_NAME,
    CARBON,
    _CO2,
    Column("stated_hours", Kind.NUMBERS, "hours", "Of each leg, if the network states them."),
    Column(
        "start_hour",
        Kind.NUMBER,
        "hours from Monday 00:00 UTC",
        "The arrival at the first call, if the network states it.",
    ),
    _WORTH_CASH,
    key=("service",),
)
def services(evaluation: Evaluation, worth_usd: Sequence[explain.Worth] = ()) -> Iterator[Row]:
    # The worth takes an exact flow for each service, so only a caller that shows it passes it.
    both = zip(evaluation.network.services, evaluation.services, strict=True)
    for at, (stated, sailed) in enumerate(both):
        yield {
            **vars(sailed),
            "service": at + 1,
            "calls": stated.calls,
            "worth_usd": worth_usd[at].usd if worth_usd else None,
            "worth_cash_usd": worth_usd[at].cash_usd if worth_usd else None,
            "service_name": stated.name,
            "stated_hours": stated.hours,
            "start_hour": stated.start_hour,
        }


@table(
    "Each service's profit and loss, and last what belongs to no service. Each line adds up to "
    f"the network's. {sharing.RULE}",
    Column("service", Kind.OPTIONAL_INTEGER, "", "Numbered from 1, and missing in the last row."),
    SERVICE_NAME,
    *STATEMENT,
    _WORTH,
    _WORTH_CASH,
    key=("service",),
)
def service_accounts(
    evaluation: Evaluation, worth_usd: Sequence[explain.Worth] = ()
) -> Iterator[Row]:
    shares = sharing.cargo_shares_usd(evaluation)
    rows = [
        {**service, "revenue_usd": revenue, "handling_usd": handling}
        for service, (revenue, handling) in zip(
            services.records(evaluation, worth_usd), shares, strict=True
        )
    ]
    rest = {
        line.name: vars(evaluation.costs)[line.name] for line in (PENALTY, LAY_UP, SPARE_INCOME)
    }
    for row in (*rows, dict.fromkeys(("service", "service_name", *WORTH_COLUMNS)) | rest):
        lines = {line.name: row.get(line.name, 0.0) for line in LINES}
        profit_usd = Costs(**lines).profit_usd
        yield {
            **row,
            **lines,
            "profit_usd": profit_usd,
            "profit_before_penalty_usd": profit_usd + lines["penalty_usd"],
        }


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
    Column(
        "hours",
        Kind.NUMBER,
        "hours",
        "From departure to arrival. Under the timed and scheduled rules it includes any waiting.",
    ),
    Column("leg_speed_knots", Kind.NUMBER, "knots", "The speed on this leg."),
    SERVICE_NAME,
    Column(
        "shadow_price_cash_usd",
        Kind.NUMBER,
        "USD per FFE",
        "The part of the shadow price which is cash. The rest is the rejection penalty saved.",
    ),
    key=("service", "leg"),
)
def legs(evaluation: Evaluation) -> Iterator[Row]:
    for number, service in enumerate(evaluation.services, 1):
        for at, leg in enumerate(service.legs, 1):
            yield {
                **vars(leg),
                "service": number,
                "service_name": evaluation.network.services[number - 1].name,
                "leg": at,
                "capacity_ffe": service.capacity_ffe,
                "leg_speed_knots": leg.speed_knots,
            }


def _moment_columns(event: str) -> tuple[Column, ...]:
    return (
        Column(f"{event}_day", Kind.INTEGER, "", "The day of the voyage, which begins on day 0."),
        Column(f"{event}_weekday", Kind.TEXT, "UTC", "Mon to Sun."),
        Column(f"{event}_time", Kind.TEXT, "UTC", "The time of day, such as 06:00."),
    )


def _moment(event: str, hour: float, start_hour: float) -> Row:
    day, of_day = divmod(round(hour), 24)
    return {
        f"{event}_day": day - round(start_hour) // 24,
        f"{event}_weekday": DAYS[day % 7],
        f"{event}_time": f"{of_day:02}:00",
        f"{event}_hour": round(hour),
    }


@table(
    "The arrival and departure at each call. Only the scheduled rules give rows.",
    _SERVICE,
    Column("call", Kind.INTEGER, "", "Numbered from 1 in each service."),
    Column("port", Kind.TEXT, "", "The code of the port."),
    *_moment_columns("arrival"),
    *_moment_columns("departure"),
    Column("arrival_hour", Kind.INTEGER, "hours", "From Monday 00:00 of the first call's week."),
    Column("departure_hour", Kind.INTEGER, "hours", "From the same Monday."),
    SERVICE_NAME,
    key=("service", "call"),
)
def timetable(evaluation: Evaluation) -> Iterator[Row]:
    if evaluation.instance.rules is not Rules.SCHEDULED:
        return
    both = zip(evaluation.network.services, evaluation.services, strict=True)
    for number, (stated, sailed) in enumerate(both, 1):
        assert stated.start_hour is not None
        arrival_hour = stated.start_hour
        for call, leg in enumerate(sailed.legs, 1):
            yield {
                "service": number,
                "service_name": stated.name,
                "call": call,
                "port": leg.origin,
                **_moment("arrival", arrival_hour, stated.start_hour),
                **_moment("departure", leg.departure_hour, stated.start_hour),
            }
            arrival_hour = leg.arrival_hour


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
    Column(
        "wait_hours",
        Kind.NUMBERS,
        "hours",
        "At each transshipment port, from one vessel's arrival to the next one's departure.",
    ),
    Column("service_names", Kind.TEXTS, "", "The name of each ride's service, if it has one."),
    key=("demand", "path"),
)
def paths(evaluation: Evaluation) -> Iterator[Row]:
    network, demands = evaluation.network.services, list(cargo.records(evaluation))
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
    Column(
        "best_transit_days",
        Kind.NUMBER,
        "days",
        "That of the quickest path, full or not, if there is one. Exact flow only.",
    ),
    replace(_LIMIT, name="limit_days"),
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
    "The vessels of each class.",
    _CLASS,
    Column("available", Kind.INTEGER, "", "Vessels in the fleet."),
    Column("used", Kind.NUMBER, "", "Vessels that sail."),
    Column("owned", Kind.INTEGER, "", "Vessels whose daily cost is paid whether or not they sail."),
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


OF_AN_EVALUATION: tuple[ResultTable[...], ...] = (
    account,
    services,
    legs,
    cargo,
    paths,
    rejected,
    fleet,
    ports,
    timetable,
    service_accounts,
)
"""Every table but `changes`, which takes two networks."""


def statement(*accounts: Row) -> list[tuple[str, list[float]]]:
    """Accounts as they are shown: each line's label and amounts, with costs negative.

    The last three are the profit before the penalty, the penalty and the profit. Carbon, lay-up and
    spare-vessel income are left out where there is none.
    """
    return [
        (line.label, [line.sign * row[line.name] for row in accounts])
        for line in STATEMENT
        if line not in (CARBON, LAY_UP, SPARE_INCOME) or any(row[line.name] for row in accounts)
    ]


def measures(*accounts: Row) -> list[tuple[str, list[float]]]:
    """What is not money in the accounts, as it is shown. A row of zeros is left out."""
    found = {
        "Carried, FFE": [row["carried_ffe"] for row in accounts],
        "Late, FFE": [row["carried_ffe"] * row["late_share"] for row in accounts],
        "CO2, tonnes": [row["co2_tonnes"] for row in accounts],
    }
    return [(label, values) for label, values in found.items() if any(values)]
