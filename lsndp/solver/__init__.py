"""Scoring and improving networks: the Python face of the Rust core."""

from lsndp.solver.evaluation import (
    CargoPath,
    Costs,
    Evaluation,
    FleetUse,
    Leg,
    Ride,
    SailedService,
)
from lsndp.solver.improve import Improvement, Progress, Scope, improve
from lsndp.solver.scoring import completed, evaluate, evaluate_batch, violations

__all__ = [
    "CargoPath",
    "Costs",
    "Evaluation",
    "FleetUse",
    "Improvement",
    "Leg",
    "Progress",
    "Ride",
    "SailedService",
    "Scope",
    "completed",
    "evaluate",
    "evaluate_batch",
    "improve",
    "violations",
]
