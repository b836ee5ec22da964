"""The model in the package, and the script that trains it."""

from itertools import combinations

import numpy as np
import pytest
import torch

import lsndp
from lsndp.agent import checkpoint, shipped
from lsndp.agent.building.run import train
from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.proposal import propose
from lsndp.agent.records import instance_sha256
from tools import make_edit_model, make_model
from tools.model_lessons import SHAPES
from tools.random_instances import random_instance


def test_it_is_under_two_megabytes_and_knows_no_port():
    model, manifest = checkpoint.load(shipped.FOLDER, torch.device("cpu"))
    assert sum(path.stat().st_size for path in shipped.FOLDER.iterdir()) < 2e6
    assert (manifest.run.recipe.instance, manifest.lineage) == (shipped.TRAINED_ON, ())
    assert model.policy.known_ports == []
    edits = edit_checkpoint.load(shipped.FOLDER)
    assert (edits.manifest.recipe.instance, edits.champion.known) == (shipped.TRAINED_ON, ())


def test_its_proposal_makes_a_profit_on_the_example(example):
    found = lsndp.design(example, model="shipped", search=False, threads=1)
    assert found.source == "policy"
    assert found.evaluation.profit_usd > 0


def test_it_guides_a_search_from_a_network_in_service(example):
    start = lsndp.design(example, iterations=300, threads=1).evaluation.network
    found = lsndp.design(example, model="shipped", start_from=start, iterations=3000, threads=1)
    assert (found.guided, found.source, found.policy_profit_usd) == (True, "search", None)


def test_the_edit_policys_script_gives_the_same_weights_again(tmp_path):
    for out in "ab":
        make_edit_model.main(tmp_path / out, instances=2, moves_per_port=30, updates=1)
    first, second = (edit_checkpoint.load(tmp_path / out).manifest for out in "ab")
    assert first == second
    assert (first.updates, first.in_use) == (1, True)


def test_a_folder_of_that_name_comes_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert shipped.model_folder("shipped") == shipped.FOLDER
    (tmp_path / "shipped").mkdir()
    assert shipped.model_folder("shipped").resolve() == tmp_path / "shipped"


def test_training_starts_from_it_by_name(coast, tmp_path):
    train(coast, tmp_path, updates=0, start_from="shipped", threads=1)
    assert checkpoint.read_manifest(tmp_path) == checkpoint.read_manifest(shipped.FOLDER)


def test_a_seed_gives_the_same_generated_instance_and_another_seed_another():
    for shape in set(SHAPES):
        first, again, other = (random_instance(np.random.default_rng(s), *shape) for s in (0, 0, 1))
        assert (len(first.ports), len(first.fleet)) == shape
        assert instance_sha256(first) == instance_sha256(again) != instance_sha256(other)


def test_a_winning_margin_is_the_mean_over_every_set_of_rivals():
    profit = np.array([3.0, -1.0, 7.0, 3.0, 4.5, 0.0])
    expected = [
        np.mean([max(0, own - max(rivals)) for rivals in combinations(np.delete(profit, at), 3)])
        for at, own in enumerate(profit)
    ]
    assert make_model.winning_margins(profit[None], 3)[0] == pytest.approx(expected)


def test_the_script_gives_the_same_weights_with_its_searches_kept(coast, tmp_path):
    tiny = {"lessons": 2, "moves_per_port": 100, "imitation_steps": 2, "updates": 1, "held_out": 2}
    first, second = tmp_path / "first", tmp_path / "second"
    for out in (first, second):
        make_model.main(out, searches=tmp_path / "searches", **tiny)
    assert checkpoint.read_manifest(first) == checkpoint.read_manifest(second)
    assert propose(coast, first, samples=8, threads=1)[0].services
