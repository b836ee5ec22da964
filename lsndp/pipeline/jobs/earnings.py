"""Scoring each change that went into service on the weeks that came after it."""

import hashlib
import logging
from dataclasses import replace
from itertools import takewhile

from lsndp.pipeline.feeds.history import history_of
from lsndp.pipeline.feeds.reading import NOT_WHOLE
from lsndp.pipeline.settings import InstanceSettings
from lsndp.pipeline.versioned import under_scenario, undisrupted
from lsndp.problem.history import monday_of, week_of
from lsndp.solver.profits import profits_and_cash_usd
from lsndp.store import Store
from lsndp.store.database.arrivals import Arrival
from lsndp.store.database.designs import read_design
from lsndp.store.database.earnings import Earned, earned_by, record_earned
from lsndp.store.database.in_service import Decision, Turn, turns
from lsndp.store.database.weeks import weeks_now

_log = logging.getLogger(__name__)

_FOLLOWED_WEEKS = 13
_BREAKS = (Decision.LOADED, Decision.RESTORED)


def record_earnings(store: Store, settings: InstanceSettings) -> None:
    """Follow each change for a quarter, or until a network is loaded or restored."""
    feeds, latest_first = (
        weeks_now(store.database, settings.name).feeds,
        reversed(turns(store.database, settings.name)),
    )
    for turn in takewhile(lambda each: each.decision not in _BREAKS, latest_first):
        if later := {week: feed for week, feed in feeds.items() if _follows(turn, week, feed)}:
            try:
                _score(store, settings, turn.design_id, later)
            except NOT_WHOLE as error:
                _log.warning("what design %d earned is not known: %s", turn.design_id, error)


def _follows(turn: Turn, week: int, feed: Arrival) -> bool:
    """A feed that names no week, and came later, is news even in the week of the decision."""
    if turn.week is None or turn.decision is Decision.KEPT:
        return False
    is_news = not feed.weeks and feed.arrived_at > turn.began_at
    return 1 - is_news <= week - week_of(turn.week) <= _FOLLOWED_WEEKS


def _score(
    store: Store, settings: InstanceSettings, design_id: int, feeds: dict[int, Arrival]
) -> None:
    """Both networks sail on the design's own ports, fleet and prices, so only demand differs."""
    known = {week_of(day): each for day, each in earned_by(store.database, design_id).items()}
    feeds = {
        w: f for w, f in feeds.items() if w not in known or known[w].arrival_id != f.arrival_id
    }
    if not feeds or (design := read_design(store.database, design_id)).replaced is None:
        return
    base = undisrupted(store, design.run)
    if (history := history_of(store, settings, feeds, base)) is None:
        return
    for week in history.weeks:
        rows, arrival_id = history.between(week, week).rows, feeds[week].arrival_id
        content = rows._content()
        md5 = hashlib.md5(content, usedforsecurity=False).hexdigest()
        if week in known and known[week].rows_md5 == md5:
            earned = replace(known[week], arrival_id=arrival_id)
        else:
            real = under_scenario(replace(base, demands=rows), design.run)
            old, new = profits_and_cash_usd(real, [design.replaced, design.network])
            gains_usd = new[0] - old[0], new[1] - old[1]
            earned = Earned(design_id, monday_of(week), arrival_id, md5, *gains_usd)
        record_earned(store.database, earned)
