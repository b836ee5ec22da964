"""The edit policy's neural network in torch. The core runs the same one during a search."""

import numpy as np
import torch
from torch.nn import functional

from lsndp.solver.edit_policy import SHAPES, Weights


def random_weights(rng: np.random.Generator) -> Weights:
    """The weights before training. Every key starts from zero, so an unknown one says nothing."""
    weights = {name: np.zeros(shape, np.float32) for name, shape in SHAPES.items()}
    for name, scale in (("first", 1.4), ("second", 1.4), ("last", 0.1)):
        layer = weights[name][:-1]
        layer[:] = rng.normal(0, scale / np.sqrt(len(layer)), layer.shape)
    return weights


class EditNetwork(torch.nn.Module):
    """Predicts the logarithms of an edit's reward and of its work."""

    def __init__(self, weights: Weights) -> None:
        super().__init__()
        self.table, self.first, self.second, self.last = (
            torch.nn.Parameter(torch.tensor(weights[name])) for name in SHAPES
        )

    def forward(self, figures: torch.Tensor, keys: torch.Tensor) -> torch.Tensor:
        embedded = functional.embedding_bag(keys, self.table, mode="sum", padding_idx=0)
        values = torch.cat([figures, embedded], dim=1)
        for layer in (self.first, self.second):
            values = torch.addmm(layer[-1], values, layer[:-1]).relu()
        return torch.addmm(self.last[-1], values, self.last[:-1])

    def weights(self) -> Weights:
        return {name: each.detach().cpu().numpy().copy() for name, each in self.named_parameters()}
