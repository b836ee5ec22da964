"""Private. Scoring and improving networks: the Python face of the Rust core."""

from lsndp.solver.evaluate import evaluate, evaluate_batch, violations
from lsndp.solver.evaluation import (
    CargoPath,
    Costs,
    Evaluation,
    FleetUse,
    Leg,
    Ride,
    SailedService,
)
from lsndp.solver.improve import Improvement, Progress, improve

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
    "evaluate",
    "evaluate_batch",
    "improve",
    "violations",
]
