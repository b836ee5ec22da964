"""The report's grids of the boxes at each port, the empties and the margins after a box's value."""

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
from lsndp.report.html_parts.numbers import figure, signed
from lsndp.report.html_parts.results import Results
from lsndp.results import tables
from lsndp.results.columns import Row


def of_boxes(found: Results) -> dict[str, Grid]:
    """The grids by name. They have no rows unless empties count."""
    return {"boxes": _ports(found), "rides": _rides(found), "margins": _margins(found)}


def _ports(found: Results) -> Grid:
    """From where a box is worth most."""
    flows = {
        "laden_in_ffe": "Cargo in",
        "laden_out_ffe": "Cargo out",
        "empty_in_ffe": "Empties in",
        "empty_out_ffe": "Empties out",
        "surplus_ffe": "Surplus",
    }
    values = {"box_value_usd": "A box is worth, USD"}
    if found.evaluation.instance._has_penalty:
        values["box_value_cash_usd"] = "In cash"

    def cells(port: Row) -> list[str]:
        ffe = (figure(port[name], ",.1f") for name in flows)
        return [found.names[port["port"]], *ffe, *(figure(port[name]) for name in values)]

    ports = sorted(found.boxes, key=lambda port: -port["box_value_usd"])
    lines = [GridRow("#empties", 0, cells(port)) for port in ports]
    figures = (*flows.values(), *values.values())
    return Grid(("Port", *figures), "<" + ">" * len(figures), lines, every_one_of_few(lines))


def _rides(found: Results) -> Grid:
    def cells(ride: Row) -> list[str]:
        ports = (found.names[ride[end]] for end in ("origin", "destination"))
        return [*ports, figure(ride["empty_ffe"], ",.1f"), figure(ride["empty_lifts_usd"])]

    rides = sorted(tables.empties.rows(found.evaluation), key=lambda ride: -ride["empty_ffe"])
    lines = [service_row(ride, cells(ride)) for ride in rides]
    return Grid(("Service", "From", "To", "FFE", "Lifts, USD"), "<<<>>", lines)


def _margins(found: Results) -> Grid:
    has_penalty = found.evaluation.instance._has_penalty

    def cells(demand: Row) -> list[str]:
        return [
            *marks(demand),
            figure(demand["carried_ffe"], ",.1f"),
            figure(demand["revenue_usd_per_ffe"]),
            figure(demand["margin_usd_per_ffe"]),
            signed(demand["box_usd_per_ffe"]),
            figure(demand["net_margin_usd_per_ffe"]),
            figure(demand["net_margin_cash_usd_per_ffe"]) * has_penalty,
            figure(found.cargo[demand["demand"] - 1]["rejection_usd_per_ffe"]) * has_penalty,
        ]

    demands = sorted(found.margins.values(), key=lambda demand: -demand["carried_ffe"])
    lines = [lane_row(found, demand, cells(demand)) for demand in demands]
    margins = "Margin", "Box's gain in value", "Margin after the box", "In cash"
    figures = "Carried, FFE", "Rate", *margins, "Penalty if rejected"
    return trimmed(("From", "To", *MARKS, *figures), "<<<<" + ">" * len(figures), lines)
