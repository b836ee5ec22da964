"""What changed between two networks, as text and as JSON."""

from collections.abc import Sequence
from typing import Any

from lsndp.problem.markup import counted
from lsndp.report.text import table
from lsndp.results import tables
from lsndp.results.comparison import EFFECTS_HEADER, compare, effects, effects_shown, measures_shown
from lsndp.results.sentences import changes
from lsndp.solver import Evaluation

_MEASURES = ("carried_ffe", "late_share", "co2_tonnes")


def diff_json(old: Evaluation, new: Evaluation, numbers: Sequence[int] = ()) -> dict[str, Any]:
    """What `diff_text` says, as plain values."""
    (before,), (after,) = tables.account.rows(old), tables.account.rows(new)
    return {
        "changes": compare(old, new).change_count,
        "changed": changes(new.instance, old.network, new.network, numbers),
        "previous_profit_usd": old.profit_usd,
        "profit_usd": new.profit_usd,
        **{f"previous_{name}": before[name] for name in _MEASURES},
        **{name: after[name] for name in _MEASURES},
        "cost_changes": {
            row["line"]: row["after_usd"] - row["before_usd"]
            for row in effects.rows(old, new)
            if row["line"] != tables.PROFIT.name
        },
    }


def diff_text(old: Evaluation, new: Evaluation, numbers: Sequence[int] = ()) -> str:
    """The changes, and what they do to the cargo, the CO2 and each line of the account."""
    heading = counted(compare(old, new).change_count, "change")
    listed = listing(heading, changes(new.instance, old.network, new.network, numbers))
    rows = [EFFECTS_HEADER, *measures_shown(old, new), ("",) * 4, *effects_shown(old, new)]
    account = table(rows, "<>>>")
    return f"{listed or 'No change.'}\n\n{account}"


def listing(heading: str, sentences: Sequence[str]) -> str:
    """A heading with its sentences below it, or nothing if there are none."""
    return "\n  - ".join([f"{heading}:", *sentences]) if sentences else ""
