"""What the two policies share: the encoder, the critic and the ports that they know."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from lsndp.agent.episodes import Action, Episodes
from lsndp.agent.policies.encoder import KNOWN_PORTS, Architecture, Embeddings, Encoder
from lsndp.agent.stopwatch import Stopwatch
from lsndp.problem import Instance
from lsndp.problem.arrays import Floats
from lsndp.solver.construct import CALL_FEATURES, State, observe
from lsndp.solver.edit_policy import Weights


class Sample(NamedTuple):
    """Sampled actions, with the log-probability of each and the critic's view of its state."""

    actions: list[Action]
    log_probability: Floats
    value: Floats


class Assessment(NamedTuple):
    """One entry per action. Log-probability and entropy are summed over its choices."""

    log_probability: Tensor
    entropy: Tensor
    value: Tensor


class Encoded(NamedTuple):
    """The distinct states of a batch. ``rows`` says which of them each state of the batch is."""

    rows: Tensor
    observation: dict[str, Tensor]
    embeddings: Embeddings


class Policy(nn.Module, ABC):
    """An actor and a critic on one encoder. The states of a batch share their list of ports.

    Its work in the core, which no GPU would speed up, is the environment's on its ``stopwatch``.
    """

    def __init__(self, architecture: Architecture) -> None:
        super().__init__()
        self.architecture = architecture
        self.known_ports: list[str] = []
        self.stopwatch = Stopwatch()
        width = architecture.width
        self.encoder = Encoder(architecture)
        self.critic = nn.Sequential(nn.Linear(2 * width, width), nn.ReLU(), nn.Linear(width, 1))

    @abstractmethod
    def sample(self, states: Sequence[State], rng: np.random.Generator, threads: int = 1) -> Sample:
        """Draw a legal action in each state. One NumPy generator serves every device."""

    @abstractmethod
    def assess(self, states: Sequence[State], actions: Sequence[Action]) -> Assessment:
        """Score legal actions, with gradients."""

    def play(self, episodes: Episodes, rng: np.random.Generator) -> None:
        """Act until every episode has ended."""
        while episodes.live:
            sample = self.sample(episodes.live_states(), rng, episodes.builder.threads)
            episodes.step(episodes.in_every_row(sample.actions))

    def meet_ports(self, instance: Instance) -> None:
        """Give the instance's ports vectors of their own to train, while there are any left."""
        codes = dict.fromkeys([*self.known_ports, *instance.port_index])
        self.known_ports = list(codes)[:KNOWN_PORTS]

    def share(self, weights: Weights | None) -> None:
        """Take the graph network of any edit policy, unless this one has the paper's own."""
        if self.encoder.shared and weights:
            self.encoder.shared.take(weights)

    def tensor(self, values: np.ndarray | Sequence[int]) -> Tensor:
        """An array, or a list of positions, on the policy's device."""
        array = values if isinstance(values, np.ndarray) else np.array(values, dtype=np.int64)
        return torch.from_numpy(array).to(self.encoder.identity.weight.device)

    def _encode(self, states: Sequence[State]) -> Encoded:
        distinct: dict[State, int] = {}
        rows = [distinct.setdefault(state, len(distinct)) for state in states]
        with self.stopwatch.timing("environment"):
            arrays = observe(list(distinct))
        observation = {name: self.tensor(array) for name, array in arrays.items()}
        known = {code: row for row, code in enumerate(self.known_ports, 1)}
        identities = self.tensor([known.get(code, 0) for code in states[0].instance.port_index])
        embeddings = self.encoder(identities, observation, [state.look for state in distinct])
        return Encoded(self.tensor(rows), observation, embeddings)

    def _value(self, encoded: Encoded) -> Tensor:
        ports, _, network = encoded.embeddings
        return self.critic(torch.cat([network, ports.mean(dim=1)], dim=1))[encoded.rows, 0]


def feature_weights(**starting: float) -> Tensor:
    """A weight for each of `CALL_FEATURES`, zero unless named."""
    weights = torch.zeros(len(CALL_FEATURES))
    for name, weight in starting.items():
        weights[CALL_FEATURES.index(name)] = weight
    return weights


def to_floats(values: Tensor) -> Floats:
    return values.cpu().numpy().astype(float)
