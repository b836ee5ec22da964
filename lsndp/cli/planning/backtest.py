"""``lsndp backtest``."""

from pathlib import Path
from typing import Annotated

import typer

from lsndp.cli.options.disruptions import Disruptions
from lsndp.cli.options.instance import InstanceOptions
from lsndp.cli.options.out_files import require_output
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import SearchOptions
from lsndp.cli.options.weekly import Weekly, own_terms, with_closures
from lsndp.cli.planning.today import Today
from lsndp.cli.progress import progress
from lsndp.cli.signals import sigterm_as_ctrl_c
from lsndp.planning import backtest as backtesting
from lsndp.problem import InputError
from lsndp.problem.terms import REST_WEEKS
from lsndp.report import weekly as reporting
from lsndp.report.diff import listing


@sigterm_as_ctrl_c()
def backtest(
    source: InstanceOptions,
    weekly: Weekly,
    out: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE", help="Write the plot (.png, .svg, .pdf) or weeks (.csv, .xlsx)."
        ),
    ] = None,
    warm_up: Annotated[
        int | None,
        typer.Option(
            metavar="WEEKS", min=1, help="Those known before the first decision.", show_default="6"
        ),
    ] = None,
    rest_weeks: Annotated[
        int | None,
        typer.Option(
            metavar="WEEKS",
            min=0,
            help="How long a changed service is left alone.",
            show_default=f"{REST_WEEKS}, or that of instance.toml",
        ),
    ] = None,
    *,
    search: SearchOptions,
    disruptions: Disruptions,
    output: Output,
) -> None:
    """Replay a history: decide each week as `propose` does, and score it on the week after.

    Beside that it shows never changing, and following the latest feed. --time-limit is for each
    decision, of which there are two a week, and is 5 seconds by default.
    """
    for path in out or ():
        if path.suffix.lower() not in reporting.SUFFIXES:
            raise InputError(f"{path}: must end in one of {', '.join(reporting.SUFFIXES)}")
        require_output(path, source, weekly.network, sheets=reporting.SHEETS)
    scenario = with_closures(source, disruptions)
    today = Today.read(weekly.network, source.read())
    with progress(f"Replaying the weeks of {today.base.name}") as update:
        found = backtesting.backtest(
            today.base.under(scenario),
            today.network,
            warm_up=warm_up,
            rest_weeks=own_terms(source).rest_weeks if rest_weeks is None else rest_weeks,
            time_limit_s=search.time_limit,
            on_week=lambda done, weeks: update(f"{done} of {weeks} weeks"),
            **weekly.keywords(source, search),
        )
    for path in out or ():
        reporting.write_backtest(found, path)
    output.print(
        reporting.backtest_json(found) | {"out": [str(path) for path in out or ()]},
        listing("Forced repairs, made first under every policy", found.repairs),
        reporting.backtest_text(found),
        "\n".join(f"Wrote {path}." for path in out or ()),
    )
