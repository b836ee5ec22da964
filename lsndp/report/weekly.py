"""A week's decision and a backtest, as text, as JSON and as files."""

import textwrap
from pathlib import Path
from typing import Any

from lsndp.formats.tables.sheets import write_xlsx
from lsndp.planning.backtest import Backtest
from lsndp.planning.propose import Proposal
from lsndp.report.scenarios import CHART_SUFFIXES, write_figure
from lsndp.report.table_sheets import table_page, write_table_csv
from lsndp.report.text import WIDTH, table
from lsndp.results.backtests import LABELS, policies, weeks
from lsndp.results.columns import grouped
from lsndp.results.tested import TestedGain

SUFFIXES = (*CHART_SUFFIXES, ".csv", ".xlsx")
SHEETS = (policies.name, weeks.name)


def proposal_json(made: Proposal) -> dict[str, Any]:
    """Its figures, under their own names."""
    figures = {name: value for name, value in vars(made).items() if name != "comparison"}
    return {"adopt": made.adopt, "changes": made.changes, **figures}


def proposal_text(made: Proposal) -> str:
    """The tested gain with its interval, or why nothing is changed."""
    if made.changes:
        gain = made.gain_usd, made.gain_low_usd, made.gain_high_usd, made.gain_cash_usd
        text = str(TestedGain(*gain))
    elif made.claimed_usd >= 1:
        text = "No change is chosen: the gain that the search found is too small or too uncertain."
    else:
        text = "No change is chosen: the search found no gain."
    return textwrap.fill(text, WIDTH)


def backtest_json(found: Backtest) -> dict[str, Any]:
    """Both tables, under their names."""
    rows = {each.name: each.rows(found._decided) for each in (policies, weeks)}
    return rows | {"repairs": found.repairs, "interrupted": found.interrupted}


def backtest_text(found: Backtest) -> str:
    """Each week's profits and changes, and then each policy's totals."""
    by_week = grouped(weeks.rows(found._decided), "week")
    lines = [
        (
            week,
            *(cell for row in own for cell in (_usd(row["profit_usd"]), str(row["changes"] or ""))),
        )
        for week, own in by_week.items()
    ]
    header = ("Week", *(cell for label in LABELS.values() for cell in (label, "Changes")))
    lines = [(line[0], line[1], *line[3:]) for line in (header, *lines)]
    totals = policies.rows(found._decided)
    figures = {
        "profit_usd": "Mean profit",
        "gain_usd": "Gain over never changing",
        "gain_cash_usd": "  in cash",
        "gain_error_usd": "  its standard error",
        "weeks_with_changes": "Weeks with changes",
        "promised_usd": "Gains promised, summed",
        "earned_usd": "Earned in their first weeks",
    }
    if all(round(row["gain_usd"]) == round(row["gain_cash_usd"]) for row in totals):
        del figures["gain_cash_usd"]
    rows = [(label, *(_usd(row[name]) for row in totals)) for name, label in figures.items()]
    parts = [table(lines, "<>>>>>"), table([("USD per week", *LABELS.values()), *rows], "<>>>")]
    return "\n\n".join(parts + ["Interrupted, so later weeks are missing."] * found.interrupted)


def write_backtest(found: Backtest, path: Path) -> None:
    """Write the plot, the weeks as CSV, or both tables as a workbook, by the file's name."""
    if path.suffix.lower() == ".csv":
        write_table_csv(path, weeks.columns, weeks.rows(found._decided))
    elif path.suffix.lower() == ".xlsx":
        both = (policies, weeks)
        write_xlsx(path, {t.name: table_page(t.columns, t.rows(found._decided)) for t in both})
    else:
        from matplotlib.figure import Figure

        figure = Figure((9, 4.5), layout="constrained")
        found.plot(figure.add_subplot())
        write_figure(figure, path)


def _usd(amount: float | None) -> str:
    return "" if amount is None else f"{amount:z,.0f}"
