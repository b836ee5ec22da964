"""Proximal policy optimisation: collect episodes, estimate advantages, update."""

from dataclasses import dataclass

import numpy as np
import torch

from lsndp.agent.decisions import Decisions
from lsndp.agent.episodes import Episodes
from lsndp.agent.features import ENCODER_INPUTS, Observation, Observer
from lsndp.agent.policy import Assessment, EncoderDecoder
from lsndp.agent.runtime import NEVER, Deadline
from lsndp.problem import Instance
from lsndp.problem.arrays import Floats, Indices


@dataclass(frozen=True)
class Hyperparameters:
    """The settings of PPO. Rewards are not discounted.

    Attributes
    ----------
    demand_draws, episodes_per_draw
        An update plays this many perturbations of the demand, each this many times.
    minibatch
        Actions per gradient step.
    learning_rate, entropy_weight
        Starting values. Both fall linearly over the run, to ``final_share`` of the start.
        The entropy weight is the reward that one nat is worth. Weighed against normalised
        advantages it would shrink as they do, and the policy would freeze early.
    target_kl
        An update ends early once the policy has moved this far from the one that played.
    """

    demand_draws: int = 8
    episodes_per_draw: int = 8
    epochs: int = 2
    minibatch: int = 128
    learning_rate: float = 1e-3
    entropy_weight: float = 0.0125
    final_share: float = 0.05
    gae_lambda: float = 0.9
    clip: float = 0.2
    target_kl: float = 0.1
    value_weight: float = 0.5
    max_gradient_norm: float = 1.0

    @classmethod
    def sized_for(cls, instance: Instance) -> "Hyperparameters":
        """Shrink the batches and the entropy weight as the ports grow.

        The first bounds an update's memory. The second follows one service's share of the reward.
        """
        ports = len(instance.ports)
        return cls(
            demand_draws=int(np.clip(100 // ports, 1, cls.demand_draws)),
            minibatch=int(np.clip(4096 // ports, 16, cls.minibatch)),
            entropy_weight=cls.entropy_weight * min(1.0, 12 / ports),
        )


@dataclass(frozen=True)
class Rollout:
    """The actions of a batch of episodes, with one entry per action in every field."""

    observation: Observation
    decisions: Decisions
    log_probability: Floats
    advantage: Floats
    value: Floats
    value_target: Floats


@dataclass(frozen=True)
class Diagnostics:
    """How an update went; `docs/agent.md` explains each figure."""

    approximate_kl: float
    clip_fraction: float
    entropy: float
    value_loss: float
    explained_variance: float


def collect(
    policy: EncoderDecoder,
    episodes: Episodes,
    settings: Hyperparameters,
    rng: np.random.Generator,
    deadline: Deadline = NEVER,
) -> Rollout | None:
    """Play episodes to their end or the deadline. None if no action was taken in time."""
    shape = (episodes.observer.rules.max_services + 1, len(episodes.instances))
    rewards, values, log_probability = np.zeros(shape), np.zeros(shape), np.zeros(shape)
    taken = np.zeros(shape, dtype=bool)
    observations, decisions = [], []
    for step in range(shape[0]):
        rows = episodes.live
        if len(rows) == 0:
            break
        observation = episodes.observe()
        sample = policy.sample(episodes.observer, observation, rng)
        values[step, rows], log_probability[step, rows] = sample.value, sample.log_probability
        rewards[step, rows] = episodes.step(sample.decisions.actions(), deadline)
        # A truncated episode leaves the value of its last state behind, to bootstrap from.
        kept = np.flatnonzero(~episodes.truncated[rows])
        taken[step, rows[kept]] = True
        observations.append({name: observation[name][kept] for name in ENCODER_INPUTS})
        decisions.append(sample.decisions.take(kept))
    if not taken.any():
        return None
    advantage = estimate_advantages(rewards, values, taken, settings.gae_lambda)
    return Rollout(
        {name: np.concatenate([part[name] for part in observations]) for name in ENCODER_INPUTS},
        Decisions.join(decisions),
        log_probability[taken],
        centre_on_siblings(advantage, taken, settings.episodes_per_draw)[taken],
        values[taken],
        (advantage + values)[taken],
    )


def estimate_advantages(
    rewards: Floats, values: Floats, taken: np.ndarray, gae_lambda: float
) -> Floats:
    """Generalised advantage estimates with no discount; every array is ``[step, episode]``.

    ``A[t] = r[t] + V[t + 1] - V[t] + lambda * A[t + 1]`` where an action was ``taken``, and 0
    elsewhere. After its last action an episode's value is 0 if it terminated, and the critic's
    estimate if it was truncated.
    """
    advantage = np.zeros_like(rewards)
    for step in reversed(range(len(rewards) - 1)):
        surprise = rewards[step] + values[step + 1] - values[step]
        advantage[step] = taken[step] * (surprise + gae_lambda * advantage[step + 1])
    return advantage


def centre_on_siblings(advantage: Floats, taken: np.ndarray, siblings: int) -> Floats:
    """Subtract the mean advantage, at the same step, of the other episodes on the same demand.

    A draw of demand moves the return far more than one good service over another does. What the
    critic misses of that is common to the draw's episodes, and this baseline removes it.
    """
    shape = (len(advantage), -1, siblings)
    grouped, counted = advantage.reshape(shape), taken.reshape(shape)
    others = counted.sum(axis=2, keepdims=True) - 1
    baseline = (grouped.sum(axis=2, keepdims=True) - grouped) / others.clip(min=1)
    return ((grouped - baseline) * counted).reshape(advantage.shape)


def clipped_objective(ratio: torch.Tensor, advantage: torch.Tensor, clip: float) -> torch.Tensor:
    """PPO's surrogate, to be maximised: a ratio earns nothing beyond ``1 ± clip``."""
    return torch.minimum(ratio * advantage, ratio.clamp(1 - clip, 1 + clip) * advantage).mean()


def update(
    policy: EncoderDecoder,
    optimiser: torch.optim.Optimizer,
    observer: Observer,
    rollout: Rollout,
    settings: Hyperparameters,
    progress: float,
    rng: np.random.Generator,
    deadline: Deadline = NEVER,
) -> Diagnostics:
    """Take gradient steps on a rollout, ``progress`` (0 to 1) of the way through the run."""
    share = 1 - (1 - settings.final_share) * progress
    for group in optimiser.param_groups:
        group["lr"] = share * settings.learning_rate
    count = len(rollout.advantage)
    spread = float(rollout.advantage.std()) + 1e-4
    advantage, entropy_weight = rollout.advantage / spread, share * settings.entropy_weight / spread
    columns = np.stack([rollout.log_probability, advantage, rollout.value_target])
    minibatches = [
        rows
        for _ in range(settings.epochs)
        for rows in np.array_split(rng.permutation(count), -(-count // settings.minibatch))
    ]
    figures = []
    for rows in minibatches:
        now = _assess(policy, observer, rollout, rows)
        log_probability, gain, target = now.value.new_tensor(columns[:, rows])
        log_ratio = now.log_probability - log_probability
        ratio, entropy = log_ratio.exp(), now.entropy.mean()
        value_loss = torch.nn.functional.huber_loss(now.value, target)
        kl = (ratio - 1 - log_ratio).mean().item()
        clipped = ((ratio - 1).abs() > settings.clip).float().mean().item()
        figures.append((kl, clipped, entropy.item(), value_loss.item()))
        if kl > settings.target_kl:
            break
        loss = (
            settings.value_weight * value_loss
            - clipped_objective(ratio, gain, settings.clip)
            - entropy_weight * entropy
        )
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(
            policy.parameters(), settings.max_gradient_norm, foreach=True
        )
        optimiser.step()
        if deadline.passed:
            break
    unexplained = np.var(rollout.value_target - rollout.value) / (
        rollout.value_target.var() + 1e-12
    )
    return Diagnostics(*np.append(np.mean(figures, axis=0), 1 - unexplained).tolist())


def _assess(
    policy: EncoderDecoder, observer: Observer, rollout: Rollout, rows: Indices
) -> Assessment:
    observation = {name: array[rows] for name, array in rollout.observation.items()}
    return policy.assess(observer, observation, rollout.decisions.take(rows))
