"""Scoring and improving networks: the Python face of the Rust core."""

from lsndp.solver.evaluation import (
    CargoPath,
    Costs,
    EmptyRide,
    Evaluation,
    FleetUse,
    Leg,
    PortBoxes,
    Ride,
    SailedService,
    TakenPartner,
    Use,
)
from lsndp.solver.improve import Improvement, Progress, improve
from lsndp.solver.scoring import completed, evaluate, evaluate_batch, violations
from lsndp.solver.search_request import Scope, SearchRequest

__all__ = [
    "CargoPath",
    "Costs",
    "EmptyRide",
    "Evaluation",
    "FleetUse",
    "Improvement",
    "Leg",
    "PortBoxes",
    "Progress",
    "Ride",
    "SailedService",
    "Scope",
    "SearchRequest",
    "TakenPartner",
    "Use",
    "completed",
    "evaluate",
    "evaluate_batch",
    "improve",
    "violations",
]
