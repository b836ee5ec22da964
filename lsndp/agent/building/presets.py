"""The sizes of a policy and the settings of PPO, by name."""

from dataclasses import replace

from lsndp.agent.hyperparameters import Hyperparameters
from lsndp.agent.options import Preset
from lsndp.agent.policies.encoder import Architecture
from lsndp.problem import InputError, Instance

_ARCHITECTURES: dict[str, Architecture] = {
    Preset.CPU: Architecture(),
    # The calls are sampled on the CPU, at a cost that grows with the square of the width.
    Preset.GPU: Architecture(width=128, heads=4, graph_layers=0, transformer_layers=3),
    Preset.PAPER: Architecture(width=512, heads=8, graph_layers=3, transformer_layers=3),
}
_GPU = Hyperparameters(
    demand_draws=32, episodes_per_draw=64, epochs=2, minibatch=2048, learning_rate=(1e-3, 2.5e-4)
)
# Where the paper gives a range, this is its middle or its upper end. Eight episodes make about
# the 50 to 100 steps that each of its 16 environments takes.
_PAPER = Hyperparameters(
    demand_draws=16,
    episodes_per_draw=8,
    epochs=10,
    minibatch=128,
    learning_rate=(2e-4, 2e-4),
    entropy_weight=0.05,
    entropy_target=None,
    regret_scale=None,
    gae_lambda=0.9,
    clip=0.2,
    target_kl=0.1,
    value_weight=0.5,
)
_SMALL_PORTS = 24
_POLISHING_RATE = (3e-4, 1e-4)


def architecture(preset: str) -> Architecture:
    """The sizes of a new policy."""
    if preset not in _ARCHITECTURES:
        raise InputError(f"unknown preset {preset!r}: choose from {', '.join(Preset)}")
    return _ARCHITECTURES[preset]


def hyperparameters(preset: str, instance: Instance, pretrained: bool) -> Hyperparameters:
    """Except under ``paper``, the batches shrink as the ports grow.

    A policy that is ``pretrained``, by imitation or by earlier training on the instance, takes
    smaller steps.
    """
    if preset == Preset.PAPER:
        return _PAPER
    settings = _GPU if preset == Preset.GPU else Hyperparameters()
    share = min(1.0, _SMALL_PORTS / len(instance.ports))
    return replace(
        settings,
        demand_draws=max(1, round(settings.demand_draws * share)),
        episodes_per_draw=max(4, round(settings.episodes_per_draw * share)),
        minibatch=max(32, round(settings.minibatch * share)),
        learning_rate=_POLISHING_RATE if pretrained else settings.learning_rate,
    )
