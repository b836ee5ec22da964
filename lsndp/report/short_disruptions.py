"""The two answers to a short disruption, as text and as JSON."""

from collections.abc import Mapping
from typing import Any

from lsndp.problem.markup import counted
from lsndp.report.diff import listing
from lsndp.report.text import table
from lsndp.results.short_disruptions import OF_SHORT_DISRUPTIONS, RIDE_OUT, Weighed, options

_LINES = {
    "Cargo rolled to a later week, FFE": "rolled_ffe",
    "Cargo lost, FFE": "lost_ffe",
    "Changing over and back, USD": "changeover_usd",
    "Total cost, USD": "total_cost_usd",
    "  of which in cash": "total_cost_cash_usd",
}


def short_json(found: Mapping[str, Weighed]) -> dict[str, Any]:
    """Each table under its name, if there is any such disruption."""
    return {each.name: each.rows(found) for each in OF_SHORT_DISRUPTIONS if found}


def short_text(name: str, weighed: Weighed) -> str:
    """The totals side by side, which is cheaper, and how the disruption is ridden out."""
    rows = options.rows({name: weighed})
    lines = [(label, *(f"{row[key]:z,.0f}" for row in rows)) for label, key in _LINES.items()]
    if lines[-1][1:] == lines[-2][1:]:
        del lines[-1]
    header = (f"All {counted(weighed.weeks, 'week')}", "Ride it out", "Redesign and change back")
    verdict = "Riding it out" if weighed.cheaper == RIDE_OUT else "Redesigning"
    verdict += f" costs {abs(weighed.saving_usd):,.0f} USD less."
    actions = weighed.options[RIDE_OUT].actions
    return "\n\n".join(
        [
            f"{name}\n{table([header, *lines], '<>>')}\n"
            + ("Both cost the same." if abs(weighed.saving_usd) < 0.5 else verdict),
            listing("To ride it out", actions) or "To ride it out, every service sails as it does.",
        ]
    )
