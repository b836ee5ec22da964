"""``lsndp trade-off``."""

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
from lsndp.planning.design_request import default_time_limit_s
from lsndp.planning.start import start_under
from lsndp.planning.timetable import TIMETABLED
from lsndp.planning.trade_off import STEPS, Step
from lsndp.report.trade_off import limit_name, trade_off_json, trade_off_text
from lsndp.solver.scoring import reusing_flows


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
    *,
    search: SearchOptions,
    disruptions: Disruptions,
    output: Output,
) -> None:
    """Print the best profit with at most 0, 1, 2, 4, 8 and any number of changes.

    With no limit given it takes twice as long as `design`, for all of them together. Ctrl-C or
    SIGTERM ends it early, and it then says what is missing.
    """
    limits = ChangeLimits(
        max_edits=max_edits, edit_cost=edit_cost, keep_direct=keep_direct
    ).wanted()
    scenario, today = disruptions.read(), Today.read(start_from, source.read())
    problem = today.base.under(scenario)
    budget = search.budget(2 * default_time_limit_s(problem, None))
    suffix = start_from.suffix if start_from.suffix.lower() in SHEET_SUFFIXES else ".json"
    files = {most: out / f"changes-{limit_name(most)}{suffix}" for most in STEPS} if out else {}
    for file in files.values():
        require_network_output(file, source, problem)
    today = today.for_windows(scenario, budget, search)
    start = start_under(problem, today.network, lock or ())
    with progress("Searching with more and more changes", budget.left_s()) as update:

        def show(step: Step) -> None:
            update(f"{step.evaluation.profit_usd:,.0f} USD with {limit_name(step.max_changes)}")

        steps = searching.trade_off(
            problem, start, budget, search.seed, search.threads, show, limits
        )
    for step in steps if files else ():
        found = step.evaluation
        formats.write_network(found.network, files[step.max_changes], found.instance)
    output.print(
        trade_off_json(start, steps) | {"timetabled": today.timetabled},
        TIMETABLED * today.timetabled,
        trade_off_text(start, steps),
    )
