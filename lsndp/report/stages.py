"""The three figures of a what-if, as text and as JSON."""

from typing import Any

from lsndp.report.text import table
from lsndp.results.lines import PROFIT_BEFORE_PENALTY
from lsndp.results.stages import LABELS, Stages, stages
from lsndp.results.wording import in_cash


def stages_json(found: Stages) -> dict[str, Any]:
    """What `stages_text` says, as plain values."""
    return {
        "undisrupted_profit_usd": found.before and found.before.profit_usd,
        "previous_profit_usd": found.repaired.profit_usd,
        "disruption_cost_usd": found.disruption_cost_usd,
        "gain_usd": found.gain_usd,
        "disruption_cost_cash_usd": found.disruption_cost_cash_usd,
        "gain_cash_usd": found.gain_cash_usd,
        "stages": stages.rows(found),
    }


def stages_text(found: Stages) -> str:
    """The profit at each stage, then the cost of the disruption and the gain from acting."""
    columns = {PROFIT_BEFORE_PENALTY.name: PROFIT_BEFORE_PENALTY.label, "profit_usd": "Profit"}
    if found.redesigned.expected_profit_usd is not None:
        columns["expected_profit_usd"] = "Expected profit"
    header = ("USD per week", *columns.values())
    rows = [
        (LABELS[row["stage"]], *(_usd(row[name]) for name in columns)) for row in stages.rows(found)
    ]
    cash = in_cash(found.gain_usd, found.gain_cash_usd)
    gain = f"The redesign gains {_usd(found.gain_usd)} USD a week{cash}."
    if (cost_usd := found.disruption_cost_usd) is None:
        cost = "The network has no profit without the disruption to set these against."
    else:
        verb, sign = ("costs", 1) if cost_usd >= 0 else ("adds", -1)
        cash_usd = found.disruption_cost_cash_usd
        cash = in_cash(sign * cost_usd, cash_usd and sign * cash_usd)
        cost = f"The disruption {verb} {_usd(sign * cost_usd)} USD a week{cash}."
    return f"{table([header, *rows], '<' + '>' * len(columns))}\n{cost} {gain}"


def _usd(amount: float | None) -> str:
    return "" if amount is None else f"{amount:z,.0f}"
