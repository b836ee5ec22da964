"""The report of a published design."""

import logging
from pathlib import Path

from lsndp.pipeline.feeds.noticing import findings_of
from lsndp.pipeline.jobs.locks import every_locked, locks_in
from lsndp.pipeline.jobs.news import changes_json
from lsndp.pipeline.jobs.replay import confirms
from lsndp.pipeline.jobs.starts import lacks_timetable
from lsndp.pipeline.versioned import instance_of
from lsndp.planning.start import start_on
from lsndp.report.html import Baseline, Published, RecordedBaseline, write_html
from lsndp.report.text import history
from lsndp.results.explain import Worth
from lsndp.solver import Evaluation, evaluate
from lsndp.store import Store, StoreError
from lsndp.store.database import proposals
from lsndp.store.database.arrivals import storable
from lsndp.store.database.designs import StoredDesign, read_design
from lsndp.store.database.views import past_changes, past_profits, read_part

_log = logging.getLogger(__name__)


def write_report(
    store: Store,
    design: StoredDesign,
    out: Path | None = None,
    *,
    evaluation: Evaluation | None = None,
) -> Path:
    """Write it to ``out``, or else into the workspace, and return where it is.

    A caller that has the design's exact ``evaluation`` passes it, and it is not solved again.
    """
    run, database = design.run, store.database
    found = evaluation or evaluate(instance_of(store, run), design.network)
    if not confirms(found, design):
        message = "design %d was stored with a profit of %s USD; the report has today's score"
        _log.warning(message, design.design_id, f"{design.profit_usd:,.0f}")
    previous = f"design {design.previous_design_id}"
    proposal, is_own = proposals.proposal_of(database, design.design_id), out is None
    kind = "What-if" if run.what_if else "Trial" if run.trial else "Design"
    out = out or store.workspace.reports / run.instance / f"design-{design.design_id}.html"
    services = read_part(database, design.design_id, "services")[1]
    write_html(
        out,
        found,
        f"{kind} {design.design_id}",
        [
            str(run.scenario),
            f"feed {run.feed_file}",
            history(design.source, design.origin, previous),
        ],
        [Worth(row.worth_usd, row.worth_cash_usd) for row in services],
        _baseline(store, design, found, previous),
        Published(
            past_profits(database, run.instance, design.design_id),
            findings_of(database, run.arrival_id),
            run.forecast,
            proposal.gain if proposal else design.gain,
            _standing(store, design, proposal),
            [row._asdict() for row in past_changes(database, run.instance)],
        ),
    )
    if proposal and is_own:
        proposals.record_about(database, design.design_id, report=storable(str(out)))
    return out


def refresh_report(store: Store, design_id: int) -> None:
    """Write it again after a decision, which stands even where that cannot be done."""
    try:
        write_report(store, read_design(store.database, design_id))
    except (StoreError, OSError) as error:
        _log.warning("the report of design %d does not show the decision: %s", design_id, error)


def _standing(
    store: Store, design: StoredDesign, proposal: proposals.StoredProposal | None
) -> list[str]:
    """A sentence for each decision about it."""
    said = [
        f"It was {each}" for each in proposals.decisions(store.database, design_id=design.design_id)
    ]
    if proposal and proposal.status == proposals.PENDING:
        said.append(f"It waits for approval, and was last scored on {proposal.scored_at:%Y-%m-%d}")
    return said


def _baseline(
    store: Store, design: StoredDesign, found: Evaluation, name: str
) -> Baseline | RecordedBaseline | None:
    """The network that the design was weighed against."""
    if design.previous_design_id is None:
        return None
    previous = read_design(store.database, design.previous_design_id)
    old = previous.network
    undisrupted = design.stages.before if design.stages else None
    if design.stages and lacks_timetable(found.instance, old):
        # The run searched for its first timetable, and a repair alone would give a poorer one.
        news, was = changes_json(store, design), design.stages.repaired
        return RecordedBaseline(
            *(name, was.profit_usd, news["repairs"], news["changed"], undisrupted),
            *(was.profit_before_penalty_usd, was.expected_profit_usd),
        )
    locked = every_locked(locks_in(previous, found.instance, design.locked))
    start = start_on(found.instance, old, locked)
    unchanged = start.network == found.network
    before = found if unchanged else evaluate(found.instance, start.network)
    return Baseline(name, before, start.forced, start.numbers, undisrupted)
