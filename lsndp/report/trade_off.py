"""The profit for each number of changes and each floor on arrivals, as text and as JSON."""

from collections.abc import Sequence
from typing import Any

from lsndp.planning.floor import FloorStep
from lsndp.planning.start import Start
from lsndp.planning.trade_off import STEPS, Step
from lsndp.report.diff import listing
from lsndp.report.text import table
from lsndp.results.columns import Row
from lsndp.results.lines import OF_DELAYS
from lsndp.results.rotations import listed
from lsndp.solver.changes import count_changes
from lsndp.solver.must_carry import left_behind, left_behind_ffe

_PROFITS = ("profit_usd", "profit_before_penalty_usd")
_OF_DELAYS = {
    "Arrivals on time": "{arrivals_on_time}",
    "Expected profit, USD per week": "{expected_profit_usd:z,.0f}",
}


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
    if steps[0].evaluation.delays:
        planned = {"Planned profit": columns.pop("Profit, USD per week")}
        columns = _OF_DELAYS | columns | planned
        columns.pop("Profit before the penalty", None)
    rows = [
        (
            limit_name(step.max_changes),
            str(step.changes),
            str(step.edits),
            *(form.format_map(_shown(_row(step, steps[0]))) for form in columns.values()),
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


def floor_name(min_on_time: float | None) -> str:
    """What a step of reliability is called."""
    return "none" if min_on_time is None else f"{100 * min_on_time:g}"


def floors_json(start: Start, steps: Sequence[FloorStep]) -> list[Row]:
    """A point's cost is the expected profit given up since the row before, for each point won."""
    rows: list[Row] = []
    for step, last in zip(steps, (steps[0], *steps), strict=False):
        new, old = step.evaluation, last.evaluation
        share = 1 if new.arrivals_on_time is None else new.arrivals_on_time
        points = 100 * (share - (old.arrivals_on_time or 1))
        lost_usd = old.expected_profit_usd - new.expected_profit_usd
        row = {
            "min_on_time": step.min_on_time,
            "reached": share >= (step.min_on_time or 0),
            "changes": count_changes(start.network, new.network),
            **{key: getattr(new, key) for key in (*_PROFITS, *(each.name for each in OF_DELAYS))},
            "cost_usd": steps[0].evaluation.expected_profit_usd - new.expected_profit_usd,
            "cost_usd_per_point": lost_usd / points if points > 0 else None,
            "interrupted": step.interrupted,
        }
        rows.append(row)
    return rows


def floors_text(start: Start, steps: Sequence[FloorStep]) -> str:
    """A row for each floor on arrivals, with what it costs."""
    columns = {
        "Changes": "{changes}",
        **_OF_DELAYS,
        "Cargo on time": "{cargo_on_time}",
        "Cost": "{cost_usd:z,.0f}",
    }
    rows = [
        (
            floor_name(row["min_on_time"]) + ", not reached" * (not row["reached"]),
            *(form.format_map(_shown(row)) for form in columns.values()),
            "" if row["cost_usd_per_point"] is None else f"{row['cost_usd_per_point']:z,.0f}",
        )
        for row in floors_json(start, steps)
    ]
    cut = "\nThis table was interrupted, so it may lack rows, and its last profit may be too low."
    shown = table([("Floor, %", *columns, "For each point"), *rows], ">" * (2 + len(columns)))
    return shown + cut * steps[-1].interrupted


def _shown(row: Row) -> Row:
    """With each share on time as text, since a network with no service has none."""
    shares = {name: row.get(name) for name in ("arrivals_on_time", "cargo_on_time")}
    return row | {name: "" if each is None else f"{each:.1%}" for name, each in shares.items()}


def _row(step: Step, first: Step) -> Row:
    new, old = step.evaluation, first.evaluation
    return {
        "max_changes": step.max_changes,
        "changes": step.changes,
        "edits": step.edits,
        **{key: getattr(new, key) for key in _PROFITS},
        **{each.name: getattr(new, each.name) for each in OF_DELAYS if new.delays},
        "gain_usd": new.expected_profit_usd - old.expected_profit_usd,
        "gain_cash_usd": new._expected_cash_usd - old._expected_cash_usd,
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
