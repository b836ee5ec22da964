"""The sequential test by which a challenger becomes the champion."""

from itertools import product

import numpy as np
import pytest

from lsndp.agent.editing.evidence import CHANCE_OF_ERROR, Evidence


def night_of_promotion(trials):
    evidence = Evidence()
    for night, gains in enumerate(trials, 1):
        if (evidence := evidence.after(gains)).is_enough:
            return night
    return np.inf


def test_the_bets_are_fair_whatever_the_sizes_of_the_gains():
    """Over every pattern of signs in two trials, the mean evidence is the 1 that it began from."""
    signed = [np.multiply(signs, [1, 40, 0, 3, 3e6, 2]) for signs in product([-1, 1], repeat=6)]
    found = [Evidence().after(gains[:4]).after(gains[4:]) for gains in signed]
    assert np.mean([each.e_value for each in found]) == pytest.approx(1)
    assert {(each.trials, each.shocks) for each in found} == {(2, 6)}


def test_equal_results_are_no_evidence():
    assert Evidence().after([0.0] * 8).e_value == pytest.approx(1)


def test_an_equal_policy_is_seldom_promoted_in_two_months_of_nights():
    lines = np.random.default_rng(0).standard_t(3, (400, 60, 32))
    assert np.mean([night_of_promotion(trials) <= 60 for trials in lines]) <= CHANCE_OF_ERROR


@pytest.mark.parametrize(("gain", "nights"), [(0.8, 1), (0.3, 6)])
def test_a_better_policy_is_usually_promoted_within_so_many_nights(gain, nights):
    """The gain is in standard deviations of one shock's."""
    lines = np.random.default_rng(0).normal(gain, 1, (200, nights, 32))
    assert np.mean([night_of_promotion(trials) <= nights for trials in lines]) > 0.7


def test_a_week_of_losses_does_not_bar_weights_that_have_improved():
    rng = np.random.default_rng(0)
    assert 7 < night_of_promotion([*rng.normal(-2, 1, (7, 32)), *rng.normal(1, 1, (2, 32))]) <= 9
