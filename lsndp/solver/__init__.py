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
from lsndp.solver.improve import Improvement, Progress, improve
from lsndp.solver.scoring import completed, evaluate, evaluate_batch, violations
from lsndp.solver.search_request import Scope, SearchRequest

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
    "SearchRequest",
    "completed",
    "evaluate",
    "evaluate_batch",
    "improve",
    "violations",
]
