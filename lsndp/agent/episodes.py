"""The MDP, for many episodes at once: each step adds a service and earns the change in profit."""

import math
import time
from collections.abc import Sequence
from typing import NamedTuple

from lsndp.agent.runtime import NEVER, Deadline
from lsndp.problem import Flow, InputError, Service
from lsndp.solver.construct import Builder, State

_FIRST_GUESS_S_PER_FLOW = 0.02


class Action(NamedTuple):
    """A class and its calls, as positions in the instance. No calls means stop.

    ``drawn`` is the set that the encoder-only policy drew, before it was made a rotation.
    """

    vessel: int
    calls: tuple[int, ...] = ()
    drawn: tuple[int, ...] = ()


class Episodes:
    """Episodes that are stepped together, with their flows in one batch.

    Episodes that have made the same choices from the same start share one `State`, so its cargo
    is routed once.

    Attributes
    ----------
    states, best
        Per episode: where it stands, and its most profitable state so far.
    live
        The episodes that take another action. A finished episode is not reset.
    truncated
        Whether a deadline has ended the episodes that were live.
    """

    def __init__(self, starts: Sequence[State], flow: Flow, threads: int | None = None) -> None:
        self.builder = Builder(flow, threads)
        self._seconds_per_flow = _FIRST_GUESS_S_PER_FLOW
        self.states, self.best = list(starts), list(starts)
        self.live = [row for row, state in enumerate(starts) if not state.is_final]
        self.truncated = False

    def live_states(self) -> list[State]:
        return [self.states[row] for row in self.live]

    def step(self, actions: Sequence[Action], deadline: Deadline = NEVER) -> None:
        """Take one legal action in each live episode."""
        moves = {
            row: (self.states[row], action.vessel, action.calls)
            for row, action in zip(self.live, actions, strict=True)
            if action.calls
        }
        distinct = list(dict.fromkeys(moves.values()))
        states = self._extend(
            [move[0] for move in distinct], list(map(_service, distinct)), deadline
        )
        reached = dict(zip(distinct, states, strict=False))
        for row, move in moves.items():
            self.states[row] = state = reached.get(move, move[0])
            if state.profit_usd > self.best[row].profit_usd:
                self.best[row] = state
        self.truncated = len(reached) < len(distinct)
        self.live = [] if self.truncated else [r for r in moves if not self.states[r].is_final]

    def _extend(
        self, states: list[State], services: list[Service], deadline: Deadline
    ) -> list[State]:
        """Route all in one batch, or near the deadline as many as time allows."""
        done: list[State] = []
        while len(done) < len(states) and not deadline.passed:
            fits = deadline.remaining_s / (4 * self._seconds_per_flow)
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
