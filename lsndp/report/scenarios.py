"""Scenarios side by side: as text, as JSON, as a workbook and as a chart."""

import io
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lsndp.formats.tables.sheets import write_xlsx
from lsndp.formats.text import write_bytes
from lsndp.report.diff import listing
from lsndp.report.short_disruptions import short_json, short_text
from lsndp.report.table_sheets import table_page, write_table_csv
from lsndp.report.text import table
from lsndp.results.columns import Row, grouped
from lsndp.results.explain import in_use
from lsndp.results.lines import PROFIT_BEFORE_PENALTY, figure_form, measures, whole_statement
from lsndp.results.scenarios import OF_SCENARIOS, Response, accounts, scenarios, short_ones
from lsndp.results.short_disruptions import OF_SHORT_DISRUPTIONS
from lsndp.results.wording import title
from lsndp.solver.must_carry import left_behind

CHART_SUFFIXES = (".png", ".svg", ".pdf")
_HEADINGS = {"repaired": "With only the forced repairs", "redesigned": "After the redesign"}
_FIGURES = {
    "repaired": ({"Forced repairs": "repairs"}, ("Cost of the disruption", "disruption_cost")),
    "redesigned": ({"Changes": "changes", "Edits": "edits"}, ("Gain from the redesign", "gain")),
}
_COLOURS = {"repaired": "#8fa3b5", "redesigned": "#1f6fb2"}


def scenarios_json(responses: Sequence[Response]) -> dict[str, Any]:
    """Every table, under its name."""
    instance = responses[0].repaired.instance
    about = {"instance": instance.name, "rules": instance.rules.value, "case": instance.case.value}
    tables = {each.name: each.rows(responses) for each in OF_SCENARIOS}
    return about | tables | short_json(short_ones(responses))


def scenarios_text(responses: Sequence[Response]) -> str:
    """A column for each scenario, and then its repairs and changes."""
    summary, rows = scenarios.rows(responses), list[tuple[str, ...]]()
    for stage, own in grouped(accounts.rows(responses), "stage").items():
        counts, (label, outcome) = _FIGURES[stage]
        figures = [
            *((counted, [row[count] for row in summary]) for counted, count in counts.items()),
            *measures(*own),
            *whole_statement(*own),
            (label, [row[f"{outcome}_usd"] for row in summary]),
        ]
        if any(each.repaired.instance._has_penalty for each in responses):
            figures.append(("  of which in cash", [row[f"{outcome}_cash_usd"] for row in summary]))
        rows += [("",) * (1 + len(own)), (_HEADINGS[stage], *(row["scenario"] for row in own))]
        rows += [(name, *(format(v, figure_form(name)) for v in row)) for name, row in figures]
    parts = [
        title(responses[0].repaired),
        table([(each.name, each.disruption or "Nothing changes") for each in responses[1:]], "<<"),
        table(rows[1:], "<" + ">" * len(responses)),
    ]
    for each in responses:
        parts.append(listing(f"{each.name}, forced repairs", each.forced))
        parts.append(listing(f"{each.name}, chosen changes", each.chosen))
        parts.append(listing(each.name, left_behind(each.redesigned or each.repaired)))
    parts += [short_text(name, each) for name, each in short_ones(responses).items()]
    return "\n\n".join(filter(None, parts))


def write_tables(responses: Sequence[Response], path: Path) -> None:
    """Write a workbook with a sheet for each table, or the first table as CSV."""
    if path.suffix.lower() == ".csv":
        write_table_csv(path, scenarios.columns, scenarios.rows(responses))
    else:
        found = (one for each in responses for one in (each.repaired, each.redesigned) if one)
        used = set[str]().union(*map(in_use, found))
        shown = [each.shown(used) for each in OF_SCENARIOS]
        pages = {t.name: table_page(t.columns, t.rows(responses)) for t in shown}
        if short := short_ones(responses):
            pages |= {t.name: table_page(t.columns, t.rows(short)) for t in OF_SHORT_DISRUPTIONS}
        write_xlsx(path, pages)


def write_chart(responses: Sequence[Response], path: Path) -> None:
    """Draw each scenario's profit, with and before the penalty, in the format of the suffix."""
    from matplotlib.figure import Figure

    by_stage = grouped(accounts.rows(responses), "stage")
    inches = 1.6 + len(responses) * (0.25 + 0.3 * len(by_stage))
    figure = Figure(figsize=(11, inches), layout="constrained")
    panels = figure.subplots(1, 2, sharex=True, sharey=True)
    labels = {
        "profit_usd": "Profit",
        "profit_before_penalty_usd": PROFIT_BEFORE_PENALTY.label,
    }
    for ax, (column, label) in zip(panels, labels.items(), strict=True):
        _draw_bars(ax, by_stage, column)
        ax.set_title(f"{label}, USD per week", loc="left")
    names = [textwrap.fill(each.name, 28) for each in responses]
    panels[0].set_yticks(range(len(names)), names, parse_math=False)
    panels[0].invert_yaxis()
    figure.suptitle(title(responses[0].repaired), parse_math=False)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    write_figure(figure, path)


def write_figure(figure: Any, path: Path) -> None:
    """Write a matplotlib figure in one of `CHART_SUFFIXES`."""
    content = io.BytesIO()
    figure.savefig(content, format=path.suffix[1:].lower(), dpi=150)
    write_bytes(path, content.getvalue())


def _draw_bars(ax: Any, by_stage: dict[str, list[Row]], column: str) -> None:
    height = 0.8 / len(by_stage)
    for at, (stage, rows) in enumerate(by_stage.items()):
        places = [place - 0.4 + (at + 0.5) * height for place in range(len(rows))]
        amounts = [row[column] for row in rows]
        bars = ax.barh(places, amounts, height, color=_COLOURS[stage], label=_HEADINGS[stage])
        shown = [f"{usd:z,.0f}" for usd in amounts]
        ax.bar_label(bars, shown, padding=3, bbox={"color": "white", "pad": 0})
    today_usd = by_stage["repaired"][0][column]
    ax.axvline(today_usd, color="#444", linestyle=":", linewidth=1, label="Before any disruption")
    ax.axvline(0, color="#444", linewidth=0.8)
    ax.use_sticky_edges = False
    ax.margins(x=0.25)
    ax.set_xticks([])
    ax.tick_params(left=False)
    ax.spines[:].set_visible(False)
