"""``lsndp trade-off``."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.out_files import require_network_output
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import SearchOptions
from lsndp.cli.options.start_and_limits import (
    ChangeLimits,
    EditCostOption,
    KeepDirectOption,
    LockOption,
    MaxEditsOption,
)
from lsndp.cli.planning.today import Today
from lsndp.cli.progress import progress
from lsndp.cli.signals import sigterm_as_ctrl_c
from lsndp.formats.networks.network_file import SHEET_SUFFIXES
from lsndp.planning import trade_off as searching
from lsndp.planning.budget import Budget
from lsndp.planning.design_request import default_time_limit_s
from lsndp.planning.floor import FloorStep, require_delays, rising_floors, with_floor
from lsndp.planning.start import start_under
from lsndp.planning.timetable import TIMETABLED
from lsndp.planning.trade_off import STEPS, Step
from lsndp.report.diff import listing
from lsndp.report.trade_off import (
    floor_name,
    floors_json,
    floors_text,
    limit_name,
    trade_off_json,
    trade_off_text,
)
from lsndp.solver.scoring import reusing_flows


class _Table(StrEnum):
    CHANGES = "changes"
    RELIABILITY = "reliability"


@sigterm_as_ctrl_c()
@reusing_flows()
def trade_off(
    source: InstanceOptions,
    start_from: Annotated[Path, typer.Option(metavar="NETWORK", help="The network in service.")],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Write each network here, as a sheet if the start is one."
        ),
    ] = None,
    lock: LockOption = None,
    max_edits: MaxEditsOption = None,
    edit_cost: EditCostOption = None,
    keep_direct: KeepDirectOption = None,
    only: Annotated[
        _Table | None, typer.Option(help="With delays on, spend all the time on one table.")
    ] = None,
    *,
    search: SearchOptions,
    disruptions: Disruptions,
    output: Output,
) -> None:
    """Print the best profit with at most 0, 1, 2, 4, 8 and any number of changes.

    With delays on, a second table has the best for some floors on the share of arrivals on time,
    and what each point of that share costs.

    With no limit given it takes twice as long as `design`, for all of them together. Ctrl-C or
    SIGTERM ends it early, and it then says what is missing.
    """
    limits = ChangeLimits(
        max_edits=max_edits, edit_cost=edit_cost, keep_direct=keep_direct
    ).wanted()
    scenario, today = disruptions.read(), Today.read(start_from, source.read())
    problem = with_floor(today.base.under(scenario), None)
    if only is _Table.RELIABILITY:
        require_delays(problem, "--only reliability")
    has_floors = problem._has_delays and only is not _Table.CHANGES
    budget = search.budget(2 * default_time_limit_s(problem, None))
    suffix = start_from.suffix if start_from.suffix.lower() in SHEET_SUFFIXES else ".json"
    for file in [out / f"changes-{limit_name(most)}{suffix}" for most in STEPS] if out else ():
        require_network_output(file, source, problem)
    today = today.for_windows(scenario, budget, search)
    start = start_under(problem, today.network, lock or ())
    with progress("Searching with more and more changes", budget.left_s()) as update:

        def show(step: Step | FloorStep) -> None:
            name = _file_stem(step).replace("-", " ")
            update(f"{step.evaluation.expected_profit_usd:,.0f} USD with {name}")

        counts, share = ((None,), 0.25) if only is _Table.RELIABILITY else (STEPS, 0.5)
        first = Budget(share * budget.left_s()) if has_floors else budget
        effort, floors = (search.seed, search.threads, show), []
        steps = searching.trade_off(problem, start, first, *effort, limits, counts)
        if has_floors and len(steps) == len(counts) and not steps[-1].interrupted:
            within = start.limits(problem, limits)
            floors = rising_floors(start.network, steps[-1].evaluation, within, budget, *effort)
    if only is _Table.RELIABILITY:
        cut = FloorStep(problem.parameters.min_on_time, steps[-1].evaluation, interrupted=True)
        steps, floors = [], floors or [cut]
    every: list[Step | FloorStep] = [*steps, *floors]
    for step in every:
        if out:
            found = step.evaluation
            formats.write_network(found.network, out / (_file_stem(step) + suffix), found.instance)
    output.print(
        (trade_off_json(start, steps) if steps else {"repairs": start.forced})
        | {"timetabled": today.timetabled}
        | ({"reliability": floors_json(start, floors)} if has_floors else {}),
        TIMETABLED * today.timetabled,
        trade_off_text(start, steps) if steps else listing("Forced repairs", start.forced),
        floors_text(start, floors) if floors else "",
    )


def _file_stem(step: Step | FloorStep) -> str:
    if isinstance(step, Step):
        return f"changes-{limit_name(step.max_changes)}"
    return f"floor-{floor_name(step.min_on_time)}"
