"""``lsndp report``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.out_files import require_output
from lsndp.cli.options.start_and_limits import read_one_of_two
from lsndp.cli.options.stored import DesignOption, design_as_given
from lsndp.problem import InputError
from lsndp.results.explain import worth_usd
from lsndp.results.stages import Profits
from lsndp.solver import evaluate, violations


def report(
    source: InstanceOptions,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The HTML file to write.")],
    network: Annotated[
        Path | None, typer.Argument(metavar="[NETWORK]", help="Else the current design.")
    ] = None,
    previous: Annotated[
        Path | None, typer.Option(metavar="NETWORK", help="A network to compare it with.")
    ] = None,
    design_id: DesignOption = None,
    *,
    disruptions: Disruptions,
    context: typer.Context,
) -> None:
    """Write one HTML file with the gain, the changes, a map, the services and the cargo."""
    from lsndp.report.html import Baseline, write_html

    scenario = disruptions.read()
    require_output(out, source, network, previous)
    if network is None:
        from lsndp.pipeline.jobs.reporting import write_report

        if previous or scenario:
            raise InputError("a published design is reported as it was made; name a network file")
        write_report(*design_as_given(source, design_id, context), out)
    elif design_id is not None:
        raise InputError("give a network file or --design, not both")
    else:
        base = source.read()
        for path in filter(None, (network, previous)):
            base = base.for_network(formats.read_network(path, base))
        problem, start = base.under(scenario), read_one_of_two(network, base, scenario)
        found, baseline = evaluate(problem, start.network), None
        if previous or scenario:
            old = read_one_of_two(previous, base, scenario) if previous else start
            before = found if old is start else evaluate(problem, old.network)
            undisrupted = None
            if scenario and not violations(base, old.given):
                undisrupted = Profits.of(evaluate(base, old.given))
            name = (previous or network).name
            baseline = Baseline(name, before, old.forced, old.numbers, undisrupted)
        notes = [str(scenario), "after forced repairs" if start.forced else ""]
        write_html(out, found, network.name, notes, worth_usd(found), baseline)
    typer.echo(f"Wrote {out}.")
