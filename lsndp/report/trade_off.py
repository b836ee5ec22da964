"""The profit for each number of changes, as text and as JSON."""

from collections.abc import Sequence
from typing import Any

from lsndp.planning.start import Start
from lsndp.planning.trade_off import STEPS, Step
from lsndp.report.diff import listing
from lsndp.report.text import table
from lsndp.results.columns import Row
from lsndp.results.rotations import listed
from lsndp.solver.must_carry import left_behind, left_behind_ffe

_PROFITS = ("profit_usd", "profit_before_penalty_usd")


def limit_name(max_changes: int | None) -> str:
    """What a step is called."""
    return "unlimited" if max_changes is None else str(max_changes)


def trade_off_json(start: Start, steps: Sequence[Step]) -> dict[str, Any]:
    """What `trade_off_text` says, as plain values, with each step's changes."""
    rows = [_row(step, steps[0]) | {"changed": start.chosen(step.evaluation)} for step in steps]
    return {key: rows[-1][key] for key in _PROFITS} | {
        "rules": steps[0].evaluation.instance.rules.value,
        "repairs": start.forced,
        "steps": rows,
        "interrupted": bool(_incomplete(steps)),
        "not_searched": STEPS[len(steps) :],
    }


def trade_off_text(start: Start, steps: Sequence[Step]) -> str:
    """The repairs, a row for each step, and what is missing if the work was interrupted."""
    columns = {"Profit, USD per week": "{profit_usd:z,.0f}", "Gain": "{gain_usd:+z,.0f}"}
    if steps[0].evaluation.instance._has_penalty:
        columns["Profit before the penalty"] = "{profit_before_penalty_usd:z,.0f}"
        columns["Gain in cash"] = "{gain_cash_usd:+z,.0f}"
    rows = [
        (
            limit_name(step.max_changes),
            str(step.changes),
            str(step.edits),
            *(form.format_map(_row(step, steps[0])) for form in columns.values()),
        )
        for step in steps
    ]
    parts = (
        listing("Forced repairs", start.forced),
        table([("At most", "Changes", "Edits", *columns), *rows], ">" * (3 + len(columns))),
        *(
            listing(f"In the row {limit_name(step.max_changes)}", left_behind(step.evaluation))
            for step in steps
        ),
        _incomplete(steps),
    )
    return "\n\n".join(filter(None, parts))


def _row(step: Step, first: Step) -> Row:
    new, old = step.evaluation, first.evaluation
    return {
        "max_changes": step.max_changes,
        "changes": step.changes,
        "edits": step.edits,
        **{key: getattr(new, key) for key in _PROFITS},
        "gain_usd": new.profit_usd - old.profit_usd,
        "gain_cash_usd": new.profit_before_penalty_usd - old.profit_before_penalty_usd,
        "must_carry_left_ffe": sum(left_behind_ffe(new).values()),
        "interrupted": step.interrupted,
    }


def _incomplete(steps: Sequence[Step]) -> str:
    parts = []
    if steps[-1].interrupted:
        parts.append("The last row's search was cut short, so its profit may be too low.")
    if missing := [limit_name(most) for most in STEPS[len(steps) :]]:
        parts.append(f"There is no row for {listed(missing)} changes.")
    return " ".join(["This trade-off was interrupted, and is incomplete.", *parts]) if parts else ""
