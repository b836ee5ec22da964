"""``lsndp propose``."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from lsndp import formats
from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.out_files import require_network_output
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import SearchOptions
from lsndp.cli.options.weekly import Weekly, with_closures
from lsndp.cli.planning.today import Today
from lsndp.cli.progress import progress
from lsndp.cli.signals import sigterm_as_ctrl_c
from lsndp.planning import propose as proposing
from lsndp.planning.design_request import default_time_limit_s
from lsndp.planning.timetable import TIMETABLED
from lsndp.report import as_json, summary
from lsndp.report.diff import changes_json, changes_text, listing
from lsndp.report.weekly import proposal_json, proposal_text


@sigterm_as_ctrl_c()
def propose(
    source: InstanceOptions,
    weekly: Weekly,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The network to sail next.")],
    search: SearchOptions,
    disruptions: Disruptions,
    output: Output,
) -> None:
    """Decide one week: search on the forecast, and keep the changes that gain on unseen demand.

    The feed is best a history, with a column `week`. If no change passes the test, the network
    that is written is NETWORK itself. The time limit is as for `design`.
    """
    budget, scenario = search.budget(0), with_closures(source, disruptions)
    today = Today.read(weekly.network, source.read())
    problem = today.base.under(scenario)
    require_network_output(out, source, problem)
    if search.time_limit is None and weekly.iterations is None:
        budget = replace(budget, seconds=default_time_limit_s(problem, weekly.model))
    today = today.for_windows(scenario, budget if budget.seconds else weekly.iterations, search)
    left_s = budget.left_s() or None
    with progress(f"Searching and testing for {problem.name}", left_s) as update:
        made = proposing.propose(
            problem,
            today.network,
            time_limit_s=left_s,
            on_progress=lambda state: update(f"best profit about {state.profit_usd:,.0f} USD"),
            **weekly.keywords(source, search),
        )
        formats.write_network(made.evaluation.network, out, made.evaluation.instance)
    about = {"scenario": str(scenario), "timetabled": today.timetabled, "out": str(out)}
    output.print(
        as_json(made.evaluation) | changes_json(made.comparison) | proposal_json(made) | about,
        summary(made.evaluation),
        TIMETABLED * today.timetabled,
        listing("Forced repairs", made.repairs),
        changes_text("Changes that pass the test", made.comparison),
        proposal_text(made),
        f"Wrote {out} after {budget.spent_s():.1f} s{', interrupted' * made.interrupted}.",
    )
