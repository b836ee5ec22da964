"""The job under transit limits and timetables, on real PostgreSQL and DVC."""

import pandas as pd
import pytest

from lsndp import Rules, Scenario, read_instance
from lsndp.formats.instances.sources import REGIONAL, bundled_network
from lsndp.pipeline.feeds.intake import take_feed
from lsndp.pipeline.jobs.loading import load_bundled_network, load_file
from lsndp.pipeline.jobs.news import changes_json
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.replay import confirms, restore
from lsndp.pipeline.jobs.reporting import write_report
from lsndp.pipeline.jobs.runs import begin_run, begin_what_if
from lsndp.pipeline.jobs.shock import begin_if_shocked
from lsndp.pipeline.settings import InstanceSettings
from lsndp.planning.budget import Budget
from lsndp.problem.terms import Terms
from lsndp.solver import evaluate
from lsndp.solver.repair import repair
from lsndp.store.database.designs import current_design
from lsndp.store.database.runs import Reason
from tests.feeds import drop
from tests.postgres import query

SETTINGS = InstanceSettings(source="regional")
FROZEN = Terms(max_changes=0)


def night(store, key, terms, rules=None, seconds=0.6):
    settings = InstanceSettings(source="regional", rules=rules)
    run = begin_run(store, key, settings, Reason.NIGHTLY, terms=terms)
    return redesign(store, run, Budget(seconds), threads=1)[0]


def rotations(design):
    return [(each.name, each.calls, each.vessels) for each in design.network.services]


def test_a_night_keeps_the_timetables_that_it_does_not_change(store, tmp_path):
    for _ in range(2):
        load_bundled_network(store, SETTINGS)
    old = current_design(store.database, "regional")

    new = night(store, "night", Terms(max_changes=2, locked=["Stockholm Link"]), seconds=1.5)

    assert (old.source, new.previous_design_id) == ("loaded", old.design_id)
    kept = {each.name for each in set(old.network.services) & set(new.network.services)}
    assert len(kept) in (6, 7)
    assert "Stockholm Link" in kept
    assert changes_json(store, new)["repairs"] == []
    assert query(store.database.url, "select late_share from design_history") == [(0,), (0,)]
    assert confirms(restore(store, new, tmp_path / "replay"), new)

    run = begin_what_if(
        store, "what if", new.run, {}, Scenario(carbon_price=200), seed=0, terms=FROZEN
    )
    what_if, dear = redesign(store, run, Budget(0.3))
    assert (what_if.network, what_if.became_current) == (new.network, False)
    assert dear.costs.carbon_usd == pytest.approx(200 * sum(s.co2_tonnes for s in dear.services))
    assert confirms(restore(store, what_if, tmp_path / "what if"), what_if)


def test_a_change_of_rules_starts_from_the_network_in_service(store):
    """Its first timetable is a repair, so it is searched for even if no change is allowed."""
    regional = read_instance("regional")
    old_rules = InstanceSettings(source="regional", rules=Rules.STANDARD)
    loaded, _ = load_file(store, "load", old_rules, bundled_network("regional"))

    timed = night(store, "timed", FROZEN, Rules.TIMED)
    assert (timed.network, changes_json(store, timed)["repairs"]) == (loaded.network, [])

    scheduled = night(store, "scheduled", FROZEN, seconds=2)
    assert rotations(scheduled) == rotations(loaded)
    assert len(changes_json(store, scheduled)["repairs"]) == 8
    blind = evaluate(regional, repair(regional, loaded.network).network)
    assert scheduled.profit_usd > blind.profit_usd + 1000
    page = write_report(store, scheduled).read_text("utf-8")
    assert f"Against design {timed.design_id}, repaired, the gain is 0 USD" in page
    assert "Chosen changes" not in page

    back = night(store, "back", FROZEN, Rules.STANDARD, seconds=0.1)
    assert (back.previous_design_id, back.network) == (scheduled.design_id, loaded.network)


def test_tighter_limits_are_a_shock(store, tmp_path):
    assert begin_if_shocked(store, "first", SETTINGS).reason is Reason.SHOCK
    assert current_design(store.database, "regional").source == "loaded"
    feed = pd.read_csv(REGIONAL.path / "demand.csv").eval("transit_days = transit_days - 1")
    take_feed(store, "feed", SETTINGS, drop(tmp_path, "tight.csv", feed.to_csv(index=False)))

    assert begin_if_shocked(store, "second", SETTINGS).feed_file == "tight.csv"
    ((beyond_noise,),) = query(
        store.database.url, "select max(drift_beyond_noise) from feed_history"
    )
    assert 0.9 < beyond_noise <= 1
