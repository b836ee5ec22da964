"""Sampling networks from a model."""

import time
from pathlib import Path

import numpy as np

from lsndp.agent import checkpoint
from lsndp.agent.episodes import Episodes
from lsndp.agent.features import Observer
from lsndp.agent.masks import ActionRules
from lsndp.agent.policy import EncoderDecoder
from lsndp.agent.runtime import Deadline, choose_device, require_at_least, torch_threads
from lsndp.problem import Flow, Instance, Network

_FIRST_TIMED_BATCH = 4


def propose(
    instance: Instance,
    model: Path,
    *,
    samples: int = 100,
    seed: int = 0,
    flow: Flow = Flow.PRICED,
    device: str = "auto",
    threads: int | None = None,
    time_limit_s: float | None = None,
) -> list[Network]:
    """Sample feasible networks; return the distinct ones, best first by ``flow``.

    Each is the most profitable prefix of an episode, which may be the empty network. Without a time
    limit the episodes are one batch. With one, a few go first and the later batches are sized to
    the time left, because a few finished networks are worth more than many barely begun. At the
    limit, episodes end where they stand.
    """
    deadline = Deadline.after(time_limit_s)
    require_at_least("samples", samples, 1)
    require_at_least("the seed", seed, 0)
    with torch_threads(threads):
        loaded, _ = checkpoint.load(Path(model), choose_device(device))
        observer = Observer(ActionRules(instance), loaded.scaling)
        rng = np.random.default_rng(seed)
        sampled: list[tuple[float, Network]] = []
        size = samples if time_limit_s is None else min(samples, _FIRST_TIMED_BATCH)
        while size > 0:
            started = time.perf_counter()
            episodes = Episodes(observer, [instance] * size, Flow(flow), threads)
            while len(episodes.live) and not deadline.passed:
                advance(loaded.policy, episodes, rng, deadline)
            sampled += zip(episodes.best_profit_usd.tolist(), episodes.best, strict=True)
            fits = size * deadline.remaining_s / (time.perf_counter() - started)
            size = int(min(fits, samples - len(sampled)))
    distinct: dict[tuple[object, ...], Network] = {}
    for _, network in sorted(sampled, key=lambda sample: -sample[0]):
        distinct.setdefault(_identity(network), network)
    return list(distinct.values())


def advance(
    policy: EncoderDecoder, episodes: Episodes, rng: np.random.Generator, deadline: Deadline
) -> None:
    """Let the policy take one action in every live episode."""
    sample = policy.sample(episodes.observer, episodes.observe(), rng)
    episodes.step(sample.decisions.actions(), deadline)


def _identity(network: Network) -> tuple[object, ...]:
    """Equal for networks that differ only in the order of services or where a cycle starts."""
    return tuple(
        sorted(
            (s.vessel_class, min(s.calls[i:] + s.calls[:i] for i in range(len(s.calls))))
            for s in network.services
        )
    )
