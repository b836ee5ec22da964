"""Fitting the edit policy to the tries of its own searches, by Poisson regression."""

from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from lsndp.agent.deadline import Deadline
from lsndp.agent.editing.network import EditNetwork
from lsndp.agent.runtime import AdamW
from lsndp.solver.edit_policy import FIGURES, EditPolicy, Tries, Weights, unsquashed

_MOST_ROWS = 1_500_000
_MINIBATCH = 2048
_WORK_WEIGHT = 0.05
"""Of the loss on an edit's work, beside that on its reward."""
_GAIN_POWER, _MOST_REWARD = 0.8, 10.0
_MOST_LOGARITHM = 5.0
_NEGLIGIBLE, _STEPS_PER_ROUNDING = 1e-20, 100
# Most keys are seen a few times in one search and never again. A large epsilon keeps Adam from
# taking whole steps for those, and the decay takes away what later searches do not confirm.
_TABLE = {"lr": 3e-2, "eps": 1e-2, "weight_decay": 2.0}
_LAYERS = {"lr": 5e-3, "weight_decay": 0.01}


def rewards(tries: Tries) -> NDArray[np.float32]:
    """How far each try moved the profit, and less for an edit that was lately accepted before.

    A loss that the annealing accepts counts as a gain does. Rewards weighted towards gains
    did no better in short runs.
    """
    moved = np.minimum(np.abs(np.nan_to_num(tries.gains)) ** _GAIN_POWER, _MOST_REWARD)
    repeats = unsquashed(tries.figures[:, FIGURES.index("acceptances")])
    return (moved / np.sqrt(1 + repeats)).astype(np.float32)


class EditLearner:
    """The network, and the latest tries, from which its minibatches are drawn."""

    def __init__(self, weights: Weights, device: torch.device) -> None:
        self.network, self._device = EditNetwork(weights).to(device), device
        self._columns: list[NDArray[Any]] = []
        self._seen = 0
        network = self.network
        layers = [network.first, network.second, network.last]
        groups = [{"params": [network.table], **_TABLE}, {"params": layers, **_LAYERS}]
        self._optimiser = AdamW(groups, fused=True)

    @property
    def rows(self) -> int:
        return min(self._seen, _MOST_ROWS)

    def policy(self) -> EditPolicy:
        return EditPolicy(**self.network.weights())

    def remember(self, tries: Tries) -> None:
        """Once the memory is full, each row takes the place of the oldest."""
        targets = np.stack([rewards(tries), tries.work], axis=1)
        new = (tries.figures, tries.keys.astype(np.int32), targets, tries.counts)
        if not self._columns:
            self._columns = [np.empty((_MOST_ROWS, *each.shape[1:]), each.dtype) for each in new]
        places = np.arange(self._seen, self._seen + len(targets)) % _MOST_ROWS
        for column, values in zip(self._columns, new, strict=True):
            column[places] = values
        self._seen += len(targets)

    def fit(self, samples: int, rng: np.random.Generator, deadline: Deadline) -> float | None:
        """Descend on so many rows, at a rate that falls to zero with them or with the time.

        Returns the mean loss, or None if there was nothing to learn from, or no time.
        """
        if not self.rows:
            return None
        weights = torch.tensor([1.0, _WORK_WEIGHT], device=self._device)
        steps, whole_s, losses = -(-samples // _MINIBATCH), deadline.remaining_s, list[float]()
        while len(losses) < steps and (left_s := deadline.remaining_s) > 0:
            left = min(1 - len(losses) / steps, left_s / whole_s if left_s < whole_s else 1)
            for group, rate in zip(self._optimiser.param_groups, (_TABLE, _LAYERS), strict=True):
                group["lr"] = rate["lr"] * min(1, 2 * left)
            rows = rng.integers(self.rows, size=_MINIBATCH)
            figures, keys, wanted, counts = (
                torch.as_tensor(column[rows], device=self._device) for column in self._columns
            )
            logs = self.network(figures, keys)
            # Beyond the cap the exponential goes on as a line, so that it cannot overflow.
            capped = logs.clamp(max=_MOST_LOGARITHM)
            deviance = capped.exp() * (1 + logs - capped) - wanted * logs
            loss = (deviance @ weights * counts).mean()
            self._optimiser.zero_grad()
            loss.backward()
            torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1.0)
            self._optimiser.step()
            losses.append(loss.item())
            if len(losses) % _STEPS_PER_ROUNDING == 0:
                self._round_to_zero()
        self._round_to_zero()
        return float(np.mean(losses)) if losses else None

    def _round_to_zero(self) -> None:
        """What decays would end as subnormal numbers, on which many processors are far slower."""
        for weight in self.network.parameters():
            for values in (weight.detach(), *self._optimiser.state.get(weight, {}).values()):
                values.masked_fill_(values.abs() < _NEGLIGIBLE, 0)
