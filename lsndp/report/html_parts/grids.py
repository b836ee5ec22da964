"""The report's tables that sort and filter, with their cells as they are printed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lsndp.report.html_parts.numbers import brief, figure, percent
from lsndp.report.html_parts.results import Results
from lsndp.results import differences
from lsndp.results.columns import Row
from lsndp.results.explain import Rejection
from lsndp.results.lines import statement
from lsndp.results.wording import days_apart

_FIRST_ROWS = 10


class GridRow(NamedTuple):
    """A row. ``link`` is what it picks on the map. ``service`` is 0 in the row of a lane."""

    link: str
    service: int
    cells: Sequence[str]


@dataclass(frozen=True)
class Grid:
    """``alignments`` has ``<`` for each column of text and ``>`` for each of numbers.

    ``first`` rows show until the reader asks for more. ``totals`` stay below them.
    """

    headers: Sequence[str]
    alignments: str
    lines: list[GridRow]
    first: int = _FIRST_ROWS
    totals: Sequence[Sequence[str]] = ()


def service_name(service: Row) -> str:
    """Its name, or else its number."""
    return service["service_name"] or f"Service {service['service']}"


def of_a_network(found: Results) -> dict[str, Grid]:
    """The grids by name."""
    return {
        "services": _services(found),
        "earnings": _earnings(found),
        "lanes": _lanes(found),
        "rejected": _rejected(found),
    }


def of_a_comparison(old: Results, new: Results) -> dict[str, Grid]:
    """The cargo won, the cargo lost, and the lanes that take longer."""
    moved = differences.lanes.rows(old.evaluation, new.evaluation)

    def cargo(word: str, lanes: list[Row]) -> Grid:
        def cells(lane: Row) -> list[str]:
            carried = lane["carried_before_ffe"], lane["carried_after_ffe"]
            return [*(figure(ffe, ",.1f") for ffe in carried), figure(lane["gain_ffe"], "+,.1f")]

        total = figure(sum(lane["gain_ffe"] for lane in lanes), "+,.1f")
        lines = [_lane(new, lane, cells(lane)) for lane in lanes]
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
        _lane(new, lane, [figure(lane[name], form) for name, form in figures.values()])
        for lane in differences.slower.rows(old.evaluation, new.evaluation)
    ]
    return {
        "won": cargo("Won", [lane for lane in moved if lane["gain_ffe"] > 0]),
        "lost": cargo("Lost", [lane for lane in reversed(moved) if lane["gain_ffe"] < 0]),
        "slower": Grid(("From", "To", *figures), "<<" + ">" * len(figures), slower),
    }


def _services(found: Results) -> Grid:
    def cells(service: Row) -> list[str]:
        loads = [leg["load_ffe"] for leg in found.legs_of[service["service"]]]
        return [
            " \N{EN DASH} ".join(found.names[call] for call in service["calls"]),
            service["vessel_class"],
            brief(service["vessels"]),
            figure(service["speed_knots"], ".1f"),
            figure(service["distance_nm"]),
            figure(max(loads) / service["capacity_ffe"], ".0%"),
            figure(service["co2_tonnes"]),
        ]

    headers = "Service", "Rotation", "Class", "Vessels", "Knots", "Miles", "Peak load", "CO2, t"
    lines = [_service(service, cells(service)) for service in found.services]
    return Grid(headers, "<<<>>>>>", lines, _every_one_of_few(lines))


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
        _service(service, [*cells, *(figure(service[name]) for name in worths)])
        for service, cells in zip(own, rows, strict=True)
    ]
    totals = [("Of no service", *unshared, *blanks)] * bool(set(unshared) - {"0"})
    return Grid(
        ("Service", *(label for label, _ in columns), *worths.values()),
        "<" + ">" * (len(columns) + len(worths)),
        lines,
        _every_one_of_few(lines),
        [*totals, ("Network", *total, *blanks)],
    )


def _lanes(found: Results) -> Grid:
    def cells(demand: Row) -> list[str]:
        paths = found.paths_of.get(demand["demand"], [])
        carried = sum(path["ffe"] for path in paths)

        def mean(values: Iterable[float]) -> float | None:
            weighted = sum(path["ffe"] * value for path, value in zip(paths, values, strict=True))
            return weighted / carried if carried else None

        return [
            figure(demand["offered_ffe"], ",.1f"),
            figure(demand["carried_ffe"], ",.1f"),
            figure(demand["revenue_usd_per_ffe"]),
            figure(mean(path["transit_days"] for path in paths), ".1f"),
            figure(demand["transit_limit_days"], ".1f"),
            percent(mean(path["late"] for path in paths) or None),
            percent(mean(len(path["services"]) > 1 for path in paths)),
        ]

    cargo = sorted(found.cargo, key=lambda demand: -demand["offered_ffe"])
    figures = "Offered, FFE", "Carried, FFE", "USD per FFE", "Transit, days", "Limit, days"
    lines = [_lane(found, demand, cells(demand)) for demand in cargo]
    return _trimmed(("From", "To", *figures, "Late", "Transshipped"), "<<>>>>>>>", lines)


def _rejected(found: Results) -> Grid:
    def cells(demand: Row) -> list[str]:
        slow = demand["rejection_reason"] == Rejection.TOO_SLOW
        return [
            demand["rejection_reason"],
            figure(demand["rejected_ffe"], ",.1f"),
            figure(demand["rejected_ffe"] * demand["revenue_usd_per_ffe"]),
            *(days_apart(demand["best_transit_days"], demand["limit_days"]) if slow else ("", "")),
        ]

    headers = "From", "To", "Why", "FFE", "Freight, USD", "Best transit, days", "Limit, days"
    return _trimmed(headers, "<<<>>>>", [_lane(found, row, cells(row)) for row in found.rejected])


def _service(service: Row, cells: Sequence[str]) -> GridRow:
    number = service["service"]
    return GridRow(f"#service-{number}", number, [service_name(service), *cells])


def _lane(found: Results, row: Row, cells: Sequence[str]) -> GridRow:
    ends = row["origin"], row["destination"]
    link = "#lane-{}-{}".format(*(found.places[port] for port in ends))
    return GridRow(link, 0, [*(found.names[port] for port in ends), *cells])


def _every_one_of_few(lines: list[GridRow]) -> int:
    return len(lines) if len(lines) <= 2 * _FIRST_ROWS else _FIRST_ROWS


def _trimmed(headers: Sequence[str], alignments: str, lines: list[GridRow]) -> Grid:
    """A grid without the columns that are empty in every row."""
    kept = [at for at in range(len(headers)) if any(line.cells[at] for line in lines)]
    return Grid(
        [headers[at] for at in kept],
        "".join(alignments[at] for at in kept),
        [GridRow(link, service, [cells[at] for at in kept]) for link, service, cells in lines],
    )
