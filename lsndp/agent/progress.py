"""What a training run tells of itself as it goes."""

from dataclasses import dataclass

Figures = dict[str, float]
"""Measurements by name; `docs/agent.md` and `docs/construction.md` explain each."""


@dataclass(frozen=True)
class TrainingProgress:
    """The state of a run after a step.

    ``phase`` is ``search``, ``imitation`` or ``PPO``, or ``edits`` for the edit policy.
    """

    phase: str
    elapsed_s: float
    fraction_done: float
    updates: int
    figures: Figures
