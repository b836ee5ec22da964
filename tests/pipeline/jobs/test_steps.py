"""The steps of the job, on real PostgreSQL, DVC and Great Expectations."""

from dataclasses import replace
from functools import partial
from itertools import count

import pytest

from lsndp.agent.building.validation import HeldOutSet
from lsndp.agent.checkpoint import read_manifest
from lsndp.pipeline.feeds.findings import BadFeedError
from lsndp.pipeline.jobs import searching as step
from lsndp.pipeline.jobs import training
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.pipeline.jobs.training import fine_tune
from lsndp.pipeline.versioned import instance_of
from lsndp.planning.budget import Budget
from lsndp.problem import Network, Rules
from lsndp.problem.terms import Terms
from lsndp.store.database.designs import current_design
from lsndp.store.versions.artifacts import Artifacts
from tests.feeds import HEADER, feed_text, new_run
from tests.pipeline.jobs.runs import penalised_run
from tests.postgres import query


def test_a_run_keeps_the_feed_and_the_fleet_that_it_took(store, own_folder, monkeypatch):
    (own_folder / "demand.csv").write_text(HEADER + "CNSHA,NLRTM,10,2000")
    monkeypatch.chdir(own_folder.parent)
    run = new_run(store, "monday", "my line")

    (own_folder / "demand.csv").write_text(HEADER + "CNSHA,NLRTM,20,2000")
    assert new_run(store, "monday", "my line") == run
    monkeypatch.chdir(own_folder)
    later = new_run(store, "tuesday", ".")
    (own_folder / "fleet.csv").unlink()

    assert (run.instance, later.instance) == ("my line", "my line")
    assert instance_of(store, run).demands.ffe_per_week.tolist() == [10]
    assert instance_of(store, later).demands.ffe_per_week.tolist() == [20]


@pytest.mark.parametrize("better", [True, False])
def test_a_fine_tuned_model_is_versioned_only_if_it_is_better(store, monkeypatch, better):
    """The measurements are replaced by ones that rise, or stay level, from one to the next."""
    figures = count(step=int(better))
    monkeypatch.setattr(HeldOutSet, "calibrate", lambda *_: (1, next(figures)))
    monkeypatch.setattr(HeldOutSet, "measure", lambda *_: next(figures))
    monkeypatch.setattr(training, "train", partial(training.train, updates=1, flow="greedy"))
    first, second = (fine_tune(store, new_run(store, key, "example"), Budget(99)) for key in "12")

    assert (second.parent_md5, second.md5 != first.md5) == (first.md5, better)
    with (
        store.artifacts.restored(first.md5, "parent") as parent,
        store.artifacts.restored(second.md5, "child") as child,
    ):
        ancestors = [ancestor.tensors_sha256 for ancestor in read_manifest(child).lineage]
        assert ancestors[1:] == [read_manifest(parent).tensors_sha256] * better


def test_a_second_night_builds_on_the_first_and_a_bad_third_changes_nothing(store, own_folder):
    nights = []
    for key in ("first", "second"):
        run = new_run(store, key, own_folder)
        nights.append((fine_tune(store, run, Budget(1)), redesign(store, run, Budget(0.5))[0]))
    (first_model, first), (second_model, second) = nights

    assert (first_model.parent_md5, second_model.parent_md5) == (None, first_model.md5)
    assert (first.previous_design_id, second.previous_design_id) == (None, first.design_id)
    assert second.profit_usd >= first.profit_usd - 0.01

    assert fine_tune(store, run, Budget(2)) == second_model
    again, evaluation = redesign(store, run, Budget(2))
    assert again == second
    assert evaluation.profit_usd == pytest.approx(second.profit_usd)

    (own_folder / "demand.csv").write_text(HEADER + "CNSHA,NLRTM,-1,2000")
    with pytest.raises(BadFeedError, match="line 2"):
        new_run(store, "third", own_folder)
    assert current_design(store.database, "my line") == second
    assert len(query(store.database.url, "table lsndp_private.feeds")) == 1


def test_a_design_that_is_no_longer_feasible_is_repaired(store, own_folder, caplog):
    first, _ = redesign(store, new_run(store, "first", own_folder), Budget(1))
    sold = first.network.services[0].vessel_class
    fleet = (own_folder / "fleet.csv").read_text().splitlines(keepends=True)
    (own_folder / "fleet.csv").write_text("".join(row for row in fleet if not row.startswith(sold)))

    second, _ = redesign(store, new_run(store, "second", own_folder), Budget(1))

    assert (second.previous_design_id, second.became_current) == (first.design_id, True)
    (forced, *_) = query(store.database.url, "table current_changes order by change")
    assert forced.forced
    assert forced.description.startswith("Service 1 is closed")

    new_run(store, "third", own_folder, rules=Rules.RELAXED)
    assert "replaces it with one for the relaxed rules" in caplog.text


@pytest.mark.real_time
def test_an_interrupted_search_publishes_nothing(store, caplog):
    def press_ctrl_c(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        redesign(store, new_run(store, "night", "example"), Budget(30), on_progress=press_ctrl_c)

    assert "nothing is published" in caplog.text
    assert query(store.database.url, "table design_history") == []


def test_a_model_that_is_lost_stops_neither_a_redesign_nor_training(store, tmp_path, caplog):
    lost = fine_tune(store, new_run(store, "first"), Budget(0.5))
    moved = replace(store, artifacts=Artifacts(tmp_path / "elsewhere"))
    run = new_run(moved, "second")

    design, _ = redesign(moved, run, Budget(0.5))
    assert (design.model_md5, design.became_current) == (None, True)
    assert "the policy proposes nothing" in caplog.text

    assert fine_tune(moved, run, Budget(0.5)).parent_md5 is None
    assert f"does not hold model {lost.md5}" in caplog.text


@pytest.mark.parametrize(
    ("margin", "new_usd", "passed"),
    [
        (Terms(0.01), -990, False),
        (Terms(0.01), -989, True),
        (Terms(0.01, 50), -989, False),
        (Terms(), -1000, False),
    ],
)
def test_the_margin_on_a_loss_of_1000(margin, new_usd, passed):
    assert (new_usd + 1000 > margin.margin_usd(-1000)) == passed


def test_the_network_in_service_is_rescored_and_replaced_only_past_the_margin(store):
    """It was made for 30% of the demand, so the search easily gains on it."""
    old, _ = redesign(store, penalised_run(store, "old", text=feed_text(volume=0.3)), Budget(0.3))
    kept, scored = redesign(store, penalised_run(store, "kept", min_gain_usd=1e9), Budget(0.5))
    new, _ = redesign(store, penalised_run(store, "new", min_gain=0.01), Budget(0.5))

    assert old.network == kept.network == scored.network != new.network
    first, second, third = query(store.database.url, "table design_history order by 2")
    assert [row.kept for row in (first, second, third)] == [False, True, False]
    assert (second.source, second.became_current, third.source) == ("previous", True, "search")
    assert first.profit_usd != second.profit_usd == second.previous_profit_usd
    assert second.profit_usd < second.best_found_profit_usd
    assert third.previous_profit_usd == pytest.approx(second.profit_usd)
    assert third.previous_profit_usd < third.profit_usd <= third.best_found_profit_usd
    assert 0 < third.gain_low_usd < third.gain_usd < third.gain_high_usd
    assert (second.gain_usd, third.changes <= 3) == (0, True)


def test_a_run_is_weighed_against_a_design_published_while_it_searched(store, monkeypatch):
    slow, quick, search = new_run(store, "slow"), new_run(store, "quick"), step.design
    published = []

    def overtaken(instance, **_):
        monkeypatch.setattr(step, "design", search)
        published.append(redesign(store, quick, Budget(0.5))[0])
        return search(instance, start_from=Network(), search=False)

    monkeypatch.setattr(step, "design", overtaken)
    late, _ = redesign(store, slow, Budget(1))

    assert (late.kept, late.previous_design_id) == (True, published[0].design_id)
    assert current_design(store.database, "example").network == published[0].network


def test_a_night_keeps_to_the_limits_on_changes(store):
    old, _ = redesign(store, penalised_run(store, "old", text=feed_text(volume=0.3)), Budget(0.3))
    held = old.network.services[0]
    limits = {"max_changes": 1, "change_cost_usd": 1000, "locked": [" ".join(held.calls)]}

    new, _ = redesign(store, penalised_run(store, "new", **limits), Budget(0.5))
    dear, _ = redesign(store, penalised_run(store, "dear", change_cost_usd=1e9), Budget(0.3))

    assert held in new.network.services
    assert (dear.network, dear.kept) == (new.network, True)
    assert query(store.database.url, "select changes from design_history order by design_id") == [
        (None,),
        (1,),
        (0,),
    ]
