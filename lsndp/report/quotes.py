"""A quote: as text, as JSON and as a workbook."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lsndp.formats.tables.sheets import write_xlsx
from lsndp.report.table_sheets import table_page, write_table_csv
from lsndp.report.text import table
from lsndp.results.columns import Row
from lsndp.results.explain import Rejection
from lsndp.results.quotes import OF_A_QUOTE, Quoted, lanes
from lsndp.results.wording import days_apart, lane_label, service_label

SUFFIXES = (".xlsx", ".csv")
_ROWS_SHOWN = 10
_CAUSES = {
    Rejection.NOT_SERVED: "no service calls at one of its ports",
    Rejection.NO_CONNECTION: "no path joins its ports",
    Rejection.CABOTAGE: "it has no path that cabotage allows",
    Rejection.TOO_MANY_TRANSSHIPMENTS: "it needs too many transshipments",
    Rejection.NO_PLUG: "there are no more plugs",
    Rejection.NO_CRANE_TIME: "there is no more crane time",
    Rejection.NO_ROOM: "there is no more room",
}


def quote_json(found: Quoted) -> dict[str, Any]:
    """Every table under its name, and the one row of ``together`` as an object."""
    rows = {each.name: each.rows(found) for each in OF_A_QUOTE}
    return {"instance": found.today.instance.name, **rows, "together": rows["together"][0]}


def quote_text(found: Quoted) -> str:
    """One lane in full, or else a line for each and then all of them together."""
    rows, joint = lanes.rows(found), found.together
    if len(rows) == 1:
        parts = [_verdict(rows[0]), _paths(joint.paths)]
    else:
        short = "\n".join(_verdict(row) for row in rows if row["why_not"])
        fits, offered = (_ffe(joint.totals[name]) for name in ("fits_ffe", "offered_ffe"))
        parts = [_lanes(rows), short, f"Together, {fits} of the {offered} FFE a week can be taken."]
    return "\n\n".join(filter(None, [*parts, _displaced(joint.displaced), _costs(joint.totals)]))


def write_quote(found: Quoted, path: Path) -> None:
    """Write a workbook with a sheet for each table, or the lanes as CSV."""
    if path.suffix.lower() == ".csv":
        write_table_csv(path, lanes.columns, lanes.rows(found))
    else:
        write_xlsx(path, {t.name: table_page(t.columns, t.rows(found)) for t in OF_A_QUOTE})


def _verdict(lane: Row) -> str:
    offered = f"{_ffe(lane['offered_ffe'])} FFE a week"
    if not (why := lane["why_not"]):
        return f"{lane_label(lane)}: all {offered} can be taken."
    cause = _CAUSES.get(why, why)
    if why == Rejection.TOO_SLOW:
        best, limit = days_apart(lane["best_transit_days"], lane["transit_limit_days"])
        cause = f"the quickest path takes {best} days, and the limit is {limit}"
    part = f"only {_ffe(lane['fits_ffe'])}" if lane["fits_ffe"] else "none"
    return f"{lane_label(lane)}: {part} of the {offered} can be taken, since {cause}."


def _paths(paths: Sequence[Row]) -> str:
    def way(path: Row) -> str:
        ends = [*path["transshipment_ports"], path["destination"]]
        rides = zip(path["services"], path["service_names"], ends, strict=True)
        return ", ".join(
            f"service {service_label({'service': number, 'service_name': name})} to {port}"
            for number, name, port in rides
        )

    rows = [(way(path), _ffe(path["ffe"]), f"{path['transit_days']:.1f}") for path in paths]
    if not rows or paths[0]["transit_kept"] is None:
        return table([("Path", "FFE", "Days"), *rows], "<>>") if rows else ""
    kept = [(*row, f"{path['transit_kept']:.0%}") for row, path in zip(rows, paths, strict=True)]
    return table([("Path", "FFE", "Days", "Kept to within a day"), *kept], "<>>>")


def _lanes(rows: Sequence[Row]) -> str:
    columns = {
        "FFE": ("offered_ffe", _ffe),
        "Fits": ("fits_ffe", _ffe),
        "Together": ("fits_together_ffe", _ffe),
        "Days": ("transit_days", "{:.1f}".format),
        "Kept": ("transit_kept", "{:.0%}".format),
        "Displaces": ("displaced_ffe", _ffe),
        "Empty box": ("empty_box_usd_per_ffe", _usd),
        "Break-even": ("break_even_cash_usd_per_ffe", _usd),
        "Rate": ("revenue_usd_per_ffe", _usd),
        "Gain": ("gain_cash_usd", _usd),
    }
    shown = {label: c for label, c in columns.items() if any(row[c[0]] for row in rows)}
    lines = [
        (lane_label(row), *("" if row[n] is None else text(row[n]) for n, text in shown.values()))
        for row in rows
    ]
    heading = "Each lane by itself. Rates are USD per FFE in cash, and gains USD per week.\n"
    return heading + table([("Lane", *shown), *lines], "<" + ">" * len(shown))


def _displaced(rows: Sequence[Row]) -> str:
    def listed(heading: str, own: Sequence[Row]) -> str:
        own = sorted(own, key=lambda row: -abs(row["displaced_ffe"]))
        lines = [
            (lane_label(row), _ffe(abs(row["displaced_ffe"])), _usd(row["revenue_usd_per_ffe"]))
            for row in own[:_ROWS_SHOWN]
        ]
        if rest := own[_ROWS_SHOWN:]:
            ffe = abs(sum(row["displaced_ffe"] for row in rest))
            lines.append((f"{len(rest)} more", _ffe(ffe), ""))
        return table([(heading, "FFE", "Rate"), *lines], "<>>") if lines else ""

    lost = listed("Cargo displaced", [row for row in rows if row["displaced_ffe"] > 0])
    won = listed("Cargo that gains room", [row for row in rows if row["displaced_ffe"] < 0])
    return "\n\n".join(filter(None, (lost, won)))


def _costs(totals: Row) -> str:
    if (cash_usd := totals["break_even_cash_usd_per_ffe"]) is None:
        return ""
    lines = [
        ("Handling", totals["handling_usd_per_ffe"]),
        ("Other cargo, displaced or rerouted", totals["displacement_usd_per_ffe"]),
        ("The empty box", totals["empty_box_usd_per_ffe"]),
        ("Break-even rate in cash, USD per FFE", cash_usd),
    ]
    if abs(totals["break_even_usd_per_ffe"] - cash_usd) >= 0.5:
        lines.append(("  with the rejection penalty", totals["break_even_usd_per_ffe"]))
    if totals["gain_cash_usd"] is not None:
        lines.append(("Cash gained as offered, USD per week", totals["gain_cash_usd"]))
    return table([(label, _usd(usd)) for label, usd in lines], "<>")


def _ffe(ffe: float) -> str:
    return f"{ffe:z,.2f}".rstrip("0").rstrip(".")


def _usd(usd: float) -> str:
    return f"{usd:z,.0f}"
