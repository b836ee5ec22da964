"""The comparison of a feed with the newest, for the commands as for the inbox."""

import uuid
from pathlib import Path

import pytest

from lsndp.formats import write_instance, write_network
from lsndp.pipeline.feeds.expectations import Checks
from lsndp.pipeline.feeds.findings import LastGoodFeed
from lsndp.pipeline.feeds.intake import accept, take_feed
from lsndp.pipeline.feeds.table import Promises, Size
from lsndp.pipeline.settings import InstanceSettings
from lsndp.problem import InputError
from lsndp.store.database.arrivals import claim_unannounced, last_own, newest_feed
from lsndp.store.leftovers import remove_leftovers
from tests.builders import network, service, tiny_instance
from tests.cli.command import in_process, in_process_json
from tests.feeds import HEADER, drop, feed_text
from tests.postgres import query

EXAMPLE = InstanceSettings(source="example")


def take(store, text, key=None, **options):
    feed = drop(store.workspace.root, "feed.csv", text)
    return take_feed(store, key or uuid.uuid4().hex, EXAMPLE, feed, **options)


@pytest.mark.parametrize(
    ("last", "keys"),
    [
        (Size(4, 40, 40_000), []),
        (Size(3, 39, 38_000), ["max_lane_gain", "max_rate_gain", "max_volume_gain"]),
        (Size(7, 86, 185_000), ["max_lane_loss", "max_rate_loss", "max_volume_loss"]),
        (Size(5, 60, 0), ["max_rate_gain"]),
    ],
)
def test_each_rise_or_fall_past_its_limit_is_named(last, keys):
    """The feed has 5 lanes, 60 FFE and 1,500 USD per FFE: just on the limits of the first case."""
    found = Checks().size(LastGoodFeed(last, EXAMPLE).measures(Size(5, 60, 90_000), Promises()))
    assert sorted(each.cause.rpartition("(")[2].rstrip(")") for each in found) == keys


def test_a_command_publishes_nothing_on_a_flagged_feed_until_it_is_accepted(store, tmp_path):
    line, today, url = tmp_path / "line", tmp_path / "today.json", store.database.url
    write_instance(tiny_instance(), line)
    write_network(network(service("AB", 1)), today)
    in_process("load", line, today)
    cut = drop(tmp_path, "cut.csv", HEADER + "A,B,8,2000\n")
    drop(line, "demand.csv", HEADER + "A,B,80,4000\n")

    stopped = str(in_process("run", line, "--demand", cut, status=1).exception)
    assert "it has 8 FFE and the last feed had 80" in stopped
    assert "run `lsndp feeds accept 2` and then the same command again" in stopped
    stopped = str(in_process("load", line, today, status=1).exception)
    assert "a mean rate of 4,000 USD per FFE and the last feed had 2,000" in stopped
    assert len(query(url, "table design_history")) == 1

    in_process("feeds", "accept", 3)
    assert in_process_json("load", line, today)["design_id"] == 2
    assert query(url, "select revenue_usd from current_designs") == [(320_000,)]


def test_an_acceptance_is_of_what_was_checked_and_holds_until_the_next_feed(store):
    take(store, feed_text())
    with pytest.raises(InputError, match="feeds accept 2"):
        take(store, feed_text(rate=0.5), "command/1")
    with pytest.raises(InputError, match="feeds accept 2"):
        take(store, feed_text(), "command/1")  # a retry
    take(store, feed_text(1.1))
    remove_leftovers(store, 0)
    ((folder,),) = query(store.database.url, "select max(quarantine_folder) from feed_history")

    drop(Path(folder, "feed"), "feed.csv", feed_text(rows=3))
    with pytest.raises(InputError, match="have changed since the check"):
        accept(store, 2)
    drop(Path(folder, "feed"), "feed.csv", feed_text(rate=0.5))
    accept(store, 2)

    assert newest_feed(store.database, "example").arrival_id == 3
    assert take(store, feed_text(rate=0.5)).status == "valid"
    take(store, feed_text(), any_size=True)
    with pytest.raises(InputError, match="max_rate_loss"):
        take(store, feed_text(rate=0.5))


def test_a_trials_feed_is_checked_and_stored_but_changes_nothing(store):
    first, database = take(store, feed_text(1.1)), store.database
    claim_unannounced(database, "first")

    own = take_feed(store, "own", EXAMPLE, None, trial=True)
    with pytest.raises(InputError, match="feeds accept 3"):
        take(store, feed_text(2), trial=True)
    status = "select arrival_id, held_arrival_id from instance_status"
    assert query(database.url, status) == [(first.arrival_id, None)]
    assert "accepted for trials" in in_process("feeds", "accept", 3).stdout

    assert own.status == take(store, feed_text(2), trial=True).status == "trial"
    assert (newest_feed(database, "example"), last_own(database, "example")) == (first, None)
    assert claim_unannounced(database, "second") == []
    with pytest.raises(InputError, match="max_volume_gain"):
        take(store, feed_text(2))
