"""Feeds made from the example's, and runs on them."""

from lsndp.formats import demand_path
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.jobs.runs import begin_run
from lsndp.pipeline.settings import InstanceSettings
from lsndp.store.database.runs import Reason

HEADER = "origin,destination,ffe_per_week,revenue_usd_per_ffe\n"


def feed_text(volume=1.0, rate=1.0, rows=50):
    """The first rows of the example's 50, with every quantity and every rate scaled."""
    lanes = [row.split(",") for row in demand_path("example").read_text().splitlines()[1:]]
    return HEADER + "".join(
        f"{a},{b},{float(ffe) * volume:.2f},{float(usd) * rate:.2f}\n"
        for a, b, ffe, usd, _ in lanes[:rows]
    )


def drop(folder, name, text):
    """Put a finished file in an inbox folder."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / ".dropping").write_text(text)
    return (folder / ".dropping").rename(folder / name)


def new_run(store, key, source="example", text=None, **settings):
    """Begin a run as `lsndp run` does, on the instance's own feed or on this text, of any size."""
    settings = InstanceSettings(source=str(source), **settings)
    feed = drop(store.workspace.root / "feeds", f"{key}.csv", text) if text else None
    arrival = take_feed(store, key, settings, feed, any_size=True)
    return begin_run(store, key, settings, Reason.COMMAND, arrival)
