"""``lsndp retime``."""

import logging
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.out_files import require_network_output
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import IterationsOption, SearchOptions
from lsndp.cli.progress import progress
from lsndp.cli.signals import sigterm_as_ctrl_c
from lsndp.planning import retime as retiming
from lsndp.planning.design import Source
from lsndp.planning.design_request import default_time_limit_s
from lsndp.problem import InputError
from lsndp.report import as_json, summary

_log = logging.getLogger(__name__)


@sigterm_as_ctrl_c()
def retime(
    source: InstanceOptions,
    network: Annotated[
        Path, typer.Argument(metavar="NETWORK", help="A network, with or without a timetable.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The network file to write.")],
    iterations: IterationsOption = None,
    *,
    search: SearchOptions,
    disruptions: Disruptions,
    output: Output,
) -> None:
    """Give a network a timetable, or a better one. Its calls, routes and vessels stay.

    The rules are scheduled, unless --rules or instance.toml says timed. With no limit given it
    takes a second for each port, and at least ten. Ctrl-C or SIGTERM ends it early with the best
    so far.
    """
    budget = search.budget(0)
    if source.rules and not source.rules.limits_transit:
        raise InputError(f"the {source.rules} rules have no timetable: give timed or scheduled")
    scenario, base = disruptions.read(), source.read()
    problem, given = retiming.with_times(base).under(scenario), formats.read_network(network, base)
    require_network_output(out, source, problem)
    if search.time_limit is None and iterations is None:
        budget = replace(budget, seconds=default_time_limit_s(problem, None))
    left_s = budget.left_s() or None

    with progress(f"Retiming {network}", left_s) as update:
        result = retiming.retime(
            problem,
            given,
            time_limit_s=left_s,
            iterations=iterations,
            seed=search.seed,
            threads=search.threads,
            on_progress=lambda state: update(f"best profit about {state.profit_usd:,.0f} USD"),
        )
        formats.write_network(result.evaluation.network, out, result.evaluation.instance)
    if result.interrupted:
        _log.warning("interrupted, so this is the best timetable so far")

    seconds = budget.spent_s()
    record = {name: getattr(result, name) for name in ("source", "iterations", "interrupted")}
    record |= {"seed": search.seed, "seconds": seconds, "out": str(out), "scenario": str(scenario)}
    kept = ": no better timetable was found" * (result.source is Source.PREVIOUS)
    wrote = f"Wrote {out} after {seconds:.1f} s and {result.iterations:,} iterations{kept}."
    if output.as_json:
        output.print(as_json(result.evaluation) | record)
    else:
        output.print({}, summary(result.evaluation), wrote)
