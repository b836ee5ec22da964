"""A record of actions with the masks and features under which they were chosen."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from lsndp.agent.features import Features
from lsndp.agent.masks import Mask
from lsndp.problem.arrays import Indices


@dataclass(frozen=True)
class Decisions:
    """Enough to score a batch of actions again without the environment.

    Attributes
    ----------
    class_mask, vessel, lengths
        One entry per action. ``lengths`` counts its port choices, the closing one included.
    port_mask, port_features, port
        One entry per port choice, action after action.
    """

    class_mask: Mask
    vessel: Indices
    lengths: Indices
    port_mask: Mask
    port_features: Features
    port: Indices

    @classmethod
    def join(cls, parts: Sequence["Decisions"]) -> "Decisions":
        """Put batches end to end."""
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def take(self, rows: Indices) -> "Decisions":
        """Select some of the actions."""
        lengths = self.lengths[rows]
        owner, position = _spread(lengths)
        choices = (self.lengths.cumsum() - self.lengths)[rows][owner] + position
        return Decisions(
            self.class_mask[rows],
            self.vessel[rows],
            lengths,
            self.port_mask[choices],
            self.port_features[choices],
            self.port[choices],
        )

    def layout(self) -> tuple[Indices, Indices]:
        """For each port choice, its action and its position in that action."""
        return _spread(self.lengths)

    def actions(self) -> Indices:
        """The actions as the environment takes them, padded with zeros."""
        owner, position = self.layout()
        actions = np.zeros((len(self.vessel), 1 + self.lengths.max()), dtype=np.int64)
        actions[:, 0] = self.vessel
        actions[owner, 1 + position] = self.port
        return actions


def _spread(lengths: Indices) -> tuple[Indices, Indices]:
    owner = np.repeat(np.arange(len(lengths)), lengths)
    return owner, np.arange(len(owner)) - (lengths.cumsum() - lengths)[owner]
