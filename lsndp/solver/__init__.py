"""Scoring and improving networks: the Python face of the Rust core."""

from lsndp.solver.delays import CallDelay, Connection, Delays, PathDelay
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
from lsndp.solver.improve import Improvement, improve
from lsndp.solver.scoring import completed, evaluate, evaluate_batch, violations
from lsndp.solver.search_request import Scope, SearchRequest
from lsndp.solver.stages import Progress

__all__ = [
    "CallDelay",
    "CargoPath",
    "Connection",
    "Costs",
    "Delays",
    "EmptyRide",
    "Evaluation",
    "FleetUse",
    "Improvement",
    "Leg",
    "PathDelay",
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
