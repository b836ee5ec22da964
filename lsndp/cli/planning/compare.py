"""``lsndp compare``."""

import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.out_files import require_output
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import IterationsOption, SearchOptions
from lsndp.cli.options.start_and_limits import ChangeLimits
from lsndp.cli.planning.today import Today
from lsndp.cli.progress import progress
from lsndp.formats.scenario_file import read_scenario
from lsndp.planning.budget import Budget
from lsndp.planning.design_request import check_effort, default_time_limit_s
from lsndp.planning.short_disruption import weekly_changeover_usd, weigh
from lsndp.planning.side_by_side import Redesign, best_of_all
from lsndp.planning.start import Start, start_under
from lsndp.planning.timetable import TIMETABLED
from lsndp.problem import InputError, Instance, Limits, Scenario
from lsndp.report.scenarios import (
    CHART_SUFFIXES,
    scenarios_json,
    scenarios_text,
    write_chart,
    write_tables,
)
from lsndp.results.scenarios import OF_SCENARIOS, Response
from lsndp.solver import Evaluation, evaluate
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
    scenario and with no disruption. The time and the iterations are for each redesign, and each
    may use the networks that the others find. A scenario with `weeks` is always redesigned, and has
    the total cost of riding it out beside that of redesigning and changing back.
    """
    check_effort(search.time_limit, iterations)
    for path in out or ():
        if path.suffix.lower() not in _SUFFIXES:
            raise InputError(f"{path}: the name must end in one of {', '.join(_SUFFIXES)}")
        sheets = [each.name for each in OF_SCENARIOS]
        require_output(path, source, network, *scenarios, sheets=sheets)
    today = Today.read(network, source.read())
    named = {_BASE: Scenario()} | _read_scenarios(scenarios, today.base)
    weeks = [scenario.weeks for scenario in named.values()]
    searches = search.time_limit or iterations is not None or limits or any(weeks)
    seconds = search.time_limit or default_time_limit_s(today.base, None)
    effort = Budget(seconds) if iterations is None else iterations
    today = today.for_windows(Scenario(), effort, search)
    instances = [today.base.under(scenario) for scenario in named.values()]
    starts = [start_under(instance, today.network, limits.lock or ()) for instance in instances]
    began = time.monotonic()
    responses = [
        Response(name, str(named[name]), evaluate(instance, start.network), start.forced)
        for name, instance, start in zip(named, instances, starts, strict=True)
    ]
    if searches:
        scoring_s = (time.monotonic() - began) / len(responses)
        usual = responses[0].repaired
        wanted = [
            _with_changeover(limits.wanted(), usual, instance, count)
            for instance, count in zip(instances, weeks, strict=True)
        ]
        responses = _redesigned(responses, starts, effort, search, wanted, scoring_s)
        responses = [
            replace(each, weighed=weigh(usual, each.redesigned, count, search.threads))
            if count and each.redesigned
            else each
            for each, count in zip(responses, weeks, strict=True)
        ]
    for path in out or ():
        (write_chart if path.suffix.lower() in CHART_SUFFIXES else write_tables)(responses, path)
    written = [str(path) for path in out or ()]
    output.print(
        scenarios_json(responses) | {"out": written, "timetabled": today.timetabled},
        TIMETABLED * today.timetabled,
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


def _with_changeover(
    limits: Limits, usual: Evaluation, disrupted: Instance, weeks: int | None
) -> Limits:
    usd = weekly_changeover_usd(usual, disrupted, weeks) if weeks else 0.0
    return replace(limits, change_cost_usd=limits.change_cost_usd + usd)


def _redesigned(
    responses: Sequence[Response],
    starts: Sequence[Start],
    effort: Budget | int,
    search: SearchOptions,
    wanted: Sequence[Limits],
    scoring_s: float,
) -> list[Response]:
    """Each has the same effort. Its time includes scoring the networks of those after it."""
    redesigns = [
        Redesign(response.repaired, start.limits(response.repaired.instance, limits))
        for response, start, limits in zip(responses, starts, wanted, strict=True)
    ]
    found: list[Evaluation] = []
    for done, (response, redesign) in enumerate(zip(responses, redesigns, strict=True), 1):
        seconds, iterations = None, None
        if isinstance(effort, Budget):
            seconds = max(effort.seconds - (len(responses) - done) * scoring_s, effort.seconds / 2)
        else:
            iterations = effort
        with progress(f"Redesigning for {response.name}", seconds):
            found.append(redesign.search(found, seconds, iterations, search.seed, search.threads))
    best = best_of_all(redesigns, found, search.threads)
    return [
        replace(response, redesigned=new, chosen=start.chosen(new))
        for response, start, new in zip(responses, starts, best, strict=True)
    ]
