"""The edit policy inside the search: what it sees, and that it steers."""

import zlib
from dataclasses import replace
from functools import reduce

import numpy as np
import pytest

from lsndp import Network, Rules, design
from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.agent.editing.policy import HASHED_SHAPES, GraphPolicy, HashedPolicy
from lsndp.agent.editing.rollouts import play
from lsndp.problem import InputError, Limits, perturb
from lsndp.solver import SearchRequest, improve, violations
from lsndp.solver.changes import count_changes
from lsndp.solver.edit_policy import (
    EDGE_FEATURES,
    FIGURES,
    HEAD_SHAPES,
    LAYER_SHAPES,
    MOVES,
    NODE_FEATURES,
    ROLES,
    Choices,
    CorePolicy,
    Head,
    core_policy,
    unsquashed,
)


def zeros(shapes):
    return {name: np.zeros(shape, np.float32) for name, shape in shapes.items()}


def favouring(policy, figure, slope, chooser=Head.MOVES):
    head = zeros(LAYER_SHAPES)
    head["first"][FIGURES.index(figure), 0] = head["second"][0, 0] = 1
    head["last"][[0, -1], 0] = slope, -10
    return replace(policy, weights=policy.weights | {chooser + k: v for k, v in head.items()})


def joined(stretches, head=Head.MOVES):
    columns = zip(*(each.made_by(head) for each in stretches), strict=True)
    return Choices(*map(np.concatenate, columns))


def chosen(instance, start, policy, iterations=4000, head=Head.MOVES, **options):
    environment = NetworkEditingEnv(instance, start, iterations=iterations, perturb=0, **options)
    return joined(play(environment, policy, 0), head)


def column(choices, figure):
    """Of the moves that were tried."""
    return choices.figures[~choices.passed, 0, FIGURES.index(figure)]


@pytest.fixture(scope="module")
def shocked(example):
    return perturb(example, 0.4, np.random.default_rng(1))


def test_every_figure_is_finite_and_counts_can_be_read_back(stretches):
    choices = joined(stretches)
    assert np.isfinite(choices.figures).all()
    assert set(unsquashed(column(choices, "services")).round(3).tolist()) == {1, 2}


def test_figures_and_features_mean_what_saved_weights_expect():
    """A change to any of these needs a new format of the checkpoint."""
    assert zlib.crc32(" ".join(FIGURES).encode()) == 1468197494
    assert (NODE_FEATURES, EDGE_FEATURES, ROLES) == (21, 15, 6)
    assert len(set(MOVES)) == len(MOVES)


def test_the_graph_has_the_ports_classes_calls_legs_and_lanes(example, in_service, stretches):
    nodes, edges, links = stretches[0].graph
    calls = [example.port_index[port] for each in in_service.services for port in each.calls]
    ports, named = len(example.ports), len(example.ports) + len(example.fleet)
    assert nodes[:, [0, 9, 14]].sum(axis=0).tolist() == [ports, len(example.fleet), len(calls)]
    assert links[edges[:, 13] == 1].tolist() == [[p, named + at] for at, p in enumerate(calls)]
    first = len(in_service.services[0].calls)
    legs = links[edges[:, 0] == 1] - named
    assert legs[:first].tolist() == [[at, (at + 1) % first] for at in range(first)]
    lanes = set(zip(example.demands.origin, example.demands.destination, strict=True))
    assert set() < set(map(tuple, links[edges[:, 9] == 1])) <= lanes
    assert set() < set(map(tuple, links[edges[:, 5] == 1, ::-1])) <= lanes


def test_a_move_or_port_keeps_its_vector_wherever_it_is_listed(example, policy, stretches):
    """One that the weights do not name gets none."""
    weights, graph = policy.weights, stretches[0].graph
    turned = {"moves": weights["moves"][:0:-1], "known": weights["known"][::-1]}
    other = GraphPolicy(weights | turned, policy.moves[:0:-1], policy.known[::-1])
    for each in (other, other.knowing([])):
        vectors = each.action(example, graph)["vectors"]
        assert not vectors[0].any()
        np.testing.assert_array_equal(vectors[1:], policy.action(example, graph)["vectors"][1:])


def _mix(one, other):
    spread = (one ^ other) * 0x9E3779B97F4A7C15 % 2**64
    return (spread ^ spread >> 32) * 0x9E3779B97F4A7C15 % 2**64


def _key(name):
    fnv = reduce(lambda h, b: (h ^ b) * 0x100000001B3 % 2**64, name.encode(), 0xCBF29CE484222325)
    return _mix(fnv, 0)


def test_a_hashed_table_is_read_as_its_release_wrote_it(example, in_service):
    """Its rows are worked out here, by FNV-1a and a mixer, for the fourth move of that release and
    for dropping any call. Each adds 1 to the actor's preference, unless two share a row."""
    calls = [
        _key(port.code) ^ _key(vessel.name) for port in example.ports for vessel in example.fleet
    ]
    table, head = zeros(HASHED_SHAPES)["table"], zeros(LAYER_SHAPES)
    table[[max(_mix(3, 0) >> 49, 1), *(_mix(call, 17) >> 49 for call in calls)], 0] = 1
    head["first"][len(FIGURES), 0] = head["second"][0, 0] = head["last"][0, 0] = 1
    head["last"][-1, 0] = -10
    environment = NetworkEditingEnv(example, in_service, perturb=0, iterations=2000)
    environment.reset(seed=0)
    search = environment._search
    search.guide(CorePolicy(table, list(head.values()), None, hashed=True), recording=True)
    search.advance(np.inf)
    choices, steps = (Choices(**records) for records in search.take_records())
    assert not len(steps.counts)

    dropped = unsquashed(choices.figures[..., FIGURES.index("dropped_calls")]).round().clip(max=2)
    expected = dropped + (choices.pairs[:, :, 0, 0] == MOVES.index("remove"))
    # A prior is twice the predicted reward, less a figure that is the same throughout a batch.
    usable = np.isfinite(choices.priors) & (choices.priors < 15) & (choices.priors[:, :1] < 15)
    found = (choices.priors - choices.priors[:, :1]) / 2
    assert np.isclose(found, expected - expected[:, :1], atol=1e-3)[usable].mean() > 0.9
    assert expected[usable].std() > 0.3


def test_a_hashed_policy_guides_a_search(shocked, in_service):
    request = SearchRequest(
        [in_service], iterations=4000, policy=HashedPolicy(zeros(HASHED_SHAPES))
    )
    assert improve(shocked, request).improved


@pytest.mark.parametrize(
    "figure", ["removed_load", "removed_places", "rejected_no_room", "tight", "late"]
)
def test_it_sees_loads_prices_rejections_and_hours_to_spare(shocked, policy, figure):
    timed = replace(shocked, rules=Rules.TIMED)
    start = design(timed, iterations=1500, threads=1).evaluation.network
    timed = replace(
        timed, demands=replace(timed.demands, ffe_per_week=3 * timed.demands.ffe_per_week)
    )
    assert column(chosen(timed, start, policy, 1500), figure).max() > 0


def test_the_policy_decides_which_edits_are_tried(shocked, in_service, policy):
    def share_dropping_a_call(slope):
        choices = chosen(shocked, in_service, favouring(policy, "dropped_calls", slope), 20_000)
        counts = choices.counts[~choices.passed]
        return np.average(column(choices, "dropped_calls") > 0, weights=counts)

    assert share_dropping_a_call(-15) < 0.1 < 0.9 < share_dropping_a_call(5)


def test_the_policy_decides_which_services_are_shaped(shocked, in_service, policy):
    def mean_cost(slope):
        steering = favouring(policy, "services_cost", slope, Head.STEPS)
        choices = chosen(shocked, in_service, steering, 20_000, Head.STEPS)
        alters = choices.pairs[:, 0, 0, 0] == MOVES.index("shape_alter")
        costs = choices.figures[alters, :, FIGURES.index("services_cost")]
        offered = np.isfinite(choices.priors[alters])
        return costs[:, 0].mean() - costs[offered].mean()

    assert mean_cost(-5) < -0.1 < 0.1 < mean_cost(5)


def test_every_kind_of_step_is_offered_and_large_ones_are_followed_to_their_end(stretches):
    """The network in service is the pool, so a graft puts some of its services back."""
    steps = joined(stretches, Head.STEPS)
    kinds, names = steps.pairs[:, :, 0, 0], np.array(MOVES)
    assert set(names[kinds[kinds >= 0]]) == {n for n in MOVES if n.startswith(("shape_", "kick_"))}
    is_large = np.char.startswith(names[kinds[:, 0]], "kick_")
    assert not steps.passed.any()
    assert steps.work[is_large].max() > 10 * np.median(steps.work[~is_large])


@pytest.mark.parametrize("rules", list(Rules))
def test_a_guided_search_keeps_the_rules_and_the_limits(example, shocked, policy, rules):
    start = design(replace(example, rules=rules), iterations=5000, threads=1).evaluation.network
    # With twice the cargo, there is surely something to gain.
    demands = replace(shocked.demands, ffe_per_week=2 * shocked.demands.ffe_per_week)
    instance = replace(shocked, rules=rules, demands=demands)
    limits = Limits(2, locked=frozenset({1}))
    request = SearchRequest([start], iterations=4000, limits=limits, policy=policy, threads=2)
    result = improve(instance, request)
    network = result.evaluation.network
    assert result.improved
    assert not violations(instance, network)
    assert count_changes(start, network) <= 2
    assert start.services[0] in network.services
    assert column(chosen(instance, start, policy, 500, limits=limits), "changes_left").max() > 0


def test_a_guided_search_by_iterations_looks_as_it_goes_and_is_repeatable(shocked, policy):
    class Watched:
        def __init__(self):
            self.graphs = []

        def for_graph(self, instance, graph):
            self.graphs.append(graph.nodes.tobytes())
            return policy.for_graph(instance, graph)

    first, second = Watched(), Watched()
    requests = (
        SearchRequest([Network()], iterations=4000, policy=p, threads=2) for p in (first, second)
    )
    assert len({improve(shocked, request).evaluation.network for request in requests}) == 1
    assert first.graphs == second.graphs
    assert 5 <= len(set(first.graphs)) <= 10


@pytest.mark.parametrize("name", ["vectors", *HEAD_SHAPES])
def test_the_core_refuses_weights_of_another_size_or_not_finite(example, policy, stretches, name):
    action = policy.action(example, stretches[0].graph)
    for bad in (action[name][1:], action[name] * np.nan):
        with pytest.raises(InputError, match="finite weights"):
            core_policy(action | {name: bad})


def test_the_core_refuses_the_vectors_of_another_instance(example, coast, policy, stretches):
    class Misplaced:
        def for_graph(self, *_):
            return policy.for_graph(example, stretches[0].graph)

    with pytest.raises(InputError, match="vectors for 6 ports and classes"):
        improve(coast, SearchRequest(iterations=10, policy=Misplaced()))
