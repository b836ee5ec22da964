"""``lsndp design``."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options import common as options
from lsndp.cli.options import disruptions
from lsndp.cli.options.disruptions import with_scenario
from lsndp.cli.progress import progress
from lsndp.planning import design as designing
from lsndp.planning.budget import Budget
from lsndp.problem import Case, Flow, InputError, Rules, Scenario
from lsndp.problem.changes import count_changes
from lsndp.report import as_json, summary
from lsndp.report.diff import listing
from lsndp.report.text import history

_log = logging.getLogger(__name__)


@with_scenario
def design(
    instance: options.InstanceArgument,
    out: options.OutOption,
    time_limit: options.TimeLimitOption = None,
    iterations: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=0, max=2**63 - 1, help="A repeatable limit, in place of the time."
        ),
    ] = None,
    seed: options.SeedOption = 0,
    threads: options.ThreadsOption = None,
    model: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A trained policy to propose networks.")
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
    max_changes: disruptions.MaxChangesOption = None,
    change_cost: disruptions.ChangeCostOption = 0.0,
    lock: disruptions.LockOption = None,
    flow: options.FlowOption = Flow.EXACT,
    demand: options.DemandOption = None,
    decimal: options.DecimalOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    json_output: options.JsonOption = False,
    *,
    scenario: Scenario,
) -> None:
    """Design a network and write it to a file.

    With no limit given it takes a second for each port, at least ten, and 15 more with a model.
    Ctrl-C ends it early with the best network so far.
    """
    budget = Budget.since_launch(time_limit or 0)
    base = formats.read_instance(instance, demand=demand, decimal=decimal, rules=rules, case=case)
    problem, start = scenario.apply(base), None
    if start_from is not None:
        problem, start = disruptions.read_start(start_from, base, scenario, lock)
    elif lock:
        raise InputError("--lock needs --start-from")
    if model and start and (max_changes is not None or change_cost or lock):
        _log.warning("the model is not used, because changes are limited")
    options.require_writable(out)
    if time_limit is None and iterations is None and not no_search:
        budget = replace(budget, seconds=designing.default_time_limit_s(problem, model))
    left_s = budget.left_s() or None

    with progress(f"Designing a network for {problem.name}", left_s) as update:
        result = designing.design(
            problem,
            time_limit_s=left_s,
            iterations=iterations,
            seed=seed,
            threads=threads,
            model=model,
            samples=samples,
            search=not no_search,
            start_from=start.network if start else None,
            max_changes=max_changes,
            change_cost_usd=change_cost,
            locked=start.locked if start else (),
            flow=flow,
            on_progress=lambda state: update(f"best profit about {state.profit_usd:,.0f} USD"),
        )
        formats.write_network(result.evaluation.network, out)
    if result.interrupted:
        _log.warning("interrupted, so this is the best network so far")

    seconds = budget.spent_s()
    record = vars(result) | {"seed": seed, "seconds": seconds, "out": str(out)}
    del record["evaluation"]
    network, forced, chosen = result.evaluation.network, start.forced if start else [], []
    if start:
        chosen = start.chosen(result.evaluation)
        record["changes"] = count_changes(start.network, network)
    record |= {"scenario": str(scenario), "repairs": forced, "changed": chosen}
    made = history(result.source, result.origin, str(start_from), searched=result.iterations > 0)
    options.print_result(
        json_output,
        as_json(result.evaluation) | record,
        summary(result.evaluation),
        listing("Forced repairs", forced),
        listing("Chosen changes", chosen),
        f"Wrote {out} after {seconds:.1f} s and {result.iterations:,} iterations: {made}.",
    )
