"""A network in service on the example, and what a policy chose after a shock to it."""

import numpy as np
import pytest

from lsndp import design
from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.editing.rollouts import play
from lsndp.agent.graph_network import node_names


@pytest.fixture(scope="session")
def in_service(example):
    return design(example, iterations=5000, threads=1).evaluation.network


@pytest.fixture(scope="session")
def policy(example):
    """Random weights, large enough for every part to matter."""
    rng = np.random.default_rng(0)
    made = GraphPolicy.untrained(rng).knowing(node_names(example))
    for name, spread in (("known", 0.1), ("last", 0.1), ("step_last", 0.2)):
        made.weights[name] += rng.normal(0, spread, made.weights[name].shape).astype(np.float32)
    return made


@pytest.fixture(scope="session")
def stretches(example, in_service, policy):
    return play(NetworkEditingEnv(example, in_service, perturb=0.4, iterations=40_000), policy, 1)
