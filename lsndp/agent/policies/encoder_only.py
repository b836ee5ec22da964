"""The encoder-only policy: the largest spare vessel, and a coin for each port."""

import math
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

from lsndp.agent.episodes import Action
from lsndp.agent.policies.base import (
    Assessment,
    Encoded,
    Policy,
    Sample,
    feature_weights,
    to_floats,
)
from lsndp.agent.policies.encoder import Architecture
from lsndp.solver.construct import CALL_FEATURES, State, open_rotations

_STARTING_CALLS = 3


class EncoderOnly(Policy):
    """The drawn ports are ordered by a TSP heuristic. Fewer than two stop the episode."""

    def __init__(self, architecture: Architecture) -> None:
        super().__init__(architecture)
        width = architecture.width
        self.key = nn.Linear(width + len(CALL_FEATURES), width)
        self.query = nn.Linear(2 * width, width)
        self.score = nn.Linear(width, 1)
        self.call_weights = nn.Parameter(feature_weights(shortfall=-0.5))

    @torch.inference_mode()
    def sample(self, states: Sequence[State], rng: np.random.Generator, threads: int = 1) -> Sample:
        encoded = self._encode(states)
        vessels, logits, offered = self._coins(states, encoded)
        drawn = (rng.logistic(size=logits.shape) < to_floats(logits)) & offered.cpu().numpy()
        actions = []
        with self.stopwatch.timing("environment"):
            for state, vessel, row in zip(states, vessels, drawn, strict=True):
                ports = tuple(np.flatnonzero(row).tolist())
                actions.append(Action(vessel, state.tour(vessel, ports) if ports else (), ports))
        log_p = _log_p(logits, offered, self.tensor(drawn.astype(np.float32)))
        return Sample(actions, to_floats(log_p), to_floats(self._value(encoded)))

    def assess(self, states: Sequence[State], actions: Sequence[Action]) -> Assessment:
        encoded = self._encode(states)
        _, logits, offered = self._coins(states, encoded)
        drawn = np.zeros(logits.shape, dtype=np.float32)
        for row, action in zip(drawn, actions, strict=True):
            row[list(action.drawn)] = 1
        entropy = -_log_p(logits, offered, logits.sigmoid())
        return Assessment(
            _log_p(logits, offered, self.tensor(drawn)), entropy, self._value(encoded)
        )

    def _coins(self, states: Sequence[State], encoded: Encoded) -> tuple[list[int], Tensor, Tensor]:
        """Each state's class, and per port its logit and whether the class can call there.

        With no spare vessel left, no port is offered.
        """
        count = len(states[0].instance.ports)
        largest = [state.largest_spare_class() for state in states]
        vessels = [vessel or 0 for vessel in largest]
        rows = [row for row, vessel in enumerate(largest) if vessel is not None]
        offered = np.zeros((len(states), count), dtype=bool)
        array = np.zeros((*offered.shape, len(CALL_FEATURES)), dtype=np.float32)
        if rows:
            with self.stopwatch.timing("environment"):
                rotations = open_rotations([states[r] for r in rows], [vessels[r] for r in rows])
                offered[rows], array[rows] = (part[:, :count] for part in rotations.describe())
        features = self.tensor(array)
        ports, classes, network = (
            part.index_select(0, encoded.rows) for part in encoded.embeddings
        )
        vessel = classes[self.tensor(np.arange(len(states))), self.tensor(vessels)]
        query = self.query(torch.cat([vessel, network], dim=1))
        hidden = (self.key(torch.cat([ports, features], dim=2)) + query[:, None]).relu()
        logits = 4 * self.score(hidden)[..., 0] + features @ self.call_weights
        return vessels, logits + 2 + math.log(_STARTING_CALLS / count), self.tensor(offered)


def _log_p(logits: Tensor, offered: Tensor, drawn: Tensor) -> Tensor:
    return ((drawn * logits - nn.functional.softplus(logits)) * offered).sum(dim=1)
