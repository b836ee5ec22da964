"""What ``evaluate`` adds on request, as plain text."""

from collections.abc import Iterable, Iterator, Sequence

from lsndp.report.text import first_rows, table
from lsndp.results import tables
from lsndp.results.columns import Row, grouped
from lsndp.results.explain import Rejection, Spread
from lsndp.results.wording import days_apart, lane_label, service_label
from lsndp.solver import Evaluation

_SHOWN = 10
_BOTTLENECKS = (
    ("shadow", "Full leg", "FFE", "{origin}-{destination}"),
    ("plug", "No plug left", "plug", "{origin}-{destination}"),
    ("move", "No crane time left", "move", "{origin} (call {leg})"),
)


def explanation(evaluation: Evaluation) -> str:
    """Where room, plugs and cranes would earn most, what is rejected or late, and the boxes."""
    rejected = tables.rejected.rows(evaluation)
    reasons = [(reason, f"{ffe:,.0f}") for reason, ffe in by_reason(rejected)]
    slow = [
        (
            lane_label(row),
            f"{row['rejected_ffe']:,.0f}",
            *days_apart(row["best_transit_days"], row["limit_days"]),
        )
        for row in sorted(rejected, key=lambda row: -row["rejected_ffe"])
        if row["rejection_reason"] == Rejection.TOO_SLOW
    ]
    parts: tuple[tuple[Sequence[Sequence[str]], str], ...] = (
        *_bottlenecks(evaluation),
        ([("Rejected because", "FFE"), *reasons], "<>"),
        ([("Too slow", "FFE", "Best transit, days", "Limit, days"), *slow[:_SHOWN]], "<>>>"),
        ([("Late", "FFE", "Longest transit, days", "Limit, days"), *_late(evaluation)], "<>>>"),
    )
    texts = [table(rows, alignments) for rows, alignments in parts if rows[1:]]
    return "\n\n".join(filter(None, (*texts, _boxes(evaluation), _margins(evaluation))))


def _bottlenecks(evaluation: Evaluation) -> Iterator[tuple[list[tuple[str, ...]], str]]:
    """For each thing that may run out, the places with its highest prices."""
    legs = tables.legs.rows(evaluation)
    for kind, heading, thing, place in _BOTTLENECKS:
        usd = f"{kind}_price_usd"
        prices = {usd: f"One more {thing} would earn, USD"}
        if evaluation.instance._has_penalty:
            prices[f"{kind}_price_cash_usd"] = "In cash"
        priced = sorted((leg for leg in legs if (leg[usd] or 0) >= 0.5), key=lambda leg: -leg[usd])
        rows = [
            (service_label(leg), place.format_map(leg), *_amounts(leg, prices))
            for leg in priced[:_SHOWN]
        ]
        yield [("Service", heading, *prices.values()), *rows], "<<" + ">" * len(prices)


def _boxes(evaluation: Evaluation) -> str:
    """Every port, from where a box is worth most."""
    figures = {
        "laden_in_ffe": "Cargo in",
        "laden_out_ffe": "Cargo out",
        "empty_in_ffe": "Empties in",
        "empty_out_ffe": "Empties out",
        "surplus_ffe": "Surplus, FFE",
        "box_value_usd": "A box is worth, USD",
    }
    if evaluation.instance._has_penalty:
        figures["box_value_cash_usd"] = "In cash"
    ports = sorted(tables.boxes.rows(evaluation), key=lambda port: -port["box_value_usd"])
    rows = [(port["port"], *_amounts(port, figures)) for port in ports]
    return table([("Port", *figures.values()), *rows], "<" + ">" * len(figures)) if rows else ""


def _margins(evaluation: Evaluation) -> str:
    """The demands that carry most."""
    figures = {
        "carried_ffe": "FFE",
        "margin_usd_per_ffe": "Margin, USD",
        "box_usd_per_ffe": "The box",
        "net_margin_usd_per_ffe": "After the box",
    }
    if evaluation.instance._has_penalty:
        figures["net_margin_cash_usd_per_ffe"] = "In cash"
    carried = (row for row in tables.margins.rows(evaluation) if row["carried_ffe"])
    rows = [
        (lane_label(row), *_amounts(row, figures))
        for row in sorted(carried, key=lambda row: -row["carried_ffe"])
    ]
    return first_rows(("Carried", *figures.values()), rows, "<" + ">" * len(figures))


def _amounts(row: Row, columns: Iterable[str]) -> list[str]:
    return [f"{row[name]:z,.0f}" for name in columns]


def _late(evaluation: Evaluation) -> list[tuple[str, ...]]:
    """The demands with the most cargo that is carried late."""
    paths = [path for path in tables.paths.rows(evaluation) if path["late"]]
    late = [(sum(path["ffe"] for path in own), own) for own in grouped(paths, "demand").values()]
    return [
        (
            lane_label(own[0]),
            f"{ffe:,.0f}",
            *days_apart(max(path["transit_days"] for path in own), own[0]["transit_limit_days"]),
        )
        for ffe, own in sorted(late, key=lambda each: -each[0])[:_SHOWN]
    ]


def by_reason(rejected: Sequence[Row]) -> list[tuple[str, float]]:
    """The FFE rejected for each reason, most first."""
    totals = {
        reason: sum(row["rejected_ffe"] for row in rows)
        for reason, rows in grouped(rejected, "rejection_reason").items()
    }
    return sorted(totals.items(), key=lambda total: -total[1])


def spread_text(spread: Spread) -> str:
    """One sentence."""
    return (
        f"Over {spread.samples:,} demands perturbed by {100 * spread.level:g}%, it earns "
        f"{spread.mean_usd:,.0f} USD a week on average; the 5th percentile is "
        f"{spread.p5_usd:,.0f} and the 95th {spread.p95_usd:,.0f}."
    )
