import csv
import json
import shutil
import subprocess
import sys
import time
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest
import torch
from typer.testing import CliRunner

from lsndp.agent import checkpoint
from lsndp.agent.building import ppo, presets
from lsndp.agent.building.learner import Learner
from lsndp.agent.building.run import train
from lsndp.agent.building.validation import HeldOutSet
from lsndp.agent.draws import Use
from lsndp.agent.episodes import Episodes
from lsndp.agent.policies import base
from lsndp.agent.proposal import propose
from lsndp.cli.app import app
from lsndp.formats import read_instance
from lsndp.problem import Flow, InputError, Network, Service
from lsndp.solver import evaluate, violations
from lsndp.solver.construct import State
from lsndp.solver.scoring import accounts

QUICK = {"flow": Flow.GREEDY, "threads": 1}


def profit(instance, network):
    return evaluate(instance, network, Flow.GREEDY).profit_usd


def digest(folder):
    return checkpoint.read_manifest(folder).tensors_sha256


def curve(folder, name):
    with (folder / "dvclive" / "plots" / "metrics" / f"{name}.tsv").open() as file:
        return {int(step): float(value) for step, value in list(csv.reader(file, "excel-tab"))[1:]}


def interrupt_at(updates):
    def press_ctrl_c(progress):
        if progress.updates == updates:
            raise KeyboardInterrupt

    return press_ctrl_c


@pytest.fixture
def small_batches(monkeypatch):
    sized = presets.hyperparameters
    small = {"demand_draws": 2, "episodes_per_draw": 8}
    monkeypatch.setattr(presets, "hyperparameters", lambda *args: replace(sized(*args), **small))
    monkeypatch.setattr("lsndp.agent.building.schedule._SAVING_INTERVAL_S", 0)


@pytest.mark.parametrize("kind", ["encoder", "encoder-decoder"])
def test_training_halves_the_shortfall_from_the_obvious_network(coast, kind, tmp_path, monkeypatch):
    """The large ship fits the A-B trade, only a small one enters C, and D's 20 FFE do not pay."""
    obvious = profit(coast, Network([Service("large", "AB"), Service("small", "AC")]))
    monkeypatch.setattr(ppo, "steer_entropy", lambda *_: (0.01, 0.01))

    def shortfalls(updates):
        train(coast, tmp_path, updates=updates, policy=kind, **QUICK)
        episodes = Episodes([State.empty(coast)] * 200, **QUICK)
        policy = checkpoint.load(tmp_path, torch.device("cpu"))[0].policy
        policy.play(episodes, np.random.default_rng(0))
        return obvious - np.array([state.profit_usd for state in episodes.states])

    before, after = shortfalls(0), shortfalls(15)
    assert after.mean() < before.mean() / 2
    assert after.min() < 0.05 * obvious


def test_a_seed_gives_the_same_weights_again(coast, tmp_path):
    def weights(seed):
        assert train(coast, tmp_path, updates=1, seed=seed, **QUICK).promoted
        return digest(tmp_path)

    assert weights(1) == weights(1) != weights(2)


def test_the_curves_have_every_update_and_the_best_validation_is_kept(trained):
    validation = curve(trained.out, "validation_profit_usd")
    assert list(validation) == [0, 10]
    assert trained.validation_profit_usd == max(validation.values())
    for name in ("mean_profit_usd", "approximate_kl", "clip_fraction", "explained_variance"):
        assert list(curve(trained.out, name)) == list(range(1, 11))
    assert "gae_lambda" in (trained.out / "dvclive" / "params.yaml").read_text()


def test_training_inside_a_git_repository_leaves_it_alone(coast, tmp_path, monkeypatch):
    subprocess.run(["git", "init", "-q", tmp_path], check=True)
    monkeypatch.chdir(tmp_path)
    train(coast, tmp_path / "model", updates=0, **QUICK)
    assert {path.name for path in tmp_path.iterdir()} == {".git", "model"}


def test_the_paper_preset_has_its_sizes(coast, tmp_path):
    train(coast, tmp_path, updates=0, preset="paper", **QUICK)
    manifest = checkpoint.read_manifest(tmp_path)
    assert tuple(vars(manifest.architecture).values()) == (512, 8, 3, 3, False)
    assert manifest.run.recipe.hyperparameters.epochs == 10
    assert propose(coast, tmp_path, samples=4, **QUICK)[0].services


def test_the_gpu_preset_takes_far_larger_batches_and_trains(coast, tmp_path, request):
    cpu, gpu = (presets.hyperparameters(name, coast, pretrained=False) for name in ("cpu", "gpu"))
    assert (gpu.demand_draws * gpu.episodes_per_draw, gpu.minibatch) == (2048, 16 * cpu.minibatch)
    request.getfixturevalue("small_batches")
    assert train(coast, tmp_path, updates=1, preset="gpu", **QUICK).updates == 1
    assert checkpoint.read_manifest(tmp_path).architecture.width == 128


@pytest.mark.parametrize("kind", ["encoder", "encoder-decoder"])
def test_each_second_of_an_update_is_logged_under_its_part(
    coast, tmp_path, small_batches, monkeypatch, kind
):
    """The clock moves only in a gradient step, an observation or a batch of flows."""
    spent = dict.fromkeys(("torch", "environment", "flow"), 0.0)
    clock = SimpleNamespace(perf_counter=lambda: sum(spent.values()))

    def taking_a_second(part, function):
        def slow(*arguments):
            spent[part] += 1
            return function(*arguments)

        return slow

    def update(learner, *arguments):
        spent.update(dict.fromkeys(spent, 0.0))
        figures = unwatched(learner, *arguments)
        expected.update({part: each / clock.perf_counter() for part, each in spent.items()})
        return figures

    def routing(instances, networks, *arguments):
        spent["flow"] += bool(networks[0].services)
        return accounts(instances, networks, *arguments)

    unwatched, expected = Learner.update, {}
    monkeypatch.setattr("lsndp.agent.stopwatch.time", clock)
    monkeypatch.setattr("lsndp.solver.construct.time", clock)
    monkeypatch.setattr("lsndp.solver.construct.accounts", routing)
    monkeypatch.setattr(ppo, "descend", taking_a_second("torch", ppo.descend))
    monkeypatch.setattr(base, "observe", taking_a_second("environment", base.observe))
    monkeypatch.setattr(Learner, "update", update)
    train(coast, tmp_path, updates=1, policy=kind, **QUICK)
    assert min(expected.values()) > 0
    assert {part: curve(tmp_path, f"{part}_share")[1] for part in spent} == pytest.approx(expected)


def test_a_resumed_run_ends_as_if_it_had_not_stopped(example, tmp_path, small_batches):
    whole, stopped = tmp_path / "whole", tmp_path / "stopped"
    train(example, whole, updates=4, **QUICK)
    with pytest.raises(KeyboardInterrupt):
        train(example, stopped, updates=4, on_progress=interrupt_at(2), **QUICK)
    with (stopped / "dvclive" / "plots" / "metrics" / "entropy.tsv").open("a") as file:
        file.write("3\t1.5\n4\t")
    seen = []
    result = train(example, stopped, updates=4, on_progress=seen.append, **QUICK)
    assert result.resumed
    assert [progress.updates for progress in seen] == [3, 4]
    assert curve(stopped, "entropy") == curve(whole, "entropy")
    assert digest(stopped) == digest(whole)
    assert not (stopped / "unfinished").exists()


@pytest.mark.parametrize("change", ["seed", "damage"])
def test_another_or_a_damaged_run_is_not_resumed(coast, tmp_path, small_batches, caplog, change):
    with pytest.raises(KeyboardInterrupt):
        train(coast, tmp_path, updates=3, on_progress=interrupt_at(2), **QUICK)
    if change == "damage":
        (tmp_path / "unfinished" / "model.json").write_text("{")
    result = train(coast, tmp_path, updates=1, seed=int(change == "seed"), **QUICK)
    assert (result.resumed, list(curve(tmp_path, "entropy"))) == (False, [1])
    assert "is not resumed" in caplog.text


def test_a_model_in_the_folder_stays_until_the_new_run_ends(
    coast, trained, tmp_path, small_batches
):
    folder = shutil.copytree(trained.out, tmp_path / "model")
    with pytest.raises(KeyboardInterrupt):
        train(coast, folder, updates=3, seed=4, on_progress=interrupt_at(2), **QUICK)
    assert digest(folder) == digest(trained.out)
    assert train(coast, folder, updates=3, seed=4, **QUICK).resumed
    assert checkpoint.read_manifest(folder).run.recipe.seed == 4


def test_a_candidate_is_still_weighed_when_its_run_resumes_with_no_time_left(
    coast, trained, tmp_path, small_batches, monkeypatch
):
    measure = HeldOutSet.measure

    def flattering(held_out, *arguments):
        return 1e9 if held_out.use is Use.VALIDATION else measure(held_out, *arguments)

    monkeypatch.setattr(HeldOutSet, "measure", flattering)
    settings = {"updates": 99, "start_from": trained.out, **QUICK}
    with pytest.raises(KeyboardInterrupt):
        train(coast, tmp_path, on_progress=interrupt_at(10), **settings)
    result = train(coast, tmp_path, time_limit_s=0, **settings)
    assert result.resumed
    assert None not in (result.held_out_before_usd, result.held_out_after_usd)


def test_the_command_resumes_after_kill_9(tmp_path):
    arguments = ["train", "example", "--flow=greedy", "--threads=1", f"--out={tmp_path}", "--json"]
    journal = tmp_path / "unfinished" / "model.json"
    with subprocess.Popen([sys.executable, "-m", "lsndp", *arguments, "--updates=999"]) as process:
        while not journal.exists() and process.poll() is None:
            time.sleep(0.05)
        process.kill()
    done = json.loads(journal.read_text())["journal"]["updates"]
    result = CliRunner().invoke(app, [*arguments, f"--updates={done + 1}"])
    printed = json.loads(result.stdout)
    assert (printed["resumed"], printed["updates"]) == (True, done + 1)
    assert f"update {done + 1} " in result.stderr
    assert list(curve(tmp_path, "entropy")) == list(range(1, done + 2))


def test_fine_tuning_in_place_on_other_ports_records_its_lineage(example, trained, tmp_path):
    folder = shutil.copytree(trained.out, tmp_path / "model")
    result = train(example, folder, updates=8, start_from=folder, seed=5, **QUICK)
    manifest = checkpoint.read_manifest(folder)
    assert result.promoted
    assert result.held_out_after_usd > result.held_out_before_usd != result.starting_profit_usd
    recipes = [run.recipe for run in (manifest.lineage[0].run, manifest.run)]
    assert [(recipe.instance, recipe.seed) for recipe in recipes] == [("coast", 0), ("example", 5)]
    assert manifest.lineage[0].tensors_sha256 == digest(trained.out)
    assert manifest.known_ports == (*"ABCD", *example.port_index)


def test_harmful_fine_tuning_keeps_the_starting_model(coast, trained, tmp_path, monkeypatch):
    update = ppo.update

    def harmful(policy, *arguments):
        diagnostics = update(policy, *arguments)
        torch.nn.init.constant_(policy.stop_score[1].bias, 100.0)
        return diagnostics

    monkeypatch.setattr(ppo, "update", harmful)
    result = train(coast, tmp_path, updates=2, start_from=trained.out, **QUICK)
    assert (result.updates, result.promoted) == (2, False)
    assert checkpoint.read_manifest(tmp_path) == checkpoint.read_manifest(trained.out)


def test_a_model_that_wins_only_on_validation_is_not_promoted(
    coast, trained, tmp_path, monkeypatch
):
    """Validation is made to favour the new weights, and the held-out instances to see a tie."""
    monkeypatch.setattr(
        HeldOutSet, "measure", lambda held_out, *_: 1e9 if held_out.use is Use.VALIDATION else 7
    )
    result = train(coast, tmp_path, updates=1, start_from=trained.out, **QUICK)
    assert (result.validation_profit_usd, result.promoted) == (1e9, False)
    assert digest(tmp_path) == digest(trained.out)


def test_a_model_is_not_fine_tuned_as_the_other_policy(coast, trained, tmp_path):
    with pytest.raises(InputError, match="has the encoder-decoder policy, not encoder"):
        train(coast, tmp_path, updates=1, start_from=trained.out, policy="encoder")


def test_the_time_limit_holds_on_the_largest_instance(linerlib, tmp_path):
    """It is measured in CPU time, which other processes cannot stretch."""
    instance = read_instance("WorldLarge")
    started = time.process_time()
    train(instance, tmp_path, time_limit_s=2, threads=1)
    trained = time.process_time()
    networks = propose(instance, tmp_path, time_limit_s=2, threads=1)
    assert trained - started < 2 + 2
    assert time.process_time() - trained < 2 + 2
    assert violations(instance, networks[0]) == []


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
        ({"updates": 1, "disruptions": 2}, "share of disruptions"),
        ({"updates": 1, "preset": "huge"}, "unknown preset 'huge'"),
        ({"updates": 1, "imitate": True}, "imitation needs a time limit"),
        ({"time_limit_s": 9, "imitate": True, "policy": "encoder"}, "the encoder-decoder policy"),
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
    assert (run.recipe.seed, run.recipe.flow) == (3, Flow.GREEDY)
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
    assert f"{tmp_path} holds a model" in result.stderr
    assert propose(coast, tmp_path, samples=8, **QUICK)[0].services
