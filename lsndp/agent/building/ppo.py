"""Proximal policy optimisation: collect episodes, estimate advantages, update."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import torch

from lsndp.agent.deadline import NEVER, Deadline
from lsndp.agent.episodes import Action, Episodes
from lsndp.agent.hyperparameters import Hyperparameters
from lsndp.agent.objective import clipped_objective
from lsndp.agent.policies.base import Policy
from lsndp.problem.arrays import Floats
from lsndp.solver.construct import Mask, State

_WARM_UP_STEPS = 30
_ENTROPY_WEIGHTS = (0.003, 0.3)


@dataclass(frozen=True)
class Rollout:
    """The actions of a batch of episodes, episode after episode."""

    states: list[State]
    actions: list[Action]
    log_probability: Floats
    advantage: Floats
    value: Floats


@dataclass(frozen=True)
class Diagnostics:
    """How an update went; `docs/construction.md` explains each figure."""

    approximate_kl: float
    clip_fraction: float
    entropy: float
    value_loss: float
    explained_variance: float


def collect(
    policy: Policy,
    episodes: Episodes,
    settings: Hyperparameters,
    rng: np.random.Generator,
    returns_of: Callable[[Floats], Floats] | None = None,
) -> Rollout | None:
    """Play episodes to their end. None if they were truncated, or there was nothing to do.

    ``returns_of`` takes the place of `relative_returns`.
    """
    observations, _ = episodes.reset()
    played: list[list[tuple[State, Action, float, float]]] = [[] for _ in observations]
    profit = np.zeros(episodes.num_envs)
    while episodes.live:
        states = [observations[row] for row in episodes.live]
        with policy.stopwatch.timing("torch"):
            sample = policy.sample(states, rng, episodes.builder.threads)
        for row, step in zip(episodes.live, zip(states, *sample, strict=True), strict=True):
            played[row].append(step)
        observations, earned, *_ = episodes.step(episodes.in_every_row(sample.actions))
        profit += earned
    if episodes.truncated or not any(played):
        return None
    steps = [step for episode in played for step in episode]
    log_probability, value = np.array([step[2:] for step in steps]).T
    draws = profit.reshape(-1, settings.episodes_per_draw)
    returns = returns_of(draws) if returns_of else relative_returns(draws, settings.regret_scale)
    lengths = np.array([len(episode) for episode in played])
    taken = np.arange(lengths.max()) < lengths[:, None]
    rewards, values = np.zeros(taken.shape), np.zeros(taken.shape)
    rewards[np.arange(len(lengths)), lengths - 1] = returns.ravel() / (returns.std() + 0.01)
    values[taken] = value
    advantage = estimate_advantages(rewards, values, taken, settings.gae_lambda)
    states, actions = [step[0] for step in steps], [step[1] for step in steps]
    return Rollout(states, actions, log_probability, advantage[taken], value)


def relative_returns(profit: Floats, regret_scale: float | None) -> Floats:
    """Final profits, ``[draw, episode]``, less the mean of their draw.

    A draw moves the profit far more than one good service over another does. And only the best
    sample is used, so a shortfall from the draw's best counts by its logarithm beyond
    ``regret_scale``: otherwise the fear of a rare ruinous service outweighs any small gain.
    """
    if regret_scale is not None:
        regret = profit.max(axis=1, keepdims=True) - profit
        profit = -regret_scale * np.log1p(regret / regret_scale)
    return profit - profit.mean(axis=1, keepdims=True)


def estimate_advantages(rewards: Floats, values: Floats, taken: Mask, gae_lambda: float) -> Floats:
    """Generalised advantage estimates with no discount; every array is ``[episode, step]``.

    ``A[t] = r[t] + V[t + 1] - V[t] + lambda * A[t + 1]`` where an action was ``taken``, and 0
    elsewhere. After an episode's last action its value is 0.
    """
    advantage = np.zeros_like(rewards)
    later = np.zeros(len(rewards))
    for step in reversed(range(rewards.shape[1])):
        advantage[:, step] = taken[:, step] * (rewards[:, step] + later - values[:, step])
        later = taken[:, step] * values[:, step] + gae_lambda * advantage[:, step]
    return advantage


def steer_entropy(base: float, entropy: float, target: float) -> tuple[float, float]:
    """The next base and the next entropy weight, after an update that had this entropy.

    The weight is the base times how far the entropy is below its target. The base drifts the same
    way, slowly: on its own it would make the entropy swing.
    """
    shortfall = float(np.clip(target / max(entropy, 1e-3), 1 / 3, 3))
    base = float(np.clip(base * shortfall**0.1, *_ENTROPY_WEIGHTS))
    return base, base * shortfall


def between(ends: tuple[float, float], progress: float) -> float:
    """The value ``progress`` (0 to 1) of the way from one end to the other, by equal ratios."""
    return ends[0] ** (1 - progress) * ends[1] ** progress


def descend(
    policy: torch.nn.Module,
    optimiser: torch.optim.Optimizer,
    loss: torch.Tensor,
    rate: float,
    norm: float,
) -> None:
    """Take one gradient step, with the gradient cut to at most ``norm``."""
    # AdamW's first steps move every weight by the full rate, which wrecks a policy.
    steps = next((float(state["step"]) for state in optimiser.state.values()), 0.0)
    for group in optimiser.param_groups:
        group["lr"] = rate * min(1.0, (steps + 1) / _WARM_UP_STEPS)
    optimiser.zero_grad()
    loss.backward()
    torch.nn.utils.clip_grad_norm_(policy.parameters(), norm, foreach=True)
    optimiser.step()


def update(
    policy: Policy,
    optimiser: torch.optim.Optimizer,
    rollout: Rollout,
    settings: Hyperparameters,
    rate: float,
    entropy_weight: float,
    rng: np.random.Generator,
    deadline: Deadline = NEVER,
) -> Diagnostics:
    """Take gradient steps on a rollout, at this learning rate and entropy weight."""
    count, scale = len(rollout.actions), float(rollout.advantage.std()) + 0.1
    targets = rollout.advantage + rollout.value
    columns = np.stack([rollout.log_probability, rollout.advantage / scale, targets])
    # Neighbouring actions share states, which are encoded once, so a minibatch is one stretch.
    minibatches = [
        rows
        for _ in range(settings.epochs)
        for rows in np.array_split(
            np.roll(np.arange(count), rng.integers(count)), -(-count // settings.minibatch)
        )
    ]
    figures = []
    for rows in minibatches:
        now = policy.assess([rollout.states[r] for r in rows], [rollout.actions[r] for r in rows])
        log_probability, advantage, target = policy.tensor(columns[:, rows].astype(np.float32))
        log_ratio = now.log_probability - log_probability
        ratio, entropy = log_ratio.exp(), now.entropy.mean()
        value_loss = torch.nn.functional.huber_loss(now.value, target)
        kl = (ratio - 1 - log_ratio).mean().item()
        clipped = ((ratio - 1).abs() > settings.clip).float().mean().item()
        figures.append((kl, clipped, entropy.item(), value_loss.item()))
        if not kl <= settings.target_kl:
            break
        loss = (
            settings.value_weight * value_loss
            - clipped_objective(ratio, advantage, settings.clip)
            - entropy_weight * entropy
        )
        descend(policy, optimiser, loss, rate, settings.max_gradient_norm)
        if deadline.passed:
            break
    explained = 1 - rollout.advantage.var() / (targets.var() + 1e-12)
    return Diagnostics(*np.append(np.mean(figures, axis=0), explained).tolist())
