"""With no penalty, an FFE of these lanes nets 1,000 USD, so a shuttle pays from 83.8 FFE."""

from dataclasses import replace

import numpy as np
import pytest

import lsndp
from benchmarks.histories import with_weeks
from lsndp.planning.budget import Budget
from lsndp.planning.gain_test import GainTest
from lsndp.planning.parts import passing
from lsndp.problem import Limits, Partner
from tests.builders import SHUTTLE_USD, SMALL, network, service, tiny_instance

AB, CD = (
    lsndp.evaluate(tiny_instance(), network(service(c, 1))).network.services[0]
    for c in ("AB", "CD")
)
LANES = [("A", "B", 1, 1200), ("B", "A", 1, 1200), ("C", "D", 1, 1200), ("D", "C", 1, 1200)]
QUICK = {"iterations": 600, "threads": 1}


def weeks_of(*ffe, vessels=1, **parameters):
    """Each week gives the cargo each way between A and B, and between C and D."""
    base = tiny_instance(LANES, fleet=[replace(SMALL, vessels=vessels)]).with_parameters(
        rejection_usd_per_ffe=0, **parameters
    )
    return with_weeks(base, np.repeat(np.array(ffe, float), 2, axis=1))


def verdict(instance, new, cost_usd=0, held=(), budget=None):
    expected = lsndp.forecast(instance)
    before, best = (lsndp.evaluate(expected.instance, each) for each in (network(), new))
    return passing(
        before, best, Limits(change_cost_usd=cost_usd), 0, GainTest(expected, held, 0, 1, budget)
    )


def test_the_interval_is_that_of_the_levels_error():
    """Two lanes of 60 FFE never fill the vessel. Each level is known to a tenth, 6,000 USD."""
    gain = verdict(weeks_of((60, 0), demand_noise=0.1), network(AB)).gain
    assert gain.usd == gain.cash_usd == pytest.approx(120_000 - SHUTTLE_USD, rel=0.06)
    assert gain.usd - gain.low_usd == pytest.approx(1.96 * 6_000 * 2**0.5, rel=0.1)


def test_a_gain_within_the_noise_waits_for_more_weeks():
    assert verdict(weeks_of((50, 0)), network(AB)).network == network()
    assert verdict(weeks_of(*[(46, 0), (54, 0)] * 4), network(AB)).network == network(AB)
    assert verdict(weeks_of((50, 0), demand_noise=0), network(AB)).gain.low_usd == pytest.approx(
        16_200
    )


@pytest.mark.parametrize("budget", [None, Budget(0)])
def test_a_weak_change_does_not_ride_on_a_strong_one(budget):
    found = verdict(weeks_of((90, 44), vessels=2), network(AB, CD), budget=budget)
    assert found.network == network(AB)


def test_a_test_that_is_out_of_time_still_uses_the_draws_that_it_has():
    expected, question = (
        lsndp.forecast(weeks_of(*[(60, 0), (130, 0)] * 5)),
        (network(), network(AB), 0),
    )
    hurried, test = (GainTest(expected, (), 0, 1, budget) for budget in (Budget(0), None))
    thorough = test.gain(*question)
    test.budget = Budget(0)
    assert test.gain(*question) == thorough != hurried.gain(*question)


def test_the_low_end_of_a_gain_must_pay_for_the_change():
    assert verdict(weeks_of((70, 0)), network(AB), cost_usd=5_000).network == network(AB)
    assert verdict(weeks_of((70, 0)), network(AB), cost_usd=40_000).network == network()


def test_a_change_must_gain_in_the_weeks_that_were_held_out():
    assert verdict(weeks_of((90, 0)), network(AB), held=[np.full(4, 30.0)]).network == network()


def test_a_holiday_changes_nothing_and_a_lasting_fall_closes_the_service():
    usual, named = [(78, 0), (82, 0)] * 3, network(replace(AB, name="AB1"))
    kept = lsndp.propose(weeks_of(*usual, (5, 0)), named, **QUICK)
    assert (kept.adopt, kept.evaluation.network, kept.gain_usd) == (False, named, 0)
    closed = lsndp.propose(weeks_of(*usual, (5, 0), (5, 0)), named, **QUICK)
    assert (closed.adopt, closed.changes, closed.evaluation.network) == (True, 1, network())
    assert closed.gain_low_usd < SHUTTLE_USD - 10_000 < closed.gain_high_usd
    assert not lsndp.propose(weeks_of(*usual, (5, 0), (5, 0)), named, locked=["AB1"], **QUICK).adopt


def test_a_repair_needs_no_test():
    closed = weeks_of((80, 0)).under(lsndp.Scenario(close_ports=["B"]))
    made = lsndp.propose(closed, network(AB), **QUICK)
    assert (made.adopt, made.changes, len(made.repairs)) == (True, 0, 1)


def test_a_backtest_decides_from_the_past_and_scores_on_the_next_week():
    """Following the feed closes the service after the holiday, and so misses a good week."""
    history = weeks_of(*[(80, 0)] * 4, (5, 0), (80, 0), (80, 0))
    found = lsndp.backtest(history, network(AB), warm_up=4, max_changes=1, **QUICK)
    profits = found.weeks.pivot(index="week", columns="policy", values="profit_usd")
    good, holiday = 160_000 - SHUTTLE_USD, 10_000 - SHUTTLE_USD
    assert profits.index.tolist() == ["2026-W06", "2026-W07", "2026-W08"]
    assert profits.never.tolist() == profits.tested.tolist() == pytest.approx([holiday, good, good])
    assert profits.latest.tolist()[:2] == pytest.approx([holiday, 0])
    latest = found.weeks.query("policy == 'latest'").iloc[1]
    assert (latest.changes, latest.promised_usd, latest.earned_usd) == pytest.approx(
        (1, -holiday, -good)
    )
    assert found.policies.weeks_with_changes.tolist() == [0, 2, 0]


def test_a_partner_s_service_is_proposed_and_backtested_like_any_change():
    """Its 80 FFE each way net 160,000 USD, for 50,000 a week."""
    theirs = Partner("Theirs", ("C", "D"), (60, 60), 0, 100, 50_000)
    history = replace(weeks_of(*[(80, 80)] * 6, demand_noise=0), partners=[theirs])
    made = lsndp.propose(history, network(AB), **QUICK)
    assert (made.changes, made.evaluation.network) == (1, lsndp.Network([AB], ["Theirs"]))
    assert made.gain_usd == pytest.approx(110_000)
    assert not lsndp.propose(history, network(AB), locked=["Theirs"], **QUICK).adopt
    tested = lsndp.backtest(history, network(AB), warm_up=4, **QUICK).weeks.query(
        "policy == 'tested'"
    )
    assert tested.changes.tolist() == [1, 0]
    assert tested.profit_usd.tolist() == pytest.approx([160_000 - SHUTTLE_USD + 110_000] * 2)


def test_a_backtest_needs_a_history():
    with pytest.raises(lsndp.InputError, match="needs a history"):
        lsndp.backtest(tiny_instance(), network(AB))
