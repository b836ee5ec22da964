"""The steps of the job, on real PostgreSQL, DVC and Great Expectations."""

import shutil
from dataclasses import replace
from functools import partial
from itertools import count

import pytest

from lsndp.agent.checkpoint import read_manifest
from lsndp.agent.validation import Exam
from lsndp.formats import demand_path
from lsndp.pipeline import training
from lsndp.pipeline.budget import Budget
from lsndp.pipeline.intake import instance_of, take_feed
from lsndp.pipeline.redesign import redesign
from lsndp.pipeline.training import fine_tune
from lsndp.pipeline.validation import BadFeedError
from lsndp.problem import Rules
from lsndp.store.artifacts import Artifacts
from lsndp.store.designs import current_design
from tests.postgres import query

HEADER = "origin,destination,ffe_per_week,revenue_usd_per_ffe\n"


@pytest.fixture
def folder(tmp_path):
    """The example, as a user's own folder."""
    return shutil.copytree(demand_path("example").parent, tmp_path / "my line")


def test_a_run_keeps_the_feed_that_it_took(store, folder, monkeypatch):
    (folder / "demand.csv").write_text(HEADER + "CNSHA,NLRTM,10,2000")
    monkeypatch.chdir(folder.parent)
    run = take_feed(store, "monday", "my line")

    (folder / "demand.csv").write_text(HEADER + "CNSHA,NLRTM,20,2000")
    assert take_feed(store, "monday", "my line") == run
    monkeypatch.chdir(folder)
    later = take_feed(store, "tuesday", ".")

    assert (run.instance, later.instance) == ("my line", "my line")
    assert instance_of(store, run).demands.ffe_per_week.tolist() == [10]
    assert instance_of(store, later).demands.ffe_per_week.tolist() == [20]


@pytest.mark.parametrize("better", [True, False])
def test_a_fine_tuned_model_is_versioned_only_if_it_is_better(store, monkeypatch, better):
    """The measurements are replaced by ones that rise, or stay level, from one to the next."""
    figures = count(step=int(better))
    monkeypatch.setattr(Exam, "calibrate", lambda *_: (1, next(figures)))
    monkeypatch.setattr(Exam, "measure", lambda *_: next(figures))
    monkeypatch.setattr(training, "train", partial(training.train, updates=1, flow="greedy"))
    first, second = (fine_tune(store, take_feed(store, key, "example"), Budget(99)) for key in "12")

    assert (second.parent_md5, second.md5 != first.md5) == (first.md5, better)
    with (
        store.artifacts.restored(first.md5, "parent") as parent,
        store.artifacts.restored(second.md5, "child") as child,
    ):
        ancestors = [ancestor.tensors_sha256 for ancestor in read_manifest(child).lineage]
        assert ancestors == [read_manifest(parent).tensors_sha256] * better


def test_a_second_night_builds_on_the_first_and_a_bad_third_changes_nothing(store, folder):
    nights = []
    for key in ("first", "second"):
        run = take_feed(store, key, str(folder))
        nights.append((fine_tune(store, run, Budget(2)), redesign(store, run, Budget(2))[0]))
    (first_model, first), (second_model, second) = nights

    assert (first_model.parent_md5, second_model.parent_md5) == (None, first_model.md5)
    assert (first.previous_design_id, second.previous_design_id) == (None, first.design_id)
    assert second.profit_usd >= first.profit_usd - 0.01

    assert fine_tune(store, run, Budget(2)) == second_model
    again, evaluation = redesign(store, run, Budget(2))
    assert again == second
    assert evaluation.profit_usd == pytest.approx(second.profit_usd)

    (folder / "demand.csv").write_text(HEADER + "CNSHA,NLRTM,-1,2000")
    with pytest.raises(BadFeedError, match="line 2"):
        take_feed(store, "third", str(folder))
    assert current_design(store.database, "my line") == second
    assert len(query(store.database.url, "table lsndp_private.feeds")) == 1


def test_a_design_that_is_no_longer_feasible_is_not_a_starting_point(store, folder, caplog):
    first, _ = redesign(store, take_feed(store, "first", str(folder)), Budget(1))
    sold = first.network.services[0].vessel_class
    fleet = (folder / "fleet.csv").read_text().splitlines(keepends=True)
    (folder / "fleet.csv").write_text("".join(row for row in fleet if not row.startswith(sold)))

    second, _ = redesign(store, take_feed(store, "second", str(folder)), Budget(1))

    assert f"design {first.design_id} is not feasible here" in caplog.text
    assert (second.previous_design_id, second.became_current) == (None, True)

    take_feed(store, "third", str(folder), rules=Rules.RELAXED)
    assert "replaces it with one for the relaxed rules" in caplog.text


def test_an_interrupted_search_publishes_nothing(store, caplog):
    def press_ctrl_c(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        redesign(store, take_feed(store, "night", "example"), Budget(30), on_progress=press_ctrl_c)

    assert "nothing is published" in caplog.text
    assert query(store.database.url, "table design_history") == []


def test_a_new_workspace_on_an_old_database_trains_anew(store, tmp_path, caplog):
    lost = fine_tune(store, take_feed(store, "first", "example"), Budget(1))
    moved = replace(store, artifacts=Artifacts(tmp_path / "elsewhere"))

    model = fine_tune(moved, take_feed(moved, "second", "example"), Budget(1))

    assert model.parent_md5 is None
    assert f"does not hold model {lost.md5}" in caplog.text
