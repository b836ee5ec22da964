"""``lsndp run``."""

import shlex
import shutil
import sys
import sysconfig
import uuid
from dataclasses import dataclass
from pathlib import Path

from lsndp.cli.options.changes import ChangeLimits
from lsndp.cli.options.instance import InstanceArgument, InstanceOptions
from lsndp.cli.options.output import Output
from lsndp.cli.options.search import SearchOptions
from lsndp.cli.progress import progress
from lsndp.problem import InputError
from lsndp.problem.changes import numbers_of
from lsndp.report import as_json, summary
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
) -> None:
    """Run the whole job once, from the demand feed to a published design.

    It takes 90 seconds unless told otherwise, and the search has two thirds of them. If start-up
    leaves too little for that, it warns of the time that it will add. The limits are on changes to
    the current design.
    """
    budget = search.budget(_DEFAULT_TIME_LIMIT_S)

    from lsndp.pipeline.feeds.intake import take_feed
    from lsndp.pipeline.jobs import lineage as stored
    from lsndp.pipeline.jobs.loading import load_bundled_network
    from lsndp.pipeline.jobs.news import changes_json, changes_text
    from lsndp.pipeline.jobs.runs import begin_run
    from lsndp.pipeline.jobs.time_shares import TimeShares
    from lsndp.store import open_store
    from lsndp.store.database.designs import design_to_improve
    from lsndp.store.database.runs import Reason

    settings = source.settings(search.seed)
    with progress("1/4 Validating and versioning the feed"):
        store, key = open_store(), f"command/{uuid.uuid4()}"
        arrival = take_feed(store, key, settings, source.demand)
        load_bundled_network(store, settings)
        job = begin_run(store, key, settings, Reason.COMMAND, arrival)
        old = design_to_improve(store.database, job)
        for name in (lock := limits.lock or ()):
            if old is None or not numbers_of(old.network, name):
                raise InputError(f"{job.instance} has no service {name!r} to lock")

    with progress("2/4 Loading torch"):
        from lsndp.pipeline.jobs.redesign import redesign
        from lsndp.pipeline.jobs.terms import Terms
        from lsndp.pipeline.jobs.training import fine_tune

    terms = Terms(max_changes=limits.max_changes, change_cost_usd=limits.change_cost, locked=lock)
    shares = TimeShares(budget, arrival.lanes or 0)
    training = shares.for_training()
    with progress("3/4 Training the policy", training.seconds) as update:
        model = fine_tune(
            store,
            job,
            training,
            terms,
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
            terms,
            threads=search.threads,
            on_progress=lambda state: update(f"best profit about {state.profit_usd:,.0f} USD"),
        )
        report = write_report(store, design, evaluation=evaluation)

    queries = stored.queries_to_try(job.instance)
    commands = (stored.psql_command(query, psql=_psql(), lsndp=_lsndp()) for query in queries)
    output.print(
        as_json(evaluation)
        | stored.design_json(design)
        | changes_json(store, design)
        | {"model_md5": model.md5, "parent_model_md5": model.parent_md5}
        | {"seconds": budget.spent_s(), "sql": queries, "report": str(report)},
        summary(evaluation),
        changes_text(store, design),
        f"{stored.lineage(design, model)}\n  Report   {report}",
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
