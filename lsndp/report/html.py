"""The report: one HTML file that needs no network."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import jinja2

from lsndp.formats.text import require_ordinary, write_text
from lsndp.problem import Flow, InputError
from lsndp.problem.parameters import assignments_text
from lsndp.report.details import by_reason
from lsndp.report.map import colour, draw, svg_path
from lsndp.report.text import CANALS
from lsndp.results import tables
from lsndp.results.columns import grouped
from lsndp.results.frames import known_worth_usd
from lsndp.results.sentences import changes
from lsndp.results.wording import days_apart, late_warning, moment, service_label
from lsndp.solver import Evaluation

_MOST_REJECTIONS = 200


@dataclass(frozen=True)
class Baseline:
    """An earlier network on the same instance, after the ``forced`` repairs.

    ``numbers`` are those that its services had before them.
    """

    name: str
    evaluation: Evaluation
    forced: Sequence[str]
    numbers: Sequence[int] = ()

    @property
    def profit_usd(self) -> float:
        return self.evaluation.profit_usd


@dataclass(frozen=True)
class RecordedBaseline:
    """An earlier network that cannot be built again: what it earned, and what was changed."""

    name: str
    profit_usd: float
    forced: Sequence[str]
    chosen: Sequence[str]


def write_report(evaluation: Evaluation, path: Path) -> None:
    """Write the report of an evaluation alone."""
    if evaluation.flow is not Flow.EXACT:
        raise InputError(
            f"a report needs the exact flow, not the {evaluation.flow} one: "
            "use lsndp.evaluate(evaluation.instance, evaluation.network)"
        )
    require_ordinary(path)
    write_html(path, evaluation, path.stem, [], known_worth_usd(evaluation))


def write_html(
    path: Path,
    evaluation: Evaluation,
    title: str,
    notes: Sequence[str],
    worth_usd: Sequence[float],
    baseline: Baseline | RecordedBaseline | None = None,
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
    environment.filters["svg_path"] = svg_path
    environment.filters["moment"] = moment
    environment.filters["label"] = service_label
    instance, (account,) = evaluation.instance, tables.account.rows(evaluation)
    ports, legs = tables.ports.rows(evaluation), tables.legs.rows(evaluation)
    rejected = sorted(tables.rejected.rows(evaluation), key=lambda row: -row["rejected_ffe"])
    changed, effects = [], []
    if isinstance(baseline, RecordedBaseline):
        changed = list(baseline.chosen)
        effects = [(tables.PROFIT.label, [baseline.profit_usd, evaluation.profit_usd])]
    elif baseline:
        old = baseline.evaluation
        changed = changes(instance, old.network, evaluation.network, baseline.numbers)
        effects = tables.statement(*tables.account.rows(old), account)
    page = environment.get_template("report.html").render(
        instance=instance,
        title=title,
        notes=list(
            filter(None, [*notes, assignments_text(evaluation.instance.parameters._changed())])
        ),
        account=account,
        lines=[(label, usd) for label, (usd,) in tables.statement(account)],
        services=tables.services.rows(evaluation, worth_usd),
        legs=grouped(legs, "service"),
        timetable=grouped(tables.timetable.rows(evaluation), "service"),
        late_warning=late_warning(evaluation, account),
        days_apart=days_apart,
        fleet=tables.fleet.rows(evaluation),
        names={port["port"]: port["name"] for port in ports},
        canals=CANALS,
        colour=lambda service: "hsl({} {}% {}%)".format(*colour(service)),
        map=draw(ports, legs),
        reasons=by_reason(rejected),
        rejected=rejected[:_MOST_REJECTIONS],
        rejected_count=len(rejected),
        baseline=baseline,
        changed=changed,
        effects=effects,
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
