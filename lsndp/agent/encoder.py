"""Embeds ports, vessel classes and the whole network: graph attention, then a Transformer."""

from dataclasses import dataclass
from typing import NamedTuple

import torch
from torch import Tensor, nn

from lsndp.agent.features import CLASS_FEATURES, EDGE_FEATURES, NETWORK_FEATURES, PORT_FEATURES
from lsndp.agent.geometric import GATv2Conv
from lsndp.problem import InputError


@dataclass(frozen=True)
class Architecture:
    """The sizes of a policy. None of them depends on an instance."""

    width: int = 48
    heads: int = 4
    graph_layers: int = 2
    transformer_layers: int = 1

    def __post_init__(self) -> None:
        if min(vars(self).values()) < 1 or self.width % self.heads:
            raise InputError(f"sizes must be positive, and heads must divide width, in {self}")


class Embeddings(NamedTuple):
    """``[episode, port, width]``, ``[episode, class, width]`` and ``[episode, width]``."""

    ports: Tensor
    classes: Tensor
    network: Tensor


class Encoder(nn.Module):
    """Graph attention over the ports and one network node, then attention among everything."""

    def __init__(self, architecture: Architecture) -> None:
        super().__init__()
        width, heads = architecture.width, architecture.heads
        self.embed_port = nn.Linear(PORT_FEATURES, width)
        self.embed_class = nn.Linear(CLASS_FEATURES, width)
        self.embed_network = nn.Linear(NETWORK_FEATURES, width)
        self.graph_layers = nn.ModuleList(
            GATv2Conv(width, width // heads, heads, edge_dim=EDGE_FEATURES, add_self_loops=False)
            for _ in range(architecture.graph_layers)
        )
        self.transformer_layers = nn.ModuleList(
            nn.TransformerEncoderLayer(
                width, heads, 2 * width, dropout=0.0, batch_first=True, norm_first=True
            )
            for _ in range(architecture.transformer_layers)
        )
        self.norm = nn.LayerNorm(width)

    def forward(
        self, graph: Tensor, ports: Tensor, edges: Tensor, classes: Tensor, network: Tensor
    ) -> Embeddings:
        """Embed a batch of observations that share ``graph``, the ``[2, edge]`` port pairs."""
        episodes, count, _ = ports.shape
        nodes = torch.cat([self.embed_port(ports), self.embed_network(network)[:, None]], dim=1)
        every_port = torch.arange(count, device=graph.device)
        to_network = torch.stack([every_port, torch.full_like(every_port, count)])
        offsets = torch.arange(episodes, device=graph.device)[:, None] * (count + 1)
        index = (torch.cat([graph, to_network], dim=1)[:, None] + offsets).flatten(1)
        attributes = nn.functional.pad(edges, (0, 0, 0, count)).flatten(0, 1)
        flat = nodes.flatten(0, 1)
        for layer in self.graph_layers:
            flat = flat + layer(flat, index, attributes).relu()
        tokens = torch.cat([flat.view_as(nodes), self.embed_class(classes)], dim=1)
        for layer in self.transformer_layers:
            tokens = layer(tokens)
        tokens = self.norm(tokens)
        return Embeddings(tokens[:, :count], tokens[:, count + 1 :], tokens[:, count])
