"""The objective by which every head is trained."""

import torch


def clipped_objective(ratio: torch.Tensor, advantage: torch.Tensor, clip: float) -> torch.Tensor:
    """PPO's surrogate, to be maximised: a ratio earns nothing beyond ``1 ± clip``."""
    return torch.minimum(ratio * advantage, ratio.clamp(1 - clip, 1 + clip) * advantage).mean()
