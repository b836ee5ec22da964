"""The MDP, for many episodes at once: each step adds a service and earns the change in profit."""

import math
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from gymnasium import spaces
from gymnasium.vector import AutoresetMode, VectorEnv

from lsndp.agent.deadline import NEVER, Deadline
from lsndp.problem import Flow, InputError, Service
from lsndp.problem.arrays import Floats
from lsndp.solver.construct import Builder, Mask, State

_FIRST_GUESS_S_PER_FLOW = 0.02


class Action(NamedTuple):
    """A class and its calls, as positions in the instance. No calls means stop.

    ``drawn`` is the set that the encoder-only policy drew, before it was made a rotation.
    """

    vessel: int
    calls: tuple[int, ...] = ()
    drawn: tuple[int, ...] = ()


class _Objects(spaces.Space[Any]):
    """Every object of some types."""

    def __init__(self, *types: type) -> None:
        super().__init__()
        self._types = types

    def contains(self, x: Any) -> bool:
        return isinstance(x, self._types)


class Episodes(VectorEnv[tuple[State, ...], Sequence[Action | None], np.ndarray]):
    """The vector environment: episodes that are stepped together, with their flows in one batch.

    An observation is a `State` and an action a whole service, which is what the policies work
    with. `environment.ChoiceByChoice` puts both into arrays. An episode may start from any state.
    Episodes that have made the same choices from the same start share one `State`, so its cargo
    is routed once.

    Attributes
    ----------
    states, best
        Per episode: where it stands, and its most profitable state so far.
    live
        The episodes that take another action. A finished one waits for `reset`.
    """

    metadata = {"autoreset_mode": AutoresetMode.DISABLED, "render_modes": []}  # noqa: RUF012

    def __init__(
        self,
        starts: Sequence[State],
        flow: Flow,
        threads: int | None = None,
        deadline: Deadline = NEVER,
    ) -> None:
        self.num_envs = len(starts)
        self.single_observation_space = _Objects(State)
        self.single_action_space = _Objects(Action, type(None))
        self.observation_space = spaces.Tuple([self.single_observation_space] * self.num_envs)
        self.action_space = spaces.Tuple([self.single_action_space] * self.num_envs)
        self.builder = Builder(flow, threads)
        self._deadline, self._seconds_per_flow = deadline, _FIRST_GUESS_S_PER_FLOW
        self._starts, self.states, self.best = list(starts), list(starts), list(starts)
        self._truncated = np.zeros(self.num_envs, dtype=bool)
        self.live: list[int] = []
        self.reset()

    @property
    def truncated(self) -> bool:
        """Whether the deadline has ended any episode."""
        return bool(self._truncated.any())

    def live_states(self) -> list[State]:
        return [self.states[row] for row in self.live]

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[tuple[State, ...], dict[str, Any]]:
        """Start every episode again, or only those in ``options["starts"]``, a state by row."""
        super().reset(seed=seed)
        starts: dict[int, State] = options["starts"] if options else dict(enumerate(self._starts))
        for row, state in starts.items():
            self._starts[row] = self.states[row] = self.best[row] = state
            self._truncated[row] = False
        self.live = [r for r in sorted({*self.live, *starts}) if not self.states[r].is_final]
        self.builder.keep_only(self.live_states())
        return tuple(self.states), {}

    def step(
        self, actions: Sequence[Action | None]
    ) -> tuple[tuple[State, ...], Floats, Mask, Mask, dict[str, Any]]:
        """Take a legal action in each live episode, or wait where it is None.

        A reward is the change in profit, in units of `State.vessel_usd`. The deadline truncates
        every episode that is not over.
        """
        if len(actions) != self.num_envs:
            raise InputError(f"there are {len(actions)} actions for {self.num_envs} episodes")
        acting = {row: action for row in self.live if (action := actions[row]) is not None}
        moves = {row: (self.states[row], a.vessel, a.calls) for row, a in acting.items() if a.calls}
        distinct = list(dict.fromkeys(moves.values()))
        states = self._extend([move[0] for move in distinct], list(map(_service, distinct)))
        reached, rewards = dict(zip(distinct, states, strict=False)), np.zeros(self.num_envs)
        for row, move in moves.items():
            self.states[row] = state = reached.get(move, move[0])
            rewards[row] = (state.profit_usd - move[0].profit_usd) / state.vessel_usd
            if state.profit_usd > self.best[row].profit_usd:
                self.best[row] = state
        stopped = acting.keys() - moves.keys()
        self.live = [r for r in self.live if r not in stopped and not self.states[r].is_final]
        if len(reached) < len(distinct):
            self._truncated[self.live], self.live = True, []
        terminated = ~self._truncated
        terminated[self.live] = False
        return tuple(self.states), rewards, terminated, self._truncated.copy(), {}

    def in_every_row(self, actions: Sequence[Action]) -> list[Action | None]:
        """The argument of `step`, from an action for each live episode."""
        by_row = dict(zip(self.live, actions, strict=True))
        return [by_row.get(row) for row in range(self.num_envs)]

    def _extend(self, states: list[State], services: list[Service]) -> list[State]:
        """Route all in one batch, or near the deadline as many as time allows."""
        done: list[State] = []
        while len(done) < len(states) and not self._deadline.passed:
            fits = self._deadline.remaining_s / (4 * self._seconds_per_flow)
            part = slice(len(done), len(done) + max(2, math.ceil(min(fits, len(states)))))
            started = time.perf_counter()
            batch = self.builder.extend(states[part], services[part])
            self._seconds_per_flow = (time.perf_counter() - started) / len(batch)
            done += batch
        return done


def _service(move: tuple[State, int, tuple[int, ...]]) -> Service:
    state, vessel, calls = move
    if (service := state.service(vessel, calls)) is None:
        raise InputError(f"the masks do not offer class {vessel} with the calls {calls}")
    return service
