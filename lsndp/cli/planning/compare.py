"""``lsndp compare``."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from lsndp.cli.options.changes import ChangeLimits, read_start
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output, require_writable
from lsndp.cli.options.search import IterationsOption, SearchOptions
from lsndp.cli.progress import progress
from lsndp.formats.scenario_file import read_scenario
from lsndp.planning.design import check_effort, default_time_limit_s, design
from lsndp.planning.start import Start
from lsndp.problem import InputError, Instance, Scenario
from lsndp.report.scenarios import (
    CHART_SUFFIXES,
    scenarios_json,
    scenarios_text,
    write_chart,
    write_tables,
)
from lsndp.results.scenarios import Response
from lsndp.solver import evaluate
from lsndp.solver.scoring import reusing_flows

_BASE = "No disruption"
_SUFFIXES = (".xlsx", ".csv", *CHART_SUFFIXES)


@reusing_flows()
def compare(
    source: InstanceOptions,
    network: Annotated[Path, typer.Argument(metavar="NETWORK", help="The network in service.")],
    scenarios: Annotated[
        list[Path], typer.Argument(metavar="SCENARIO...", help="Files of disruptions, in TOML.")
    ],
    out: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="A workbook (.xlsx), the table (.csv) or a chart (.png, .svg or .pdf) to write. "
            "It may be repeated.",
        ),
    ] = None,
    iterations: IterationsOption = None,
    *,
    search: SearchOptions,
    limits: ChangeLimits,
    output: Output,
) -> None:
    """Put scenarios side by side: what the network earns under each, after the forced repairs.

    Given a time limit, iterations or a limit on changes, it also redesigns the network under each
    scenario and with no disruption. The time and the iterations are for each redesign.
    """
    check_effort(search.time_limit, iterations)
    for path in out or ():
        if path.suffix.lower() not in _SUFFIXES:
            raise InputError(f"{path}: the name must end in one of {', '.join(_SUFFIXES)}")
        require_writable(path)
    base = source.read()
    named = {_BASE: Scenario()} | _read_scenarios(scenarios, base)
    starts = [read_start(network, base, scenario, limits.lock) for scenario in named.values()]
    responses = []
    for (name, scenario), (instance, start) in zip(named.items(), starts, strict=True):
        response = Response(name, str(scenario), evaluate(instance, start.network), start.forced)
        if search.time_limit or iterations is not None or limits:
            response = _redesigned(response, start, iterations, search, limits)
        responses.append(response)
    for path in out or ():
        (write_chart if path.suffix.lower() in CHART_SUFFIXES else write_tables)(responses, path)
    written = [str(path) for path in out or ()]
    output.print(
        scenarios_json(responses) | {"out": written},
        scenarios_text(responses),
        "\n".join(f"Wrote {path}." for path in written),
    )


def _read_scenarios(paths: Sequence[Path], base: Instance) -> dict[str, Scenario]:
    """Each is named after its file, with the folder too if two would share a name."""
    stems, named = [_BASE, *(path.stem for path in paths)], dict[str, Scenario]()
    for path in paths:
        name = path.stem if stems.count(path.stem) == 1 else str(path)
        if name in (_BASE, *named):
            raise InputError(f"{path}: there is already a scenario of this name")
        named[name] = read_scenario(path)
        try:
            base.under(named[name])
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    return named


def _redesigned(
    response: Response,
    start: Start,
    iterations: int | None,
    search: SearchOptions,
    limits: ChangeLimits,
) -> Response:
    instance, seconds = response.repaired.instance, search.time_limit
    if iterations is None:
        seconds = seconds or default_time_limit_s(instance, None)
    with progress(f"Redesigning for {response.name}", seconds):
        plan = design(
            instance,
            time_limit_s=seconds,
            iterations=iterations,
            seed=search.seed,
            threads=search.threads,
            start_from=start.network,
            max_changes=limits.max_changes,
            change_cost_usd=limits.change_cost,
            locked=start.locked,
        )
    if plan.interrupted:
        # A search that was cut short would make its scenario look worse than the others.
        raise KeyboardInterrupt
    return replace(response, redesigned=plan.evaluation, chosen=start.chosen(plan.evaluation))
