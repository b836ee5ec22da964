"""What the page's scripts read. Ports and lines are given by position, and numbers as printed."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any

from lsndp.problem.markup import counted
from lsndp.report.html_parts.changed_services import Changed
from lsndp.report.html_parts.geometry import UNITS_PER_DEGREE, steps, units
from lsndp.report.html_parts.grid import Grid, service_name
from lsndp.report.html_parts.numbers import brief, figure, signed
from lsndp.report.html_parts.results import Results
from lsndp.report.map import Map, Passage, colour, passage
from lsndp.results.columns import Row
from lsndp.results.explain import NEGLIGIBLE_FFE, Rejection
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
            "partner": row["partner"],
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
        "empties": _empties(found, lines),
        "demands": [_demand(found, row, rejected.get(row["demand"])) for row in found.cargo],
        "grids": {name: grid.lines for name, grid in grids.items()},
    }


def _empties(found: Results, lines: Mapping[Passage, int]) -> dict[str, Any] | None:
    """Each leg that has some, and each port's empties in less out, with the largest first."""
    if not found.boxes:
        return None
    legs = [leg for leg in found.legs if leg["empty_ffe"] > NEGLIGIBLE_FFE]
    most_ffe = max((leg["empty_ffe"] for leg in legs), default=1)
    net_ffe = {port["port"]: port["empty_in_ffe"] - port["empty_out_ffe"] for port in found.boxes}
    return {
        "legs": [
            {
                "service": leg["service"],
                "line": lines[passage(leg)],
                "ffe": brief(leg["empty_ffe"]),
                "share": round(leg["empty_ffe"] / most_ffe, 3),
            }
            for leg in legs
        ],
        "ports": [
            (found.places[port], signed(ffe))
            for port, ffe in sorted(net_ffe.items(), key=lambda each: -abs(each[1]))
            if round(ffe)
        ],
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
        _terms(found, demand),
        _margin(found.margins.get(demand["demand"])),
        [_path(path) for path in paths],
    )


def _terms(found: Results, demand: Row) -> str:
    """What tells it from the lane's other demands."""
    most, usd = demand["max_transshipments"], demand["rejection_usd_per_ffe"]
    terms = (
        demand["customer"],
        "Reefer" * demand["reefer"],
        ""
        if most is None
        else f"At most {counted(most, 'transshipment')}"
        if most
        else "Direct only",
        f"Penalty of USD {figure(usd)} an FFE" * ("rejection_usd_per_ffe" in found.in_use),
    )
    return " \N{MIDDLE DOT} ".join(filter(None, terms))


def _margin(row: Row | None) -> str:
    if row is None:
        return ""
    net, cash = figure(row["net_margin_usd_per_ffe"]), figure(row["net_margin_cash_usd_per_ffe"])
    return (
        f"An FFE has a margin of USD {figure(row['margin_usd_per_ffe'])}, and of {net} after the "
        f"value of its box{f' ({cash} in cash)' * (cash != net)}."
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
