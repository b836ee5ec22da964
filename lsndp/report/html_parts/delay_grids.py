"""The report's grids of how services, calls, lanes and connections fare under delays."""

from lsndp.report.html_parts.grid import (
    Grid,
    GridRow,
    every_one_of_few,
    lane_row,
    service_name,
    service_row,
)
from lsndp.report.html_parts.numbers import figure, percent, tenths
from lsndp.report.html_parts.results import Results
from lsndp.results import tables


def of_delays(found: Results) -> dict[str, Grid]:
    """The grids by name. They have no rows unless the rules are the scheduled ones."""
    return {
        "service-delays": _services(found),
        "connections": _connections(found),
        "call-delays": _calls(found),
        "lane-delays": _lanes(found),
    }


def _services(found: Results) -> Grid:
    lines = [
        service_row(
            row,
            [
                *(percent(row["arrivals_on_time"]), tenths(row["arrival_late_hours"])),
                *(figure(row["buffer_hours"]), figure(row["recovery_fuel_usd"])),
                *(percent(row["cargo_on_time"]), figure(row["lateness_usd"])),
            ],
        )
        for row in tables.service_delays.rows(found.delayed)
    ]
    vessels = "Arrivals on time", "Hours late", "Buffer, hours", "Recovery fuel, USD"
    headers = "Service", *vessels, "Cargo on time", "Lateness, USD"
    return Grid(headers, "<>>>>>>", lines, every_one_of_few(lines))


def _connections(found: Results) -> Grid:
    lines = [
        GridRow(
            f"#service-{row['from_service']}",
            0,
            [
                found.names[row["port"]],
                *(service_name(found.services[row[n] - 1]) for n in ("from_service", "to_service")),
                *(figure(row["spare_hours"]), tenths(row["ffe"])),
                *(percent(row["missed_share"]), tenths(row["missed_ffe"])),
            ],
        )
        for row in tables.connections.rows(found.delayed)
    ]
    headers = "Port", "From", "To", "Hours to spare", "FFE", "Missed", "FFE that miss it"
    return Grid(headers, "<<<>>>>", lines)


def _calls(found: Results) -> Grid:
    """From the least punctual."""
    calls = sorted(tables.call_delays.rows(found.delayed), key=lambda row: row["arrivals_on_time"])
    lines = [
        service_row(
            row,
            [
                *(str(row["call"]), found.names[row["port"]], percent(row["arrivals_on_time"])),
                *(tenths(row["arrival_late_hours"]), tenths(row["buffer_hours"])),
                figure(row["recovery_fuel_usd"]),
            ],
        )
        for row in calls
    ]
    figures = "On time", "Hours late", "Next leg's buffer, hours", "Its recovery fuel, USD"
    return Grid(("Service", "Call", "Port", *figures), "<><>>>>", lines)


def _lanes(found: Results) -> Grid:
    lines = [
        lane_row(
            found,
            row,
            [
                *(tenths(row["carried_ffe"]), percent(row["cargo_on_time"])),
                *(tenths(row["cargo_late_hours"]), figure(row["lateness_usd"])),
            ],
        )
        for row in tables.lane_delays.rows(found.delayed)
    ]
    return Grid(("From", "To", "FFE", "On time", "Hours late", "Lateness, USD"), "<<>>>>", lines)
