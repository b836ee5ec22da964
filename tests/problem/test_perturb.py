"""Random variations of demand."""

import math

import numpy as np
import pytest

from lsndp.problem import InputError, perturb
from tests.builders import tiny_instance

MANY = tiny_instance([("A", "B", 200, 1000)] * 10_000)


def drawn(level, seed=0):
    return perturb(MANY, level, np.random.default_rng(seed)).demands.ffe_per_week


def test_the_level_is_the_relative_standard_deviation():
    """The standard errors of 10,000 draws are 0.2 for the mean and 0.14 for the deviation."""
    assert drawn(0.1).mean() == pytest.approx(200, abs=1)
    assert drawn(0.1).std() == pytest.approx(20, abs=1)
    assert (drawn(0) == 200).all()


def test_quantities_stop_at_zero():
    assert drawn(2).min() == 0


def test_the_seed_decides_the_draw():
    assert (drawn(0.1, seed=1) == drawn(0.1, seed=1)).all()
    assert (drawn(0.1, seed=1) != drawn(0.1, seed=2)).all()


@pytest.mark.parametrize("level", [-0.1, math.nan, math.inf])
def test_a_bad_level_is_refused(level):
    with pytest.raises(InputError, match="perturbation level"):
        drawn(level)
