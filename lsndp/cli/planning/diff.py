"""``lsndp diff``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options import common as options
from lsndp.cli.options.disruptions import read_start, with_scenario
from lsndp.cli.options.stored import find_design
from lsndp.planning.start import start_on
from lsndp.problem import Case, InputError, Rules, Scenario
from lsndp.report.diff import diff_json, diff_text, listing
from lsndp.solver import evaluate

_HELP = "A network file, or the id of a published design."


@with_scenario
def diff(
    instance: options.InstanceArgument,
    old: Annotated[str, typer.Argument(metavar="OLD", help=_HELP)],
    new: Annotated[str, typer.Argument(metavar="NEW", help=_HELP)],
    demand: options.DemandOption = None,
    decimal: options.DecimalOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    json_output: options.JsonOption = False,
    *,
    scenario: Scenario,
) -> None:
    """Say what changed between two networks, and what it does to each line of the account.

    Both are scored on one instance: if NEW is a published design, on the one it was made for.
    """
    if _is_id(new):
        from lsndp.pipeline.jobs.runs import undisrupted

        if demand or (rules, case) != (Rules.STANDARD, Case.BASE):
            raise InputError(f"design {new} has its own demand, rules and case")
        store, design = find_design(instance, int(new))
        base, scenario = undisrupted(store, design.run), design.run.scenario | scenario
    else:
        base = formats.read_instance(
            instance, demand=demand, decimal=decimal, rules=rules, case=case
        )
    problem = scenario.apply(base)
    starts = [
        start_on(problem, find_design(instance, int(name))[1].network)
        if _is_id(name)
        else read_start(Path(name), base, scenario)[1]
        for name in (old, new)
    ]
    before, after = (evaluate(problem, start.network) for start in starts)
    options.print_result(
        json_output,
        diff_json(before, after, starts[0].numbers)
        | {"repairs": starts[0].forced, "repairs_of_new": starts[1].forced},
        listing(f"Forced repairs of {old}", starts[0].forced),
        listing(f"Forced repairs of {new}", starts[1].forced),
        diff_text(before, after, starts[0].numbers),
    )


def _is_id(name: str) -> bool:
    return name.isascii() and name.isdecimal() and len(name) < 19 and not Path(name).exists()
