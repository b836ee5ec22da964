"""A policy that builds networks from the edit policy's graph network."""

from dataclasses import replace

import numpy as np
import torch

from lsndp.agent import checkpoint, shipped
from lsndp.agent.building.run import train
from lsndp.agent.editing import edit_checkpoint
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.graph_network import GRAPH_SHAPES, node_states
from lsndp.agent.policies.shared import SharedEncoder
from lsndp.problem import Flow, Rules
from lsndp.solver.construct import Builder, State


def grown(instance, services):
    """The states of a network that gains one shuttle after another."""
    states, builder = [State.empty(instance)], Builder(Flow.GREEDY, 1)
    for _ in range(services):
        states += builder.extend(states[-1:], [states[-1].service(0, (0, 1))])
    return states


def graph_network_in(folder):
    shared = checkpoint.load(folder, torch.device("cpu"))[0].policy.encoder.shared
    return {name: weight.tolist() for name, weight in shared.weights.items()}


def graph_network_of(policy):
    return {name: policy.weights[name].tolist() for name in GRAPH_SHAPES}


def test_the_graph_is_made_again_when_the_services_have_doubled(coast):
    """It has four ports, two classes, and two calls for each shuttle."""
    states = grown(replace(coast, rules=Rules.RELAXED), 5)
    assert [len(state.look.graph.nodes) for state in states] == [6, 8, 10, 10, 14, 14]


def test_building_reads_the_states_that_a_search_computes(coast):
    weights, encoder = GraphPolicy.untrained(np.random.default_rng(0)).weights, SharedEncoder(8)
    encoder.take(weights)
    looks = [state.look for state in grown(coast, 2)]
    looks += looks[:1]
    expected = torch.tensor(np.stack([node_states(weights, look.graph)[:6] for look in looks]))
    torch.testing.assert_close(encoder(looks), encoder.widen(expected))


def test_the_shipped_policies_have_one_graph_network():
    edits = edit_checkpoint.load(shipped.FOLDER)
    assert graph_network_in(shipped.FOLDER) == graph_network_of(edits.champion)


def test_training_takes_the_models_newest_graph_network_and_leaves_it_alone(coast, tmp_path):
    parent, out = tmp_path / "parent", tmp_path / "out"
    parent.mkdir()
    checkpoint.copy(shipped.FOLDER, parent)
    newest = GraphPolicy.untrained(np.random.default_rng(0))
    edit_checkpoint.save(parent, replace(edit_checkpoint.load(shipped.FOLDER), newest=newest))
    seen = []

    def note(progress):
        seen.append((progress.updates, graph_network_in(out / "unfinished")))

    train(coast, out, updates=1, start_from=parent, threads=1, on_progress=note)
    assert seen == [(1, graph_network_of(newest))]
    assert graph_network_in(parent) == graph_network_in(shipped.FOLDER)


def test_the_gpu_preset_begins_with_the_shipped_graph_network(coast, tmp_path):
    train(coast, tmp_path, updates=0, preset="gpu", device="cpu", threads=1)
    assert graph_network_in(tmp_path) == graph_network_in(shipped.FOLDER)
