"""The agent's graph network, as the encoder of a policy that builds networks."""

from collections.abc import Sequence

import torch
from torch import Tensor, nn

from lsndp.agent.graph_network import GRAPH_SHAPES, WIDTH, node_names
from lsndp.agent.policies.message_passing import GraphNetwork, Graphs
from lsndp.solver.construct import Look
from lsndp.solver.edit_policy import Weights


class SharedEncoder(nn.Module):
    """The edit policy trains its weights, and building leaves them as they are.

    They are a copy, so that a policy goes on building as it did when it was validated.
    """

    def __init__(self, width: int) -> None:
        super().__init__()
        zeros = {name: torch.zeros(shape) for name, shape in GRAPH_SHAPES.items()}
        self.weights = nn.ParameterDict(zeros).requires_grad_(False)
        self.graph_network = GraphNetwork()
        self.widen = nn.Linear(WIDTH, width)

    def take(self, weights: Weights) -> None:
        """Copy the graph network from an edit policy's weights."""
        for name, own in self.weights.items():
            own.copy_(torch.tensor(weights[name], device=own.device))

    def forward(self, looks: Sequence[Look]) -> Tensor:
        """``[look, port or class, width]``."""
        distinct: dict[Look, int] = {}
        rows = [distinct.setdefault(look, len(distinct)) for look in looks]
        names, device = node_names(looks[0].instance), self.widen.weight.device
        graphs = Graphs.of([look.graph for look in distinct], [names] * len(distinct), (), device)
        states = self.graph_network(self.weights, graphs).view(len(distinct), len(names), WIDTH)
        return self.widen(states).index_select(0, torch.tensor(rows, device=device))
