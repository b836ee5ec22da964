"""Customers, reefers and contracts in a history. Every row is from A to B."""

from dataclasses import replace

import numpy as np
import pytest

import lsndp
from benchmarks.histories import FIRST_WEEK, lognormal, with_weeks
from lsndp.forecasting.draws import held_out
from lsndp.forecasting.drift import SHOCK, drift
from lsndp.problem import Demands, disrupt, perturb
from lsndp.problem.demand import BLANKS
from lsndp.problem.history import History
from tests.builders import tiny_instance


def row(ffe, rate=1000, *, customer="", penalty=None, limit=None, reefer=False):
    return 0, 1, ffe, rate, None, customer, penalty, limit, reefer


def demands(rows):
    return Demands(*zip(*rows, strict=True))


def forecast(*weeks):
    week = FIRST_WEEK + np.repeat(np.arange(len(weeks)), list(map(len, weeks)))
    history = History(demands([each for rows in weeks for each in rows]), week)
    return lsndp.forecast(replace(tiny_instance(), history=history))


def listed(rows):
    columns = [each.round(6) if each.dtype == float else each for each in vars(rows).values()]
    return sorted(map(repr, zip(*(each.tolist() for each in columns), strict=True)))


def assert_levels(weeks, expected):
    assert listed(forecast(*weeks).instance.demands) == listed(demands(expected))


SPOT, CONTRACT = row(100), row(30, penalty=5000)
RENEWED = row(30, penalty=8000, limit=0)
EVERY_KIND = [
    SPOT,
    CONTRACT,
    row(10, customer="Acme"),
    row(20, customer="Bolt"),
    row(40, customer="Acme", reefer=True),
    row(50, limit=0),
    row(60, penalty=0),
    row(70, 3000),
]


def test_rows_are_matched_by_what_they_are_and_not_by_their_order():
    """All but one have the same rate, so any wrong match would mix two quantities."""
    rng = np.random.default_rng(0)
    weeks = [[EVERY_KIND[at] for at in rng.permutation(len(EVERY_KIND))] for _ in range(13)]
    assert_levels(weeks, EVERY_KIND)
    assert listed(held_out(forecast(*weeks))[0].demands) == listed(demands(EVERY_KIND))


@pytest.mark.parametrize(
    ("weeks", "expected"),
    [
        ([[row(20, penalty=5000)], [row(40, penalty=5000)], [RENEWED]], [RENEWED]),
        ([[SPOT, CONTRACT]] * 5 + [[RENEWED, SPOT]], [SPOT, RENEWED]),
        ([[SPOT, CONTRACT]] * 3 + [[SPOT, RENEWED], [SPOT, CONTRACT]], [SPOT, CONTRACT]),
        ([[SPOT, row(30, penalty=usd)] for usd in (3000, 4000, 5000)], [SPOT, CONTRACT]),
        ([[SPOT, row(30, 900, penalty=5000)]] * 5 + [[row(30, 900), SPOT]], [SPOT, row(30, 900)]),
        (
            [[row(9, 700, penalty=1), row(5, 900, penalty=2)]] * 3
            + [[row(9, 700, penalty=4), row(5, 900, penalty=3)]],
            [row(9, 700, penalty=4), row(5, 900, penalty=3)],
        ),
    ],
)
def test_a_contract_keeps_its_history_and_takes_its_latest_terms(weeks, expected):
    assert_levels(weeks, expected)


@pytest.mark.parametrize(
    ("weeks", "expected"),
    [
        ([[SPOT], [CONTRACT]] * 6, [row(50), row(15, penalty=5000)]),
        ([[SPOT, CONTRACT], [SPOT]] * 6, [SPOT, row(15, penalty=5000)]),
        ([[SPOT, CONTRACT]] * 6 + [[SPOT]] * 2, [SPOT]),
        ([[SPOT]] * 6 + [[row(30, customer="Acme"), SPOT]] * 2, [SPOT, row(30, customer="Acme")]),
    ],
)
def test_rows_that_take_turns_end_or_begin_stay_apart(weeks, expected):
    assert_levels(weeks, expected)


def test_feeds_that_gain_the_columns_keep_their_history():
    """The means of 10, 20 and 21, and of 50, 60 and 61."""
    acme, cold = {"customer": "Acme", "penalty": 5000}, {"customer": "Bolt", "reefer": True}
    weeks = [[row(10), row(50, 3000)], [row(60, 3000), row(20)]]
    weeks.append([row(21, **acme), row(61, 3000, **cold)])
    assert_levels(weeks, [row(17, **acme), row(57, 3000, **cold)])


def test_customers_who_seldom_book_are_not_taken_for_regular_ones():
    """Each books 10 FFE in one week of ten. Taking its gaps for pauses gives a third too much."""
    rows = demands([row(10, customer=f"customer {n}") for n in range(300)])
    ffe = np.where(np.random.default_rng(0).random((40, 300)) < 0.1, 10, np.nan)
    found = lsndp.forecast(with_weeks(replace(tiny_instance(), demands=rows), ffe))
    assert found.instance.demands.ffe_per_week.sum() == pytest.approx(300, rel=0.2)


@pytest.mark.parametrize(
    ("week", "share"),
    [
        ([row(100, limit=1), row(100, penalty=3000)], 0),
        ([row(100, limit=1, customer="Acme"), row(100, 900, penalty=3000)], 0.05),
        ([row(100, limit=0), row(100, penalty=3000)], 0.5),
        ([row(100, limit=2), row(100, penalty=3000)], 0),
        ([row(100, limit=1), row(100, penalty=7000)], 0.25),
        ([row(100, limit=1), row(100, penalty=1000)], 0.25),
        ([row(80, limit=1), row(120, penalty=3000)], 0.2),
        ([row(100, limit=1, reefer=True), row(100, penalty=3000)], 0.5),
    ],
)
def test_other_terms_are_drift(week, share):
    """Of 200 FFE: none; a rate falls by a tenth; 100 get a tighter limit; a looser one; the worth
    of 100 doubles; it halves; 20 go from one row to the other; 100 need a plug."""
    plan = replace(tiny_instance(), demands=demands([row(100, penalty=3000), row(100, limit=1)]))
    found = drift(lsndp.forecast(plan.with_parameters(demand_noise=0)), demands(week))
    assert found == pytest.approx((share, share))


def test_noise_in_the_mix_of_contracts_and_reefers_is_no_shock():
    base, rng = lsndp.read_instance("example"), np.random.default_rng(0)
    dry, ones = base.demands, np.ones(len(base.demands))
    cold = replace(dry, reefer=ones, revenue_usd_per_ffe=3 * dry.revenue_usd_per_ffe)
    owed = replace(dry, rejection_usd_per_ffe=9000 * ones, max_transshipments=0 * ones)
    base = replace(base, demands=(rows := Demands._joined([dry, cold, owed])))
    weeks = rows.ffe_per_week * lognormal(rng, 0.4, (16, len(rows)))
    expected = lsndp.forecast(with_weeks(base, weeks[:12]))
    for ffe in weeks[12:]:
        found = drift(expected, replace(rows, ffe_per_week=ffe))
        assert found.beyond_noise < SHOCK < found.total


@pytest.mark.parametrize("vary", [perturb, disrupt])
def test_a_variation_keeps_each_rows_labels_and_terms(vary):
    def kinds(instance):
        columns = (getattr(instance.demands, name).tolist() for name in BLANKS)
        return set(map(repr, zip(*columns, strict=True)))

    instance = replace(tiny_instance(), demands=demands(EVERY_KIND * 9))
    assert kinds(vary(instance, 0.3, np.random.default_rng(0))) == kinds(instance)
