"""A stored what-if sets the cost of the event apart from the gain of acting."""

from collections import Counter

import pytest

from lsndp.formats.instances.sources import bundled_network
from lsndp.solver import exact
from tests.cli.command import in_process, in_process_json
from tests.postgres import query


def test_a_what_if_gives_and_stores_three_figures_and_solves_no_flow_twice(store, monkeypatch):
    today, event = bundled_network("regional"), ("--bunker-price", 900)
    loaded = in_process_json("load", "regional", today)
    dear = in_process_json("evaluate", "regional", today, *event)
    solved, solve = Counter(), exact.solve
    monkeypatch.setattr(exact, "solve", lambda *case: solved.update([case]) or solve(*case))

    found = in_process_json("what-if", "regional", *event, "--time-limit", 0.3, "--threads", 1)

    assert set(solved.values()) == {1}
    for key in ("profit_usd", "profit_before_penalty_usd", "expected_profit_usd"):
        expected = [loaded[key], dear[key], found[key]]
        assert [stage[key] for stage in found["stages"]] == pytest.approx(expected)
    sql = "select * from design_history where design_id = %s"
    (stored,) = query(store.database.url, sql, found["design_id"])
    assert stored.disruption_cost_usd == pytest.approx(
        loaded["expected_profit_usd"] - dear["expected_profit_usd"]
    )
    assert stored.gain_usd == pytest.approx(
        found["expected_profit_usd"] - dear["expected_profit_usd"]
    )
    cash = [
        stage["profit_before_penalty_usd"] + stage["expected_profit_usd"] - stage["profit_usd"]
        for stage in found["stages"]
    ]
    for key, usd in ("disruption_cost", cash[0] - cash[1]), ("gain", cash[2] - cash[1]):
        both = getattr(stored, f"{key}_cash_usd"), found[f"{key}_cash_usd"]
        assert both == pytest.approx((usd, usd))
    sql = "select sum(profit_usd) from design_service_accounts where design_id = %s"
    assert query(store.database.url, sql, found["design_id"]) == [
        (pytest.approx(stored.profit_usd),)
    ]

    text = in_process("what-if", "regional", "--set", "call_hours=30", "--time-limit", 0.1).stdout
    (line,) = (line for line in text.splitlines() if line.startswith("Before the disruption"))
    assert line.endswith(f" {loaded['expected_profit_usd']:,.0f}")
