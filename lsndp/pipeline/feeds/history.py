"""An instance's history, put together from the stored tables of its feeds."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from lsndp.forecasting.forecast import with_levels
from lsndp.pipeline.feeds.reading import NOT_WHOLE, instance_with, table_of
from lsndp.pipeline.feeds.table import FeedTable
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import Demands, InputError, Instance
from lsndp.problem.history import History, monday_of, week_of, week_text
from lsndp.store import Store
from lsndp.store.database.arrivals import Arrival, Delivery
from lsndp.store.database.weeks import Weeks, weeks_until

_log = logging.getLogger(__name__)

_WHOLE_WEEK = 0.9


def mondays_of(table: FeedTable) -> tuple[date, ...]:
    """Those of the weeks that a feed names, in order."""
    return tuple(sorted(map(monday_of, set(_weeks_of(table).tolist())))) if table.week else ()


def rows_of(
    table: FeedTable, port_index: Mapping[str, int], only_week: int | None = None
) -> History:
    """A feed's rows between known ports. They are all for ``only_week``, if that is given."""
    rows, known = table.rows(port_index)
    is_one_week = only_week or not table.week
    return History(
        rows, np.full(len(rows), only_week or 0) if is_one_week else _weeks_of(table)[known]
    )


def finished(rows: History, feed: Delivery, instance: Instance) -> History:
    """Without the week in which a history arrived, if that is its last and has yet to fill up."""
    weeks, came = rows.weeks, feed.arrival_week
    is_as_given = feed.new_level or not instance.parameters.demand_noise
    if len(weeks) < 2 or weeks[-1] != came or is_as_given:
        return rows
    *before, latest = (rows.rows.ffe_per_week[rows.week == week].sum() for week in weeks[-5:])
    return rows.between(0, came - 1) if latest < _WHOLE_WEEK * np.median(before) else rows


def history_of(
    store: Store, settings: InstanceSettings, feeds: Mapping[int, Arrival], instance: Instance
) -> History | None:
    """Each of these weeks from its feed. One whose feed cannot be had is a missing week."""
    parts = []
    for feed in {each.arrival_id: each for each in feeds.values()}.values():
        weeks = [week for week, each in feeds.items() if each.arrival_id == feed.arrival_id]
        try:
            table = table_of(store, settings, feed)
        except (InputError, *NOT_WHOLE) as error:
            _log.warning("the history lacks %s: %s", ", ".join(map(week_text, weeks)), error)
            continue
        rows = rows_of(table, instance.port_index, None if feed.weeks else weeks[0])
        rows = finished(rows, feed, instance)
        kept = np.isin(rows.week, weeks)
        parts.append(History(rows.rows._rows(kept), rows.week[kept]))
    if not any(len(part.rows) for part in parts):
        return None
    week = np.concatenate([part.week for part in parts])
    return History(Demands._joined(part.rows for part in parts), week)


def instance_on(store: Store, settings: InstanceSettings, feed: Arrival) -> tuple[Instance, Weeks]:
    """As `instance_with`, but with the forecast from the history that this feed completes."""
    instance, weeks = instance_with(store, settings, feed), weeks_until(store.database, feed)
    is_alone = [each.arrival_id for each in weeks.feeds.values()] == [feed.arrival_id]
    if not is_alone and (history := history_of(store, settings, weeks.feeds, instance)):
        new_level = weeks.new_level if weeks.new_level in history.weeks else None
        instance = with_levels(replace(instance, history=replace(history, new_level=new_level)))
    return instance, weeks


def _weeks_of(table: FeedTable) -> np.ndarray:
    names, of_row = np.unique(table.week, return_inverse=True)
    return np.array([week_of(date.fromisoformat(f"{name}-1")) for name in names])[of_row]
