"""A service as a series of numbered choices: a vessel class, then each call, then the end.

The classes are numbered first, then the ports, and the end is last. With no service open, the end
stops the episode.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium import spaces

from lsndp.agent.episodes import Action
from lsndp.problem import Instance
from lsndp.solver.construct import (
    CALL_FEATURES,
    SERVICE_CALLS,
    Mask,
    Observation,
    State,
    observe,
    open_rotations,
)

_LARGEST = float(np.finfo(np.float32).max)


def choice_count(instance: Instance) -> int:
    return len(instance.fleet) + len(instance.ports) + 1


class OpenService:
    """The choices made towards a state's next service.

    Attributes
    ----------
    mask
        Whether each choice is offered next.
    illegal
        Whether the episode was ended by a choice that was not.
    """

    mask: Mask

    def __init__(self, state: State) -> None:
        self._classes, self._end = len(state.instance.fleet), choice_count(state.instance) - 1
        self.illegal = self._finished = False
        self._stand_at(state)

    def choose(self, choice: int) -> Action | None:
        """Make a choice, and return the action if it is now whole. An illegal choice stops."""
        if self._finished:
            return None
        self.illegal = not self.mask[choice]
        if self.illegal or (choice == self._end and not self._chosen):
            return Action(self._classes)
        if choice == self._end:
            vessel, *calls = self._chosen
            return Action(vessel, tuple(call - self._classes for call in calls))
        if not self._chosen:
            self._rotation = open_rotations([self.state], [choice])
        else:
            self._rotation.choose([choice - self._classes])
        self._chosen.append(choice)
        (offered,), (self._calls,) = self._rotation.describe()
        self.mask = np.concatenate([np.zeros(self._classes, dtype=bool), offered])
        return None

    def finish(self, state: State) -> None:
        """Stand at the episode's last state, where only the end is offered."""
        if not self._finished:
            self._stand_at(state)
            self.mask[:-1], self.mask[-1], self._finished = False, True, True

    def observation(self) -> Observation:
        service = np.full(1 + SERVICE_CALLS, self._end, dtype=np.int64)
        service[: len(self._chosen)] = self._chosen
        mask = self.mask.astype(np.int8)
        return self._seen | {"service": service, "calls": self._calls, "action_mask": mask}

    def _stand_at(self, state: State) -> None:
        self.state, ports = state, len(state.instance.ports)
        self._chosen: list[int] = []
        self._seen = {name: array[0] for name, array in observe([state]).items()}
        self._calls = np.zeros((ports + 1, len(CALL_FEATURES)), dtype=np.float32)
        self.mask = np.insert(self._seen.pop("class_mask"), [self._classes] * ports, False)


def observe_choices(services: Sequence[OpenService]) -> Observation:
    """New arrays, each with a leading axis of episodes."""
    each = [service.observation() for service in services]
    return {name: np.stack([seen[name] for seen in each]) for name in each[0]}


def observation_space(state: State) -> spaces.Dict:
    """That of any state on an instance with as many ports and classes."""
    seen, count = OpenService(state).observation(), choice_count(state.instance)
    parts: dict[str, spaces.Space[Any]] = {
        name: spaces.Box(-_LARGEST, _LARGEST, array.shape, np.float32)
        for name, array in seen.items()
    }
    last_port = len(state.instance.ports) - 1
    parts["neighbours"] = spaces.Box(0, last_port, seen["neighbours"].shape, np.int64)
    parts["service"] = spaces.MultiDiscrete(np.full(1 + SERVICE_CALLS, count))
    parts["action_mask"] = spaces.MultiBinary(count)
    return spaces.Dict(parts)
