"""``lsndp evaluate``."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats, solver
from lsndp.cli.options import common as options
from lsndp.cli.options.disruptions import read_start, with_scenario
from lsndp.problem import Case, Flow, InputError, Rules, Scenario
from lsndp.report import as_json, summary
from lsndp.report.details import explanation, spread_text
from lsndp.report.diff import listing
from lsndp.results.explain import spread, worth_usd


@with_scenario
def evaluate(
    instance: options.InstanceArgument,
    network: Annotated[
        Path,
        typer.Argument(
            metavar="NETWORK", help="A network file, a LINERLIB result log or its rots.json."
        ),
    ],
    demand: options.DemandOption = None,
    decimal: options.DecimalOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    flow: options.FlowOption = Flow.EXACT,
    explain: Annotated[
        bool,
        typer.Option("--explain", help="Add the services' worth, leg prices and rejections."),
    ] = False,
    samples: Annotated[
        int, typer.Option(metavar="N", min=0, help="Add the profit over N perturbed demands.")
    ] = 0,
    perturb: options.PerturbOption = 0.1,
    seed: options.SeedOption = 0,
    json_output: options.JsonOption = False,
    *,
    scenario: Scenario,
) -> None:
    """Route the cargo over a network and print its weekly account.

    If a disruption makes the network infeasible, it is repaired first, and the repairs are listed.
    """
    if explain and flow is not Flow.EXACT:
        raise InputError("--explain needs the exact flow")
    base = formats.read_instance(instance, demand=demand, decimal=decimal, rules=rules, case=case)
    problem, start = read_start(network, base, scenario)
    evaluation = solver.evaluate(problem, start.network, flow)
    data = as_json(evaluation, paths=json_output)
    data.update(scenario=str(scenario), repairs=start.forced)
    texts = [listing("Forced repairs", start.forced), summary(evaluation)]
    if explain:
        worth = worth_usd(evaluation)
        texts.append(explanation(evaluation, worth))
        for service, usd in zip(data["services"], worth, strict=True):
            service["worth_usd"] = usd
    if samples:
        sampled = spread(evaluation, samples, perturb, seed)
        data["sampled"] = asdict(sampled)
        texts.append(spread_text(sampled))
    options.print_result(json_output, data, *texts)
