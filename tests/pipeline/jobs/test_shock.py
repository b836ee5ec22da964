from dataclasses import replace

import numpy as np
import pytest

from lsndp.pipeline.feeds.drift import drift
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.shock import begin_if_shocked
from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.budget import Budget
from lsndp.problem import Rules
from lsndp.store.database.arrivals import claim_unannounced
from lsndp.store.database.runs import Reason
from tests.builders import tiny_instance
from tests.feeds import drop, feed_text
from tests.postgres import query

EXAMPLE = InstanceSettings(source="example")


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        ([("B", "C", 100, 1000), ("A", "B", 60, 1000), ("A", "B", 40, 1000)], 0.0),
        ([("A", "B", 120, 1000), ("B", "C", 80, 1000)], 0.2),
        ([("A", "B", 100, 1000), ("C", "B", 100, 1000)], 1.0),
        ([("A", "B", 100, 500), ("B", "C", 100, 1000)], 0.25),
    ],
)
def test_drift_counts_cargo_that_moves_between_lanes_and_changes_of_rate(after, expected):
    """Of 200 FFE: none moves; 20 + 20; a lane of 100 goes and one comes; 50,000 of 200,000 USD."""
    before = tiny_instance([("A", "B", 100, 1000), ("B", "C", 100, 1000)])
    assert drift(before, tiny_instance(after)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("ffe", "days", "standard", "timed"),
    [
        ([60, 40, 100], [9.5, 20, np.nan], 0.0, 0.3),
        ([60, 40, 100], [10, 20, 50], 0.0, 0.5),
        ([60, 40, 100], [15, np.nan, np.nan], 0.0, 0.0),
        ([60, 40, 120], [10, 20, 50], 0.1, 0.6),
        ([72, 48, 100], [10, 20, np.nan], 0.1, 0.1),
        ([40, 60, 100], [20, 10, np.nan], 0.0, 0.0),
        ([80, 20, 100], [10, 20, np.nan], 0.0, 0.1),
    ],
)
def test_cargo_whose_limit_tightens_is_drift_where_limits_hold(ffe, days, standard, timed):
    """Of 200 FFE: 60 tighten; 100 gain a limit; two loosen; 100 tighten and 20 come; 20 come;
    the rows swap places; 20 go from the slow row to the quick one."""

    def instance(ffe, days, rules):
        lanes = zip("AAB", "BBC", ffe, [1000] * 3, strict=True)
        tiny = tiny_instance(list(lanes))
        return replace(tiny, demands=replace(tiny.demands, transit_days=days), rules=rules)

    for rules in Rules:
        moved = drift(instance([60, 40, 100], [10, 20, np.nan], rules), instance(ffe, days, rules))
        assert moved == pytest.approx(timed if rules.limits_transit else standard)


def test_drift_from_demand_that_pays_nothing_is_finite(example):
    free = replace(example.demands, revenue_usd_per_ffe=np.zeros(50))
    assert drift(replace(example, demands=free), replace(example, demands=free)) == 0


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
