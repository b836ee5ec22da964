"""The figures are those of ``tests/builders.py``."""

from dataclasses import replace

import pytest

from lsndp import InputError, compare, design, evaluate
from tests.builders import SHUTTLE_USD, network, service, tiny_instance, with_limits

INSTANCE = tiny_instance([("A", "B", 80, 2000), ("C", "D", 20, 3000), ("C", "D", 10, 3000)])
WEST, EAST = network(service("AB", 1)), network(service("CD", 1))


def test_moving_a_shuttle_wins_one_lane_and_loses_another():
    """An FFE carried earns its rate and the penalty of 1,000, less 200 for its lifts."""
    found = compare(evaluate(INSTANCE, WEST), evaluate(INSTANCE, EAST))

    assert found.gain_usd == pytest.approx(30 * 3800 - 80 * 2800)
    assert found.account.loc["penalty_usd"].tolist() == pytest.approx([30_000, 80_000, -50_000])
    assert found.account.loc["revenue_usd"].tolist() == pytest.approx([160_000, 90_000, -70_000])
    *lines, profit = found.account.effect_usd
    assert (sum(lines), profit) == pytest.approx((found.gain_usd,) * 2)
    assert found.cargo.to_numpy().tolist() == [
        ["C", "D", 30, 30, 0, 30, 30],
        ["A", "B", 80, 80, 80, 0, -80],
    ]
    assert found.changes.to_numpy().tolist() == [
        [1, False, "Service 1 is closed: 1 Small on Port A, Port B."],
        [2, False, "A service is opened, as number 1: 1 Small on Port C, Port D."],
    ]
    assert found.gain_before_penalty_usd == pytest.approx(30 * 2800 - 80 * 1800)
    assert repr(found) == (
        "<Comparison: -110,000 USD a week (-60,000 in cash, before the rejection penalty), "
        "1 change with 4 edits>"
    )


def test_cargo_is_matched_by_its_ports_when_the_demands_differ():
    other = tiny_instance([("B", "A", 5, 2000), ("A", "B", 50, 2000)])
    found = compare(evaluate(INSTANCE, WEST), evaluate(other, WEST))
    assert found.cargo.to_numpy().tolist() == [
        ["B", "A", 0, 5, 0, 5, 5],
        ["A", "B", 80, 50, 80, 50, -30],
    ]
    assert found.gain_usd == pytest.approx(30 * 1000 - 25 * 1800)
    assert (found.change_count, len(found.changes)) == (0, 0)


def test_a_change_is_not_called_chosen_if_the_old_network_can_no_longer_sail():
    closed = replace(INSTANCE, routes=INSTANCE.routes.avoiding(INSTANCE.port_index["A"]))
    found = compare(evaluate(INSTANCE, WEST), evaluate(closed, network()))
    assert found.changes.forced.isna().tolist() == [True]
    assert found.gain_usd == pytest.approx(SHUTTLE_USD - 80 * 2800)


def test_a_design_stands_for_its_evaluation_and_a_network_is_refused():
    plan = design(INSTANCE, start_from=WEST, search=False)
    found = compare(plan, plan.evaluation)
    assert (found.before, found.gain_usd, len(found.cargo)) == (plan.evaluation, 0, 0)
    with pytest.raises(InputError, match="after must be an Evaluation or a Design, not Network"):
        compare(plan, WEST)


def test_a_call_on_the_way_makes_a_lane_slower_and_late():
    """Two vessels sail 1,440 miles each way at 10 knots, and the call at B adds a day to one."""
    instance = with_limits(tiny_instance([("A", "C", 40, 9000), ("C", "A", 9, 9000)]), 150, 150)
    found = compare(*(evaluate(instance, network(service(calls, 2))) for calls in ("AC", "ABC")))

    speed = 2880 / (336 - 72)
    hours = 1440 / speed + 24
    (lane,) = found.slower.to_numpy().tolist()
    assert lane == pytest.approx(["A", "C", 40, 40, 6, hours / 24, hours / 24 - 6, 0, 40])
    (row,) = found.services.itertuples()
    assert (row.action, row.calls_before, row.calls_after) == ("altered", ["A", "C"], list("ABC"))
    assert (row.speed_before_knots, row.speed_after_knots) == pytest.approx((10, speed))
