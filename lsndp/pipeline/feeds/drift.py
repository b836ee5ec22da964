"""Measuring a feed against the forecast that the latest decision was made on."""

from dataclasses import replace
from typing import TypeVar

from lsndp.forecasting.drift import drift
from lsndp.forecasting.forecast import forecast
from lsndp.pipeline.feeds.history import finished, instance_on, rows_of
from lsndp.pipeline.feeds.table import FeedTable
from lsndp.pipeline.settings import InstanceSettings
from lsndp.pipeline.versioned import forecast_of
from lsndp.store import Store
from lsndp.store.database.arrivals import Delivery, newest_feed
from lsndp.store.database.runs import latest_run

_Feed = TypeVar("_Feed", bound=Delivery)


def with_drift(store: Store, settings: InstanceSettings, feed: _Feed, table: FeedTable) -> _Feed:
    """Give a feed the drift of its latest week. With no design yet, it is from the feeds before."""
    if run := latest_run(store.database, settings.name):
        expected = forecast_of(store, run, disrupted=False)
    elif newest := newest_feed(store.database, settings.name):
        expected = forecast(instance_on(store, settings, newest)[0])
    else:
        return feed
    codes = dict.fromkeys([*expected.instance.port_index, *table.origin, *table.destination])
    rows = rows_of(table, {code: at for at, code in enumerate(codes)})
    moved = drift(expected, finished(rows, feed, expected.instance).latest, list(codes))
    is_shock = moved.beyond_noise > settings.shock_threshold
    return replace(
        feed,
        drift=moved.total,
        drift_beyond_noise=moved.beyond_noise,
        shocked_at=feed.shocked_at or (feed.arrived_at if is_shock else None),
    )
