"""The agent's graph network in torch-geometric. `graph_network` computes the same in NumPy."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import torch
from torch import Tensor, nn

from lsndp.agent.graph_network import LAYERS
from lsndp.agent.policies.geometric import MessagePassing
from lsndp.solver.edit_policy import Graph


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


class GraphNetwork(MessagePassing):
    """Each node takes the mean of its edges' messages (Gilmer and others, 2017), in each layer."""

    def __init__(self) -> None:
        super().__init__(aggr="mean")

    def forward(self, weights: nn.ParameterDict, graphs: Graphs) -> Tensor:
        """The states of the ``named`` nodes."""
        states = (graphs.nodes @ weights["nodes"]).relu()
        for at in range(LAYERS):
            sources, edges = states @ weights[f"source_{at}"], graphs.edges @ weights[f"edge_{at}"]
            heard = self.propagate(graphs.edge_index, sources=sources, edges=edges)
            both = torch.cat([states, heard], dim=1)
            states = states + affine(both, weights[f"update_{at}"]).relu()
        return states.index_select(0, graphs.named)

    def message(self, sources_j: Tensor, edges: Tensor) -> Tensor:
        return (sources_j + edges).relu().float()

    def propagate(self, *arguments: Any, **named: Any) -> Tensor:
        """Without this, torch-geometric generates one, and leaves its file behind in every run."""
        return super().propagate(*arguments, **named)


def affine(values: Tensor, layer: Tensor) -> Tensor:
    return torch.addmm(layer[-1], values, layer[:-1])
