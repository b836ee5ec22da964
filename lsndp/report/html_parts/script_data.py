"""What the page's scripts read. Ports and lines are given by position, and numbers as printed."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from lsndp.report.html_parts.changed_services import Changed
from lsndp.report.html_parts.geometry import UNITS_PER_DEGREE, steps, units
from lsndp.report.html_parts.grids import Grid, service_name
from lsndp.report.html_parts.numbers import brief
from lsndp.report.html_parts.results import Results
from lsndp.report.map import Map, colour, passage
from lsndp.results.columns import Row
from lsndp.results.explain import Rejection
from lsndp.results.wording import days_apart, moment


def script_data(
    found: Results, shapes: Map, changed: Sequence[Changed], grids: Mapping[str, Grid]
) -> dict[str, Any]:
    """Plain values, for JSON."""
    lines = {key: at for at, key in enumerate(shapes.lines)}
    places = {place.code: place for place in shapes.places}

    def route(label: str, legs: list[Row]) -> dict[str, Any]:
        return {
            "label": label,
            "ports": [found.places[leg["origin"]] for leg in legs],
            "lines": [lines[passage(leg)] for leg in legs],
        }

    def service(row: Row) -> dict[str, Any]:
        number = row["service"]
        calls = found.calls_of.get(number, [])
        return route(service_name(row), found.legs_of[number]) | {
            "colour": colour(number),
            "times": [(moment(c, "arrival"), moment(c, "departure")) for c in calls],
        }

    rejected = {row["demand"]: row for row in found.rejected}
    return {
        "unitsPerDegree": UNITS_PER_DEGREE,
        "box": units(shapes.box),
        "lines": [steps(line) for line in shapes.lines.values()],
        "ports": [
            {
                "code": code,
                "name": found.names[code],
                "at": units([places[code].x, places[code].y]),
                "served": places[code].calls > 0,
            }
            for code in found.places
        ],
        "busiest": [found.places[code] for code in places],
        "services": [service(row) for row in found.services],
        "changes": [
            {"service": each.service, "old": each.old and route(each.name, each.old.legs)}
            for each in changed
        ],
        "demands": [_demand(found, row, rejected.get(row["demand"])) for row in found.cargo],
        "grids": {name: grid.lines for name, grid in grids.items()},
    }


def _demand(found: Results, demand: Row, rejected: Row | None) -> tuple[object, ...]:
    paths = sorted(found.paths_of.get(demand["demand"], []), key=lambda path: -path["ffe"])
    return (
        found.places[demand["origin"]],
        found.places[demand["destination"]],
        brief(demand["offered_ffe"]),
        brief(demand["carried_ffe"]),
        brief(demand["revenue_usd_per_ffe"]),
        brief(demand["transit_limit_days"]),
        _rejection(rejected) if rejected else "",
        [_path(path) for path in paths],
    )


def _rejection(row: Row) -> str:
    why = row["rejection_reason"]
    if why == Rejection.TOO_SLOW:
        best, limit = days_apart(row["best_transit_days"], row["limit_days"])
        why += f", since the quickest path takes {best} days and the limit is {limit}"
    return f"{brief(row['rejected_ffe'])} FFE are rejected: {why}."


def _path(path: Row) -> tuple[object, ...]:
    """Each ride is its service, its two calls, and the hours of waiting after it, if any."""
    days = brief(path["transit_days"])
    if path["late"]:
        days, _ = days_apart(path["transit_days"], path["transit_limit_days"])
    calls = path["services"], path["board_calls"], path["alight_calls"]
    rides = list(zip_longest(*calls, map(brief, path["wait_hours"]), fillvalue=""))
    return brief(path["ffe"]), days, int(path["late"]), rides
