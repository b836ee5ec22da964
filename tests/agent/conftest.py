"""A four-port instance whose best network can be worked out on paper."""

from dataclasses import replace

import numpy as np
import pytest
import torch

from lsndp.agent.building.run import train
from lsndp.agent.checkpoint import Model
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.policies.encoder import Architecture
from lsndp.problem import Demands, Flow, Instance, Port, Routes, Rules, VesselClass
from lsndp.problem.parameters import LINERLIB


@pytest.fixture(scope="session")
def coast() -> Instance:
    """Ports A, B, C and D, at miles 0, 300, 700 and 1,900 of a coast.

    C is too shallow for the large class, and no route joins B and D.
    """
    miles = np.array([0.0, 300.0, 700.0, 1900.0])
    distance = np.full((4, 4, 4), np.inf)
    distance[0] = np.abs(miles[:, None] - miles)
    distance[0, [0, 1, 2, 3, 1, 3], [0, 1, 2, 3, 3, 1]] = np.inf
    ports = [
        Port(code, code, mile / 60, 0.0, draft, 100.0, 50.0, 5000.0, 0.0)
        for code, mile, draft in zip("ABCD", miles, (12, 12, 9, 12), strict=True)
    ]
    fleet = [
        VesselClass("small", 2, 400.0, 4000.0, 8.0, 10.0, 14.0, 12.0, 20.0, 2.0, None, None),
        VesselClass("large", 1, 900.0, 9000.0, 11.0, 10.0, 18.0, 15.0, 30.0, 3.0, None, None),
    ]
    demands = Demands(
        origin=np.array([0, 1, 0, 2, 3]),
        destination=np.array([1, 0, 2, 0, 0]),
        ffe_per_week=np.array([850.0, 600.0, 350.0, 200.0, 20.0]),
        revenue_usd_per_ffe=np.array([700.0, 600.0, 900.0, 800.0, 1000.0]),
        transit_days=np.full(5, np.nan),
    )
    routes = Routes(distance, np.full((4, 4, 4), np.inf))
    return Instance(
        "coast", tuple(ports), tuple(fleet), routes, demands, Rules.STANDARD, parameters=LINERLIB
    )


@pytest.fixture(params=list(Rules))
def any_coast(request, coast) -> Instance:
    """The coast under each rule set."""
    return replace(coast, rules=request.param)


@pytest.fixture(params=[("encoder-decoder", 1), ("encoder", 1), ("encoder-decoder", 0)], ids=str)
def model(request) -> Model:
    """The paper's two policies, untrained, and one that reads the agent's graph network."""
    kind, layers = request.param
    model = Model.untrained(kind, Architecture(graph_layers=layers), 0, torch.device("cpu"))
    model.policy.share(GraphPolicy.untrained(np.random.default_rng(0)).weights)
    return model


@pytest.fixture(scope="session")
def trained(coast, tmp_path_factory):
    """The result of a short run on the coast. Copy its folder before changing it."""
    out = tmp_path_factory.mktemp("trained")
    return train(coast, out, updates=10, flow=Flow.GREEDY, threads=1)


@pytest.fixture(scope="session", autouse=True)
def _one_torch_thread():
    torch.set_num_threads(1)
