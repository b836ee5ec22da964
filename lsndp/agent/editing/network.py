"""The edit policy in torch. `GraphPolicy` and the core compute the same during a search."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import torch
from torch import Tensor, nn

from lsndp.agent.editing.policy import LAYERS, GraphPolicy
from lsndp.agent.policies.geometric import MessagePassing
from lsndp.solver.edit_policy import EMBEDDING, Graph, Head


class Graphs(NamedTuple):
    """Several graphs as one, on a device.

    Attributes
    ----------
    named, known
        The nodes that get vectors, graph after graph, and the row of each in the weight ``known``.
        Those rows count from 1, and 0 is none.
    """

    nodes: Tensor
    edges: Tensor
    edge_index: Tensor
    named: Tensor
    known: Tensor

    @classmethod
    def of(
        cls,
        graphs: Sequence[Graph],
        names: Sequence[Sequence[str]],
        known: Sequence[str],
        device: torch.device,
    ) -> Self:
        """``names`` has each graph's `node_names`."""
        firsts = np.cumsum([0, *(len(graph.nodes) for graph in graphs[:-1])])
        row = {name: at for at, name in enumerate(known, 1)}
        links = [graph.edge_links + first for graph, first in zip(graphs, firsts, strict=True)]
        arrays = (
            np.concatenate([graph.nodes for graph in graphs]),
            np.concatenate([graph.edges for graph in graphs]),
            np.concatenate(links).T.copy(),
            np.concatenate([np.arange(len(n)) + at for n, at in zip(names, firsts, strict=True)]),
            np.array([row.get(name, 0) for each in names for name in each]),
        )
        return cls(*(torch.from_numpy(array).to(device) for array in arrays))


class EditNetwork(nn.Module):
    """The graph network over ports, classes, calls, legs and lanes, and the two heads."""

    def __init__(self, policy: GraphPolicy) -> None:
        super().__init__()
        self.moves, self.known = policy.moves, policy.known
        self.weights = nn.ParameterDict({k: torch.tensor(v) for k, v in policy.weights.items()})
        self.hearing = _Hearing(aggr="mean")

    def encode(self, graphs: Graphs) -> Tensor:
        """A row of zeros, the moves' vectors, and those of each graph's ports and classes."""
        weights = self.weights
        states = (graphs.nodes @ weights["nodes"]).relu()
        for at in range(LAYERS):
            sources, edges = states @ weights[f"source_{at}"], graphs.edges @ weights[f"edge_{at}"]
            both = torch.cat([states, self.hearing(graphs.edge_index, sources, edges)], dim=1)
            states = states + _affine(both, weights[f"update_{at}"]).relu()
        roles = _affine(states.index_select(0, graphs.named), weights["roles"])
        roles = roles + _after_zeros(weights["known"]).index_select(0, graphs.known)
        return _after_zeros(torch.cat([weights["moves"], roles.view(-1, EMBEDDING)]))

    def forward(self, vectors: Tensor, figures: Tensor, pairs: Tensor, head: Head) -> Tensor:
        """``[move, 3]``: the logarithms of its reward and work, and the preference for it.

        ``pairs`` is ``[move, pair, 2]``, and holds rows of ``vectors``.
        """
        one, other = (vectors.index_select(0, each.flatten()) for each in pairs.unbind(2))
        embedded = (one * other).view(*pairs.shape[:2], EMBEDDING).sum(dim=1)
        values = torch.cat([figures, embedded], dim=1)
        *hidden, last = (self.weights[name] for name in head.layers())
        for layer in hidden:
            values = _affine(values, layer).relu()
        # These are exponentiated, which 8 bits of precision are too few for.
        with torch.autocast("cuda" if values.is_cuda else "cpu", enabled=False):
            return _affine(values.float(), last)

    def policy(self) -> GraphPolicy:
        """A copy of the weights as they are now."""
        weights = {name: each.detach().cpu().numpy().copy() for name, each in self.weights.items()}
        return GraphPolicy(weights, self.moves, self.known)


class _Hearing(MessagePassing):
    """Each node takes the mean of its edges' messages (Gilmer and others, 2017)."""

    def forward(self, edge_index: Tensor, sources: Tensor, edges: Tensor) -> Tensor:
        return self.propagate(edge_index, sources=sources, edges=edges)

    def message(self, sources_j: Tensor, edges: Tensor) -> Tensor:
        return (sources_j + edges).relu().float()

    def propagate(self, *arguments: Any, **named: Any) -> Tensor:
        """Without this, torch-geometric generates one, and leaves its file behind in every run."""
        return super().propagate(*arguments, **named)


def _affine(values: Tensor, layer: Tensor) -> Tensor:
    return torch.addmm(layer[-1], values, layer[:-1])


def _after_zeros(rows: Tensor) -> Tensor:
    return nn.functional.pad(rows, (0, 0, 1, 0))
