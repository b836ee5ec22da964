"""The services with their legs and timetables, the fleet, the ports and the changes."""

from collections.abc import Iterator, Sequence

from lsndp.problem import Rules
from lsndp.problem.week import DAYS
from lsndp.results import explain
from lsndp.results.columns import Column, Kind, Row, table
from lsndp.results.lines import CARBON, PARTNERS, SERVICE_COSTS
from lsndp.results.sailings import sailings
from lsndp.results.tables.common import (
    CO2,
    DESTINATION,
    FFE,
    ORIGIN,
    PER_FFE,
    SERVICE,
    SERVICE_NAME,
    WORTH,
    WORTH_CASH,
)
from lsndp.solver.evaluation import Evaluation, TakenPartner, Use


@table(
    "The weekly services: our own, and then the partners' that the network takes.",
    SERVICE,
    Column("vessel_class", Kind.TEXT, "", "The class of vessel. A partner's service has none."),
    Column("vessels", Kind.NUMBER, "", "How many of ours sail it; fractional under relaxed rules."),
    Column("speed_knots", Kind.NUMBER, "knots", "Its miles over its hours under way."),
    Column("calls", Kind.TEXTS, "", "Port codes, in order. The service returns to the first."),
    Column("capacity_ffe", Kind.NUMBER, FFE, "What one vessel holds, or our slots on a partner's."),
    Column("distance_nm", Kind.NUMBER, "nautical miles", "The length of a round trip."),
    *SERVICE_COSTS,
    WORTH,
    SERVICE_NAME,
    CARBON,
    CO2,
    Column("stated_hours", Kind.NUMBERS, "hours", "Of each leg, if the network states them."),
    Column(
        "start_hour",
        Kind.NUMBER,
        "hours from Monday 00:00 UTC",
        "The arrival at the first call, if the network states it.",
    ),
    WORTH_CASH,
    Column("stated_stays", Kind.NUMBERS, "hours", "At each call, if they replace the ports' own."),
    Column("partner", Kind.BOOLEAN, "", "Whether a partner sails it.", rule="partners"),
    PARTNERS,
    key=("service",),
)
def services(evaluation: Evaluation, worth_usd: Sequence[explain.Worth] = ()) -> Iterator[Row]:
    # The worth takes an exact flow for each service, so only a caller that shows it passes it.
    both = zip(sailings(evaluation), (*evaluation.services, *evaluation.partners), strict=True)
    for at, ((stated, _), sailed) in enumerate(both):
        yield {
            "partners_usd": 0.0,
            **(_of_a_partner(sailed) if isinstance(sailed, TakenPartner) else vars(sailed)),
            "service": at + 1,
            "calls": stated.calls,
            "worth_usd": worth_usd[at].usd if worth_usd else None,
            "worth_cash_usd": worth_usd[at].cash_usd if worth_usd else None,
            "service_name": stated.name,
            "stated_hours": stated.hours,
            "start_hour": stated.start_hour,
            "stated_stays": stated.stays,
            "partner": isinstance(sailed, TakenPartner),
        }


def _of_a_partner(taken: TakenPartner) -> Row:
    """It takes no vessel of ours, and we pay for nothing but the slots."""
    distance_nm, hours = sum(leg.distance_nm for leg in taken.legs), sum(taken.partner.hours)
    return dict.fromkeys((each.name for each in (*SERVICE_COSTS, CARBON, CO2)), 0.0) | {
        "vessel_class": None,
        "vessels": 0,
        "speed_knots": distance_nm / hours if hours else 0.0,
        "capacity_ffe": taken.partner.slots_ffe,
        "distance_nm": distance_nm,
        "partners_usd": taken.cost_usd,
    }


def _price_columns(thing: str, rule: str) -> tuple[Column, Column]:
    earns = f"What one more {thing} would earn. Exact flow only."
    cash = "The part of that which is cash."
    return (
        Column(f"{thing}_price_usd", Kind.NUMBER, PER_FFE, earns, rule=rule),
        Column(f"{thing}_price_cash_usd", Kind.NUMBER, PER_FFE, cash, rule=rule),
    )


def _use(thing: str, use: Use) -> Row:
    is_limited = use.limit_ffe is not None
    return {
        f"{thing}_limit_ffe": use.limit_ffe,
        f"{thing}_price_usd": use.shadow_price_usd if is_limited else None,
        f"{thing}_price_cash_usd": use.shadow_price_cash_usd if is_limited else None,
    }


@table(
    "The legs between calls.",
    SERVICE,
    Column("leg", Kind.INTEGER, "", "Numbered from 1, as the call that it leaves."),
    ORIGIN,
    DESTINATION,
    Column("via", Kind.TEXT, "", "The canals passed: open (none), suez, panama or both."),
    Column("distance_nm", Kind.NUMBER, "nautical miles", "The length of the leg."),
    Column("load_ffe", Kind.NUMBER, FFE, "The boxes on board, laden and empty."),
    Column("capacity_ffe", Kind.NUMBER, FFE, "What it offers: less beside a part-laden call."),
    Column(
        "shadow_price_usd",
        Kind.NUMBER,
        PER_FFE,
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
        PER_FFE,
        "The part of the shadow price which is cash. The rest is the rejection penalty saved.",
    ),
    Column("stay_hours", Kind.NUMBER, "hours", "In port at the call that it leaves.", rule="stays"),
    Column("empty_ffe", Kind.NUMBER, FFE, "The empties in the load.", rule="imbalance_usd_per_ffe"),
    Column("reefer_ffe", Kind.NUMBER, FFE, "The reefers in the load.", rule="reefer"),
    Column("plug_limit_ffe", Kind.NUMBER, FFE, "The plugs, if limited.", rule="reefer_plugs_ffe"),
    *_price_columns("plug", "reefer_plugs_ffe"),
    Column(
        "moves_ffe",
        Kind.NUMBER,
        FFE,
        "What is loaded and discharged at the call that it leaves, laden and empty.",
        rule="moves_per_hour",
    ),
    Column(
        "move_limit_ffe",
        Kind.NUMBER,
        FFE,
        "The most that the cranes can move in that stay, if there is a limit.",
        rule="moves_per_hour",
    ),
    *_price_columns("move", "moves_per_hour"),
    key=("service", "leg"),
)
def legs(evaluation: Evaluation) -> Iterator[Row]:
    for number, (stated, sailed) in enumerate(sailings(evaluation), 1):
        for at, leg in enumerate(sailed, 1):
            yield {
                **vars(leg),
                "service": number,
                "service_name": stated.name,
                "leg": at,
                "leg_speed_knots": leg.speed_knots,
                "reefer_ffe": leg.plugs.ffe,
                "moves_ffe": leg.moves.ffe,
                **_use("plug", leg.plugs),
                **_use("move", leg.moves),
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
    SERVICE,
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
    for number, (stated, sailed) in enumerate(sailings(evaluation), 1):
        assert stated.start_hour is not None
        arrival_hour = stated.start_hour
        for call, leg in enumerate(sailed, 1):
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
    "The vessels of each class.",
    Column("vessel_class", Kind.TEXT, "", "The class of vessel."),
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
