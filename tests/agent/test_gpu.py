"""What must hold on a GPU. Each test runs on the CPU too, so that it is known to work."""

import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import torch

from lsndp import design, write_network
from lsndp.agent import checkpoint, shipped
from lsndp.agent.building.run import train
from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.agent.editing.edit_ppo import EditHyperparameters, EditLearner, actor_loss, critic_loss
from lsndp.agent.editing.edit_training import train_edits
from lsndp.agent.editing.network import EditNetwork
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.editing.rollouts import Rollout, play
from lsndp.agent.graph_network import node_names
from lsndp.solver.construct import State
from lsndp.solver.edit_policy import Head

pytestmark = pytest.mark.gpu

CPU = torch.device("cpu")


@pytest.fixture(params=["cpu", "cuda"])
def device(request):
    if request.param == "cuda" and not torch.cuda.is_available():
        pytest.skip("there is no CUDA GPU")
    return torch.device(request.param)


@pytest.fixture(scope="module")
def network(example):
    return design(example, iterations=3000, threads=1).evaluation.network


@pytest.fixture(scope="module")
def played(example, network):
    policy = GraphPolicy.untrained(np.random.default_rng(0)).knowing(node_names(example))
    return policy, play(NetworkEditingEnv(example, network, iterations=4000), policy, 0)


def losses_and_gradient(played, device, bfloat16):
    (policy, stretches), settings, losses = played, EditHyperparameters(), []
    network, worth = EditNetwork(policy).to(device), torch.tensor(0.1, device=device)
    for head in Head:
        rollout = Rollout.of(stretches, policy.known, device, head)
        with torch.autocast(device.type, torch.bfloat16, enabled=bfloat16):
            vectors = network.encode(rollout.graphs)
            losses.append(actor_loss(network, vectors, head, rollout.chosen, settings, worth)[0])
            losses.append(critic_loss(network, vectors, head, rollout.tried, settings))
    sum(losses).backward()
    gradient = torch.cat([each.grad.flatten() for each in network.parameters()])
    return [loss.item() for loss in losses], gradient.cpu()


@pytest.mark.parametrize(("bfloat16", "tolerance"), [(False, 1e-3), (True, 0.1)])
def test_the_edit_policy_agrees_with_the_cpu_on_a_batch(played, device, bfloat16, tolerance):
    losses, gradient = losses_and_gradient(played, device, bfloat16)
    expected, its_gradient = losses_and_gradient(played, CPU, False)
    assert losses == pytest.approx(expected, rel=tolerance, abs=tolerance / 10)
    assert (gradient - its_gradient).norm() < tolerance * its_gradient.norm()


def test_the_construction_policy_agrees_with_the_cpu_on_a_batch(example, device):
    ours, theirs = (checkpoint.load(shipped.FOLDER, each)[0].policy for each in (device, CPU))
    states = [State.empty(example)] * 16
    sample = ours.sample(states, np.random.default_rng(0))
    expected = theirs.assess(states, sample.actions).log_probability.detach()
    np.testing.assert_allclose(sample.log_probability, expected, atol=1e-2)


def test_a_gradient_step_in_bfloat16_never_waits_for_the_device(played, device):
    (policy, stretches), rng = played, np.random.default_rng(0)
    learner = EditLearner(policy, device, replace(EditHyperparameters.on(device), bfloat16=True))
    learner.remember(rollout := Rollout.of(stretches, policy.known, device))
    first = learner.step(rollout, 1.0, rng)
    watch = torch.cuda.set_sync_debug_mode if device != CPU else lambda _: None
    watch("error")
    try:
        later = [learner.step(rollout, 1.0, rng) for _ in range(25)]
    finally:
        watch("default")
    assert later[-1][0] < first[0]


def test_training_resumes_on_either_device_and_serves_without_a_gpu(
    example, network, device, tmp_path, monkeypatch
):
    def kill(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("lsndp.agent.editing.edit_environment._ITERATIONS", 1000)
    monkeypatch.setattr("lsndp.agent.editing.edit_training._LONGEST_S", 0.02)
    monkeypatch.setattr("lsndp.agent.editing.edit_training._SHORTEST_S", 0.02)
    built, out, options = tmp_path / "built", tmp_path / "model", {"updates": 3, "threads": 2}
    assert train(example, built, updates=1, device=device.type).device == device.type
    for each in (device.type, "cpu"):
        with pytest.raises(KeyboardInterrupt):
            train_edits(
                example, network, out, parent=built, device=each, on_progress=kill, **options
            )
    result = train_edits(example, network, out, parent=built, device=device.type, **options)
    assert (result.resumed, result.device, result.updates) == (True, device.type, 3)

    model = edit_checkpoint.load(out)
    edit_checkpoint.save(out, replace(model, champion=model.newest))
    write_network(network, start := tmp_path / "network.json")
    script = (
        "import lsndp, sys; line, model = lsndp.read_instance('example'), sys.argv[1]\n"
        "start = lsndp.read_network(sys.argv[2])\n"
        "print(lsndp.design(line, model=model, start_from=start, iterations=99).guided)\n"
        "print(lsndp.design(line, model=model, samples=2, search=False).source)"
    )
    hidden = os.environ | {"CUDA_VISIBLE_DEVICES": ""}
    command = [sys.executable, "-c", script, out, start]
    assert subprocess.check_output(command, env=hidden, text=True).split() == ["True", "policy"]
