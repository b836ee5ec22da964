"""``NetworkDesign-v0``: the trainer's environment, in the spaces that other libraries take."""

from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.utils import seeding
from gymnasium.vector import VectorWrapper
from gymnasium.vector.utils import batch_space

from lsndp.agent.choices import OpenService, choice_count, observation_space, observe_choices
from lsndp.agent.draws import Draws
from lsndp.agent.episodes import Episodes
from lsndp.agent.finalists import finish
from lsndp.problem import Flow, InputError, Instance, Network
from lsndp.problem.arrays import Floats
from lsndp.problem.checks import check_type, whole_number
from lsndp.solver.construct import Mask, Observation, State

_Info = dict[str, Any]


class ChoiceByChoice(VectorWrapper):
    """`Episodes` on perturbed instances, with one choice a step: a class, a call or the end.

    The services that are closed in the same step have their cargo routed in one batch. An episode
    that has ended ignores its actions and earns nothing, until it is reset.
    """

    def __init__(
        self,
        num_envs: int,
        instance: Instance,
        *,
        flow: Flow | str = Flow.PRICED,
        perturb: float = 0.0,
        disruptions: float = 0.0,
        threads: int | None = None,
    ) -> None:
        count = whole_number("num_envs", num_envs, 1)
        check_type("instance", instance, Instance)
        self._draws, start = Draws(instance, perturb, disruptions, seed=0), State.empty(instance)
        self._flow, self._instances = Flow(flow), [instance] * count
        self._episodes = Episodes([start] * count, self._flow, threads)
        super().__init__(self._episodes)
        self.single_action_space = spaces.Discrete(choice_count(instance))
        self.single_observation_space = observation_space(start)
        self.action_space = batch_space(self.single_action_space, count)
        self.observation_space = batch_space(self.single_observation_space, count)
        self._rngs = [seeding.np_random()[0] for _ in range(count)]
        self._open = [OpenService(start) for _ in range(count)]

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, _Info]:
        """Begin every episode, or those in ``options["reset_mask"]``, each on a new draw.

        As in Gymnasium's own vector environments, episode ``i`` is seeded with ``seed + i``.
        """
        rest = dict(options or {})
        mask = np.asarray(rest.pop("reset_mask", np.ones(self.num_envs, dtype=bool)))
        _refuse(rest)
        if mask.dtype != bool or mask.shape != (self.num_envs,):
            raise InputError(f"reset_mask must be {self.num_envs} booleans, not {mask}")
        rows = np.flatnonzero(mask).tolist()
        if seed is not None:
            seed = whole_number("the seed", seed)
            for row in rows:
                self._rngs[row] = seeding.np_random(seed + row)[0]
        return self._begin({row: self._rngs[row] for row in rows}, seed)

    def step(self, actions: Any) -> tuple[Observation, Floats, Mask, Mask, _Info]:
        choices = np.asarray(actions)
        if choices.dtype.kind not in "iu" or choices.astype(np.int64) not in self.action_space:
            raise InputError(f"each action must be in {self.single_action_space}, not {actions}")
        whole = [each.choose(c) for each, c in zip(self._open, choices.tolist(), strict=True)]
        states, rewards, terminated, truncated, _ = self._episodes.step(whole)
        for row, action in enumerate(whole):
            if terminated[row]:
                self._open[row].finish(states[row])
            elif action is not None:
                self._open[row] = OpenService(states[row])
        return observe_choices(self._open), rewards, terminated, truncated, self._info()

    def action_masks(self) -> Mask:
        """``[episode, action]``: whether it is legal now."""
        return np.stack([each.mask for each in self._open])

    def best_network(self, episode: int) -> Network:
        """The most profitable network so far, with any timetable and calls that the rules need."""
        best = self._episodes.best[episode].network
        return finish(self._instances[episode], best, self._flow).network

    def _begin(
        self, rngs: dict[int, np.random.Generator], seed: int | None = None
    ) -> tuple[Observation, _Info]:
        for row, rng in rngs.items():
            self._instances[row] = self._draws.draw(rng)
        starts = {row: State.empty(self._instances[row]) for row in rngs}
        self._episodes.reset(seed=seed, options={"starts": starts})
        for row, state in starts.items():
            self._open[row] = OpenService(state)
        return observe_choices(self._open), self._info()

    def _info(self) -> _Info:
        info: _Info = {}
        for row, each in enumerate(self._open):
            self._episodes._add_info(info, _info(each), row)
        return info


class NetworkDesignEnv(gymnasium.Env[Observation, int]):
    """One episode of `ChoiceByChoice` at a time."""

    def __init__(
        self,
        instance: Instance,
        *,
        flow: Flow | str = Flow.PRICED,
        perturb: float = 0.0,
        disruptions: float = 0.0,
    ) -> None:
        self._batch = ChoiceByChoice(
            1, instance, flow=flow, perturb=perturb, disruptions=disruptions, threads=1
        )
        self.action_space = self._batch.single_action_space
        self.observation_space = self._batch.single_observation_space

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, _Info]:
        _refuse(options or ())
        super().reset(seed=seed)
        observations, _ = self._batch._begin({0: self.np_random})
        return _first(observations), _info(self._batch._open[0])

    def step(self, action: int) -> tuple[Observation, float, bool, bool, _Info]:
        observations, (reward,), (terminated,), (truncated,), _ = self._batch.step([action])
        info = _info(self._batch._open[0])
        return _first(observations), float(reward), bool(terminated), bool(truncated), info

    def action_masks(self) -> Mask:
        """Whether each action is legal now."""
        return self._batch.action_masks()[0]

    def best_network(self) -> Network:
        """The most profitable network so far, with any timetable and calls that the rules need."""
        return self._batch.best_network(0)


def _first(observations: Observation) -> Observation:
    return {name: array[0] for name, array in observations.items()}


def _info(service: OpenService) -> _Info:
    return {
        "network": service.state.network,
        "profit_usd": service.state.profit_usd,
        "reward_usd": service.state.vessel_usd,
        "illegal": service.illegal,
    }


def _refuse(options: Sequence[str] | dict[str, Any]) -> None:
    if options:
        raise InputError(f"reset has no option {', '.join(map(repr, options))}")
