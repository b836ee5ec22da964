"""Delays: on paper, against a simulation, and against the published figures."""

import csv
import pickle
from dataclasses import astuple, replace
from math import exp

import numpy as np
import pytest

import lsndp
from benchmarks import runs
from lsndp.agent.records import instance_sha256
from lsndp.formats.instances.templates import write_templates
from lsndp.problem import InfeasibleNetworkError, InputError, Network, Rules
from lsndp.report.document import as_json
from lsndp.solver import evaluate
from tests.builders import network, service, tiny_instance, with_limits, with_ports
from tests.carrier_line import LINK, WITH_LINK, carrier_line
from tests.oracle.delays import simulate

DASH = network(service("AB", 2, hours=(36, 252), start_hour=0))
"""Out at full speed, and back with more than a week in hand: it leaves A late by A's overrun."""


@pytest.fixture(scope="module")
def dash():
    tiny = with_limits(tiny_instance(rules="scheduled"), 48)
    return evaluate(with_ports(tiny, "A", delay_chance=0.4), DASH)


def test_a_leg_with_no_buffer_passes_the_overrun_on(dash):
    """An overrun passes t hours with the chance 0.4 exp(-t / 18), and then by 18 on average.

    The 80 FFE have 12 hours to spare. Nothing overruns at B, so A is always reached on time.
    """
    ((at_a, at_b),), (path,) = dash.delays.calls, dash.delays.paths
    late = 0.4 * exp(-24 / 18)
    assert (at_a.on_time, at_a.buffer_hours, at_a.recovery_fuel_usd) == pytest.approx((1, 0, 0))
    assert (at_b.on_time, at_b.late_hours) == pytest.approx((1 - late, 0.4 * 18), rel=1e-3)
    assert dash.arrivals_on_time == pytest.approx(1 - late / 2)
    assert (path.as_planned, dash.cargo_on_time) == pytest.approx((1 - late, 1 - 0.4 * exp(-2)))
    assert dash.lateness_usd == pytest.approx(80 * 100 * 0.4 * 18 * exp(-12 / 18) / 24, rel=1e-3)


def test_hours_that_would_be_spent_waiting_are_made_up_for_nothing(dash):
    """The way back takes 72 hours at the least speed, so even a week late it waits for 12."""
    assert dash.recovery_fuel_usd == pytest.approx(0, abs=1e-6)
    assert dash.expected_profit_usd == dash.profit_usd - dash.recovery_fuel_usd - dash.lateness_usd


def test_a_partner_keeps_its_timetable_and_does_not_wait():
    """We reach B at hour 60, and the partner leaves at 118, which is 10 more than the 48 needed.

    Cargo that misses it is a week late, less the 68 hours that its limit has to spare.
    """
    tiny = with_limits(tiny_instance([("A", "C", 40, 2000)], rules="scheduled"), 36 + 58 + 60 + 68)
    tiny = replace(
        with_ports(tiny, "ABC", delay_chance=0.4), partners=(replace(LINK, start_hour=98),)
    )
    found = evaluate(tiny, Network(DASH.services, (LINK.name,)))
    missed = 0.4 * exp(-10 / 18)
    (connection,) = found.delays.connections
    assert astuple(connection) == pytest.approx((0, 1, 1, 0, 40, 10, missed))
    assert found.cargo_on_time == pytest.approx(1 - missed)
    assert found.lateness_usd == pytest.approx(40 * 100 * missed * 100 / 24)
    assert len(found.delays.calls) == 1


def test_a_service_that_can_never_catch_up_ends_a_week_late():
    """With no buffer, even a rare overrun adds up. The last cell of the grid is an hour wide."""
    tiny = with_ports(tiny_instance(rules="scheduled"), "AB", stay_hours=48)
    tight = network(service("AB", 1, hours=(36, 36), start_hour=0))
    found = evaluate(tiny.with_parameters(delay_chance=0.001), tight)
    assert [call.late_hours for call in found.delays.calls[0]] == pytest.approx(
        [167.5] * 2, abs=0.1
    )


def agree(found, histories):
    """The cost of delays is within 2%, and each share within a point."""
    truth = simulate(found.instance, found.network, found.paths, histories)
    cost_usd = truth.recovery_fuel_usd + truth.lateness_usd
    assert found.recovery_fuel_usd == pytest.approx(truth.recovery_fuel_usd, rel=0.02, abs=10)
    assert found.profit_usd - found.expected_profit_usd == pytest.approx(cost_usd, rel=0.02, abs=10)
    assert found.arrivals_on_time == pytest.approx(truth.arrivals_on_time, abs=0.01)
    assert found.cargo_on_time == pytest.approx(truth.cargo_on_time, abs=0.01)
    return truth


def test_each_call_path_and_connection_agrees_with_a_simulation():
    """Cargo rides up to three services, one with a single vessel, past pilotage and own stays."""
    rows = [("A", "D", 30, 3000), ("D", "A", 30, 3000), ("B", "D", 20, 2000), ("C", "A", 9, 2000)]
    tiny = with_ports(tiny_instance(rows, rules="scheduled"), "B", pilot_hours=3, delay_hours=30)
    tiny = with_ports(tiny, "C", delay_chance=0.7, carbon_usd_per_tonne=80)
    tiny = with_limits(tiny, 250, 724, 140, 500).with_parameters(
        delay_chance=0.4, connection_hours=30.5, buffer_share=0.1
    )
    services = (
        service("AB", 1, hours=(50, 70), start_hour=0),
        replace(service("BC", 2, hours=(45, 231), start_hour=80), stays=(40, 20)),
        service("CD", 1, hours=(48, 72), start_hour=20),
    )
    found = evaluate(tiny, network(*services))
    assert sorted(len(path.rides) for path in found.paths) == [2, 2, 3, 3]
    truth, delays = agree(found, 12_000), found.delays
    on_time = [call.on_time for calls in delays.calls for call in calls]
    assert on_time == pytest.approx(truth.calls, abs=0.01)
    assert [path.on_time for path in delays.paths] == pytest.approx(truth.paths, abs=0.015)
    missed = {astuple(each)[:4]: each.missed for each in delays.connections}
    firsts = [path.rides[:2] for path in found.paths]
    ours = [missed[a.service, a.alight_call, b.service, b.board_call] for a, b in firsts]
    assert ours == pytest.approx(truth.missed, abs=0.015)


@pytest.mark.parametrize("name", ["Mediterranean", "Pacific"])
def test_our_best_networks_agree_with_a_simulation(linerlib, name):
    instance = runs.Job(name, 0, 0, "scheduled").read().with_parameters(delay_chance=0.4)
    agree(evaluate(instance, lsndp.read_network(runs.best_network_path(name, "scheduled"))), 1000)


def test_the_published_figures_are_reproduced(published_networks):
    with (published_networks / "expected-delays.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        instance = lsndp.read_instance(row["instance"], parameters={"delay_chance": 0.4})
        found = evaluate(instance, lsndp.read_network(published_networks / row["network"]))
        assert found.arrivals_on_time == pytest.approx(float(row["arrivals_on_time"]), abs=0.01)
        assert found.recovery_fuel_usd == pytest.approx(float(row["recovery_fuel_usd"]), rel=0.02)


def test_delays_change_no_plan_and_are_off_by_default():
    calm = evaluate(carrier_line(), WITH_LINK)
    delayed = evaluate(carrier_line().with_parameters(delay_chance=0.4), WITH_LINK)
    assert (delayed.profit_usd, delayed.paths) == (calm.profit_usd, calm.paths)
    assert (calm.delays, calm.arrivals_on_time) == (None, None)
    assert calm.expected_profit_usd == calm.profit_usd > delayed.expected_profit_usd
    assert as_json(delayed)["expected_profit_usd"] == delayed.expected_profit_usd
    assert pickle.loads(pickle.dumps(calm))._at_usual_delays().delays == delayed.delays
    assert instance_sha256(calm.instance) != instance_sha256(delayed.instance)


def test_an_empty_network_has_no_share_on_time():
    found = evaluate(tiny_instance(rules="scheduled").with_parameters(delay_chance=1), Network())
    assert (found.arrivals_on_time, found.cargo_on_time, found.lateness_usd) == (None, None, 0)


def test_delays_need_a_timetable_unless_other_rules_are_named(caplog):
    untimed, tiny = network(service("AB")), tiny_instance().with_parameters(delay_chance=0.4)
    with pytest.raises(
        InfeasibleNetworkError, match=r"(?s)`lsndp retime` makes one.*delays are on"
    ):
        evaluate(tiny_instance().with_rules(None).with_parameters(delay_chance=0.4), untimed)
    assert evaluate(replace(tiny, name="ignored"), untimed).delays is None
    assert "the standard rules ignore delays" in caplog.text


def test_delays_that_only_the_files_state_wait_for_a_timetable(tmp_path, caplog):
    """So the sheets of ``lsndp init`` can be scored as they are typed, and designs count delays."""
    write_templates(tmp_path, xlsx=False)
    line = lsndp.read_instance(tmp_path)
    typed = lsndp.read_network(tmp_path / "network.csv", line)
    assert evaluate(line, typed).delays is None
    assert "delays count only if the network has a timetable" in caplog.text
    assert lsndp.design(line, iterations=300, threads=1).evaluation.recovery_fuel_usd > 0
    assert lsndp.read_instance(tmp_path, parameters={"delay_chance": 0}).rules is Rules.TIMED
    with pytest.raises(InfeasibleNetworkError, match="delays are on"):
        evaluate(lsndp.read_instance(tmp_path, parameters={"delay_chance": 0.3}), typed)


@pytest.mark.parametrize(
    ("name", "value"),
    [("delay_chance", 1.01), ("delay_chance", -0.1), ("delay_hours", 169), ("delay_hours", np.nan)],
)
def test_a_delay_out_of_range_is_refused(name, value):
    with pytest.raises(InputError, match=f"^{name} must"):
        tiny_instance().with_parameters(**{name: value})
    with pytest.raises(InputError, match=f"^port A: {name} must"):
        with_ports(tiny_instance(), "A", **{name: value})
