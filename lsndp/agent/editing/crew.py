"""Episodes played on every core, while the learner works on those that came before."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Self

from lsndp.agent.editing.edit_environment import NetworkEditingEnv
from lsndp.agent.editing.policy import GraphPolicy
from lsndp.agent.editing.rollouts import Stretch, play

Setting = Callable[[], tuple[NetworkEditingEnv, int]]
"""Makes an episode's environment, and gives its seed."""


class Crew:
    """Threads are enough, since a search runs in the core without Python's lock."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._pool, self._stop = ThreadPoolExecutor(size), threading.Event()
        self._playing: list[Future[list[Stretch]]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._pool.shutdown(cancel_futures=True)

    def begin(self, settings: Sequence[Setting], policy: GraphPolicy) -> None:
        """Set these episodes going."""

        def episode(setting: Setting) -> list[Stretch]:
            environment, seed = setting()
            return play(environment, policy, seed, self._stop)

        self._playing += [self._pool.submit(episode, setting) for setting in settings]

    def collect(self) -> list[list[Stretch]]:
        """Wait for the episodes that are under way, if there are any."""
        playing, self._playing = self._playing, []
        return [episode.result() for episode in playing]
