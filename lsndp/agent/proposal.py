"""Sampling networks from a model."""

from pathlib import Path

import numpy as np

from lsndp.agent import checkpoint
from lsndp.agent.episodes import Episodes
from lsndp.agent.features import Observer
from lsndp.agent.masks import ActionRules
from lsndp.agent.policy import EncoderDecoder
from lsndp.agent.runtime import Deadline, choose_device, require_at_least, torch_threads
from lsndp.problem import Flow, Instance, Network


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
    """Sample feasible networks in one batch; return the distinct ones, best first by ``flow``.

    Each is the most profitable prefix of an episode, which may be the empty network. At the time
    limit, the episodes end where they stand.
    """
    deadline = Deadline.after(time_limit_s)
    require_at_least("samples", samples, 1)
    require_at_least("the seed", seed, 0)
    with torch_threads(threads):
        loaded, _ = checkpoint.load(Path(model), choose_device(device))
        observer = Observer(ActionRules(instance), loaded.scaling)
        episodes = Episodes(observer, [instance] * samples, Flow(flow), threads)
        rng = np.random.default_rng(seed)
        while len(episodes.live) and not deadline.passed:
            advance(loaded.policy, episodes, rng, deadline)
    distinct: dict[tuple[object, ...], Network] = {}
    for row in np.argsort(-episodes.best_profit_usd, kind="stable"):
        distinct.setdefault(_identity(episodes.best[row]), episodes.best[row])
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
