"""The report: one HTML file that needs no network."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import jinja2

from lsndp.formats.text import require_ordinary, write_text
from lsndp.problem import Flow, InputError
from lsndp.problem.markup import counted
from lsndp.problem.parameters import assignments_text
from lsndp.report.details import by_reason
from lsndp.report.html_parts import geometry, grid, grids, numbers
from lsndp.report.html_parts.changed_services import by_worth, changed_services
from lsndp.report.html_parts.history import history_points
from lsndp.report.html_parts.results import Results
from lsndp.report.html_parts.script_data import script_data
from lsndp.report.map import colour, draw
from lsndp.report.text import CANALS
from lsndp.results import attribution, sharing, stages
from lsndp.results.comparison import Comparison
from lsndp.results.explain import Worth
from lsndp.results.frames import known_worth_usd
from lsndp.results.lines import TOTALS, whole_statement
from lsndp.results.stages import Profits, Stages
from lsndp.results.tested import TestedGain
from lsndp.results.wording import class_label, floor_warning, in_cash, late_warning, moment
from lsndp.solver import Evaluation
from lsndp.solver.must_carry import left_behind


@dataclass(frozen=True)
class Baseline:
    """An earlier network on the same instance, after the ``forced`` repairs.

    ``numbers`` are those that its services had before them. ``undisrupted`` is what it earned
    without the disruption, if there is one.
    """

    name: str
    evaluation: Evaluation
    forced: Sequence[str]
    numbers: Sequence[int] = ()
    undisrupted: Profits | None = None

    @property
    def profits(self) -> Profits:
        return Profits.of(self.evaluation)


@dataclass(frozen=True)
class RecordedBaseline:
    """An earlier network that cannot be built again: what it earned, and what was changed."""

    name: str
    profit_usd: float
    forced: Sequence[str]
    chosen: Sequence[str]
    undisrupted: Profits | None = None
    profit_before_penalty_usd: float | None = None
    expected_profit_usd: float | None = None

    @property
    def profits(self) -> Profits:
        return Profits(self.profit_usd, self.profit_before_penalty_usd, self.expected_profit_usd)


@dataclass(frozen=True)
class Published:
    """What only the job knows of a design.

    Attributes
    ----------
    past
        Each design's id, time and profit.
    findings, forecast, decisions
        In words: what was noticed in the feed, the demand, and what was decided about it.
    gain
        That of its changes, if they were tested.
    past_changes
        Rows of ``design_history`` and ``in_service_history``, with what each change earned.
    """

    past: Sequence[tuple[int, datetime, float]] = ()
    findings: Sequence[str] = ()
    forecast: str | None = None
    gain: TestedGain | None = None
    decisions: Sequence[str] = ()
    past_changes: Sequence[Mapping[str, Any]] = ()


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
    worth_usd: Sequence[Worth],
    baseline: Baseline | RecordedBaseline | None = None,
    published: Published = Published(),
) -> None:
    """Write the report of an exact flow."""
    found, old, comparison = Results(evaluation, worth_usd), None, None
    shown, changed, worth = grids.of_a_network(found), [], []
    if isinstance(baseline, Baseline):
        old = Results(baseline.evaluation)
        comparison = Comparison(baseline.evaluation, evaluation, baseline.numbers)
        changed = changed_services(comparison)
        worth = by_worth(comparison, changed)
        shown |= grids.of_a_comparison(old, found)
    former_legs = [leg for change in changed if change.old for leg in change.old.legs]
    shapes = draw(found.ports, found.legs, evaluation.instance.fleet, former_legs)
    profits = baseline and Stages(baseline.undisrupted, baseline.profits, Profits.of(evaluation))
    parameters = assignments_text(evaluation.instance.parameters._changed())
    page = _template().render(
        instance=evaluation.instance,
        title=title,
        notes=list(filter(None, notes)),
        parameters=parameters,
        penalised=evaluation.instance._has_penalty,
        published=published,
        found=found,
        old=old,
        baseline=baseline,
        comparison=comparison,
        profits=profits,
        changed=changed,
        worth=worth,
        grids=shown,
        map=shapes,
        warning=(
            *late_warning(evaluation, found.account),
            *floor_warning(evaluation),
            *left_behind(evaluation),
        ),
        reasons=by_reason(found.rejected),
        past=history_points(published.past),
        data=script_data(found, shapes, changed, shown),
    )
    write_text(path, page)


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("assets")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters.update(
        figure=numbers.figure,
        signed=numbers.signed,
        brief=numbers.brief,
        percent=numbers.percent,
        counted=counted,
        moment=moment,
        service_name=grid.service_name,
        class_label=class_label,
        colour=colour,
        units=geometry.units,
        svg_path=geometry.svg_path,
    )
    environment.globals.update(
        in_cash=in_cash,
        whole_statement=whole_statement,
        TOTALS=TOTALS,
        stage_rows=stages.stages.rows,
        STAGES=stages.LABELS,
        CANALS=CANALS,
        WORTH_RULE=attribution.RULE,
        SHARING_RULE=sharing.RULE,
        WORLD=360 * geometry.UNITS_PER_DEGREE,
    )
    return environment.get_template("templates/report.html")
