"""Telling people of a proposal."""

import logging
from collections.abc import Callable, Mapping
from typing import Any

from lsndp.pipeline.jobs.news import changes_json
from lsndp.pipeline.jobs.reporting import write_report
from lsndp.problem.markup import counted
from lsndp.report.diff import listing
from lsndp.store import Store
from lsndp.store.database import proposals
from lsndp.store.database.designs import StoredDesign, read_design
from lsndp.store.database.proposals import StoredProposal

_log = logging.getLogger(__name__)

Notifier = Callable[[Any], object]


def after_publishing(
    store: Store, design: StoredDesign, notifier: Notifier | None, context: Mapping[str, Any]
) -> StoredProposal | None:
    """Return the pending proposal, with its report up to date. The notifier hears of it once."""
    run = design.run
    waiting = proposals.pending(store.database, run.instance)
    if waiting is None or run.what_if or run.trial:
        return None
    if waiting.design_id != design.design_id and waiting.run_id == run.run_id:
        write_report(store, read_design(store.database, waiting.design_id))
    if notifier and not waiting.told:
        news = {"proposal": proposal_json(waiting), "message": proposal_text(store, waiting)}
        try:
            notifier({**context, **news})
        except Exception:  # the user's own code, whose fault must not undo a night's work
            _log.exception("the notifier failed, and is told again after the next run")
        else:
            proposals.record_about(store.database, waiting.design_id, told=True)
    return waiting


def proposal_json(proposal: StoredProposal) -> dict[str, Any]:
    """Its columns of the view ``proposals``."""
    own = {name: vars(proposal)[name] for name in ("instance", "design_id", "status", "report")}
    return own | proposal.gain.columns()


def proposal_text(store: Store, proposal: StoredProposal) -> str:
    """What it changes and gains, and how to decide on it."""
    changed = changes_json(store, read_design(store.database, proposal.design_id))["changed"]
    heading = f"Design {proposal.design_id} of {proposal.instance} waits for approval"
    return "\n".join(
        [
            listing(f"{heading}. It changes {counted(len(changed), 'service')}", changed),
            str(proposal.gain),
            how_to_decide(proposal),
        ]
    )


def how_to_decide(proposal: StoredProposal) -> str:
    """Where its report is, and the two commands."""
    number = proposal.design_id
    return f"Read {proposal.report}, and run `lsndp approve {number}` or `lsndp reject {number}`."
