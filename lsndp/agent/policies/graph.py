"""Graph attention over the ports, by torch-geometric's message passing."""

from typing import Any, NamedTuple

import torch
from torch import Tensor, nn

from lsndp.agent.policies.geometric import MessagePassing, softmax
from lsndp.solver.construct import EDGE_FEATURES


class Graph(NamedTuple):
    """A sparse graph in which every node is the target of as many edges.

    Attributes
    ----------
    edge_index
        ``[2, edge]``: each edge's source and target, in the order of the targets.
    edge_features
        ``[target, edge to it, feature]``.
    """

    edge_index: Tensor
    edge_features: Tensor

    @classmethod
    def of_states(cls, neighbours: Tensor, edges: Tensor) -> "Graph":
        """One graph for a batch, whose nodes are the ports of one state after another.

        Both arguments are ``[state, port, neighbour]``. Each neighbour has an edge to its port.
        """
        states, ports, _ = neighbours.shape
        nodes = torch.arange(states * ports, device=neighbours.device).view(states, ports, 1)
        ends = torch.stack([neighbours + nodes[:, :1], nodes.expand_as(neighbours)])
        return cls(ends.flatten(1), edges.flatten(0, 1))


class GraphAttention(nn.Module):
    """A GAT layer (Veličković et al.) whose edges have features.

    Unlike in torch-geometric's ``GATConv``, those features are part of the message as well as of
    its weight. They are summed before they are widened, which is the same and costs less.
    """

    def __init__(self, width: int, heads: int) -> None:
        super().__init__()
        self.heads = heads
        self.message = nn.Linear(width, width)
        self.end_scores = nn.Linear(width, 2 * heads)
        self.edge_score = nn.Linear(EDGE_FEATURES, heads, bias=False)
        self.edge_message = nn.Linear(heads * EDGE_FEATURES, width, bias=False)
        self.attention = _Attention()

    def forward(self, nodes: Tensor, graph: Graph) -> Tensor:
        """What each node hears from its sources; both are ``[node, width]``."""
        edge_scores = self.edge_score(graph.edge_features).flatten(0, 1)
        heard, weights = self.attention(
            graph.edge_index, self.message(nodes), self.end_scores(nodes), edge_scores
        )
        edges = weights.view(len(nodes), -1, self.heads).transpose(1, 2) @ graph.edge_features
        return heard + self.edge_message(edges.flatten(1))


class _Attention(MessagePassing):
    """Each head takes a weighted mean of its part of the values, over a node's sources."""

    def forward(
        self, edge_index: Tensor, values: Tensor, end_scores: Tensor, edge_scores: Tensor
    ) -> tuple[Tensor, Tensor]:
        """The means, ``[node, width]``, and the weights, ``[edge, head]``."""
        sources, targets = edge_index
        # Heads come before edges here, since torch is slow on many short rows.
        own, other = end_scores.T.contiguous().chunk(2)
        scores = own.index_select(1, targets) + other.index_select(1, sources) + edge_scores.T
        scores = nn.functional.leaky_relu(scores, 0.2)
        weights = softmax(scores, targets, num_nodes=len(values), dim=1).T.contiguous()
        return self.propagate(edge_index, values=values, weights=weights), weights

    def message(self, values_j: Tensor, weights: Tensor) -> Tensor:
        return (values_j.view(*weights.shape, -1) * weights[..., None]).flatten(1)

    def propagate(self, *arguments: Any, **named: Any) -> Tensor:
        """Without this, torch-geometric generates one, and leaves its file behind in every run."""
        return super().propagate(*arguments, **named)
