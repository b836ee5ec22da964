"""The report's grids of services, cargo and customers."""

from collections.abc import Iterable

from lsndp.report.html_parts.box_grids import of_boxes
from lsndp.report.html_parts.delay_grids import of_delays
from lsndp.report.html_parts.grid import (
    MARKS,
    Grid,
    GridRow,
    every_one_of_few,
    lane_row,
    marks,
    service_row,
    trimmed,
)
from lsndp.report.html_parts.numbers import brief, figure, percent
from lsndp.report.html_parts.results import Results
from lsndp.results import differences, tables
from lsndp.results.columns import Row
from lsndp.results.explain import Rejection
from lsndp.results.lines import statement
from lsndp.results.wording import class_label, customer_label, days_apart, peak_load


def of_a_network(found: Results) -> dict[str, Grid]:
    """The grids by name."""
    return {
        "services": _services(found),
        "earnings": _earnings(found),
        "lanes": _lanes(found),
        "rejected": _rejected(found),
        "customers": _customers(found),
        **of_boxes(found),
        **of_delays(found),
    }


def of_a_comparison(old: Results, new: Results) -> dict[str, Grid]:
    """The cargo won, the cargo lost, the customers before and after, and the slower lanes."""
    moved = differences.lanes.rows(old.evaluation, new.evaluation)

    def cargo(word: str, lanes: list[Row]) -> Grid:
        def cells(lane: Row) -> list[str]:
            carried = lane["carried_before_ffe"], lane["carried_after_ffe"]
            return [*(figure(ffe, ",.1f") for ffe in carried), figure(lane["gain_ffe"], "+,.1f")]

        total = figure(sum(lane["gain_ffe"] for lane in lanes), "+,.1f")
        lines = [lane_row(new, lane, cells(lane)) for lane in lanes]
        headers = ("From", "To", "Before", "After", word)
        return Grid(headers, "<<>>>", lines, totals=[("All lanes", "", "", "", total)])

    figures = {
        "Days before": ("transit_before_days", ".1f"),
        "Days after": ("transit_after_days", ".1f"),
        "Longer, days": ("longer_days", "+.2f"),
        "Carried, FFE": ("carried_after_ffe", ",.1f"),
    }
    if old.account["late_share"] or new.account["late_share"]:
        figures["Late before, FFE"] = "late_before_ffe", ",.1f"
        figures["Late after, FFE"] = "late_after_ffe", ",.1f"
    slower = [
        lane_row(new, lane, [figure(lane[name], form) for name, form in figures.values()])
        for lane in differences.slower.rows(old.evaluation, new.evaluation)
    ]
    return {
        "won": cargo("Won", [lane for lane in moved if lane["gain_ffe"] > 0]),
        "lost": cargo("Lost", [lane for lane in reversed(moved) if lane["gain_ffe"] < 0]),
        "customers": _customers(new, old),
        "slower": Grid(("From", "To", *figures), "<<" + ">" * len(figures), slower),
    }


def _services(found: Results) -> Grid:
    def cells(service: Row) -> list[str]:
        is_ours = not service["partner"]
        return [
            " \N{EN DASH} ".join(found.names[call] for call in service["calls"]),
            class_label(service),
            brief(service["vessels"]) * is_ours,
            figure(service["speed_knots"], ".1f"),
            figure(service["distance_nm"]),
            figure(peak_load(found.legs_of[service["service"]]), ".0%"),
            figure(service["co2_tonnes"]) * is_ours,
        ]

    headers = "Service", "Rotation", "Class", "Vessels", "Knots", "Miles", "Peak load", "CO2, t"
    lines = [service_row(service, cells(service)) for service in found.services]
    return Grid(headers, "<<<>>>>>", lines, every_one_of_few(lines))


def _earnings(found: Results) -> Grid:
    """A service pays no penalty, so the column of profits is that before it."""
    *own, rest = found.service_accounts
    *items, profits, _, _ = statement(*own, rest, found.account)
    columns = [*((label, usd) for label, usd in items if any(usd)), profits]
    *rows, unshared, total = zip(*(map(figure, usd) for _, usd in columns), strict=True)
    worths = {"worth_usd": "Worth"}
    if found.evaluation.instance._has_penalty:
        worths["worth_cash_usd"] = "Worth in cash"
    blanks = [""] * len(worths)
    lines = [
        service_row(service, [*cells, *(figure(service[name]) for name in worths)])
        for service, cells in zip(own, rows, strict=True)
    ]
    totals = [("Of no service", *unshared, *blanks)] * bool(set(unshared) - {"0"})
    return Grid(
        ("Service", *(label for label, _ in columns), *worths.values()),
        "<" + ">" * (len(columns) + len(worths)),
        lines,
        every_one_of_few(lines),
        [*totals, ("Network", *total, *blanks)],
    )


def _lanes(found: Results) -> Grid:
    has_penalties = "rejection_usd_per_ffe" in found.in_use

    def cells(demand: Row) -> list[str]:
        paths = found.paths_of.get(demand["demand"], [])
        carried = sum(path["ffe"] for path in paths)

        def mean(values: Iterable[float]) -> float | None:
            weighted = sum(path["ffe"] * value for path, value in zip(paths, values, strict=True))
            return weighted / carried if carried else None

        return [
            *marks(demand),
            figure(demand["offered_ffe"], ",.1f"),
            figure(demand["carried_ffe"], ",.1f"),
            figure(demand["revenue_usd_per_ffe"]),
            figure(demand["rejection_usd_per_ffe"]) * has_penalties,
            figure(mean(path["transit_days"] for path in paths), ".1f"),
            figure(demand["transit_limit_days"], ".1f"),
            percent(mean(path["late"] for path in paths) or None),
            percent(mean(len(path["services"]) > 1 for path in paths)),
            figure(demand["max_transshipments"]),
        ]

    cargo = sorted(found.cargo, key=lambda demand: -demand["offered_ffe"])
    figures = (
        *("Offered, FFE", "Carried, FFE", "USD per FFE", "Penalty, USD per FFE"),
        *("Transit, days", "Limit, days", "Late", "Transshipped", "Transshipments allowed"),
    )
    lines = [lane_row(found, demand, cells(demand)) for demand in cargo]
    return trimmed(("From", "To", *MARKS, *figures), "<<<<" + ">" * len(figures), lines)


def _rejected(found: Results) -> Grid:
    has_penalties = "rejection_usd_per_ffe" in found.in_use

    def cells(demand: Row) -> list[str]:
        slow, ffe = demand["rejection_reason"] == Rejection.TOO_SLOW, demand["rejected_ffe"]
        return [
            *marks(demand),
            demand["rejection_reason"],
            figure(ffe, ",.1f"),
            figure(ffe * demand["revenue_usd_per_ffe"]),
            figure(ffe * demand["rejection_usd_per_ffe"]) * has_penalties,
            *(days_apart(demand["best_transit_days"], demand["limit_days"]) if slow else ("", "")),
        ]

    figures = "FFE", "Freight, USD", "Penalty, USD", "Best transit, days", "Limit, days"
    lines = [lane_row(found, row, cells(row)) for row in found.rejected]
    return trimmed(("From", "To", *MARKS, "Why", *figures), "<<<<<>>>>>", lines)


def _customers(found: Results, old: Results | None = None) -> Grid:
    """The largest first. The share that ``old`` carries is shown if it differs for any."""
    rows = tables.customers.rows(found.evaluation)
    shares = [percent(row["carried_share"]) for row in rows]
    earlier = tables.customers.rows(old.evaluation) if old else rows
    before = [percent(row["carried_share"]) for row in earlier]
    lines = [
        GridRow(
            "",
            0,
            [
                customer_label(row),
                *(figure(row[name], ",.1f") for name in ("offered_ffe", "carried_ffe")),
                was * (before != shares),
                share,
                figure(row["revenue_usd"]),
                figure(row["penalty_usd"]) * found.evaluation.instance._has_penalty,
            ],
        )
        for row, was, share in sorted(
            zip(rows, before, shares, strict=True),
            key=lambda each: (not each[0]["customer"], -each[0]["offered_ffe"]),
        )
    ]
    figures = "Offered, FFE", "Carried, FFE", "Share before", "Share carried"
    return trimmed(("Customer", *figures, "Revenue, USD", "Penalty, USD"), "<>>>>>>", lines)
