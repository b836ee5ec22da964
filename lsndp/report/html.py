"""The report: one HTML file that needs no network."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import jinja2

from lsndp.formats.text import write_text
from lsndp.report import diff
from lsndp.report.details import rejected_by_reason
from lsndp.report.document import as_json
from lsndp.report.map import draw
from lsndp.report.text import CANALS, account_lines
from lsndp.solver import Evaluation

_MOST_REJECTIONS = 200


@dataclass(frozen=True)
class Comparison:
    """An earlier network on the same instance, after the ``forced`` repairs.

    ``numbers`` are those that its services had before them.
    """

    name: str
    evaluation: Evaluation
    forced: Sequence[str]
    numbers: Sequence[int] = ()


def write_html(
    path: Path,
    evaluation: Evaluation,
    title: str,
    notes: Sequence[str],
    worth_usd: Sequence[float],
    comparison: Comparison | None = None,
    past: Sequence[tuple[int, datetime, float]] = (),
) -> None:
    """Write the report of an exact flow. ``past`` has each design's id, time and profit."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("assets")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["figure"] = _figure
    instance, costs, found = evaluation.instance, evaluation.costs, as_json(evaluation)
    old, numbers = (comparison.evaluation, comparison.numbers) if comparison else (None, ())
    page = environment.get_template("report.html").render(
        title=title,
        notes=[note for note in notes if note],
        found=found,
        names={port.code: port.name for port in instance.ports},
        canals=CANALS,
        map=draw(evaluation),
        worth_usd=worth_usd,
        account=account_lines(costs, spare_income=bool(costs.spare_vessel_income_usd)),
        reasons=rejected_by_reason(evaluation),
        rejected=sorted(found["rejected"], key=lambda each: -each["ffe"])[:_MOST_REJECTIONS],
        comparison=comparison,
        changed=diff.changes(instance, old.network, evaluation.network, numbers) if old else [],
        cost_changes=diff.cost_changes(old.costs, costs) if old else [],
        past=_chart(past),
    )
    write_text(path, page)


def _figure(value: float, form: str = ",.0f") -> str:
    sign, rest = ("+", form[1:]) if form.startswith("+") else ("", form)
    return f"{value:{sign}z{rest}}".replace("-", "\N{MINUS SIGN}")


def _chart(past: Sequence[tuple[int, datetime, float]]) -> list[dict[str, Any]]:
    """Each point's place, from 0 to 1 across and down."""
    profits = [usd for *_, usd in past]
    top, reach = max(profits, default=0), max(profits, default=0) - min(profits, default=0)
    return [
        {
            "design_id": design_id,
            "time": f"{time:%Y-%m-%d %H:%M}",
            "usd": usd,
            "x": at / (len(past) - 1),
            "y": (top - usd) / reach if reach >= 1 else 0.5,
        }
        for at, (design_id, time, usd) in enumerate(past if len(past) > 1 else ())
    ]
