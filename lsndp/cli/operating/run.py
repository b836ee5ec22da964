"""``lsndp run``."""

import shlex
import shutil
import sys
import sysconfig
import textwrap
import uuid
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from lsndp.agent.options import Device
from lsndp.cli.options.groups import is_given
from lsndp.cli.options.instance import InstanceArgument, InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import SearchOptions
from lsndp.cli.options.serving import flags_note, given_case, settings_with, terms_with
from lsndp.cli.options.start_and_limits import ChangeLimits
from lsndp.cli.progress import progress
from lsndp.report import as_json, summary
from lsndp.report.text import WIDTH
from lsndp.solver.scoring import reusing_flows

_DEFAULT_TIME_LIMIT_S = 90.0


@dataclass(frozen=True)
class _ExampleByDefault(InstanceOptions):
    instance: InstanceArgument = "example"


def run(
    source: _ExampleByDefault,
    search: SearchOptions,
    limits: ChangeLimits,
    output: Output,
    context: typer.Context,
    device: Annotated[
        Device | None,
        typer.Option(help="Where the policy runs.", show_default="auto, or that of the settings"),
    ] = None,
    approval: Annotated[
        bool, typer.Option("--approval", help="Let a better network wait as a proposal.")
    ] = False,
    new_level: Annotated[
        bool,
        typer.Option("--new-level", help="Take the feed for the new level, and not for noise."),
    ] = False,
) -> None:
    """Run the whole job once, from the demand feed to a published design.

    The feed joins the instance's history. The search runs on the forecast, and makes at most three
    changes unless told otherwise. Each must gain on demand that the search did not see.

    It takes 90 seconds unless told otherwise, and the search has two thirds of them. It obeys the
    locks, limits and closures of instance.toml and the settings. With --rules or --case other than
    those of the design in service it is a trial, which leaves that design and the newest feed.
    """
    budget = search.budget(_DEFAULT_TIME_LIMIT_S)

    from lsndp.pipeline.feeds.choice import feed_for_run
    from lsndp.pipeline.jobs import lineage as stored
    from lsndp.pipeline.jobs.loading import load_bundled_network
    from lsndp.pipeline.jobs.news import changes_json, changes_text
    from lsndp.pipeline.jobs.proposing import (
        after_publishing,
        how_to_decide,
        proposal_json,
        proposal_text,
    )
    from lsndp.pipeline.jobs.runs import begin_run
    from lsndp.pipeline.jobs.time_shares import TimeShares
    from lsndp.pipeline.jobs.trials import is_trial
    from lsndp.pipeline.settings import read_settings
    from lsndp.pipeline.standing import terms_of
    from lsndp.solver.bridge import thread_count
    from lsndp.store import open_store
    from lsndp.store.database.runs import Reason

    seed = search.seed if is_given(context, "seed") else None
    settings = settings_with(source, context, seed=seed, device=device)
    terms = terms_with(terms_of(settings), limits, context)
    terms = replace(terms, approval=approval or terms.approval)
    notifier = read_settings().find_notifier() if terms.approval else None
    with progress("1/4 Validating and versioning the feed"):
        store, key = open_store(), f"command/{uuid.uuid4()}"
        trial = is_trial(store, settings, source.rules, given_case(source, context))
        arrival = feed_for_run(
            store, key, settings, source.demand, trial=trial, new_level=new_level
        )
        load_bundled_network(store, settings)
        job = begin_run(store, key, settings, Reason.COMMAND, arrival, terms=terms, trial=trial)

    with progress("2/4 Loading torch"):
        from lsndp.pipeline.jobs.redesign import redesign
        from lsndp.pipeline.jobs.training import fine_tune

    shares = TimeShares(budget, arrival.lanes or 0, job.rules, thread_count(search.threads))
    training = shares.for_training()
    with progress("3/4 Training the policy", training.seconds) as update:
        model = fine_tune(
            store,
            job,
            training,
            preset=settings.preset,
            device=settings.device,
            threads=search.threads,
            on_progress=lambda state: update(f"{state.phase}, {state.updates} updates"),
        )

    designing = shares.for_designing()
    with progress("4/4 Designing and publishing", designing.seconds) as update, reusing_flows():
        from lsndp.pipeline.jobs.reporting import write_report

        design, evaluation = redesign(
            store,
            job,
            designing,
            device=settings.device,
            threads=search.threads,
            on_progress=lambda state: update(f"best profit about {state.profit_usd:,.0f} USD"),
        )
        report = write_report(store, design, evaluation=evaluation)
        waiting = after_publishing(store, design, notifier, {})

    is_proposal, next_step = bool(waiting and waiting.design_id == design.design_id), ""
    if waiting:
        next_step = how_to_decide(waiting) if is_proposal else proposal_text(store, waiting)

    queries = stored.queries_to_try(job.instance)
    commands = (stored.psql_command(query, psql=_psql(), lsndp=_lsndp()) for query in queries)
    output.print(
        as_json(evaluation)
        | stored.design_json(design)
        | changes_json(store, design)
        | {"model_md5": model.md5, "parent_model_md5": model.parent_md5}
        | {"seconds": budget.spent_s(), "sql": queries, "report": str(report)}
        | {"proposal": waiting and proposal_json(waiting)},
        summary(evaluation),
        textwrap.fill(job.forecast or "", WIDTH),
        changes_text(store, design, has_proposal=bool(waiting)),
        f"{stored.lineage(design, model, is_proposal=is_proposal)}\n  Report   {report}",
        next_step,
        flags_note(source, context) * (design.previous_design_id is None),
        "\n  ".join(["Try:", *commands]),
    )


def _lsndp() -> str:
    script = Path(sysconfig.get_path("scripts"), "lsndp")
    on_path = shutil.which("lsndp")
    if not script.exists():
        return f"{_shell_word(Path(sys.executable))} -m lsndp"
    return "lsndp" if on_path and script.samefile(on_path) else _shell_word(script)


def _psql() -> str:
    """The bundled one has no TLS, and so is only for the embedded server."""
    from lsndp.store.database.programs import bundled
    from lsndp.store.location import own_url

    return "psql" if shutil.which("psql") or own_url() else _shell_word(bundled("psql"))


def _shell_word(program: Path) -> str:
    here = Path.cwd()
    return shlex.quote(
        f"./{program.relative_to(here)}" if here in program.parents else str(program)
    )
