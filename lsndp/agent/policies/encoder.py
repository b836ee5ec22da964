"""Embeds ports, vessel classes and the whole network: a graph network, then a Transformer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import torch
from torch import Tensor, nn

from lsndp.agent.policies.graph import Graph, GraphAttention
from lsndp.agent.policies.shared import SharedEncoder
from lsndp.problem import InputError
from lsndp.solver.construct import CLASS_FEATURES, NETWORK_FEATURES, PORT_FEATURES, Look

KNOWN_PORTS = 255
"""How many ports a policy can keep a vector of its own for."""

# AdamW moves each weight at about the same pace, and a vector that starts at zero would lag.
_IDENTITY_GAIN = 8.0


@dataclass(frozen=True)
class Architecture:
    """The sizes of a policy. None of them depends on an instance.

    ``graph_layers`` are the paper's, of attention. With none, the agent's graph network takes their
    place. A decoder that ``restows`` sees dearer and truer estimates: see `open_rotations`.
    """

    width: int = 32
    heads: int = 2
    graph_layers: int = 1
    transformer_layers: int = 1
    restows: bool = False

    def __post_init__(self) -> None:
        sizes = (self.width, self.heads, self.transformer_layers)
        if min(sizes) < 1 or self.graph_layers < 0 or self.width % self.heads:
            raise InputError(f"sizes must be positive, and heads must divide width, in {self}")
        if self.width > 1024 or max(self.graph_layers, self.transformer_layers) > 12:
            raise InputError(f"the width is at most 1,024 and the layers 12, but this is {self}")


class Embeddings(NamedTuple):
    """``[state, port, width]``, ``[state, class, width]`` and ``[state, width]``."""

    ports: Tensor
    classes: Tensor
    network: Tensor


class Encoder(nn.Module):
    """Messages along a graph, then attention among ports, classes and the network."""

    def __init__(self, architecture: Architecture) -> None:
        super().__init__()
        width, heads = architecture.width, architecture.heads
        self.identity = nn.Embedding(KNOWN_PORTS + 1, width, padding_idx=0)
        nn.init.zeros_(self.identity.weight)
        self.embed_port = nn.Linear(PORT_FEATURES, width)
        self.embed_class = nn.Linear(CLASS_FEATURES, width)
        self.embed_network = nn.Linear(NETWORK_FEATURES, width)
        self.graph_layers = nn.ModuleList(
            GraphAttention(width, heads) for _ in range(architecture.graph_layers)
        )
        self.transformer_layers = nn.ModuleList(
            nn.TransformerEncoderLayer(
                width, heads, 2 * width, dropout=0.0, batch_first=True, norm_first=True
            )
            for _ in range(architecture.transformer_layers)
        )
        self.norm = nn.LayerNorm(width)
        self.shared = None if architecture.graph_layers else SharedEncoder(width)

    def forward(
        self, identities: Tensor, observation: dict[str, Tensor], looks: Sequence[Look]
    ) -> Embeddings:
        """``identities`` holds each port's row of `identity`; row 0, for a new port, is zero."""
        ports = self.embed_port(observation["ports"]) + _IDENTITY_GAIN * self.identity(identities)
        classes = self.embed_class(observation["classes"])
        if self.shared:
            tokens = torch.cat([ports, classes], dim=1) + self.shared(looks)
        else:
            graph = Graph.of_states(observation["neighbours"], observation["edges"])
            for layer in self.graph_layers:
                ports = ports + layer(ports.flatten(0, 1), graph).relu().view_as(ports)
            tokens = torch.cat([ports, classes], dim=1)
        tokens = torch.cat([tokens, self.embed_network(observation["network"])[:, None]], dim=1)
        for layer in self.transformer_layers:
            tokens = layer(tokens)
        ports, classes, network = self.norm(tokens).split([len(identities), classes.shape[1], 1], 1)
        return Embeddings(ports, classes, network[:, 0])
