"""``lsndp design``."""

import logging
import time
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.agent.editing.edit_checkpoint import has_edits
from lsndp.agent.options import Device
from lsndp.agent.shipped import model_folder
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.out_files import require_network_output
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import FlowOption, IterationsOption, SearchOptions
from lsndp.cli.options.start_and_limits import ChangeLimits
from lsndp.cli.planning.today import Today
from lsndp.cli.progress import progress
from lsndp.cli.signals import sigterm_as_ctrl_c
from lsndp.planning import design as designing
from lsndp.planning.start import start_under
from lsndp.planning.timetable import TIMETABLED
from lsndp.problem import Flow, InputError, Instance, Network
from lsndp.report import as_json, summary
from lsndp.report.diff import changes_json, changes_text, gain_text, listing
from lsndp.report.stages import stages_json, stages_text
from lsndp.report.text import history
from lsndp.results.comparison import Comparison
from lsndp.results.stages import Stages
from lsndp.solver import evaluate, violations
from lsndp.solver.bound.upper_bound import USUAL_SECONDS, bound_by
from lsndp.solver.scoring import reusing_flows
from lsndp.solver.stages import expected_seconds

_log = logging.getLogger(__name__)
_BOUND_SHARE = 0.2
_DESCRIBING_S_PER_ROW = 2.5e-5


@sigterm_as_ctrl_c()
@reusing_flows()
def design(
    source: InstanceOptions,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The network file to write.")],
    iterations: IterationsOption = None,
    model: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="A model to propose networks or guide the search, or 'shipped'."
        ),
    ] = None,
    samples: Annotated[
        int, typer.Option(metavar="N", min=1, help="Networks to sample from the model.")
    ] = 100,
    device: Annotated[Device, typer.Option(help="Where the policy of --model runs.")] = Device.AUTO,
    no_search: Annotated[
        bool, typer.Option("--no-search", help="Keep the best starting network as it is.")
    ] = False,
    start_from: Annotated[
        Path | None, typer.Option(metavar="NETWORK", help="A network to improve.")
    ] = None,
    flow: FlowOption = Flow.EXACT,
    bound: Annotated[
        bool,
        typer.Option(
            "--bound", help="Also say what no network can exceed, in a fifth of the time at most."
        ),
    ] = False,
    *,
    search: SearchOptions,
    limits: ChangeLimits,
    disruptions: Disruptions,
    output: Output,
) -> None:
    """Design a network and write it to a file.

    With no limit given it takes a second for each port, at least ten, and 15 more with a model.
    Ctrl-C or SIGTERM ends it early with the best network so far.
    """
    budget = search.budget(0)
    scenario, base = disruptions.read(), source.read()
    today = None if start_from is None else Today.read(start_from, base)
    if limits.lock and not today:
        raise InputError("--lock needs --start-from")
    base = today.base if today else base
    problem, start, undisrupted, repaired = base.under(scenario), None, None, None
    require_network_output(out, source, problem)
    if model and today and limits and not has_edits(model_folder(model)):
        _log.warning("the model is not used, because changes are limited and it has no edit policy")
    if search.time_limit is None and iterations is None and not no_search:
        budget = replace(budget, seconds=designing.default_time_limit_s(problem, model))
    limit_s = budget.seconds
    if today:
        today = today.for_windows(scenario, budget if budget.seconds else iterations, search)
        start = start_under(problem, today.network, limits.lock or ())
        before_s, repaired = budget.spent_s(), evaluate(problem, start.network, flow)
        budget = budget.less_reporting(scoring_s=budget.spent_s() - before_s)
        if scenario and not violations(base, start.given):
            undisrupted = evaluate(base, start.given, flow)
    within = start.limits(problem, limits.wanted()) if start else limits.wanted()
    bound_usd = None
    if bound:
        bound_s = min(USUAL_SECONDS, _BOUND_SHARE * budget.seconds or USUAL_SECONDS)
        given = start.network if start else Network()
        bound_usd, _ = bound_by(time.monotonic() + bound_s, problem, given)
    left_s = budget.left_s() or None
    if left_s:
        _say_if_late(budget.spent_s(), left_s, limit_s, problem)

    with progress(f"Designing a network for {problem.name}", left_s) as update:
        result = designing.design(
            problem,
            time_limit_s=left_s,
            iterations=iterations,
            seed=search.seed,
            threads=search.threads,
            model=model,
            samples=samples,
            device=device,
            search=not no_search,
            start_from=start.network if start else None,
            flow=flow,
            on_progress=lambda state: update(f"best profit about {state.profit_usd:,.0f} USD"),
            **vars(within),
        )
        formats.write_network(result.evaluation.network, out, result.evaluation.instance)
    if result.interrupted:
        _log.warning("interrupted, so this is the best network so far")

    seconds, timetabled = budget.spent_s(), bool(today and today.timetabled)
    record = vars(result) | {"seed": search.seed, "seconds": seconds, "out": str(out)}
    del record["evaluation"]
    record |= {"scenario": str(scenario), "timetabled": timetabled, "repairs": [], "changed": []}
    texts = []
    if start and repaired:
        comparison = Comparison(repaired, result.evaluation, start.numbers)
        stages = Stages.of(undisrupted, repaired, result.evaluation)
        if output.as_json:
            record |= {"repairs": start.forced, **changes_json(comparison), **stages_json(stages)}
        else:
            texts = [
                TIMETABLED * timetabled,
                listing("Forced repairs", start.forced),
                changes_text("Chosen changes", comparison),
                stages_text(stages) if scenario else gain_text(comparison),
            ]
    record |= {"upper_bound_usd": bound_usd, "gap_usd": None}
    if bound_usd is not None:
        record["gap_usd"] = gap_usd = bound_usd - result.evaluation.profit_usd
        texts.append(
            f"No network can earn more than {bound_usd:z,.0f} USD a week, "
            f"a gap of {gap_usd:z,.0f}. The best network may be well below that."
        )
    made = history(result.source, result.origin, str(start_from), searched=result.iterations > 0)
    made += ", with the model's edit policy" * result.guided
    wrote = f"Wrote {out} after {seconds:.1f} s and {result.iterations:,} iterations: {made}."
    # Each form takes seconds to make for a network of hundreds of services.
    if output.as_json:
        output.print(as_json(result.evaluation) | record)
    else:
        output.print({}, summary(result.evaluation), *texts, wrote)


def _say_if_late(spent_s: float, left_s: float, limit_s: float, problem: Instance) -> None:
    """Say so if the limit will be passed by over a tenth, and by over a second."""
    describing_s = _DESCRIBING_S_PER_ROW * len(problem.demands)
    added_s = spent_s + expected_seconds(problem, left_s) + describing_s - limit_s
    if added_s > max(1, limit_s / 10):
        message = "Start-up took %.0f s, so this will take about %.0f s more than its limit of %g"
        _log.info(message, spent_s, added_s, limit_s)
