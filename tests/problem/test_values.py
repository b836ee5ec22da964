"""The frozen values check themselves when they are built."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from lsndp.problem import Demands, Flow, InfeasibleNetworkError, InputError, Parameters, Routes
from lsndp.problem.errors import InfeasibleFileError
from tests.builders import LARGE, SMALL, service, tiny_instance

TINY = tiny_instance()
PORT = TINY.ports[0]

REFUSED = {
    "port A: draft_m must not be negative": lambda: replace(PORT, draft_m=-1),
    "call_usd must be a finite number": lambda: replace(PORT, call_usd=math.nan),
    "Small: vessels must be a whole number": lambda: replace(SMALL, vessels=1.5),
    "capacity_ffe must be above 0": lambda: replace(SMALL, capacity_ffe=0),
    "speeds must satisfy": lambda: replace(SMALL, design_speed_knots=21),
    "call_hours must not be negative": lambda: Parameters(call_hours=-1),
    "demand 1 has the same origin": lambda: tiny_instance([("A", "A", 1, 1)]),
    "demand 2 has a negative": lambda: tiny_instance([("A", "B", 1, 1), ("A", "B", -1, 1)]),
    "non-finite revenue": lambda: tiny_instance([("A", "B", 1, math.inf)]),
    "there are 1 demands, but": lambda: replace(TINY.demands, ffe_per_week=[1, 2]),
    "outside the 4 ports": lambda: replace(TINY, demands=Demands([0], [4], [1], [1], [1])),
    "listed more than once: Small": lambda: tiny_instance(fleet=[SMALL, SMALL]),
    "at least one vessel class": lambda: tiny_instance(fleet=[]),
    "do not match the 3 ports": lambda: replace(TINY, ports=TINY.ports[:3]),
    "negative or NaN entry": lambda: Routes(np.full((4, 2, 2), np.nan), np.ones((4, 2, 2))),
    "must have shape": lambda: Routes(np.ones((2, 2)), np.ones((2, 2))),
    "vessels must be from 0 to 2147483647, not -1": lambda: service("AB", -1),
    "via names 1 routes": lambda: service("AB", via="open"),
    "unknown flow 'best': choose from exact, greedy, priced": lambda: Flow("best"),
    "already in the low case": lambda: TINY.in_case("low").in_case("high"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_value_is_refused_with_its_cause(cause):
    with pytest.raises(InputError, match=cause):
        REFUSED[cause]()


def test_a_fixed_call_cost_may_be_negative():
    assert replace(PORT, call_usd=-5).call_usd == -5


def test_arrays_are_read_only_copies():
    quantity = np.array([5.0])
    demands = replace(TINY.demands, ffe_per_week=quantity)
    quantity[0] = 6
    assert demands.ffe_per_week[0] == 5
    with pytest.raises(ValueError, match="read-only"):
        demands.ffe_per_week[0] = 7


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("base", [(4, 1000), (2, 3000)]),
        ("low", [(3, 1000), (2, 4000)]),
        ("high", [(5, 1000), (2, 2000)]),
    ],
)
def test_cases_round_vessels_to_wholes_and_rates_to_thousands(case, expected):
    """Low gives 3.2 at 1,400 and 1.6 at 4,200; high gives 4.8 at 800 and 2.4 at 2,400."""
    fleet = tiny_instance(fleet=[SMALL, LARGE]).in_case(case).fleet
    assert [(vessel.vessels, vessel.daily_rate_usd) for vessel in fleet] == expected


def test_violations_survive_a_trip_between_processes():
    error = pickle.loads(pickle.dumps(InfeasibleNetworkError(["too fast", "too deep"])))
    assert error.violations == ("too fast", "too deep")
    assert str(error).splitlines()[1:] == ["  - too fast", "  - too deep"]

    named = pickle.loads(pickle.dumps(InfeasibleFileError("old.json", error.violations)))
    assert (named.violations, str(named)) == (error.violations, f"old.json: {error}")
