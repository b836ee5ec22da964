"""Histories whose true levels are known. Errors are root mean squares, as shares of the level."""

import pickle

import numpy as np
import pytest

import lsndp
from benchmarks.histories import lognormal, with_weeks
from lsndp.forecasting.draws import drawn_pair, held_out, level_variance
from tests.builders import tiny_instance

NAN = np.nan
TWO_LANES = tiny_instance([("A", "B", 1, 900), ("B", "A", 1, 500)])


@pytest.fixture(scope="module")
def base():
    return lsndp.read_instance("regional")


def noisy(base, levels, noise=0.2, seed=0):
    factors = lognormal(np.random.default_rng(seed), noise, levels.shape)
    return lsndp.forecast(with_weeks(base, levels * factors))


def steady(base, weeks):
    return np.tile(base.demands.ffe_per_week, (weeks, 1))


def error(found, level):
    return np.sqrt(np.mean((found.table.ffe_per_week / level - 1) ** 2))


def first_lane(*ffe):
    """The forecast of a lane that sails beside a steady one."""
    table = lsndp.forecast(with_weeks(TWO_LANES, np.array([ffe, [50] * len(ffe)], float).T)).table
    return table.set_index("origin").ffe_per_week.get("A", 0)


@pytest.mark.parametrize("noise", [0.1, 0.3])
def test_in_quiet_weeks_the_level_is_the_mean_and_the_spread_is_the_noise(base, noise):
    found, level = noisy(base, steady(base, 16), noise), base.demands.ffe_per_week
    table = found.table
    assert error(found, level) == pytest.approx(noise / 4, rel=0.25)
    assert (table.spread_ffe / level).mean() == pytest.approx(noise, rel=0.1)
    assert 0.87 <= (abs(table.ffe_per_week - level) < 1.96 * table.error_ffe).mean() <= 0.99
    assert table.revenue_usd_per_ffe.tolist() == pytest.approx(base.demands.revenue_usd_per_ffe)
    assert table.spread_usd_per_ffe.max() < 1e-9


@pytest.mark.parametrize("week", [0, 4, 6, 7])
def test_a_holiday_is_left_out_wherever_it_falls(base, week):
    levels = steady(base, 8)
    levels[week] *= 0.4
    total = noisy(base, levels).table.ffe_per_week.sum()
    assert total == pytest.approx(base.demands.ffe_per_week.sum(), rel=0.025)


@pytest.mark.parametrize("end", ["origin", "destination"])
def test_a_shift_of_every_port_is_followed_from_its_second_week(base, end):
    """The mean of those two weeks alone would err by 0.14, and that of all by over 0.3."""
    levels = steady(base, 14)
    levels[12:] *= lognormal(np.random.default_rng(1), 0.5, len(base.ports))[
        getattr(base.demands, end)
    ]
    assert error(noisy(base, levels), levels[-1]) < 0.135


def test_a_shift_too_small_to_see_in_a_lane_is_seen_in_the_market(base):
    levels = steady(base, 14)
    levels[12:] *= 0.85
    assert noisy(base, levels).table.ffe_per_week.sum() == pytest.approx(levels[-1].sum(), rel=0.04)


def test_one_ports_shift_does_not_move_the_others(base):
    levels, of_hub = (
        steady(base, 15),
        base.demands.origin == np.bincount(base.demands.origin).argmax(),
    )
    levels[12:, of_hub] *= 2
    shares = noisy(base, levels).table.ffe_per_week / levels[-1]
    assert [shares[of_hub].mean(), shares[~of_hub].mean()] == pytest.approx([1, 1], abs=0.05)


def test_lanes_that_often_have_no_cargo_have_that_in_their_level(base):
    levels = steady(base, 20)
    found = noisy(base, levels * (np.random.default_rng(2).random(levels.shape) < 0.6))
    assert found.table.ffe_per_week.sum() == pytest.approx(0.6 * levels[0].sum(), rel=0.06)


@pytest.mark.parametrize(
    ("weeks", "level"),
    [
        ((190, 200, 210), 200),
        ((100, 100, 100, 100, 100, 900), 100),
        ((100, 100, 100, 100, 100, NAN), 100),
        ((100, 100, 100, 100, NAN, NAN), 0),
        ((NAN, NAN, NAN, NAN, 100, 100), 100),
        ((100, 100, NAN, NAN, NAN, 100, 100), 100),
        ((100, 100, 100, 100, 300, 300), 300),
    ],
)
def test_a_lane_may_spike_end_begin_pause_or_shift(weeks, level):
    assert first_lane(*weeks) == pytest.approx(level)


def test_a_week_with_no_rows_is_missing_and_not_empty():
    found = lsndp.forecast(with_weeks(TWO_LANES, np.array([[80, 40], [NAN, NAN], [100, 40]])))
    assert (found.weeks, found.table.ffe_per_week.tolist()) == (2, [90, 40])


def test_rates_have_their_own_level_and_rows_of_one_lane_stay_apart():
    twice = tiny_instance([("A", "B", 1, 1)] * 2)
    ffe = np.array([[10, 70], [70, 10]] * 3, float)
    rates_usd = np.array([[2000, 500], [500, 2000]] * 2 + [[2600, 500], [500, 2600]], float)
    table = lsndp.forecast(with_weeks(twice, ffe, rates_usd)).table
    assert table[["ffe_per_week", "revenue_usd_per_ffe"]].to_numpy().ravel() == pytest.approx(
        [10, 2600, 70, 500]
    )


def test_a_dear_row_that_comes_now_and_then_stays_apart():
    ffe = np.array([[100, 10], [100, NAN]] * 6)
    twice = with_weeks(tiny_instance([("A", "B", 1, 1000), ("A", "B", 1, 5000)]), ffe)
    table = lsndp.forecast(twice).table[["ffe_per_week", "revenue_usd_per_ffe"]]
    assert table.to_numpy().ravel() == pytest.approx([100, 1000, 5, 5000])


def test_a_rate_is_the_mean_over_its_cargo():
    found = with_weeks(tiny_instance(), np.array([[30.0], [10]]), np.array([[1000.0], [2000]]))
    assert lsndp.forecast(found).table.revenue_usd_per_ffe.tolist() == [1250]


@pytest.mark.parametrize("pattern", [(1, 0), (0, 1), (1, 1, 1, 3), (3, 1, 1, 1)])
def test_what_a_port_does_habitually_is_no_spike(base, pattern):
    levels, own = steady(base, 24), base.demands.origin == base.port_index["NLRTM"]
    levels[:, own] *= np.resize(pattern, 24)[:, None]
    table = noisy(base, levels, 0.1).table
    assert table.ffe_per_week[own].sum() == pytest.approx(levels.mean(axis=0)[own].sum(), rel=0.05)
    assert (table.spread_ffe / table.ffe_per_week)[own].min() > 0.35


def test_when_every_lane_has_ended_there_is_no_cargo():
    ended = with_weeks(tiny_instance(), np.array([[100.0]] * 8 + [[0]] * 4))
    assert lsndp.forecast(ended).table.ffe_per_week.tolist() == [0]


def test_with_few_weeks_the_parameter_gives_the_noise_and_zero_means_a_plan():
    two = with_weeks(TWO_LANES, np.array([[80.0, 40], [120, 40]]))
    table = pickle.loads(pickle.dumps(lsndp.forecast(two))).table
    assert table.loc[0, ["ffe_per_week", "spread_ffe", "error_ffe"]].tolist() == pytest.approx(
        [100, 20, 20 / 2**0.5]
    )
    plan = lsndp.forecast(two.with_parameters(demand_noise=0)).table
    assert plan.loc[0, ["ffe_per_week", "spread_ffe", "error_ffe"]].tolist() == [120, 0, 0]


def test_a_scenario_scales_the_history():
    two = with_weeks(TWO_LANES, np.array([[80.0, 40], [120, 40]]))
    doubled = two.under(lsndp.Scenario(scale_demand={"port:A": 2}))
    assert lsndp.forecast(doubled).table.ffe_per_week.tolist() == [200, 80]


def test_draws_have_the_forecasts_mean_and_spread(base):
    found, rng = noisy(base, steady(base, 6), 0.3), np.random.default_rng(0)
    draws, table = np.vstack([drawn_pair(found._ffe, rng) for _ in range(2000)]), found.table
    assert draws.mean(axis=0) == pytest.approx(table.ffe_per_week, rel=0.02)
    assert draws.std(axis=0) == pytest.approx(np.hypot(table.spread_ffe, table.error_ffe), rel=0.12)
    one = np.eye(len(table))[3]
    assert level_variance(found, 5 * one, 0 * one) == pytest.approx((5 * table.error_ffe[3]) ** 2)


def test_the_search_does_not_see_the_weeks_that_are_held_out():
    ffe = np.tile([100.0, 50], (16, 1)) + np.outer(np.arange(16) % 4 == 3, [8, 0])
    searched, held = held_out(lsndp.forecast(with_weeks(TWO_LANES, ffe)))
    assert np.array(held) == pytest.approx(np.tile([108, 50], (3, 1)))
    assert searched.demands.ffe_per_week == pytest.approx([100 + 8 / 13, 50])
    assert held_out(lsndp.forecast(with_weeks(TWO_LANES, ffe[:11])))[1] == []
