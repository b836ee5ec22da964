from dataclasses import replace

import numpy as np
import pytest

import lsndp
from benchmarks.histories import generate, lognormal, with_weeks
from lsndp.forecasting.drift import SHOCK, drift
from lsndp.problem import Rules
from tests.builders import tiny_instance


def total(before, after):
    """Against a plan, none of it is noise."""
    found = drift(lsndp.forecast(before.with_parameters(demand_noise=0)), after.demands)
    assert found.beyond_noise == pytest.approx(found.total)
    return found.total


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        ([("B", "C", 100, 1000), ("A", "B", 60, 1000), ("A", "B", 40, 1000)], 0.0),
        ([("A", "B", 120, 1000), ("B", "C", 80, 1000)], 0.2),
        ([("A", "B", 100, 1000), ("C", "B", 100, 1000)], 1.0),
        ([("A", "B", 100, 500), ("B", "C", 100, 1000)], 0.25),
    ],
)
def test_drift_counts_cargo_that_moves_between_lanes_and_changes_of_rate(after, expected):
    """Of 200 FFE: none moves; 20 + 20; a lane of 100 goes and one comes; 50,000 of 200,000 USD."""
    before = tiny_instance([("A", "B", 100, 1000), ("B", "C", 100, 1000)])
    assert total(before, tiny_instance(after)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("ffe", "days", "standard", "timed"),
    [
        ([60, 40, 100], [9.5, 20, np.nan], 0.0, 0.3),
        ([60, 40, 100], [10, 20, 50], 0.0, 0.5),
        ([60, 40, 100], [15, np.nan, np.nan], 0.0, 0.0),
        ([60, 40, 120], [10, 20, 50], 0.1, 0.6),
        ([72, 48, 100], [10, 20, np.nan], 0.1, 0.1),
        ([40, 60, 100], [20, 10, np.nan], 0.0, 0.0),
        ([80, 20, 100], [10, 20, np.nan], 0.0, 0.1),
    ],
)
def test_cargo_whose_limit_tightens_is_drift_where_limits_hold(ffe, days, standard, timed):
    """Of 200 FFE: 60 tighten; 100 gain a limit; two loosen; 100 tighten and 20 come; 20 come;
    the rows swap places; 20 go from the slow row to the quick one."""

    def instance(ffe, days, rules):
        lanes = zip("AAB", "BBC", ffe, [1000] * 3, strict=True)
        tiny = tiny_instance(list(lanes))
        return replace(tiny, demands=replace(tiny.demands, transit_days=days), rules=rules)

    for rules in Rules:
        moved = total(instance([60, 40, 100], [10, 20, np.nan], rules), instance(ffe, days, rules))
        assert moved == pytest.approx(timed if rules.limits_transit else standard)


def test_drift_from_demand_that_pays_nothing_is_finite(example):
    free = replace(example.demands, revenue_usd_per_ffe=np.zeros(50))
    assert total(replace(example, demands=free), replace(example, demands=free)) == 0


def week_after(example, noise, seed):
    history = generate(example, 9, noise, None, seed).instance.history
    known = replace(example, history=history.between(0, history.weeks[-2]))
    return lsndp.forecast(known), history.latest


@pytest.mark.parametrize("noise", [0.1, 0.2, 0.3])
def test_noise_alone_is_no_shock(example, noise):
    found = np.array([drift(*week_after(example, noise, seed)) for seed in range(12)])
    assert found[:, 0].mean() == pytest.approx(0.85 * noise, rel=0.15)
    assert found[:, 1].max() < SHOCK


@pytest.mark.parametrize(
    "shock",
    [
        lambda rows: {"ffe_per_week": 1.3 * rows.ffe_per_week},
        lambda rows: {"revenue_usd_per_ffe": 0.85 * rows.revenue_usd_per_ffe},
        lambda rows: {"ffe_per_week": rows.ffe_per_week * (rows.origin != rows.origin[0])},
    ],
    ids=["the market grows", "rates fall", "a large port stops"],
)
def test_a_real_shock_stands_out_of_the_noise(example, shock):
    for seed in range(4):
        expected, week = week_after(example, 0.2, seed)
        assert drift(expected, replace(week, **shock(week))).beyond_noise > SHOCK


@pytest.mark.parametrize(("chance", "most"), [(0.9, 0), (0.6, 2)])
def test_lanes_that_are_sometimes_empty_seldom_make_a_shock(example, chance, most):
    rng, level = np.random.default_rng(0), example.demands.ffe_per_week
    ffe = level * lognormal(rng, 0.2, (22, 50)) * (rng.random((22, 50)) < chance)
    shocks = 0
    for weeks in range(12, 22):
        week = replace(example.demands, ffe_per_week=ffe[weeks])
        shocks += drift(lsndp.forecast(with_weeks(example, ffe[:weeks])), week).beyond_noise > SHOCK
    assert shocks <= most
