"""What a run may change in the network in service, given its terms and the decisions before it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

from lsndp.planning.direct import still_direct
from lsndp.planning.resting import PastChange
from lsndp.planning.start import Start
from lsndp.problem import Limits, Network
from lsndp.problem.change_limits import Lock
from lsndp.store.database import proposals
from lsndp.store.database.arrivals import last_shock
from lsndp.store.database.connection import Database
from lsndp.store.database.designs import read_design
from lsndp.store.database.in_service import Decision, id_to_come, turns
from lsndp.store.database.runs import Run


@dataclass(frozen=True)
class Latitude:
    """The ``limits`` lock the ``resting`` services too.

    Attributes
    ----------
    refused
        The changes that were lately rejected or rolled back.
    pending, is_shaken
        The network that waits for approval, and whether a shock has come since it was scored.
    to_come
        The id of a design that is approved from a later date. Nothing else is changed meanwhile.
    """

    limits: Limits
    resting: frozenset[Lock] = frozenset()
    refused: Sequence[PastChange] = ()
    pending: Network | None = None
    is_shaken: bool = False
    to_come: int | None = None


def latitude(database: Database, run: Run, start: Start) -> Latitude:
    """A what-if or a trial is bound by its terms alone."""
    limits = run.limits(start.locked)
    limits = replace(limits, keep_direct=still_direct(start.network, limits.keep_direct))
    if run.what_if or run.trial:
        return Latitude(limits)
    with database.transaction() as connection:
        if to_come := connection.scalar(id_to_come(database.tables, run.instance)):
            return Latitude(replace(limits, max_changes=0), to_come=to_come)
    now, shocked_at = database.now(), last_shock(database, run.instance)

    def is_within(weeks: int, week: date | None, at: datetime) -> bool:
        """Weeks pass by the calendar, and by the history if that runs faster."""
        by_feeds = (run.week - week).days if run.week and week else 0
        return max(by_feeds, (now - at).days) < 7 * weeks

    def rests(week: date | None, at: datetime) -> bool:
        return is_within(run.terms.rest_weeks, week, at) and not (shocked_at and shocked_at > at)

    resting, refused = set[Lock](), []
    for turn in turns(database, run.instance):
        is_chosen = turn.decision in (Decision.DESIGNED, Decision.APPROVED)
        if is_chosen and rests(turn.week, turn.began_at):
            change = _change(database, turn.design_id)
            resting |= change.made_in(start.network) if change else set()
    refusal_weeks = max(run.terms.rest_weeks, proposals.LEAST_REFUSAL_WEEKS)
    for each in proposals.decisions(database, instance=run.instance):
        holds = is_within(refusal_weeks, each.week, each.decided_at)
        holds &= each.action in proposals.REFUSALS
        if holds and (change := _change(database, each.design_id)):
            refused.append(change)
            if not (shocked_at and shocked_at > each.decided_at):
                resting |= change.aimed_at(start.network)
    found = Latitude(replace(limits, locked=limits.locked | resting), frozenset(resting), refused)
    if run.terms.approval and (waiting := proposals.pending(database, run.instance)):
        is_shaken = bool(shocked_at and shocked_at > waiting.scored_at)
        network = read_design(database, waiting.design_id).network
        return replace(found, pending=network, is_shaken=is_shaken)
    return found


def _change(database: Database, design_id: int) -> PastChange | None:
    design = read_design(database, design_id)
    return None if design.replaced is None else PastChange(design.replaced, design.network)
