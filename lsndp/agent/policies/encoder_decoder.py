"""The encoder-decoder policy: it picks a vessel class, then an LSTM points at each call in turn."""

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
from lsndp.solver.construct import CALL_FEATURES, Mask, State, open_rotations

_MASKED = -1e9
_HIDDEN = 32


class EncoderDecoder(Policy):
    """A choice is scored by its embedding against the LSTM's state, and by its own features."""

    def __init__(self, architecture: Architecture) -> None:
        super().__init__(architecture)
        width, features = architecture.width, len(CALL_FEATURES)
        self.class_key = nn.Linear(width, width)
        self.class_query = nn.Linear(width, width)
        self.class_score = nn.Linear(width, 1)
        self.stop_score = nn.Sequential(nn.ReLU(), nn.Linear(width, 1))
        self.closing = nn.Parameter(torch.randn(width))
        self.call_input = nn.Linear(features, width)
        self.lstm = nn.LSTM(width, width, batch_first=True)
        self.key = nn.Linear(width, width + _HIDDEN)
        self.query = nn.Linear(width, width + _HIDDEN + features)
        self.call_hidden = nn.Linear(features, _HIDDEN)
        self.call_score = nn.Linear(_HIDDEN, 1, bias=False)
        # An untrained policy leans towards what the core estimates to gain most. From a uniform
        # one, a large instance offers only losses to learn from.
        self.class_gain = nn.Parameter(torch.tensor(1.0))
        self.query.bias.data[-features:] = feature_weights(gain=1.0, shortfall=-0.5, closes=1.0)

    @torch.inference_mode()
    def sample(self, states: Sequence[State], rng: np.random.Generator, threads: int = 1) -> Sample:
        """The class is drawn here, and the calls by the core's copy of the decoder."""
        encoded = self._encode(states)
        log_p = to_floats(self._class_log_p(encoded))
        vessels = (log_p + rng.gumbel(size=log_p.shape)).argmax(axis=1)
        total = log_p[np.arange(len(states)), vessels]
        actions = [Action(vessel) for vessel in vessels.tolist()]
        if len(owners := np.flatnonzero(vessels < len(states[0].instance.fleet))):
            rows, choices = encoded.rows[self.tensor(owners)], self._choices(encoded)
            opened = [states[row] for row in owners.tolist()]
            arrays = (
                self._decoder(),
                _array(torch.cat(self._begin(encoded, rows, self.tensor(vessels[owners])), dim=1)),
                _array(torch.cat([choices, self.key(choices)], dim=2)),
                rows.tolist(),
            )
            with self.stopwatch.timing("environment"):
                rotations = open_rotations(
                    opened, vessels[owners].tolist(), self.architecture.restows
                )
                sampled = rotations.sample(*arrays, int(rng.integers(2**63)), threads)
            for owner, (calls, its_log_p) in zip(owners, sampled, strict=True):
                actions[owner] = Action(actions[owner].vessel, tuple(calls))
                total[owner] += its_log_p
        return Sample(actions, total, to_floats(self._value(encoded)))

    def assess(self, states: Sequence[State], actions: Sequence[Action]) -> Assessment:
        encoded = self._encode(states)
        vessels = self.tensor([action.vessel for action in actions])
        log_p, entropy = _chosen(self._class_log_p(encoded), vessels)
        if adding := [row for row, action in enumerate(actions) if action.calls]:
            owners = self.tensor(adding)
            calls = [actions[row].calls for row in adding]
            with self.stopwatch.timing("environment"):
                replayed = open_rotations(
                    [states[row] for row in adding],
                    [actions[row].vessel for row in adding],
                    self.architecture.restows,
                ).replay(calls)
            owner, each_log_p, each_entropy = self._assess_calls(
                encoded, encoded.rows[owners], vessels[owners], calls, *replayed
            )
            log_p = log_p.index_add(0, owners[owner], each_log_p)
            entropy = entropy.index_add(0, owners[owner], each_entropy)
        return Assessment(log_p, entropy, self._value(encoded))

    def _assess_calls(
        self,
        encoded: Encoded,
        rows: Tensor,
        vessels: Tensor,
        calls: list[tuple[int, ...]],
        mask: Mask,
        array: np.ndarray,
    ) -> tuple[Tensor, Tensor, Tensor]:
        """For each choice of each rotation: its rotation, log-probability and entropy."""
        count, steps = len(calls), 1 + max(map(len, calls))
        lengths = np.array([len(ports) + 1 for ports in calls])
        # The LSTM and the pointer run on rotations padded to one length; the rest does not.
        places = np.flatnonzero(np.arange(steps) < lengths[:, None])
        owner, place = self.tensor(places // steps), self.tensor(places)
        chosen = self.tensor([port for ports in calls for port in (*ports, mask.shape[1] - 1)])
        features, choices = self.tensor(array), self._choices(encoded)
        first, hidden, cell = self._begin(encoded, rows, vessels)
        width = first.shape[1]

        def padded(values: Tensor) -> Tensor:
            empty = values.new_zeros(count * steps, width)
            return empty.index_copy(0, place, values).view(count, steps, width)

        def unpadded(values: Tensor) -> Tensor:
            return values.flatten(0, 1).index_select(0, place)

        tokens = choices.flatten(0, 1).index_select(0, rows[owner] * mask.shape[1] + chosen)
        tokens = tokens + self.call_input(features[self.tensor(np.arange(len(places))), chosen])
        inputs = torch.cat([first[:, None], padded(tokens)[:, :-1]], dim=1)
        query = self.query(unpadded(self.lstm(inputs, (hidden[None], cell[None]))[0]))
        query, rest = query.split([width, query.shape[1] - width], dim=1)
        keys, hidden_keys = self.key(choices).split([width, _HIDDEN], dim=2)
        pointer = unpadded(padded(query) @ keys.index_select(0, rows).transpose(1, 2))
        hidden_keys = hidden_keys.index_select(0, rows[owner])
        return owner, *_chosen(self._call_log_p(pointer, hidden_keys, rest, features, mask), chosen)

    def _class_log_p(self, encoded: Encoded) -> Tensor:
        _, classes, network = encoded.embeddings
        query = self.class_query(network)
        logits = self.class_score((self.class_key(classes) + query[:, None]).relu())[..., 0]
        logits = logits + self.class_gain * encoded.observation["classes"][..., 0]
        logits = torch.cat([logits, self.stop_score(query)], dim=1)
        logits = logits.masked_fill(~encoded.observation["class_mask"], _MASKED)
        return logits.log_softmax(dim=1).index_select(0, encoded.rows)

    def _begin(self, encoded: Encoded, rows: Tensor, vessels: Tensor) -> list[Tensor]:
        """The LSTM's first input, state and cell."""
        ports, classes, network = encoded.embeddings
        return [classes[rows, vessels], ports.mean(dim=1)[rows], network[rows]]

    def _decoder(self) -> dict[str, tuple[np.ndarray, ...]]:
        """The layers that `mcf_rs/src/construct/decoder.rs` needs."""
        from_input, from_state, input_bias, state_bias = self.lstm.parameters()
        layers = {
            "from_input": (from_input, input_bias),
            "from_state": (from_state, state_bias),
            "call_input": self.call_input.parameters(),
            "query": self.query.parameters(),
            "call_hidden": self.call_hidden.parameters(),
            "call_score": self.call_score.parameters(),
        }
        return {name: tuple(map(_array, weights)) for name, weights in layers.items()}

    def _choices(self, encoded: Encoded) -> Tensor:
        """An embedding for each port, and one for closing."""
        ports, _, network = encoded.embeddings
        return torch.cat([ports, (network + self.closing)[:, None]], dim=1)

    def _call_log_p(
        self, pointer: Tensor, keys: Tensor, query: Tensor, features: Tensor, mask: Mask
    ) -> Tensor:
        bias, weights = query.split([_HIDDEN, len(CALL_FEATURES)], dim=1)
        hidden = self.call_hidden(features).add_(keys).add_(bias[:, None]).relu_()
        logits = pointer * self.architecture.width**-0.5 + self.call_score(hidden)[..., 0]
        logits = logits + (features @ weights[..., None])[..., 0]
        return logits.masked_fill(self.tensor(~mask), _MASKED).log_softmax(dim=1)


def _array(values: Tensor) -> np.ndarray:
    return values.detach().cpu().numpy()


def _chosen(log_p: Tensor, choice: Tensor) -> tuple[Tensor, Tensor]:
    """The log-probability of each row's choice, and the row's entropy."""
    return log_p.gather(1, choice[:, None])[:, 0], -(log_p.exp() * log_p).sum(dim=1)
