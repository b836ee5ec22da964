"""The model once more, in plain Python. It shares only the input types with the solver."""

from tests.oracle.account import Cargo, account, profit_usd
from tests.oracle.arc_lp import NoOptimumError, arc_flow, timed_arc_flow
from tests.oracle.edits import count_edits
from tests.oracle.feasibility import broken_rules
from tests.oracle.greedy import CallGraph, greedy_flow
from tests.oracle.path_lp import path_flow
from tests.oracle.paths import retrace
from tests.oracle.services import Sailing, sail_network
from tests.oracle.simulation import simulate
from tests.oracle.timetable import Timetable

__all__ = [
    "CallGraph",
    "Cargo",
    "NoOptimumError",
    "Sailing",
    "Timetable",
    "account",
    "arc_flow",
    "broken_rules",
    "count_edits",
    "greedy_flow",
    "path_flow",
    "profit_usd",
    "retrace",
    "sail_network",
    "simulate",
    "timed_arc_flow",
]
