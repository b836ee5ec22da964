"""An evaluation as plain text."""

import textwrap
from collections.abc import Sequence

from lsndp.problem import Via
from lsndp.results import sharing, tables
from lsndp.results.columns import Row, grouped
from lsndp.results.explain import Rejection, Worth
from lsndp.results.lines import statement
from lsndp.results.wording import class_label, late_warning, moment, peak_load, service_label, title
from lsndp.solver.evaluation import Evaluation
from lsndp.solver.must_carry import left_behind

_REJECTIONS_SHOWN = 3
_CALLS_PER_LINE = 3
WIDTH = 100
CANALS = {Via.SUEZ: "(Suez)", Via.PANAMA: "(Panama)", Via.BOTH: "(Suez, Panama)"}


def summary(evaluation: Evaluation) -> str:
    """Return the services, any timetable, the cargo, the fleet and the account with its profit."""
    (account,) = tables.account.rows(evaluation)
    lines = [(label, f"{usd:z,.0f}") for label, (usd,) in statement(account)]
    parts = (
        title(evaluation),
        _services(evaluation),
        _timetable(evaluation),
        _cargo_and_fleet(evaluation, account),
        "\n".join((*late_warning(evaluation, account), *left_behind(evaluation))),
        table(lines, "<>"),
    )
    return "\n\n".join(filter(None, parts))


def service_accounts_text(evaluation: Evaluation, worth_usd: Sequence[Worth]) -> str:
    """Each service's profit and loss beside its worth, over the network's total."""
    header = (
        "Service",
        "Revenue",
        "Handling",
        "Vessels and voyage",
        "Before the penalty",
        "Profit",
    )
    worths = {"worth_usd": "Profit lost without it"}
    if evaluation.instance._has_penalty:
        worths["worth_cash_usd"] = "In cash"
    rows: list[tuple[str, ...]] = [(*header, *worths.values())]
    labelled = [(service_label(r), r) for r in tables.service_accounts.rows(evaluation, worth_usd)]
    labelled += [("Network", row) for row in tables.account.rows(evaluation)]
    for label, row in labelled:
        revenue, handling = row["revenue_usd"], row["handling_usd"]
        cash = row["profit_before_penalty_usd"]
        amounts = (revenue, -handling, cash - revenue + handling, cash, row["profit_usd"])
        cells = ("" if usd is None else f"{usd:z,.0f}" for usd in (*amounts, *map(row.get, worths)))
        rows.append((label, *cells))
    note = (
        f"In USD a week. {sharing.RULE} The rejection penalty and vessels that do not sail belong "
        "to no service."
    )
    return f"{table(rows, '<>>>>>' + '>' * len(worths))}\n{textwrap.fill(note, WIDTH)}"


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
        rows.append(("Late", "No cargo is late"))

    if rejected := sorted(tables.rejected.rows(evaluation), key=lambda row: -row["rejected_ffe"]):
        lanes = [
            f"{row['origin']}-{row['destination']} {row['rejected_ffe']:,.0f}"
            for row in rejected[:_REJECTIONS_SHOWN]
        ]
        if more := len(rejected) - len(lanes):
            lanes.append(f"and {more} more")
        rows.append(("Rejected", f"{account['rejected_ffe']:,.0f} FFE: {', '.join(lanes)}"))
    if slow := [row for row in rejected if row["rejection_reason"] == Rejection.TOO_SLOW]:
        ffe = sum(row["rejected_ffe"] for row in slow)
        rows.append(("Too slow", f"{ffe:,.0f} FFE of that has no path within its transit limit"))

    fleet = (
        f"{row['vessel_class']} {vessels_text(row['used'])} of {row['available']}"
        + (f" ({row['owned']} owned)" if row["owned"] else "")
        for row in tables.fleet.rows(evaluation)
    )
    rows.append(("Fleet", ", ".join(fleet)))
    rows.append(("CO2", f"{account['co2_tonnes']:,.0f} tonnes"))
    return table(rows, "<<")


def vessels_text(count: float) -> str:
    """A count of vessels, with decimals only if it is fractional."""
    return f"{count:.2f}".removesuffix(".00")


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
