"""Private. Scoring and improving networks: the Python face of the Rust core."""

from lsndp.solver.evaluate import evaluate, leg_distances, score_batch, violations
from lsndp.solver.evaluation import (
    CargoPath,
    Costs,
    Evaluation,
    FleetUse,
    Leg,
    Ride,
    SailedService,
    Score,
)

__all__ = [
    "CargoPath",
    "Costs",
    "Evaluation",
    "FleetUse",
    "Leg",
    "Ride",
    "SailedService",
    "Score",
    "evaluate",
    "leg_distances",
    "score_batch",
    "violations",
]
