"""Random variations of an instance."""

import math

import numpy as np
import pytest

from lsndp.problem import InputError, disrupt, perturb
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


def test_a_disruption_turns_over_lanes_and_moves_rates():
    """At 0.2, a tenth of the 5,000 lanes of each kind go and a tenth are copied, half of those to
    the other kind's destination: about 250 each from A to D and from C to B."""
    lanes = tiny_instance([("A", "B", 200, 1000), ("C", "D", 200, 1000)] * 5000)
    demands = disrupt(lanes, 0.2, np.random.default_rng(0)).demands
    counts = np.bincount(4 * demands.origin + demands.destination, minlength=16)
    assert counts[[1, 11, 3, 9]] == pytest.approx([4750, 4750, 250, 250], abs=80)
    assert demands.revenue_usd_per_ffe.std() == pytest.approx(100, abs=5)
    assert demands.ffe_per_week.std() == pytest.approx(40, abs=2)


def test_a_disruption_changes_the_fleet_without_bias_and_sometimes_closes_a_port():
    tiny, rng = tiny_instance(), np.random.default_rng(0)
    draws = [disrupt(tiny, 0.2, rng) for _ in range(500)]
    vessels = np.array([[vessel.vessels for vessel in draw.fleet] for draw in draws])
    closed = [draw.routes.closed_ports() for draw in draws]
    assert vessels.mean(axis=0) == pytest.approx([4, 2], abs=0.15)
    assert (vessels.std(axis=0) > 0.3).all()
    assert sum(map(len, closed)) == pytest.approx(100, abs=30)
    assert {port for ports in closed for port in ports} == {0, 1, 2, 3}
    assert disrupt(tiny, 0, rng) is tiny
