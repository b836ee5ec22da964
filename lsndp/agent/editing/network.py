"""The edit policy in torch. `GraphPolicy` and the core compute the same during a search."""

import torch
from torch import Tensor, nn

from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.policies.message_passing import GraphNetwork, Graphs, affine
from lsndp.solver.edit_policy import EMBEDDING, Head


class EditNetwork(nn.Module):
    """The graph network over ports, classes, calls, legs and lanes, and the two heads."""

    def __init__(self, policy: GraphPolicy) -> None:
        super().__init__()
        self.moves, self.known = policy.moves, policy.known
        self.weights = nn.ParameterDict({k: torch.tensor(v) for k, v in policy.weights.items()})
        self.graph_network = GraphNetwork()

    def encode(self, graphs: Graphs) -> Tensor:
        """A row of zeros, the moves' vectors, and those of each graph's ports and classes."""
        weights = self.weights
        roles = affine(self.graph_network(weights, graphs), weights["roles"])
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
            values = affine(values, layer).relu()
        # These are exponentiated, which 8 bits of precision are too few for.
        with torch.autocast("cuda" if values.is_cuda else "cpu", enabled=False):
            return affine(values.float(), last)

    def policy(self) -> GraphPolicy:
        """A copy of the weights as they are now."""
        weights = {name: each.detach().cpu().numpy().copy() for name, each in self.weights.items()}
        return GraphPolicy(weights, self.moves, self.known)


def _after_zeros(rows: Tensor) -> Tensor:
    return nn.functional.pad(rows, (0, 0, 1, 0))
