"""The Gymnasium face of the MDP."""

from collections.abc import Sequence
from typing import Any, cast

import gymnasium
import numpy as np
from gymnasium import spaces

from lsndp.agent.episodes import Episodes
from lsndp.agent.features import Observation, Observer, Scaling
from lsndp.agent.masks import ActionRules, Mask, Rotations
from lsndp.problem import Flow, InputError, Instance, Network
from lsndp.problem import perturb as perturbed
from lsndp.problem.arrays import Indices

_ONLY_EPISODE = np.array([0])


class NetworkDesignEnv(gymnasium.Env[Observation, Indices]):
    """Builds a network one service a step, on demand redrawn at each reset.

    An action is a vessel class, then ports until the first port comes again; later entries are
    ignored. The class ``len(instance.fleet)`` stops. `action_mask` gives the legal values of each
    entry. An action that breaks the mask ends the episode with no reward, leaves the network as
    it was, and sets ``info["illegal"]``.
    """

    def __init__(self, instance: Instance, flow: Flow = Flow.PRICED, perturb: float = 0.0) -> None:
        self._instance, self._flow, self._perturb = instance, Flow(flow), perturb
        self._rules = rules = ActionRules(instance)
        self._observer = Observer(rules, Scaling())
        self._episodes = Episodes(self._observer, [instance], self._flow)
        self.action_space = spaces.MultiDiscrete(
            [rules.stop + 1] + [rules.ports] * (rules.max_calls + 1)
        )
        parts = {name: _space_of(array) for name, array in self._observe().items()}
        self.observation_space = cast("spaces.Space[Observation]", spaces.Dict(parts))

    @property
    def network(self) -> Network:
        """The services added so far."""
        return self._episodes.networks[0]

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        instance = perturbed(self._instance, self._perturb, self.np_random)
        self._episodes = Episodes(self._observer, [instance], self._flow)
        return self._observe(), self._info(illegal=False)

    def step(self, action: Indices) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        action = np.asarray(action)
        if not self.action_space.contains(action):
            raise InputError(f"the action {action} is outside {self.action_space}")
        episodes = self._episodes
        legal = len(episodes.live) > 0 and self._follow(action.tolist())[0]
        if legal:
            reward = float(episodes.step(action[None])[0])
        else:
            reward, episodes.live = 0.0, episodes.live[:0]
        return self._observe(), reward, len(episodes.live) == 0, False, self._info(not legal)

    def action_mask(self, prefix: Sequence[int] = ()) -> Mask | None:
        """The legal values of the entry that follows ``prefix``; None once it is a whole action."""
        legal, mask = self._follow(prefix)
        if not legal:
            raise InputError(f"no legal action starts with {list(prefix)}")
        return mask

    def _follow(self, entries: Sequence[int]) -> tuple[bool, Mask | None]:
        traffic = self._episodes.traffic
        mask = self._rules.class_mask(traffic.spare, traffic.services)[0]
        rotation = None
        for entry in entries:
            if not (0 <= entry < len(mask) and mask[entry]):
                return False, None
            if rotation is None:
                rotation = Rotations(self._rules, np.array([entry]), traffic.spare)
            else:
                rotation.call_at(np.array([entry]))
            if len(rotation.rows) == 0:
                return True, None
            mask = rotation.mask[0]
        return True, mask

    def _observe(self) -> Observation:
        return {name: array[0] for name, array in self._episodes.observe(_ONLY_EPISODE).items()}

    def _info(self, illegal: bool) -> dict[str, Any]:
        return {
            "profit_usd": float(self._episodes.traffic.profit_usd[0]),
            "best_profit_usd": float(self._episodes.best_profit_usd[0]),
            "rejected_ffe": float(self._episodes.traffic.rejected_ffe.sum()),
            "reward_usd": self._observer.reward_usd,
            "illegal": illegal,
        }


def _space_of(array: np.ndarray) -> spaces.Space[Any]:
    if array.dtype == np.int8:
        return spaces.MultiBinary(len(array))
    bound = float(np.finfo(np.float32).max)
    return spaces.Box(-bound, bound, array.shape, array.dtype.type)
