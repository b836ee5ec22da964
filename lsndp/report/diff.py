"""What changed between two networks, as text and as JSON."""

import textwrap
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from lsndp.problem.markup import counted
from lsndp.report.text import CANALS, WIDTH, first_rows, table, vessels_text
from lsndp.results import attribution, differences, tables
from lsndp.results.columns import Row
from lsndp.results.comparison import (
    EFFECTS_HEADER,
    Comparison,
    effects_shown,
    measures_shown,
    service_rows,
    worth_rows,
)
from lsndp.results.lines import OF_DELAYS
from lsndp.results.rotations import listed
from lsndp.results.wording import PARTNER, in_cash, title
from lsndp.solver.changes import switched_partners

_MEASURES = ("profit_usd", "profit_before_penalty_usd", "carried_ffe", "late_share", "co2_tonnes")


def diff_json(comparison: Comparison) -> dict[str, Any]:
    """What `diff_text` says, as plain values, with every lane."""
    old, new = comparison.before, comparison.after
    (before,), (after,) = tables.account.rows(old), tables.account.rows(new)
    measures = (*_MEASURES, *(each.name for each in OF_DELAYS if old.delays or new.delays))
    return {
        **changes_json(comparison),
        **{f"previous_{name}": before[name] for name in measures},
        **{name: after[name] for name in measures},
        "gain_usd": comparison.gain_usd,
        "gain_cash_usd": comparison.gain_before_penalty_usd,
        "cost_changes": {
            row["line"]: row["after_usd"] - row["before_usd"]
            for row in differences.effects.rows(old, new)[:-1]
        },
        "change_worth": worth_rows(comparison),
        "cargo_changes": differences.lanes.rows(old, new),
        "customer_changes": differences.customers.rows(old, new),
        "slower_lanes": differences.slower.rows(old, new),
    }


def diff_text(comparison: Comparison) -> str:
    """The changes and their worth, and what they do to the cargo, the CO2 and the account."""
    old, new = comparison.before, comparison.after
    account = [EFFECTS_HEADER, *measures_shown(old, new), ("",) * 4, *effects_shown(old, new)]
    parts = (
        changes_text(counted(comparison.change_count, "change"), comparison) or "No change.",
        _worth(comparison),
        *_lanes(comparison),
        _customers(comparison),
        title(new) if title(old) == title(new) else f"Before  {title(old)}\nAfter   {title(new)}",
        table(account, "<>>>"),
    )
    return "\n\n".join(filter(None, parts))


def changes_json(comparison: Comparison) -> dict[str, Any]:
    """What `changes_text` says, as plain values."""
    services = service_rows(comparison)
    return {
        "changes": comparison.change_count,
        "edits": comparison.edit_count,
        "changed": [row["description"] for row in services],
        "changed_services": services,
    }


def changes_text(heading: str, comparison: Comparison) -> str:
    """Each change in a sentence, over the service as it was and as it is, and then the edits."""
    parts = []
    for row in service_rows(comparison):
        sides = [_side(row, side) for side in ("before", "after") if row[f"calls_{side}"]]
        shown = textwrap.indent(table(sides, "<<<<"), " " * 6)
        parts.append(f"{row['change']:3}. {row['description']}\n{shown}")
    kinds = "calls added, dropped or moved"
    if switched_partners(comparison.before.network, comparison.after.network):
        kinds += ", and partners' services taken or dropped"
    edits = f"     {counted(comparison.edit_count, 'edit')} in all: {kinds}."
    return "\n".join([f"{heading}:", *parts, edits]) if parts else ""


def gain_text(comparison: Comparison) -> str:
    """One sentence."""
    cash = in_cash(comparison.gain_usd, comparison.gain_before_penalty_usd)
    return f"The gain is {comparison.gain_usd:z,.0f} USD a week{cash}."


def listing(heading: str, sentences: Sequence[str]) -> str:
    """A heading with its sentences below it, or nothing if there are none."""
    return "\n  - ".join([f"{heading}:", *sentences]) if sentences else ""


def _side(row: Row, side: str) -> tuple[str, ...]:
    calls, arrivals = row[f"calls_{side}"], row[f"arrivals_{side}"]
    stays = [f"{hours:g}h" for hours in row[f"stays_{side}"] or ()]
    canals = map(CANALS.get, row[f"via_{side}"])
    words = zip_longest(calls, arrivals or (), stays, canals)
    stops = [" ".join(filter(None, each)) for each in words]
    vessel_class = row[f"vessel_class_{side}"]
    # Both rotations are begun at one port, so that the eye can compare them.
    first = next((calls.index(call) for call in row["calls_before"] or () if call in calls), 0)
    slowest, fastest = (f"{pick(row[f'leg_speeds_{side}_knots']):.1f}" for pick in (min, max))
    spread = "" if slowest == fastest else f" ({slowest} to {fastest})"
    return (
        "Old" if side == "before" else "New",
        f"{vessels_text(row[f'vessels_{side}'])} x {vessel_class}" if vessel_class else PARTNER,
        f"{row[f'speed_{side}_knots']:.1f} knots{spread}",
        (", " if arrivals or stays else " ").join(stops[first:] + stops[:first]),
    )


def _worth(comparison: Comparison) -> str:
    if not (groups := worth_rows(comparison)):
        return ""
    penalised = comparison.after.instance._has_penalty

    def cells(usd: float, cash_usd: float) -> list[str]:
        return [f"{usd:+z,.0f}", f"{cash_usd:+z,.0f}"][: 1 + penalised]

    figures = {"worth": "Worth, USD", "alone": "If made alone", "left_out": "If left out"}
    header = [text for label in figures.values() for text in (label, "In cash")[: 1 + penalised]]
    rows = [
        (
            listed([str(number) for number in row["changes"]]),
            *(
                text
                for name in figures
                for text in cells(row[f"{name}_usd"], row[f"{name}_cash_usd"])
            ),
            ", ".join(row["shared"]),
        )
        for row in groups
    ]
    tied = "Tied by" * any(row[-1] for row in rows)
    total = cells(comparison.gain_usd, comparison.gain_before_penalty_usd)
    lines = [("Change", *header, tied), *rows, ("All", *total, *[""] * (2 * len(total) + 1))]
    return (
        f"{table(lines, '<' + '>' * len(header) + '<')}\n{textwrap.fill(attribution.RULE, WIDTH)}"
    )


def _customers(comparison: Comparison) -> str:
    """Those who win or lose most."""
    moved = differences.customers.rows(comparison.before, comparison.after)
    rows = [
        (
            row["customer"],
            *(f"{row[f'carried_{side}_ffe']:,.1f}" for side in ("before", "after")),
            f"{row['gain_ffe']:+,.1f}",
        )
        for row in sorted(moved, key=lambda row: -abs(row["gain_ffe"]))
    ]
    return first_rows(("Carried for, FFE", *EFFECTS_HEADER[1:]), rows, "<>>>")


def _lanes(comparison: Comparison) -> list[str]:
    old, new = comparison.before, comparison.after
    names = {port.code: port.name for each in (old, new) for port in each.instance.ports}

    def shown(header: tuple[str, ...], lanes: list[Row], form: str) -> str:
        rows = [
            (f"{names[lane['origin']]} to {names[lane['destination']]}", *cells)
            for lane in lanes
            for cells in [form.format_map(lane).split()]
        ]
        return first_rows(header, rows, "<" + ">" * (len(header) - 1))

    moved, parts = differences.lanes.rows(old, new), []
    for word, sign in (("won", 1), ("lost", -1)):
        own = [lane for lane in moved[::sign] if sign * lane["gain_ffe"] > 0]
        heading = f"Cargo {word}: {sum(abs(lane['gain_ffe']) for lane in own):,.0f} FFE"
        form = "{carried_before_ffe:,.1f} {carried_after_ffe:,.1f} {gain_ffe:+,.1f}"
        parts.append(shown((heading, *EFFECTS_HEADER[1:]), own, form))
    slower = differences.slower.rows(old, new)
    header = (
        f"Longer transit: {counted(len(slower), 'lane')}",
        "Days before",
        "After",
        "FFE",
        "Late",
    )
    form = (
        "{transit_before_days:.1f} {transit_after_days:.1f} "
        "{carried_after_ffe:,.1f} {late_after_ffe:,.1f}"
    )
    return [*parts, shown(header, slower, form)]
