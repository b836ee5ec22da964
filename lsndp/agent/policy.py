"""The encoder-decoder policy: an LSTM picks a vessel class, then points at one port at a time."""

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from lsndp.agent.decisions import Decisions
from lsndp.agent.encoder import Architecture, Embeddings, Encoder
from lsndp.agent.features import (
    CALL_FEATURES,
    ENCODER_INPUTS,
    CallObserver,
    Observation,
    Observer,
)
from lsndp.agent.masks import Rotations
from lsndp.problem.arrays import Floats, Indices

_MASKED = -1e9
_CLOSES = CALL_FEATURES.index("closes")
# Starting weights, trained like any other. They lean an untrained policy towards short rotations
# between ports with cargo, without which a large instance offers only losses to learn from.
_STARTING_CALL_WEIGHTS = {
    "closes": -0.5,
    "called": -2.0,
    "leg": -0.5,
    "detour": -0.5,
    "worth_to_rotation": 1.0,
    "worth_from_rotation": 1.0,
    "port_fill": 1.0,
}
_STARTING_STOP_LOGIT = -2.0

_Memory = tuple[Tensor, Tensor]


class Sample(NamedTuple):
    """Sampled actions, with the log-probability of each and the value of its state."""

    decisions: Decisions
    log_probability: Floats
    value: Floats


class Assessment(NamedTuple):
    """One entry per action. Log-probability and entropy are summed over its choices."""

    log_probability: Tensor
    entropy: Tensor
    value: Tensor


class EncoderDecoder(nn.Module):
    """The actor and the critic, which share an encoder."""

    def __init__(self, architecture: Architecture) -> None:
        super().__init__()
        self.architecture = architecture
        width = architecture.width
        self.encoder = Encoder(architecture)
        self.critic = nn.Sequential(nn.Linear(2 * width, width), nn.ReLU(), nn.Linear(width, 1))
        self.begin = nn.Parameter(torch.randn(width))
        self.lstm = nn.LSTMCell(width, width)
        self.query = nn.Linear(width, width)
        self.class_key = nn.Linear(width, width)
        self.port_key = nn.Linear(width, width)
        self.call_key = nn.Linear(len(CALL_FEATURES), width)
        self.call_input = nn.Linear(len(CALL_FEATURES), width)
        self.class_score = nn.Linear(width, 1)
        self.port_score = nn.Linear(width, 1)
        self.stop_score = nn.Linear(width, 1)
        self.close_score = nn.Linear(width, 1)
        self.call_weights = nn.Parameter(
            torch.tensor([_STARTING_CALL_WEIGHTS.get(name, 0.0) for name in CALL_FEATURES])
        )
        nn.init.constant_(self.stop_score.bias, _STARTING_STOP_LOGIT)

    @torch.inference_mode()
    def sample(
        self, observer: Observer, observation: Observation, rng: np.random.Generator
    ) -> Sample:
        """Draw a legal action for each observation of a batch."""
        embeddings = self._encode(observer, observation)
        class_mask = observation["class_mask"].astype(bool)
        memory = self._begin(embeddings)
        vessel, total = _draw(self._class_log_p(embeddings, memory[0], class_mask), rng)

        rotations = Rotations(observer.rules, vessel, observation["spare_vessels"])
        calls = CallObserver(observer, observation)
        keys = self.port_key(embeddings.ports)
        rows = self._tensor(rotations.rows)
        token = embeddings.classes[rows, self._tensor(rotations.vessel)]
        memory = (memory[0][rows], memory[1][rows])
        record = []
        while True:
            mask, features = rotations.mask, calls.observe(rotations)
            memory, described = self.lstm(token, memory), self._tensor(features)
            port, log_p = _draw(self._port_log_p(keys[rows], memory[0], described, mask), rng)
            total[rotations.rows] += log_p
            record.append((rotations.rows, mask, features, port))
            still_open = self._tensor(~rotations.closes[np.arange(len(port)), port])
            token = self._token(embeddings, rows, described, self._tensor(port))[still_open]
            rows, memory = rows[still_open], (memory[0][still_open], memory[1][still_open])
            rotations.call_at(port)
            if len(rotations.rows) == 0:
                break

        owner, *choices = (np.concatenate(column) for column in zip(*record, strict=True))
        order = owner.argsort(kind="stable")
        lengths = np.bincount(owner, minlength=len(vessel))
        decisions = Decisions(class_mask, vessel, lengths, *(column[order] for column in choices))
        return Sample(decisions, total, self._value(embeddings).cpu().numpy().astype(float))

    def assess(
        self, observer: Observer, observation: Observation, decisions: Decisions
    ) -> Assessment:
        """Score recorded actions, with gradients. Only `ENCODER_INPUTS` are read."""
        embeddings = self._encode(observer, observation)
        memory = self._begin(embeddings)
        class_log_p = self._class_log_p(embeddings, memory[0], decisions.class_mask)
        log_p, entropy = _chosen(class_log_p, self._tensor(decisions.vessel))
        if len(decisions.port):
            # Position by position with the longest actions first, so that the LSTM's batch only
            # ever loses its tail.
            owner, position = decisions.layout()
            order = np.lexsort((owner, -decisions.lengths[owner], position))
            sizes = np.bincount(position).tolist()
            rows, port = self._tensor(owner[order]), self._tensor(decisions.port[order])
            described = self._tensor(decisions.port_features[order])
            first = rows[: sizes[0]]
            tokens = (
                embeddings.classes[first, self._tensor(decisions.vessel)[first]],
                *self._token(embeddings, rows, described, port).split(sizes),
            )
            memory, states = (memory[0][first], memory[1][first]), []
            for token, size in zip(tokens, sizes, strict=False):
                memory = self.lstm(token[:size], (memory[0][:size], memory[1][:size]))
                states.append(memory[0])
            keys = self.port_key(embeddings.ports).index_select(0, rows)
            mask = decisions.port_mask[order]
            port_log_p = self._port_log_p(keys, torch.cat(states), described, mask)
            each_log_p, each_entropy = _chosen(port_log_p, port)
            log_p = log_p.index_add(0, rows, each_log_p)
            entropy = entropy.index_add(0, rows, each_entropy)
        return Assessment(log_p, entropy, self._value(embeddings))

    def _tensor(self, array: np.ndarray) -> Tensor:
        return torch.as_tensor(array, device=self.begin.device)

    def _encode(self, observer: Observer, observation: Observation) -> Embeddings:
        inputs = (self._tensor(observation[name]) for name in ENCODER_INPUTS)
        return self.encoder(self._tensor(observer.edges), *inputs)

    def _value(self, embeddings: Embeddings) -> Tensor:
        return self.critic(torch.cat([embeddings.network, embeddings.ports.mean(1)], 1))[:, 0]

    def _begin(self, embeddings: Embeddings) -> _Memory:
        token = self.begin.expand_as(embeddings.network)
        return self.lstm(token, (embeddings.ports.mean(dim=1), embeddings.network))

    def _token(
        self, embeddings: Embeddings, rows: Tensor, described: Tensor, port: Tensor
    ) -> Tensor:
        """The LSTM's input after a port is chosen: its embedding and its features as a call."""
        each = torch.arange(len(port), device=port.device)
        ports = embeddings.ports
        embedded = ports.flatten(0, 1).index_select(0, rows * ports.shape[1] + port)
        return embedded + self.call_input(described[each, port])

    def _class_log_p(self, embeddings: Embeddings, state: Tensor, mask: np.ndarray) -> Tensor:
        hidden = self.class_key(embeddings.classes) + self.query(state)[:, None]
        logits = torch.cat([self.class_score(hidden.relu())[..., 0], self.stop_score(state)], dim=1)
        return logits.masked_fill(self._tensor(~mask), _MASKED).log_softmax(dim=1)

    def _port_log_p(
        self, keys: Tensor, state: Tensor, described: Tensor, mask: np.ndarray
    ) -> Tensor:
        hidden = keys + self.call_key(described) + self.query(state)[:, None]
        logits = self.port_score(hidden.relu_())[..., 0] + described @ self.call_weights
        # Closing competes with every open port at once; the offset keeps its odds from
        # shrinking as instances grow.
        offset = self._tensor(np.log(mask.sum(axis=1, keepdims=True), dtype=np.float32))
        logits = logits + described[..., _CLOSES] * (self.close_score(state) + offset)
        return logits.masked_fill(self._tensor(~mask), _MASKED).log_softmax(dim=1)


def _draw(log_p: Tensor, rng: np.random.Generator) -> tuple[Indices, Floats]:
    """Sample each row by the Gumbel-max trick, so that one NumPy seed serves every device."""
    table = log_p.cpu().numpy().astype(float)
    drawn = (table + rng.gumbel(size=table.shape)).argmax(axis=1)
    return drawn, table[np.arange(len(drawn)), drawn]


def _chosen(log_p: Tensor, choice: Tensor) -> tuple[Tensor, Tensor]:
    """The log-probability of each row's choice, and the row's entropy."""
    return log_p.gather(1, choice[:, None])[:, 0], -(log_p.exp() * log_p).sum(dim=1)
