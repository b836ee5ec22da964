"""The model once more, in plain Python. It shares only the input types with the solver."""

from tests.oracle.account import Cargo, account, profit_usd
from tests.oracle.arc_lp import NoOptimumError, arc_flow, timed_arc_flow
from tests.oracle.greedy import CallGraph, greedy_flow
from tests.oracle.paths import retrace
from tests.oracle.services import Sailing, broken_rules, sail_network

__all__ = [
    "CallGraph",
    "Cargo",
    "NoOptimumError",
    "Sailing",
    "account",
    "arc_flow",
    "broken_rules",
    "greedy_flow",
    "profit_usd",
    "retrace",
    "sail_network",
    "timed_arc_flow",
]
