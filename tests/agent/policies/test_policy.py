import sys
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import torch

from lsndp.agent.building import ppo
from lsndp.agent.episodes import Episodes
from lsndp.agent.policies.graph import Graph, GraphAttention
from lsndp.agent.policies.message_passing import GraphNetwork
from lsndp.problem import Flow
from lsndp.solver.construct import EDGE_FEATURES, State


def begin(instance, count):
    return Episodes([State.empty(instance)] * count, Flow.GREEDY, threads=1)


def test_replaying_shuffled_actions_gives_the_probabilities_they_were_drawn_with(model, example):
    """For the encoder-decoder this holds the core's decoder to torch's."""
    policy, episodes, rng = model.policy, begin(example, 30), np.random.default_rng(0)
    policy.meet_ports(example)
    with torch.no_grad():
        for weight in policy.parameters():
            weight += torch.from_numpy(rng.normal(0, 0.05, weight.shape))
    stops = 0
    while episodes.live:
        states = episodes.live_states()
        sample = policy.sample(states, rng, threads=2)
        rows = rng.permutation(len(states))
        with torch.no_grad():
            replay = policy.assess([states[r] for r in rows], [sample.actions[r] for r in rows])
        np.testing.assert_allclose(replay.log_probability, sample.log_probability[rows], atol=2e-4)
        np.testing.assert_allclose(replay.value, sample.value[rows], atol=1e-5)
        stops += sum(action.vessel == len(example.fleet) for action in sample.actions)
        episodes.step(episodes.in_every_row(sample.actions))
    assert (stops > 0) == (model.kind == "encoder-decoder")


def test_actions_are_drawn_as_often_as_their_probability_says(model, coast):
    actions, log_p, _ = model.policy.sample([State.empty(coast)] * 4000, np.random.default_rng(0))
    for action, count in Counter(actions).most_common(4):
        assert count / 4000 == pytest.approx(np.exp(log_p[actions.index(action)]), abs=0.025)


def test_the_entropy_is_the_mean_negative_log_likelihood_of_the_samples(model, coast):
    states = [State.empty(coast)] * 2000
    actions, log_p, _ = model.policy.sample(states, np.random.default_rng(0))
    entropy = model.policy.assess(states, actions).entropy
    assert entropy.mean().item() == pytest.approx(-log_p.mean(), rel=0.1)


def test_a_known_port_is_recognised_in_any_order_and_a_new_one_is_not(model, coast):
    demands, routes = coast.demands, coast.routes
    mirrored = replace(
        coast,
        ports=coast.ports[::-1],
        routes=replace(routes, distance_nm=routes.distance_nm[:, ::-1, ::-1]),
        demands=replace(demands, origin=3 - demands.origin, destination=3 - demands.destination),
    )
    renamed = replace(coast, ports=[replace(port, code=port.code * 2) for port in coast.ports])

    def value(instance):
        return model.policy.sample([State.empty(instance)], np.random.default_rng(0)).value[0]

    before = value(coast)
    model.policy.meet_ports(coast)
    model.policy.encoder.identity.weight.data[1:].normal_(generator=torch.Generator())
    assert value(coast) == pytest.approx(value(mirrored), abs=1e-5)
    assert value(coast) != pytest.approx(before, abs=1e-3)
    assert value(renamed) == before


def test_graph_attention_follows_its_formula_within_each_state():
    torch.manual_seed(0)
    layer, all_ports = GraphAttention(6, 2), torch.randn(2, 5, 6)
    neighbours, all_edges = torch.randint(5, (2, 5, 3)), torch.randn(2, 5, 3, EDGE_FEATURES)
    heard = layer(all_ports.flatten(0, 1), Graph.of_states(neighbours, all_edges)).view(2, 5, 6)
    for state, port in product(range(2), range(5)):
        ports, others, edges = all_ports[state], neighbours[state, port], all_edges[state, port]
        scores = layer.end_scores(ports[port])[:2] + layer.end_scores(ports[others])[:, 2:]
        weights = torch.nn.functional.leaky_relu(scores + layer.edge_score(edges), 0.2)
        weights = weights.softmax(dim=0)
        messages = (weights[..., None] * layer.message(ports[others]).view(3, 2, 3)).sum(dim=0)
        expected = messages.flatten() + layer.edge_message((weights.T @ edges).flatten())
        torch.testing.assert_close(heard[state, port], expected)


def test_message_passing_leaves_no_generated_file(model):
    """torch-geometric would write each generated module to a temporary file, and keep it."""
    prefixes = (f"{Graph.__module__}_", f"{GraphNetwork.__module__}_")
    assert [name for name in sys.modules if name.startswith(prefixes)] == []


def test_gradients_are_computed_on_the_device_of_the_weights(model, example):
    """The meta device stands in for a GPU: it too refuses to be mixed with the CPU."""
    states = begin(example, 4).states
    actions = model.policy.sample(states, np.random.default_rng(0)).actions
    policy = model.policy.to("meta")
    sum(part.sum() for part in policy.assess(states, actions)).backward()
    trained = [weight for weight in policy.parameters() if weight.requires_grad]
    assert {weight.grad.device.type for weight in trained} == {"meta"}


def test_no_tensor_is_left_on_the_default_device(model, example):
    """With the weights on the CPU and meta as the default, a stray tensor would fail."""
    settings, rng = ppo.Hyperparameters(episodes_per_draw=4), np.random.default_rng(0)
    with torch.device("meta"):
        rollout = ppo.collect(model.policy, begin(example, 4), settings, rng)
        found = ppo.update(model.policy, model.optimiser, rollout, settings, 1e-3, 0.01, rng)
    assert found.entropy > 0
