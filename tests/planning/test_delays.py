"""With delays on, whatever chooses a network goes by its expected profit, and keeps any floor.

The shuttle's 80 FFE must go from A to B within 48 hours, where full speed takes 36.
"""

from dataclasses import replace

import numpy as np
import pytest

import lsndp
from lsndp import InputError, evaluate
from lsndp.formats.instances.sources import bundled_network
from lsndp.formats.instances.writing import write_instance
from lsndp.pipeline.jobs.redesign import redesign
from lsndp.planning.budget import Budget
from lsndp.solver.varying import VaryingFlow
from tests.builders import SMALL, network, service, tiny_instance, with_limits, with_ports
from tests.cli.command import in_process, in_process_json
from tests.feeds import new_run

QUICK = {"iterations": 10_000, "threads": 1}
CALM = with_limits(tiny_instance([("A", "B", 80, 5000)], rules="scheduled", fleet=[SMALL]), 48)
DELAYED = with_ports(CALM, "AB", required_calls=1).with_parameters(
    delay_chance=0.4, late_usd_per_ffe_day=1000
)
DEAR = replace(DELAYED, fleet=(replace(SMALL, daily_rate_usd=14_000),)).with_parameters(
    delay_chance=0.7, late_usd_per_ffe_day=100
)
"""Here a second vessel costs more than it saves, and one alone makes under 90% of its arrivals."""
URGENT = with_limits(
    tiny_instance([("A", "B", 80, 90_000)], rules="scheduled"), 48
).with_parameters(delay_chance=0.4, late_usd_per_ffe_day=30_000, demand_noise=0)


def shuttle(vessels, out):
    return network(service("AB", vessels, hours=(out, 168 * vessels - 48 - out), start_hour=0))


def best_of_every(instance, counts, floor=0):
    every = [evaluate(instance, shuttle(n, out)) for n in counts for out in range(36, 49)]
    keeping = (each for each in every if each.arrivals_on_time >= floor)
    return max(keeping, key=lambda each: each.expected_profit_usd)


def test_retime_finds_the_buffer_that_pays_best():
    """Without delays the way out takes all 48 hours. With them, it may pay to leave A on time."""
    best = best_of_every(URGENT, [1])
    assert best.network.services[0].hours[0] < 48
    found = lsndp.retime(URGENT, shuttle(1, 48), **QUICK).evaluation
    assert found.expected_profit_usd == pytest.approx(best.expected_profit_usd, abs=1000)
    assert found.profit_usd < evaluate(URGENT, shuttle(1, 48)).profit_usd


def _delays_usd(found):
    return found.profit_usd - found.expected_profit_usd


def test_retiming_for_delays_beats_retiming_that_ignores_them():
    """Tight connections cost nothing as planned, so only the first has a reason to ease them."""
    regional = lsndp.read_instance("regional")
    today = evaluate(regional, lsndp.read_network(bundled_network("regional"), regional))
    calm = regional.with_parameters(delay_chance=0)
    blinds = (lsndp.retime(calm, today.network, seed=seed, **QUICK) for seed in range(2))
    blind = max((evaluate(regional, each.evaluation.network) for each in blinds), key=_delays_usd)
    found = lsndp.retime(regional, blind.network, **QUICK).evaluation
    assert found.expected_profit_usd > blind.expected_profit_usd
    assert found.lateness_usd < blind.lateness_usd


def test_a_floor_buys_the_vessel_that_does_not_pay():
    free, held = best_of_every(DEAR, [1, 2]), best_of_every(DEAR, [1, 2], 0.9)
    assert (free.services[0].vessels, held.services[0].vessels) == (1, 2)
    for floor, best in ((None, free), (0.9, held)):
        found = lsndp.design(DEAR, start_from=free.network, min_on_time=floor, **QUICK).evaluation
        assert found.arrivals_on_time >= (floor or 0)
        assert found.expected_profit_usd == pytest.approx(best.expected_profit_usd, abs=100)


def test_a_floor_out_of_reach_is_said_to_be_missed(caplog):
    found = lsndp.retime(DEAR, shuttle(1, 48), min_on_time=0.99, **QUICK).evaluation
    assert found.arrivals_on_time >= evaluate(DEAR, shuttle(1, 48)).arrivals_on_time
    assert "below the floor of 99.00%. No network was found" in caplog.text
    assert "below the floor of 99.00%" in found.summary()


@pytest.mark.parametrize(
    ("instance", "floor", "cause"),
    [
        (DELAYED, 90, "min_on_time must be 0 to 1"),
        (CALM, 0.9, "min_on_time needs delays"),
        (DELAYED.with_rules("timed"), 0.9, "needs the scheduled rules"),
    ],
)
def test_a_floor_that_cannot_hold_is_refused(instance, floor, cause):
    with pytest.raises(InputError, match=cause):
        lsndp.design(instance, min_on_time=floor, **QUICK)


def test_a_week_of_the_test_has_the_expected_profit():
    """There is one path, so an FFE is as late in any week."""
    flow = VaryingFlow(DELAYED, shuttle(1, 48))
    for ffe in (30.0, 130.0):
        week = replace(DELAYED, demands=replace(DELAYED.demands, ffe_per_week=[ffe]))
        expected_usd = evaluate(week, shuttle(1, 48)).expected_profit_usd
        assert flow.week(np.array([ffe])).profit_usd == pytest.approx(expected_usd)


def test_a_proposal_gives_up_planned_profit_for_expected_profit_or_for_the_floor():
    made = lsndp.propose(replace(URGENT, fleet=DEAR.fleet), shuttle(1, 48), **QUICK)
    compared = made.comparison
    assert made.adopt
    assert compared.after.profit_usd < compared.before.profit_usd
    assert made.gain_usd == pytest.approx(compared.gain_usd)
    assert compared.account.effect_usd.iloc[:-1].sum() == pytest.approx(compared.gain_usd)
    assert compared.worth.worth_usd.sum() == pytest.approx(compared.gain_usd)

    held = DEAR.with_parameters(min_on_time=0.9)
    made = lsndp.propose(held, shuttle(1, 48), **QUICK)
    assert made.gain_usd < 0
    assert made.evaluation.arrivals_on_time >= 0.9
    assert not lsndp.propose(held, made.evaluation.network, **QUICK).adopt


def test_the_job_moves_a_network_in_service_up_to_its_floor(store, tmp_path):
    write_instance(DEAR, line := tmp_path / "line")
    lsndp.write_network(shuttle(1, 48), now := tmp_path / "now.json")
    assert in_process_json("load", line, now)["arrivals_on_time"] < 0.9
    run = new_run(store, "night", line, parameters={"min_on_time": 0.9})
    design, _ = redesign(store, run, Budget(1), threads=1)
    assert (design.became_current, design.changes, design.gain.usd < 0) == (True, 1, True)
    assert design.arrivals_on_time >= 0.9


def test_trade_off_prices_each_point_of_reliability(tmp_path):
    """The first floor above the single vessel's share takes the second vessel."""
    write_instance(DEAR, tmp_path / "line")
    lsndp.write_network(shuttle(1, 48), now := tmp_path / "now.json")
    command = "trade-off", tmp_path / "line", "--start-from", now, "--threads", 1
    found = in_process_json(*command, "--time-limit", 1.5, "--out", tmp_path / "out")
    free, *floors = found["reliability"]
    assert free["expected_profit_usd"] >= found["steps"][-1]["expected_profit_usd"]
    assert floors
    for before, row in zip([free, *floors], floors, strict=False):
        kept = lsndp.read_network(tmp_path / "out" / f"floor-{100 * row['min_on_time']:g}.json")
        scored = evaluate(DEAR, kept)
        assert row["reached"] == ((scored.arrivals_on_time or 1) >= row["min_on_time"])
        assert row["cost_usd"] == pytest.approx(
            free["expected_profit_usd"] - scored.expected_profit_usd
        )
        if (
            points := 100 * ((row["arrivals_on_time"] or 1) - (before["arrivals_on_time"] or 1))
        ) > 0:
            lost_usd = row["cost_usd"] - before["cost_usd"]
            assert row["cost_usd_per_point"] == pytest.approx(lost_usd / points)
    only = in_process(*command, "--time-limit", 0.3, "--only", "reliability").stdout
    assert "For each point" in only
    assert "At most" not in only
    refused = in_process(*command, "--set", "delay_chance=0", "--min-on-time", 0.9, status=1)
    assert "needs delays" in str(refused.exception or refused.output)
