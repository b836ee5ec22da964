"""Wherever the API takes an integer, it takes NumPy's, and refuses what only resembles one."""

from dataclasses import replace

import numpy as np
import pytest

import lsndp
from lsndp import InputError, Scenario
from lsndp.problem import Limits
from lsndp.solver.bridge import thread_count
from tests.builders import SMALL, network, service, tiny_instance

TINY = tiny_instance()
START = network(service("AB", 1), service("BC", 1))
HELD = {
    "service": lambda n: service("AB", n).vessels,
    "class": lambda n: replace(SMALL, vessels=n).vessels,
    "scenario": lambda n: Scenario(vessels={"Small": n}).vessels["Small"],
    "max_changes": lambda n: Limits(max_changes=n).max_changes,
    "locked": lambda n: min(Limits(locked=frozenset([n])).locked),
    "threads": thread_count,
}
DESIGN = {"iterations": 200, "seed": 3, "threads": 1, "samples": 2, "max_changes": 1}
NOT_INTEGERS = [1.0, np.float64(1), 1.5, True, np.True_, "1", np.timedelta64(1, "D")]


@pytest.mark.parametrize("where", HELD)
@pytest.mark.parametrize("kind", [np.int64, np.uint8])
def test_a_numpy_integer_becomes_an_int(where, kind):
    held = HELD[where](kind(2))
    assert (held, type(held)) == (2, int)


@pytest.mark.parametrize("value", NOT_INTEGERS, ids=repr)
def test_anything_else_is_refused(value):
    for hold in HELD.values():
        with pytest.raises(InputError, match="must be a whole number of type int, not"):
            hold(value)
    for options in [*({name: value} for name in DESIGN), {"locked": [value]}]:
        with pytest.raises(InputError, match="must be a whole number of type int, not"):
            lsndp.design(TINY, start_from=START, **DESIGN | options)


def test_numpy_integers_give_the_same_design():
    as_numpy = {name: np.int32(value) for name, value in DESIGN.items()}
    found = lsndp.design(TINY, start_from=START, locked=np.array([2]), **as_numpy)
    expected = lsndp.design(TINY, start_from=START, locked=[2], **DESIGN)
    assert found.evaluation.network == expected.evaluation.network
    assert ("B", "C") in [each.calls for each in found.evaluation.network.services]


def test_one_number_is_not_a_list_of_locked_services():
    with pytest.raises(
        InputError, match="locked must be a list of services' numbers or names, not 2"
    ):
        lsndp.design(TINY, start_from=START, locked=2, iterations=1)


def test_a_network_of_numpy_values_is_written(tmp_path):
    built = network(lsndp.Service("Small", np.array(["A", "B"]), np.int64(1)))
    lsndp.write_network(built, file := tmp_path / "network.json")
    assert lsndp.read_network(file) == network(service("AB", 1))
