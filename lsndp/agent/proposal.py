"""Sampling networks from a model."""

import time
from pathlib import Path

import numpy as np

from lsndp.agent import checkpoint
from lsndp.agent.deadline import NEVER, Deadline
from lsndp.agent.episodes import Episodes
from lsndp.agent.finalists import finish
from lsndp.agent.policies.base import Policy
from lsndp.agent.runtime import choose_device, torch_threads
from lsndp.agent.shipped import model_folder
from lsndp.problem import Flow, Instance, Network
from lsndp.problem.change_limits import cycle
from lsndp.problem.checks import whole_number
from lsndp.solver.construct import State, episode_view

_FIRST_TIMED_BATCH = 2
_BATCH_PORTS = 8192
"""The episodes of a batch, times the ports, which bounds its memory."""
_MOST_FINALISTS = 16
_SAMPLING_SHARE = 0.5
"""Of the time, when finalists must be finished afterwards."""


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

    Each is the most profitable prefix of an episode, which may be the empty network. With a time
    limit, two episodes go first and the later batches are sized to the time left, because a few
    finished networks are worth more than many barely begun. At the limit, episodes end where they
    stand.

    Under ``scheduled``, or with required calls, only the best few are returned, each after
    `finish`, and at least one whatever the time.
    """
    deadline = Deadline.after(time_limit_s)
    samples, seed = whole_number("samples", samples, 1), whole_number("the seed", seed)
    with torch_threads(threads):
        torch_device = choose_device(device, "Proposing networks")
        policy = checkpoint.load(model_folder(model), torch_device)[0].policy
        rng = np.random.default_rng(seed)
        return sample_networks(policy, instance, samples, Flow(flow), rng, threads, deadline)


def sample_networks(
    policy: Policy,
    instance: Instance,
    samples: int,
    flow: Flow,
    rng: np.random.Generator,
    threads: int | None = None,
    deadline: Deadline = NEVER,
) -> list[Network]:
    """`propose`, with a policy that is loaded already."""
    view = episode_view(instance)
    if view is instance:
        return _play(policy, view, samples, flow, rng, threads, deadline)
    played = _play(policy, view, samples, flow, rng, threads, deadline.share(_SAMPLING_SHARE))
    finished: dict[Network, float] = {}
    for network in played[:_MOST_FINALISTS]:
        found = finish(instance, network, flow)
        finished[found.network] = found.profit_usd
        if deadline.passed:
            break
    return _distinct_best_first(finished)


def _play(
    policy: Policy,
    instance: Instance,
    samples: int,
    flow: Flow,
    rng: np.random.Generator,
    threads: int | None,
    deadline: Deadline,
) -> list[Network]:
    start, most = State.empty(instance), max(1, _BATCH_PORTS // len(instance.ports))
    sampled: dict[Network, float] = {}
    size = min(samples, most if deadline == NEVER else _FIRST_TIMED_BATCH)
    while size > 0:
        started = time.perf_counter()
        episodes = Episodes([start] * size, flow, threads, deadline)
        policy.play(episodes, rng)
        sampled |= {state.network: state.profit_usd for state in episodes.best}
        samples -= size
        fits = 0.9 * size * deadline.remaining_s / (time.perf_counter() - started)
        size = int(min(fits, samples, most))
    return _distinct_best_first(sampled)


def _distinct_best_first(profits_usd: dict[Network, float]) -> list[Network]:
    distinct: dict[tuple[object, ...], Network] = {}
    for network in sorted(profits_usd, key=lambda network: -profits_usd[network]):
        distinct.setdefault(_identity(network), network)
    return list(distinct.values())


def _identity(network: Network) -> tuple[object, ...]:
    """Equal for networks that differ only in the order of services or where a cycle starts."""
    return tuple(sorted((s.vessel_class, cycle(s.calls)) for s in network.services))
