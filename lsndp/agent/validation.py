"""The fixed test by which training chooses the weights to keep."""

import time

import numpy as np

from lsndp.agent.episodes import Episodes
from lsndp.agent.features import Observer
from lsndp.agent.policy import EncoderDecoder
from lsndp.agent.ppo import Hyperparameters
from lsndp.agent.proposal import advance
from lsndp.agent.runtime import Deadline
from lsndp.problem import Flow, perturb


class Validation:
    """The instance's own demand and some perturbations of it, each sampled a few times.

    A policy's figure is the mean, over those demands, of the best profit sampled. Every policy
    meets the same demands and the same random numbers.

    Attributes
    ----------
    services
        How many services an episode may add. If time cuts the first measurement short, the later
        ones stop at the depth that it completed, so that all compare like with like.
    seconds
        How long the last measurement took.
    """

    def __init__(
        self,
        observer: Observer,
        settings: Hyperparameters,
        level: float,
        flow: Flow,
        threads: int | None,
        seed: np.random.SeedSequence,
    ) -> None:
        self._observer, self._flow, self._threads = observer, flow, threads
        demand_seed, self._sampling_seed = seed.spawn(2)
        rng, instance = np.random.default_rng(demand_seed), observer.rules.instance
        draws = [perturb(instance, level, rng) for _ in range(settings.demand_draws - 1)]
        self._samples = settings.episodes_per_draw
        self._instances = [draw for draw in (instance, *draws) for _ in range(self._samples)]
        self.services = observer.rules.max_services
        self.seconds = 0.0

    def calibrate(self, policy: EncoderDecoder, deadline: Deadline) -> float:
        """Measure the starting policy, and set `services` to what the deadline allows."""
        profit_usd, cut_at = self._play(policy, deadline)
        if cut_at is not None:
            self.services = cut_at
        return profit_usd

    def measure(self, policy: EncoderDecoder, deadline: Deadline) -> float:
        """The policy's figure in USD per week. Running out of time can only lower it."""
        return self._play(policy, deadline)[0]

    def _play(self, policy: EncoderDecoder, deadline: Deadline) -> tuple[float, int | None]:
        started = time.monotonic()
        episodes = Episodes(self._observer, self._instances, self._flow, self._threads)
        rng = np.random.default_rng(self._sampling_seed)
        best_usd, cut_at = episodes.best_profit_usd.copy(), None
        for step in range(self.services):
            advance(policy, episodes, rng, deadline)
            if episodes.truncated.any():
                cut_at = step
                break
            best_usd = episodes.best_profit_usd.copy()
            if len(episodes.live) == 0:
                break
        self.seconds = time.monotonic() - started
        return float(best_usd.reshape(-1, self._samples).max(axis=1).mean()), cut_at
