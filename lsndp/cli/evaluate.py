"""``lsndp evaluate``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp.cli import options
from lsndp.problem import Case, Flow, Rules
from lsndp.report import as_json, summary


def evaluate(
    instance: options.InstanceArgument,
    network: Annotated[
        Path,
        typer.Argument(
            metavar="NETWORK", help="A network file, a LINERLIB result log or its rots.json."
        ),
    ],
    demand: options.DemandOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    flow: options.FlowOption = Flow.EXACT,
    json_output: options.JsonOption = False,
) -> None:
    """Route the cargo over a network and print its weekly account."""
    from lsndp import formats, solver

    problem = formats.read_instance(instance, demand=demand, rules=rules, case=case)
    evaluation = solver.evaluate(problem, formats.read_network(network, problem), flow)
    options.print_result(json_output, as_json(evaluation, paths=json_output), summary(evaluation))
