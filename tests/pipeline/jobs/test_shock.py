import pytest

from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.shock import begin_if_shocked
from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.budget import Budget
from lsndp.store.database.arrivals import claim_unannounced
from lsndp.store.database.runs import Reason
from tests.feeds import drop, feed_text
from tests.postgres import query

EXAMPLE = InstanceSettings(source="example", parameters={"demand_noise": 0})


@pytest.fixture
def arrive(store, tmp_path):
    def arrive(volume):
        feed = drop(tmp_path, f"{volume}.csv", feed_text(volume))
        take_feed(store, str(volume), EXAMPLE, feed, any_size=True)

    return arrive


def test_a_feed_is_announced_again_when_a_paused_dag_is_switched_on(store, arrive):
    arrive(1.5)
    passes = [("a", ["shock"]), ("b", ["shock"]), ("c", ["shock", "tune"]), ("d", []), ("d", [])]

    news = [claim_unannounced(store.database, *each) for each in (*passes, ("e", []))]

    assert news == [["example"], [], [], ["example"], ["example"], []]


def test_slow_drift_is_measured_from_the_feed_of_the_current_design(store, arrive):
    redesign(store, begin_if_shocked(store, "no design yet", EXAMPLE), Budget(0.2))
    assert begin_if_shocked(store, "nothing new", EXAMPLE) is None

    begun = []
    for volume in (1.04, 1.08, 1.12):
        arrive(volume)
        news = [claim_unannounced(store.database, f"{volume} {key}") for key in ("a", "a", "b")]
        assert news == [["example"], ["example"], []]
        begun.append(begin_if_shocked(store, str(volume), EXAMPLE))

    assert [run and run.feed_file for run in begun] == [None, None, "1.12.csv"]
    assert begin_if_shocked(store, "1.12", EXAMPLE) == begun[-1]
    drifts = query(store.database.url, "select drift from feed_history order by arrival_id")
    assert [row.drift for row in drifts] == pytest.approx([None, 0.04, 0.08, 0.12])


def test_a_burst_ends_on_its_newest_feed_and_then_stops(store, arrive):
    arrive(1.5)
    arrive(1.51)
    first = begin_if_shocked(store, "first", EXAMPLE)
    arrive(1.52)
    redesign(store, first, Budget(0.2))
    second = begin_if_shocked(store, "second", EXAMPLE)
    arrive(1.53)
    redesign(store, second, Budget(0.2))

    assert (first.feed_file, first.reason) == ("1.51.csv", Reason.SHOCK)
    assert (second.feed_file, second.reason) == ("1.52.csv", Reason.BURST)
    assert begin_if_shocked(store, "third", EXAMPLE) is None
