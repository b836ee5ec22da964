"""An evaluation as plain text."""

import textwrap
from collections.abc import Iterator, Sequence

from lsndp.problem import Flow, Via
from lsndp.results import sharing, tables
from lsndp.results.columns import Row, grouped
from lsndp.results.explain import Rejection, Worth
from lsndp.results.lines import EMPTY_LIFTS, IMBALANCE, PARTNERS, whole_statement
from lsndp.results.tables.of_boxes import repositioned_ffe
from lsndp.results.wording import (
    class_label,
    customer_label,
    floor_warning,
    lane_label,
    late_warning,
    moment,
    peak_load,
    service_label,
    title,
)
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.must_carry import left_behind

_REJECTIONS_SHOWN = 3
_ROWS_SHOWN = 10
_MISSES_SHOWN, _OFTEN_MISSED = 5, 0.01
_CALLS_PER_LINE = 3
_CAUSES = {
    Rejection.TOO_SLOW: ("Too slow", "has no path within its transit limit"),
    Rejection.TOO_MANY_TRANSSHIPMENTS: ("Relays", "needs too many transshipments"),
    Rejection.CABOTAGE: ("Cabotage", "has no path that cabotage allows"),
    Rejection.NO_PLUG: ("No plug", "finds the plugs taken"),
    Rejection.NO_CRANE_TIME: ("Cranes", "finds no crane time"),
}
WIDTH = 100
CANALS = {Via.SUEZ: "(Suez)", Via.PANAMA: "(Panama)", Via.BOTH: "(Suez, Panama)"}


def summary(evaluation: Evaluation) -> str:
    """Return the services, any timetable, the cargo, the fleet and the account with its profit."""
    (account,) = tables.account.rows(evaluation)
    lines = [(label, f"{usd:z,.0f}") for label, (usd,) in whole_statement(account)]
    parts = (
        title(evaluation),
        _services(evaluation),
        _timetable(evaluation),
        _cargo_and_fleet(evaluation, account),
        _customers(evaluation),
        *_delays(evaluation),
        "\n".join(
            (
                *late_warning(evaluation, account),
                *floor_warning(evaluation),
                *left_behind(evaluation),
            )
        ),
        table(lines, "<>"),
    )
    return "\n\n".join(filter(None, parts))


def service_accounts_text(evaluation: Evaluation, worth_usd: Sequence[Worth]) -> str:
    """Each service's profit and loss beside its worth, over the network's total."""
    (network,) = tables.account.rows(evaluation)
    apart = {
        line.name: line.label for line in (PARTNERS, EMPTY_LIFTS, IMBALANCE) if network[line.name]
    }
    costs = {"handling_usd": "Handling", **apart}
    worths = {"worth_usd": "Profit lost without it"}
    if evaluation.instance._has_penalty:
        worths["worth_cash_usd"] = "In cash"
    totals = "Vessels and voyage", "Before the penalty", "Profit"
    rows = [("Service", "Revenue", *costs.values(), *totals, *worths.values())]
    labelled = [(service_label(r), r) for r in tables.service_accounts.rows(evaluation, worth_usd)]
    for label, row in (*labelled, ("Network", network)):
        items = (row["revenue_usd"], *(-row[name] for name in costs))
        cash = row["profit_before_penalty_usd"]
        amounts = (*items, cash - sum(items), cash, row["profit_usd"], *map(row.get, worths))
        rows.append((label, *("" if usd is None else f"{usd:z,.0f}" for usd in amounts)))
    surplus = ", surplus boxes" * (IMBALANCE.name in apart)
    note = (
        f"In USD a week. {sharing.RULE} The rejection penalty{surplus} and vessels that do not "
        "sail belong to no service."
    )
    return f"{table(rows, '<' + '>' * (len(rows[0]) - 1))}\n{textwrap.fill(note, WIDTH)}"


def history(source: str, origin: str | None, previous: str, *, searched: bool = True) -> str:
    """Say what made a network. ``previous`` names the network that was there to start from."""
    if source == "loaded":
        return "loaded from a file"
    starts = {"policy": "the policy's proposal", "previous": previous}
    if source in starts:
        return starts[source] + (
            ", on which the search gained too little" if searched else ", unchanged"
        )
    return f"found by the search, starting from {starts.get(origin or '', 'nothing')}"


def _services(evaluation: Evaluation) -> str:
    rows = [("#", "Class", "Vessels", "Knots", "Peak load", "Calls")]
    legs_of = grouped(tables.legs.rows(evaluation), "service")
    services = tables.services.rows(evaluation)
    for service in services:
        legs = legs_of[service["service"]]
        rows.append(
            (
                service_label(service),
                class_label(service),
                "" if service["partner"] else vessels_text(service["vessels"]),
                f"{service['speed_knots']:.1f}",
                f"{peak_load(legs):.0%}",
                " ".join(f"{leg['origin']} {CANALS.get(leg['via'], '')}".rstrip() for leg in legs),
            )
        )
    side = "<" if any(service["service_name"] for service in services) else ">"
    return table(rows, f"{side}<>>><") if services else "No services."


def _timetable(evaluation: Evaluation) -> str:
    calls, rows = tables.timetable.rows(evaluation), []
    if not calls:
        return ""
    width = max(len(call["port"]) for call in calls)
    services = tables.services.rows(evaluation)
    for number, own in grouped(calls, "service").items():
        label = service_label(services[number - 1])
        cells = [
            f"{call['port']:{width}} {call['arrival_day']:2} "
            f"{moment(call, 'arrival')}-{moment(call, 'departure')}"
            for call in own
        ]
        for at in range(0, len(cells), _CALLS_PER_LINE):
            rows.append(("" if at else label, "   ".join(cells[at : at + _CALLS_PER_LINE])))
    sides = "<<" if any(service["service_name"] for service in services) else "><"
    return "Timetable (port, day of the voyage, arrival-departure in UTC)\n" + table(rows, sides)


def _cargo_and_fleet(evaluation: Evaluation, account: Row) -> str:
    offered, carried = evaluation.instance.demands.ffe_per_week.sum(), account["carried_ffe"]
    share = f" ({carried / offered:.1%})" if offered else ""
    rows = [("Carried", f"{carried:,.0f} of {offered:,.0f} FFE{share}")]
    if late := account["late_share"]:
        rows.append(("Late", f"{late:.1%} of that, by the feed's transit times"))
    elif evaluation.instance.rules.limits_transit:
        rows.append(("Late", "No cargo is late" + " as planned" * bool(evaluation.delays)))
    if evaluation.arrivals_on_time is not None:
        cargo = f", and {on_time:.1%} of cargo" if (on_time := evaluation.cargo_on_time) else ""
        rows.append(("On time", f"{evaluation.arrivals_on_time:.1%} of arrivals{cargo}"))

    if rejected := sorted(tables.rejected.rows(evaluation), key=lambda row: -row["rejected_ffe"]):
        lanes = [
            f"{lane_label(row)} {row['rejected_ffe']:,.0f}" for row in rejected[:_REJECTIONS_SHOWN]
        ]
        if more := len(rejected) - len(lanes):
            lanes.append(f"and {more} more")
        rows.append(("Rejected", f"{account['rejected_ffe']:,.0f} FFE: {', '.join(lanes)}"))
    for reason, (label, cause) in _CAUSES.items():
        if ffe := sum(row["rejected_ffe"] for row in rejected if row["rejection_reason"] == reason):
            rows.append((label, f"{ffe:,.0f} FFE of that {cause}"))
    rows += _boxes(evaluation)

    fleet = (
        f"{row['vessel_class']} {vessels_text(row['used'])} of {row['available']}"
        + (f" ({row['owned']} owned)" if row["owned"] else "")
        for row in tables.fleet.rows(evaluation)
    )
    rows.append(("Fleet", ", ".join(fleet)))
    rows.append(("CO2", f"{account['co2_tonnes']:,.0f} tonnes"))
    return table(rows, "<<")


def _boxes(evaluation: Evaluation) -> Iterator[tuple[str, str]]:
    if not (ports := tables.boxes.rows(evaluation)):
        return
    moved, piled = repositioned_ffe(ports), sum(max(port["surplus_ffe"], 0) for port in ports)
    yield "Empties", f"{moved:,.0f} FFE are repositioned, and {piled:,.0f} pile up in ports"
    if evaluation.flow is Flow.EXACT:
        least, most = (
            f"{port['box_value_usd']:z,.0f} USD at {port['port']}"
            + (f" ({cash:z,.0f} in cash)" if abs(cash - port["box_value_usd"]) >= 0.5 else "")
            for pick in (min, max)
            for port in [pick(ports, key=lambda port: port["box_value_usd"])]
            for cash in [port["box_value_cash_usd"]]
        )
        yield "A box", f"is worth from {least} to {most}"


def _customers(evaluation: Evaluation) -> str:
    """The largest first."""
    rows = [
        (
            customer_label(row),
            f"{row['offered_ffe']:,.0f}",
            f"{row['carried_ffe']:,.0f}",
            "" if row["carried_share"] is None else f"{row['carried_share']:.1%}",
        )
        for row in sorted(
            tables.customers.rows(evaluation), key=lambda r: (not r["customer"], -r["offered_ffe"])
        )
    ]
    return first_rows(("Customer", "Offered, FFE", "Carried", "Share"), rows, "<>>>")


def _delays(evaluation: Evaluation) -> list[str]:
    """How each service fares, and the connections that most cargo misses."""

    def share(value: float | None) -> str:
        return "" if value is None else f"{value:.1%}"

    services = tables.service_delays.rows(evaluation)
    rows = [
        (
            *(service_label(row), share(row["arrivals_on_time"]), share(row["cargo_on_time"])),
            *(f"{row[name]:z,.0f}" for name in ("recovery_fuel_usd", "lateness_usd")),
        )
        for row in services
    ]
    missed = [
        (
            row["port"],
            *(service_label(services[row[end] - 1]) for end in ("from_service", "to_service")),
            *(f"{row['spare_hours']:g}", f"{row['ffe']:,.0f}", share(row["missed_share"])),
        )
        for row in tables.connections.rows(evaluation)[:_MISSES_SHOWN]
        if row["missed_share"] >= _OFTEN_MISSED
    ]
    header = "Under delays", "Arrivals on time", "Cargo on time", "Recovery fuel", "Lateness"
    return [
        table([header, *rows], "<>>>>") if rows else "",
        first_rows(("Connection", "From", "To", "Spare hours", "FFE", "Missed"), missed, "<<<>>>"),
    ]


def vessels_text(count: float) -> str:
    """A count of vessels, with decimals only if it is fractional."""
    return f"{count:.2f}".removesuffix(".00")


def first_rows(header: Sequence[str], rows: Sequence[Sequence[str]], alignments: str) -> str:
    """A table of the first ten rows, which says how many more there are. No rows give no text."""
    more = f"\nand {len(rows) - _ROWS_SHOWN:,} more" * (len(rows) > _ROWS_SHOWN)
    return table([header, *rows[:_ROWS_SHOWN]], alignments) + more if rows else ""


def table(rows: Sequence[Sequence[str]], alignments: str) -> str:
    """Align columns, each to the left by ``<`` or to the right by ``>``."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            f"{cell:{align}{width}}"
            for cell, align, width in zip(row, alignments, widths, strict=True)
        ).rstrip()
        for row in rows
    )
