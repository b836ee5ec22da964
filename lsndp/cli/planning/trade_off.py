"""``lsndp trade-off``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lsndp import formats
from lsndp.cli.options import common as options
from lsndp.cli.options import disruptions
from lsndp.cli.progress import progress
from lsndp.planning import trade_off as step
from lsndp.planning.budget import Budget
from lsndp.planning.design import default_time_limit_s
from lsndp.problem import Case, Rules, Scenario
from lsndp.problem.changes import count_changes
from lsndp.report.diff import listing
from lsndp.report.text import table


@disruptions.with_scenario
def trade_off(
    instance: options.InstanceArgument,
    start_from: Annotated[Path, typer.Option(metavar="NETWORK", help="The network in service.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write each network into this folder.")
    ] = None,
    lock: disruptions.LockOption = None,
    time_limit: options.TimeLimitOption = None,
    seed: options.SeedOption = 0,
    threads: options.ThreadsOption = None,
    demand: options.DemandOption = None,
    decimal: options.DecimalOption = None,
    rules: options.RulesOption = Rules.STANDARD,
    case: options.CaseOption = Case.BASE,
    json_output: options.JsonOption = False,
    *,
    scenario: Scenario,
) -> None:
    """Print the best profit with at most 0, 1, 2, 4, 8 and any number of changes.

    With no limit given it takes twice as long as `design`, for all of them together.
    """
    base = formats.read_instance(instance, demand=demand, decimal=decimal, rules=rules, case=case)
    budget = Budget.since_launch(time_limit or 2 * default_time_limit_s(base, None))
    problem, start = disruptions.read_start(start_from, base, scenario, lock)
    steps: list[dict[str, Any]] = []
    with progress("Searching with more and more changes", budget.left_s()) as update:
        for most, found in step.trade_off(problem, start, budget, seed, threads):
            name = "unlimited" if most is None else str(most)
            if out:
                formats.write_network(found.network, out / f"changes-{name}.json")
            steps.append(
                {
                    "max_changes": most,
                    "changes": count_changes(start.network, found.network),
                    "profit_usd": found.profit_usd,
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
        )
        for each in steps
    ]
    options.print_result(
        json_output,
        {"profit_usd": steps[-1]["profit_usd"], "repairs": start.forced, "steps": steps},
        listing("Forced repairs", start.forced),
        table([("At most", "Changes", "Profit, USD per week", "Gain"), *rows], ">>>>"),
    )
