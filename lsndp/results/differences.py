"""The tables of a comparison between two evaluations."""

from collections.abc import Iterator, Sequence

from lsndp.results import tables
from lsndp.results.attribution import Group
from lsndp.results.columns import Column, Kind, Row, grouped, table
from lsndp.results.explain import NEGLIGIBLE_FFE
from lsndp.results.lines import LINES, PROFIT, USD, delay_lines
from lsndp.results.sentences import Change
from lsndp.results.tables.common import CUSTOMER, DESTINATION, FFE, ORIGIN
from lsndp.results.wording import moment
from lsndp.solver import Evaluation

_LEAST_DELAY_DAYS = 1 / 24 / 60
_CARRIED = (
    Column("carried_before_ffe", Kind.NUMBER, FFE, "The cargo that the first network carries."),
    Column("carried_after_ffe", Kind.NUMBER, FFE, "The cargo that the second carries."),
)


@table(
    "Each line of the two accounts, and last the profit, which counts any delays.",
    Column("line", Kind.TEXT, "", "The name of a column of the account."),
    Column("before_usd", Kind.NUMBER, USD, "The first amount. A cost is positive."),
    Column("after_usd", Kind.NUMBER, USD, "The second amount."),
    Column("effect_usd", Kind.NUMBER, USD, "What the difference adds to the profit."),
    key=("line",),
)
def effects(before: Evaluation, after: Evaluation) -> Iterator[Row]:
    (old,), (new,) = tables.account.rows(before), tables.account.rows(after)
    *lines, profit = ((line, [old[line.name], new[line.name]]) for line in (*LINES, PROFIT))
    for line, (a, b) in (*lines, *(delay_lines(old, new) or [profit])):
        effect_usd = b - a if line.sign > 0 else a - b
        yield {"line": line.name, "before_usd": a, "after_usd": b, "effect_usd": effect_usd}


_AMOUNTS = (
    Column("offered_before_ffe", Kind.NUMBER, FFE, "The cargo offered to the first network."),
    Column("offered_after_ffe", Kind.NUMBER, FFE, "The cargo offered to the second."),
    *_CARRIED,
    Column("gain_ffe", Kind.NUMBER, FFE, "Positive for cargo won, negative for cargo lost."),
)


@table(
    "Each pair of ports between which more or less is carried, from most won to most lost.",
    ORIGIN,
    DESTINATION,
    *_AMOUNTS,
    key=("origin", "destination"),
)
def lanes(before: Evaluation, after: Evaluation) -> list[Row]:
    return _moved(before, after, lanes.key)


@table(
    "Each customer of whose cargo more or less is carried, from most won to most lost.",
    CUSTOMER,
    *_AMOUNTS,
    key=("customer",),
)
def customers(before: Evaluation, after: Evaluation) -> list[Row]:
    return [row for row in _moved(before, after, customers.key) if row["customer"]]


def _moved(before: Evaluation, after: Evaluation, by: Sequence[str]) -> list[Row]:
    # Two instances need not list the same demands, or the same ports, in the same order.
    totals: dict[tuple[str, ...], Row] = {}
    zeros = dict.fromkeys((column.name for column in _AMOUNTS), 0.0)
    for side, evaluation in (("before", before), ("after", after)):
        for demand in tables.cargo.records(evaluation):
            key = {name: demand[name] for name in by}
            row = totals.setdefault(tuple(key.values()), zeros | key)
            row[f"offered_{side}_ffe"] += demand["offered_ffe"]
            row[f"carried_{side}_ffe"] += demand["carried_ffe"]
            row["gain_ffe"] = row["carried_after_ffe"] - row["carried_before_ffe"]
    moved = (row for row in totals.values() if abs(row["gain_ffe"]) > NEGLIGIBLE_FFE)
    return sorted(moved, key=lambda row: -row["gain_ffe"])


@table(
    "Each pair of ports whose cargo takes longer, by the extra days times the FFE, most first.",
    ORIGIN,
    DESTINATION,
    *_CARRIED,
    Column("transit_before_days", Kind.NUMBER, "days", "The mean over the first network's FFE."),
    Column("transit_after_days", Kind.NUMBER, "days", "The mean over the second's."),
    Column("longer_days", Kind.NUMBER, "days", "The difference."),
    Column("late_before_ffe", Kind.NUMBER, FFE, "The cargo that the first delivers late."),
    Column("late_after_ffe", Kind.NUMBER, FFE, "The cargo that the second delivers late."),
    key=("origin", "destination"),
)
def slower(before: Evaluation, after: Evaluation) -> list[Row]:
    old, new, rows = _transits(before, "before"), _transits(after, "after"), []
    for lane in (old[ports] | new[ports] for ports in old if ports in new):
        lane["longer_days"] = lane["transit_after_days"] - lane["transit_before_days"]
        if lane["longer_days"] > _LEAST_DELAY_DAYS:
            rows.append(lane)
    return sorted(rows, key=lambda lane: -lane["longer_days"] * lane["carried_after_ffe"])


def _transits(evaluation: Evaluation, side: str) -> dict[tuple[str, str], Row]:
    paths = (
        {**path, "ports": (path["origin"], path["destination"])}
        for path in tables.paths.records(evaluation)
        if path["ffe"] > NEGLIGIBLE_FFE
    )
    return {
        (origin, destination): {
            "origin": origin,
            "destination": destination,
            f"carried_{side}_ffe": (ffe := sum(path["ffe"] for path in own)),
            f"transit_{side}_days": sum(path["ffe"] * path["transit_days"] for path in own) / ffe,
            f"late_{side}_ffe": sum(path["ffe"] for path in own if path["late"]),
        }
        for (origin, destination), own in grouped(paths, "ports").items()
    }


_SIDE = (
    Column("service_{}", Kind.OPTIONAL_INTEGER, "", "Its number {}."),
    Column("vessel_class_{}", Kind.TEXT, "", "Its class {}."),
    Column("vessels_{}", Kind.NUMBER, "", "Its vessels {}."),
    Column("speed_{}_knots", Kind.NUMBER, "knots", "Its miles over its hours under way {}."),
    Column("calls_{}", Kind.TEXTS, "", "Its port codes {}, in order."),
    Column("via_{}", Kind.TEXTS, "", "The canals on the leg from each call {}."),
    Column("leg_speeds_{}_knots", Kind.NUMBERS, "knots", "The speed on each of those legs {}."),
    Column("arrivals_{}", Kind.TEXTS, "UTC", "Each call's weekday and time {}, if scheduled."),
    Column("stays_{}", Kind.NUMBERS, "hours", "At each call {}, if either form states its stays."),
)


@table(
    "Each service that changes, as it was and as it is.",
    Column("change", Kind.INTEGER, "", "Numbered from 1."),
    Column(
        "action", Kind.TEXT, "", "altered, closed or opened; for a partner's, taken or dropped."
    ),
    Column("service_name", Kind.TEXT, "", "Its name, if it has one."),
    Column("description", Kind.TEXT, "", "One sentence."),
    *(
        Column(each.name.format(side), each.kind, each.unit, each.description.format(side))
        for each in _SIDE
        for side in ("before", "after")
    ),
    key=("change",),
)
def changed_services(
    before: Evaluation, after: Evaluation, changes: Sequence[Change], numbers: Sequence[int] = ()
) -> Iterator[Row]:
    if not changes:
        return
    old, new = _sides(before, "before", numbers), _sides(after, "after", ())
    for number, change in enumerate(changes, 1):
        was, now = old[change.before], new[change.after]
        come, gone = ("taken", "dropped") if change.partner else ("opened", "closed")
        one_sided = come if change.before is None else gone
        has_stays = was["states_stays"] or now["states_stays"]
        yield {
            **was,
            **now,
            **({} if has_stays else {"stays_before": None, "stays_after": None}),
            "change": number,
            "action": one_sided if None in (change.before, change.after) else "altered",
            "service_name": now["service_name"] or was["service_name"],
            "description": change.sentence,
        }


def _sides(evaluation: Evaluation, side: str, numbers: Sequence[int]) -> dict[int | None, Row]:
    """The columns of `_SIDE` for the service at each position, and for none."""
    names = ["service_name", "states_stays", *(column.name.format(side) for column in _SIDE)]
    calls_of = grouped(tables.timetable.rows(evaluation), "service")
    legs_of = grouped(tables.legs.rows(evaluation), "service")
    sides: dict[int | None, Row] = {None: dict.fromkeys(names)}
    services = tables.services.rows(evaluation)
    # Once a repair has renumbered our own services, a partner's is known only by its name.
    is_renumbered = any(number != place for place, number in enumerate(numbers, 1))
    known_as = dict(enumerate(numbers if is_renumbered else range(1, len(services) + 1)))
    for at, service in enumerate(services):
        calls, legs = calls_of.get(at + 1, ()), legs_of[at + 1]
        values = (
            service["service_name"],
            service["stated_stays"] is not None,
            known_as.get(at),
            *(service[name] for name in ("vessel_class", "vessels", "speed_knots", "calls")),
            [leg["via"] for leg in legs],
            [leg["leg_speed_knots"] for leg in legs],
            [moment(call, "arrival") for call in calls] or None,
            [leg["stay_hours"] for leg in legs],
        )
        sides[at] = dict(zip(names, values, strict=True))
    return sides


@table(
    "What the changes are worth. Those that need each other have one row.",
    Column("changes", Kind.INTEGERS, "", "Their numbers."),
    Column("shared", Kind.TEXTS, "", "The vessel classes and required ports that tie them."),
    Column("worth_usd", Kind.NUMBER, USD, "Their share of the gain."),
    Column("alone_usd", Kind.NUMBER, USD, "What they gain if no other change is made."),
    Column("left_out_usd", Kind.NUMBER, USD, "The effect on the new profit of leaving them out."),
    *(
        Column(f"{name}_cash_usd", Kind.NUMBER, USD, f"The part of {name}_usd which is cash.")
        for name in ("worth", "alone", "left_out")
    ),
    key=("changes",),
)
def change_worth(groups: Sequence[Group]) -> Iterator[Row]:
    for group in groups:
        yield vars(group) | {"changes": [at + 1 for at in group.changes]}
