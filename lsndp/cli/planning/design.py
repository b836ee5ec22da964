"""``lsndp design``."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.agent.editing.checkpoint import has_edits
from lsndp.cli.options.changes import ChangeLimits, read_start
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output, require_writable
from lsndp.cli.options.search import FlowOption, IterationsOption, SearchOptions
from lsndp.cli.progress import progress
from lsndp.cli.signals import sigterm_as_ctrl_c
from lsndp.planning import design as designing
from lsndp.problem import Flow, InputError
from lsndp.report import as_json, summary
from lsndp.report.diff import changes_json, changes_text, gain_text, listing
from lsndp.report.stages import stages_json, stages_text
from lsndp.report.text import history
from lsndp.results.comparison import Comparison
from lsndp.results.stages import Stages
from lsndp.solver import evaluate, violations
from lsndp.solver.scoring import reusing_flows

_log = logging.getLogger(__name__)


@sigterm_as_ctrl_c()
@reusing_flows()
def design(
    source: InstanceOptions,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The network file to write.")],
    iterations: IterationsOption = None,
    model: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="A trained policy to propose networks, or 'shipped'."),
    ] = None,
    samples: Annotated[
        int, typer.Option(metavar="N", min=1, help="Networks to sample from the model.")
    ] = 100,
    no_search: Annotated[
        bool, typer.Option("--no-search", help="Keep the best starting network as it is.")
    ] = False,
    start_from: Annotated[
        Path | None, typer.Option(metavar="NETWORK", help="A network to improve.")
    ] = None,
    flow: FlowOption = Flow.EXACT,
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
    problem, start, undisrupted, repaired = base.under(scenario), None, None, None
    if start_from is not None:
        problem, start = read_start(start_from, base, scenario, limits.lock)
    elif limits.lock:
        raise InputError("--lock needs --start-from")
    if model and start and limits and not has_edits(model):
        _log.warning("the model is not used, because changes are limited and it has no edit policy")
    require_writable(out)
    if start:
        repaired = evaluate(problem, start.network, flow)
        if scenario and not violations(base, start.given):
            undisrupted = evaluate(base, start.given, flow)
    if search.time_limit is None and iterations is None and not no_search:
        budget = replace(budget, seconds=designing.default_time_limit_s(problem, model))
    left_s = budget.left_s() or None

    with progress(f"Designing a network for {problem.name}", left_s) as update:
        result = designing.design(
            problem,
            time_limit_s=left_s,
            iterations=iterations,
            seed=search.seed,
            threads=search.threads,
            model=model,
            samples=samples,
            search=not no_search,
            start_from=start.network if start else None,
            max_changes=limits.max_changes,
            change_cost_usd=limits.change_cost,
            locked=start.locked if start else (),
            flow=flow,
            on_progress=lambda state: update(f"best profit about {state.profit_usd:,.0f} USD"),
        )
        formats.write_network(result.evaluation.network, out)
    if result.interrupted:
        _log.warning("interrupted, so this is the best network so far")

    seconds = budget.spent_s()
    record = vars(result) | {"seed": search.seed, "seconds": seconds, "out": str(out)}
    del record["evaluation"]
    record |= {"scenario": str(scenario), "repairs": [], "changed": []}
    texts = []
    if start and repaired:
        comparison = Comparison(repaired, result.evaluation, start.numbers)
        stages = Stages.of(undisrupted, repaired, result.evaluation)
        record |= {"repairs": start.forced, **changes_json(comparison), **stages_json(stages)}
        texts = [
            listing("Forced repairs", start.forced),
            changes_text("Chosen changes", comparison),
            stages_text(stages) if scenario else gain_text(comparison),
        ]
    made = history(result.source, result.origin, str(start_from), searched=result.iterations > 0)
    made += ", with the model's edit policy" * result.guided
    output.print(
        as_json(result.evaluation) | record,
        summary(result.evaluation),
        *texts,
        f"Wrote {out} after {seconds:.1f} s and {result.iterations:,} iterations: {made}.",
    )
