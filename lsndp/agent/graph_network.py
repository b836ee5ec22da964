"""The graph network that every head of the agent reads, in NumPy, so that a search loads no torch.

`policies.message_passing` computes the same in torch.
"""

import numpy as np

from lsndp.problem import Instance
from lsndp.solver.edit_policy import EDGE_FEATURES, NODE_FEATURES, Graph, Singles, Weights

WIDTH, LAYERS = 16, 2
_LAYER_SHAPES = {
    "source": (WIDTH, WIDTH),
    "edge": (EDGE_FEATURES, WIDTH),
    "update": (2 * WIDTH + 1, WIDTH),
}
GRAPH_SHAPES = {
    "nodes": (NODE_FEATURES, WIDTH),
    **{f"{name}_{at}": shape for at in range(LAYERS) for name, shape in _LAYER_SHAPES.items()},
}
"""Of its weights. A layer with a bias has it as its last row."""


def node_names(instance: Instance) -> list[str]:
    """Those of the graph's first nodes, which the heads read."""
    ports = (f"port {port.code}" for port in instance.ports)
    return [*ports, *(f"class {vessel.name}" for vessel in instance.fleet)]


def node_states(weights: Weights, graph: Graph) -> Singles:
    """``[node, WIDTH]``."""
    sources, targets = graph.edge_links.T
    states = _times(graph.nodes, weights["nodes"]).clip(0)
    counts = np.bincount(targets, minlength=len(states)).clip(1).astype(np.float32)
    for at in range(LAYERS):
        messages = _times(states, weights[f"source_{at}"])[sources]
        messages += _times(graph.edges, weights[f"edge_{at}"])
        heard = np.zeros_like(states)
        np.add.at(heard, targets, messages.clip(0))
        both = np.hstack([states, heard / counts[:, None]])
        states = states + affine(both, weights[f"update_{at}"]).clip(0)
    return states


def affine(values: Singles, layer: Singles) -> Singles:
    return _times(values, layer[:-1]) + layer[-1]


def _times(values: Singles, weights: Singles) -> Singles:
    """Not by BLAS, whose threads would go on spinning on the cores that the search needs."""
    return np.einsum("ni,io->no", values, weights)
