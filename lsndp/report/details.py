"""What ``evaluate`` adds on request, as plain text."""

from collections import Counter
from collections.abc import Sequence

from lsndp.report.text import table
from lsndp.results.explain import Spread, rejections
from lsndp.solver import Evaluation

_SHOWN = 10


def explanation(evaluation: Evaluation, worth_usd: Sequence[float]) -> str:
    """Each service's worth, the legs where room would earn most, and why cargo is rejected."""
    worth = [(str(number), f"{usd:z,.0f}") for number, usd in enumerate(worth_usd, 1)]
    priced = sorted(
        (-leg.shadow_price_usd, number, f"{leg.origin}-{leg.destination}")
        for number, service in enumerate(evaluation.services, 1)
        for leg in service.legs
        if leg.shadow_price_usd
    )
    legs = [(str(number), leg, f"{-usd:,.0f}") for usd, number, leg in priced[:_SHOWN]]
    reasons = [(reason, f"{ffe:,.0f}") for reason, ffe in rejected_by_reason(evaluation)]
    tables = (
        ([("Service", "Profit lost without it, USD"), *worth], ">>"),
        ([("Service", "Full leg", "One more FFE would earn, USD"), *legs], "><>"),
        ([("Rejected because", "FFE"), *reasons], "<>"),
    )
    return "\n\n".join(table(rows, alignments) for rows, alignments in tables if rows[1:])


def rejected_by_reason(evaluation: Evaluation) -> list[tuple[str, float]]:
    """The FFE rejected for each reason, most first."""
    totals: Counter[str] = Counter()
    rejected = evaluation.rejected_ffe
    for demand, reason in rejections(evaluation).items():
        totals[reason.value] += rejected[demand]
    return [(reason, float(ffe)) for reason, ffe in totals.most_common()]


def spread_text(spread: Spread) -> str:
    """One sentence."""
    return (
        f"Over {spread.samples:,} demands perturbed by {100 * spread.level:g}%, it earns "
        f"{spread.mean_usd:,.0f} USD a week on average; the 5th percentile is "
        f"{spread.p5_usd:,.0f} and the 95th {spread.p95_usd:,.0f}."
    )
