"""``lsndp report``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options import common as options
from lsndp.cli.options.disruptions import read_start, with_scenario
from lsndp.cli.options.stored import DesignOption, find_design
from lsndp.problem import Case, InputError, Rules, Scenario
from lsndp.results.explain import worth_usd
from lsndp.solver import evaluate


@with_scenario
def report(
    instance: options.InstanceArgument,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The HTML file to write.")],
    network: Annotated[
        Path | None, typer.Argument(metavar="[NETWORK]", help="Else the current design.")
    ] = None,
    previous: Annotated[
        Path | None, typer.Option(metavar="NETWORK", help="A network to compare it with.")
    ] = None,
    design_id: DesignOption = None,
    demand: options.DemandOption = None,
    decimal: options.DecimalOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    *,
    scenario: Scenario,
) -> None:
    """Write one HTML file with a map, the account, the services and the rejected cargo."""
    from lsndp.report.html import Comparison, write_html

    options.require_writable(out)
    if network is None:
        from lsndp.pipeline.jobs.reporting import write_report

        if previous or demand or scenario or (rules, case) != (Rules.STANDARD, Case.BASE):
            raise InputError("a published design is reported as it was made; name a network file")
        write_report(*find_design(instance, design_id), out)
    elif design_id is not None:
        raise InputError("give a network file or --design, not both")
    else:
        base = formats.read_instance(
            instance, demand=demand, decimal=decimal, rules=rules, case=case
        )
        problem, start = read_start(network, base, scenario)
        found, comparison = evaluate(problem, start.network), None
        if previous:
            _, old = read_start(previous, base, scenario)
            comparison = Comparison(
                previous.name, evaluate(problem, old.network), old.forced, old.numbers
            )
        elif start.forced:
            comparison = Comparison(network.name, found, start.forced)
        notes = [str(scenario), "after forced repairs" if start.forced else ""]
        write_html(out, found, network.name, notes, worth_usd(found), comparison)
    typer.echo(f"Wrote {out}.")
