"""The Gymnasium face of the MDP."""

from collections.abc import Sequence
from typing import Any, cast

import gymnasium
import numpy as np
from gymnasium import spaces

from lsndp.agent.draws import Draws
from lsndp.agent.episodes import Action, Episodes
from lsndp.problem import Flow, InputError, Instance, Network
from lsndp.problem.arrays import Indices
from lsndp.solver.construct import SERVICE_CALLS, Mask, Observation, State, observe, open_rotations


class NetworkDesignEnv(gymnasium.Env[Observation, Indices]):
    """Builds a network one service a step, on an instance perturbed anew at each reset.

    An action is a vessel class, then ports, then ``len(instance.ports)`` to close the rotation;
    later entries are ignored. The class ``len(instance.fleet)`` stops. `action_mask` gives the
    legal values of each entry. An action that breaks the mask ends the episode with no reward,
    leaves the network as it was, and sets ``info["illegal"]``.
    """

    def __init__(
        self,
        instance: Instance,
        flow: Flow = Flow.PRICED,
        perturb: float = 0.0,
        disruptions: float = 0.0,
    ) -> None:
        self._draws, self._flow = Draws(instance, perturb, disruptions, seed=0), Flow(flow)
        self._stop, self._close = len(instance.fleet), len(instance.ports)
        self._episodes = Episodes([State.empty(instance)], self._flow, threads=1)
        self.action_space = spaces.MultiDiscrete(
            [self._stop + 1] + [self._close + 1] * (SERVICE_CALLS + 1)
        )
        parts = {name: self._space_of(array) for name, array in self._observe().items()}
        self.observation_space = cast("spaces.Space[Observation]", spaces.Dict(parts))

    @property
    def network(self) -> Network:
        """The services added so far."""
        return self._state.network

    @property
    def _state(self) -> State:
        return self._episodes.states[0]

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        start = State.empty(self._draws.draw(self.np_random))
        self._episodes = Episodes([start], self._flow, threads=1)
        return self._observe(), self._info(illegal=False)

    def step(self, action: Indices) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        action = np.asarray(action)
        if not self.action_space.contains(action):
            raise InputError(f"the action {action} is outside {self.action_space}")
        (vessel, *ports), episodes, before = action.tolist(), self._episodes, self._state
        legal = self._follow([vessel, *ports])[0]
        if legal and episodes.live:
            calls = () if vessel == self._stop else tuple(ports[: ports.index(self._close)])
            episodes.step([Action(vessel, calls)])
        else:
            episodes.live = []
        reward = (self._state.profit_usd - before.profit_usd) / before.vessel_usd
        return self._observe(), reward, not episodes.live, False, self._info(not legal)

    def action_mask(self, prefix: Sequence[int] = ()) -> Mask | None:
        """The legal values of the entry that follows ``prefix``; None once it is a whole action."""
        legal, mask = self._follow(prefix)
        if not legal:
            raise InputError(f"no legal action starts with {list(prefix)}")
        return mask

    def _follow(self, entries: Sequence[int]) -> tuple[bool, Mask | None]:
        mask, rotation = observe([self._state])["class_mask"][0], None
        for entry in entries:
            if not (0 <= entry < len(mask) and mask[entry]):
                return False, None
            if entry == len(mask) - 1:
                return True, None
            if rotation is None:
                rotation = open_rotations([self._state], [entry])
            else:
                rotation.choose([entry])
            mask = rotation.describe()[0][0]
        return True, mask

    def _observe(self) -> Observation:
        observation = {name: array[0] for name, array in observe([self._state]).items()}
        return observation | {"class_mask": observation["class_mask"].astype(np.int8)}

    def _info(self, illegal: bool) -> dict[str, Any]:
        return {
            "profit_usd": self._state.profit_usd,
            "best_profit_usd": self._episodes.best[0].profit_usd,
            "reward_usd": self._state.vessel_usd,
            "illegal": illegal,
        }

    def _space_of(self, array: np.ndarray) -> spaces.Space[Any]:
        if array.dtype == np.int8:
            return spaces.MultiBinary(len(array))
        if array.dtype == np.int64:
            return spaces.MultiDiscrete(np.full(array.shape, self._close))
        bound = float(np.finfo(np.float32).max)
        return spaces.Box(-bound, bound, array.shape, np.float32)
