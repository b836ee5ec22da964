"""The settings of PPO, which training uses and a checkpoint records."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Hyperparameters:
    """The settings of PPO. Rewards are not discounted. A pair is a run's first and last value.

    Attributes
    ----------
    demand_draws, episodes_per_draw
        An update plays this many perturbations of the instance, each this many times.
    minibatch
        Actions per gradient step.
    entropy_weight, entropy_target
        The weight is against normalised advantages. With a target, in nats per service, it is
        only the first weight: see `ppo.steer_entropy`.
    regret_scale
        In weeks of an average vessel: see `ppo.relative_returns`.
    target_kl
        An update ends early once the policy has moved this far from the one that played.
    """

    demand_draws: int = 8
    episodes_per_draw: int = 16
    epochs: int = 1
    minibatch: int = 128
    learning_rate: tuple[float, float] = (4e-3, 1e-3)
    entropy_weight: float = 0.03
    entropy_target: tuple[float, float] | None = (5.0, 1.2)
    regret_scale: float | None = 0.5
    gae_lambda: float = 1.0
    clip: float = 0.2
    target_kl: float = 0.1
    value_weight: float = 0.5
    max_gradient_norm: float = 1.0
