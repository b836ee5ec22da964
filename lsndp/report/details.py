"""What ``evaluate`` adds on request, as plain text."""

from collections.abc import Sequence

from lsndp.report.text import table
from lsndp.results import tables
from lsndp.results.columns import Row, grouped
from lsndp.results.explain import Rejection, Spread
from lsndp.results.wording import days_apart, service_label
from lsndp.solver import Evaluation

_SHOWN = 10


def explanation(evaluation: Evaluation) -> str:
    """The legs where room would earn most, why cargo is rejected, and which is late."""
    prices = {"shadow_price_usd": "One more FFE would earn, USD"}
    if evaluation.instance._has_penalty:
        prices["shadow_price_cash_usd"] = "In cash"
    priced = [leg for leg in tables.legs.rows(evaluation) if leg["shadow_price_usd"]]
    legs = [
        (
            service_label(leg),
            f"{leg['origin']}-{leg['destination']}",
            *(f"{leg[name]:z,.0f}" for name in prices),
        )
        for leg in sorted(priced, key=lambda leg: -leg["shadow_price_usd"])[:_SHOWN]
    ]
    rejected = tables.rejected.rows(evaluation)
    reasons = [(reason, f"{ffe:,.0f}") for reason, ffe in by_reason(rejected)]
    slow = [
        (
            f"{row['origin']}-{row['destination']}",
            f"{row['rejected_ffe']:,.0f}",
            *days_apart(row["best_transit_days"], row["limit_days"]),
        )
        for row in sorted(rejected, key=lambda row: -row["rejected_ffe"])
        if row["rejection_reason"] == Rejection.TOO_SLOW
    ]
    parts = (
        ([("Service", "Full leg", *prices.values()), *legs], "<<" + ">" * len(prices)),
        ([("Rejected because", "FFE"), *reasons], "<>"),
        ([("Too slow", "FFE", "Best transit, days", "Limit, days"), *slow[:_SHOWN]], "<>>>"),
        ([("Late", "FFE", "Longest transit, days", "Limit, days"), *_late(evaluation)], "<>>>"),
    )
    return "\n\n".join(table(rows, alignments) for rows, alignments in parts if rows[1:])


def _late(evaluation: Evaluation) -> list[tuple[str, ...]]:
    """The demands with the most cargo that is carried late."""
    paths = [path for path in tables.paths.rows(evaluation) if path["late"]]
    late = [(sum(path["ffe"] for path in own), own) for own in grouped(paths, "demand").values()]
    return [
        (
            f"{own[0]['origin']}-{own[0]['destination']}",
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
