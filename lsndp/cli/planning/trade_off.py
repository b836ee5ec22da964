"""``lsndp trade-off``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lsndp import formats
from lsndp.cli.options.changes import LockOption, read_start
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import SearchOptions
from lsndp.cli.progress import progress
from lsndp.cli.signals import sigterm_as_ctrl_c
from lsndp.formats.networks.network_file import SHEET_SUFFIXES
from lsndp.planning import trade_off as step
from lsndp.planning.design import default_time_limit_s
from lsndp.report.diff import listing
from lsndp.report.text import table
from lsndp.solver.changes import count_changes


@sigterm_as_ctrl_c()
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
    *,
    search: SearchOptions,
    disruptions: Disruptions,
    output: Output,
) -> None:
    """Print the best profit with at most 0, 1, 2, 4, 8 and any number of changes.

    With no limit given it takes twice as long as `design`, for all of them together.
    """
    scenario, base = disruptions.read(), source.read()
    budget = search.budget(2 * default_time_limit_s(base, None))
    problem, start = read_start(start_from, base, scenario, lock)
    suffix = start_from.suffix if start_from.suffix.lower() in SHEET_SUFFIXES else ".json"
    steps: list[dict[str, Any]] = []
    with progress("Searching with more and more changes", budget.left_s()) as update:
        for most, found in step.trade_off(problem, start, budget, search.seed, search.threads):
            name = "unlimited" if most is None else str(most)
            if out:
                formats.write_network(found.network, out / f"changes-{name}{suffix}")
            steps.append(
                {
                    "max_changes": most,
                    "changes": count_changes(start.network, found.network),
                    "profit_usd": found.profit_usd,
                    "profit_before_penalty_usd": found.profit_before_penalty_usd,
                    "gain_usd": found.profit_usd - steps[0]["profit_usd"] if steps else 0.0,
                    "changed": start.chosen(found),
                }
            )
            update(f"{found.profit_usd:,.0f} USD with {name}")
    rows = [
        (
            "unlimited" if each["max_changes"] is None else str(each["max_changes"]),
            str(each["changes"]),
            f"{each['profit_usd']:z,.0f}",
            f"{each['gain_usd']:+z,.0f}",
            f"{each['profit_before_penalty_usd']:z,.0f}",
        )
        for each in steps
    ]
    profits = {key: steps[-1][key] for key in ("profit_usd", "profit_before_penalty_usd")}
    header = ("At most", "Changes", "Profit, USD per week", "Gain", "Profit before the penalty")
    output.print(
        profits | {"repairs": start.forced, "steps": steps},
        listing("Forced repairs", start.forced),
        table([header, *rows], ">>>>>"),
    )
