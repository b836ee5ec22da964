import json
import shutil
import time
from dataclasses import replace
from itertools import count

import numpy as np
import pytest
import torch
from typer.testing import CliRunner

from lsndp.agent import checkpoint, ppo, propose, train
from lsndp.agent.episodes import Episodes
from lsndp.agent.features import Observer
from lsndp.agent.masks import ActionRules
from lsndp.agent.proposal import advance
from lsndp.agent.runtime import NEVER
from lsndp.cli.app import app
from lsndp.formats import read_instance
from lsndp.problem import Flow, InputError, Network, Rules, Service
from lsndp.solver import evaluate, violations

QUICK = {"flow": Flow.GREEDY, "threads": 1}


def profit(instance, network):
    return evaluate(instance, network, Flow.GREEDY).profit_usd


def test_training_halves_the_shortfall_from_the_obvious_network(coast, model, trained):
    """The large ship fits the A-B trade, only a small one enters C, and D's 20 FFE do not pay."""
    obvious = profit(coast, Network([Service("large", "AB"), Service("small", "AC")]))

    def shortfalls(policy):
        observer = Observer(ActionRules(coast), model.scaling)
        episodes, rng = Episodes(observer, [coast] * 200, **QUICK), np.random.default_rng(0)
        while len(episodes.live):
            advance(policy, episodes, rng, NEVER)
        return obvious - episodes.best_profit_usd

    before = shortfalls(model.policy)
    after = shortfalls(checkpoint.load(trained.out, torch.device("cpu"))[0].policy)
    assert after.mean() < before.mean() / 2
    assert after.min() == pytest.approx(0, abs=1)


def test_a_seed_gives_the_same_weights_again(coast, tmp_path):
    def digest(seed):
        result = train(coast, tmp_path, updates=1, seed=seed, **QUICK)
        assert result.kept_update == 1
        return checkpoint.read_manifest(tmp_path).tensors_sha256

    assert digest(1) == digest(1) != digest(2)


def test_fine_tuning_in_place_records_its_lineage(coast, example, trained, tmp_path):
    folder = shutil.copytree(trained.out, tmp_path / "model")
    parent = checkpoint.read_manifest(folder)
    train(example, folder, updates=0, start_from=folder, seed=5, **QUICK)
    train(coast, folder, updates=0, start_from=folder, seed=6, **QUICK)
    manifest = checkpoint.read_manifest(folder)
    runs = [*(ancestor.run for ancestor in manifest.lineage), manifest.run]
    assert [(r.instance, r.seed) for r in runs] == [("coast", 0), ("example", 5), ("coast", 6)]
    assert manifest.lineage[0].tensors_sha256 == parent.tensors_sha256


def test_harmful_fine_tuning_keeps_the_starting_weights(coast, trained, tmp_path, monkeypatch):
    update = ppo.update

    def harmful(policy, *arguments):
        diagnostics = update(policy, *arguments)
        torch.nn.init.constant_(policy.stop_score.bias, 100.0)
        return diagnostics

    monkeypatch.setattr(ppo, "update", harmful)
    result = train(coast, tmp_path, updates=2, start_from=trained.out, **QUICK)
    assert (result.updates, result.kept_update) == (2, 0)
    digests = {checkpoint.read_manifest(path).tensors_sha256 for path in (tmp_path, trained.out)}
    assert len(digests) == 1


def test_the_time_limit_holds_on_the_largest_instance(linerlib, tmp_path):
    instance = read_instance("WorldLarge")
    started = time.monotonic()
    train(instance, tmp_path, time_limit_s=2, threads=1)
    trained = time.monotonic()
    networks = propose(instance, tmp_path, time_limit_s=2, threads=1)
    assert trained - started < 2 + 2
    assert time.monotonic() - trained < 2 + 2
    assert violations(instance, networks[0]) == []


@pytest.mark.parametrize("rules", Rules)
def test_proposals_are_feasible_distinct_and_best_first_on_unseen_ports(example, trained, rules):
    instance = replace(example, rules=rules)
    networks = propose(instance, trained.out, samples=8, **QUICK)
    profits = [profit(instance, network) for network in networks]
    assert len(set(networks)) == len(networks) > 1
    assert profits == sorted(profits, reverse=True)
    for network, whole in zip(networks, profits, strict=True):
        prefixes = [Network(network.services[:end]) for end in range(len(network.services))]
        assert all(profit(instance, prefix) < whole for prefix in prefixes)
    assert propose(instance, trained.out, samples=8, **QUICK) == networks


def test_a_time_limit_with_room_to_spare_plays_every_sample(coast, trained, monkeypatch):
    sizes = []

    def counted(observer, instances, *arguments):
        sizes.append(len(instances))
        return Episodes(observer, instances, *arguments)

    monkeypatch.setattr("lsndp.agent.proposal.Episodes", counted)
    propose(coast, trained.out, samples=30, time_limit_s=600, **QUICK)
    assert sizes == [4, 26]


def test_with_no_time_the_only_proposal_is_the_empty_network(coast, trained):
    assert propose(coast, trained.out, time_limit_s=0) == [Network()]


def test_an_instance_without_vessels_trains_and_proposes_nothing(coast, tmp_path):
    instance = replace(coast, fleet=tuple(replace(vessel, vessels=0) for vessel in coast.fleet))
    train(instance, tmp_path, updates=1, **QUICK)
    assert propose(instance, tmp_path, **QUICK) == [Network()]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "a time limit or a number of updates"),
        ({"time_limit_s": float("nan")}, "time limit must be"),
        ({"updates": -1}, "updates must be"),
        ({"updates": 1, "perturb": -0.1}, "perturbation level"),
        ({"updates": 1, "device": "tpu"}, "unknown device 'tpu'"),
        ({"updates": 1, "threads": 0}, "threads must be"),
    ],
)
def test_bad_settings_are_refused_before_anything_is_written(coast, tmp_path, arguments, message):
    with pytest.raises(InputError, match=message):
        train(coast, tmp_path / "model", **arguments)
    assert not (tmp_path / "model").exists()


def test_a_file_in_place_of_the_folder_is_refused(coast, tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(InputError, match=r"cannot write a model into .*taken"):
        train(coast, tmp_path / "taken", updates=1)


def test_the_command_prints_one_json_object_and_logs_to_standard_error(tmp_path):
    arguments = ["train", "example", "--updates=1", "--flow=greedy", "--threads=1", "--seed=3"]
    result = CliRunner().invoke(app, [*arguments, f"--out={tmp_path}", "--json"])
    run = checkpoint.read_manifest(tmp_path).run
    assert json.loads(result.stdout)["validation_profit_usd"] == run.validation_profit_usd
    assert (run.seed, run.flow) == (3, Flow.GREEDY)
    assert "update 1" in result.stderr


def test_an_interrupted_command_leaves_its_best_model_and_says_where(coast, tmp_path, monkeypatch):
    update, calls = ppo.update, count()

    def interrupted(*arguments):
        if next(calls):
            raise KeyboardInterrupt
        return update(*arguments)

    monkeypatch.setattr(ppo, "update", interrupted)
    monkeypatch.setattr("lsndp.formats.read_instance", lambda *_, **__: coast)
    result = CliRunner().invoke(app, ["train", "coast", "--threads=1", f"--out={tmp_path}"])
    assert result.exit_code == 130
    assert f"The best weights so far are in {tmp_path}" in result.stderr
    assert propose(coast, tmp_path, samples=8, **QUICK)[0].services
