"""The figures are those of ``tests/builders.py``."""

import subprocess
import sys
from dataclasses import fields

import pandas as pd
import pytest

from lsndp import evaluate
from lsndp.results import explain, tables
from lsndp.results.lines import LINES
from lsndp.solver import Costs
from tests.builders import SHUTTLE_USD, network, service, tiny_instance

INSTANCE = tiny_instance([("A", "D", 5, 900), ("A", "C", 130, 3000)])
RELAY = network(service("AB", 1), service("BC", 1))


@pytest.fixture
def relay():
    """Two shuttles carry 100 of 130 FFE from A to C, changing at B. Nothing calls at D."""
    return evaluate(INSTANCE, RELAY)


def test_the_tables_give_the_worked_figures_by_port_code(relay):
    """Without either shuttle, 100 FFE lose 3,000 + 1,000 - 250 each, and its cost is saved."""
    found = relay.tables
    assert found.account.profit_usd.tolist() == pytest.approx([72_400])
    assert found.services.calls.tolist() == [["A", "B"], ["B", "C"]]
    assert found.services.worth_usd.tolist() == pytest.approx([100 * 3750 - SHUTTLE_USD] * 2)
    assert (found.legs.origin + found.legs.destination).tolist() == ["AB", "BA", "BC", "CB"]
    assert found.legs.load_ffe.tolist() == pytest.approx([100, 0, 100, 0])
    assert found.cargo.set_index("destination").carried_ffe.to_dict() == {"D": 0, "C": 100}
    assert found.rejected.rejection_reason.tolist() == ["port not served", "no room"]
    (path,) = found.paths.itertuples()
    assert (path.demand, path.transshipment_ports, path.transit_days) == (2, ["B"], 7)
    assert found.fleet.to_numpy().tolist() == [["Small", 4, 2, 0], ["Large", 2, 0, 0]]
    assert found.ports.port.tolist() == list("ABCD")


@pytest.mark.parametrize("rules", ["standard", "relaxed"])
def test_the_declared_lines_are_all_that_the_profit_has(rules):
    (account,) = tables.account.rows(evaluate(tiny_instance(rules=rules), RELAY))
    assert {line.name for line in LINES} == {f.name for f in fields(Costs)} - {"profit_usd"}
    total = sum(line.sign * account[line.name] for line in LINES)
    assert total == pytest.approx(account["profit_usd"])


@pytest.mark.parametrize("name", [table.name for table in tables.OF_AN_EVALUATION])
def test_a_table_has_the_same_dtypes_whatever_it_holds(relay, name):
    expected = getattr(relay.tables, name).dtypes
    for other in (evaluate(tiny_instance([]), network()), evaluate(INSTANCE, RELAY, "greedy")):
        pd.testing.assert_series_equal(getattr(other.tables, name).dtypes, expected)


def test_what_only_the_exact_flow_knows_is_missing_from_a_fast_one():
    found = evaluate(INSTANCE, RELAY, "priced").tables
    assert found.rejected.rejected_ffe.tolist() == pytest.approx([5, 30])
    for column in (found.services.worth_usd, found.legs.shadow_price_usd):
        assert column.isna().all()
    assert found.rejected.rejection_reason.isna().all()


def test_changing_a_frame_changes_no_result(relay):
    cargo, services = relay.tables.cargo, relay.tables.services
    cargo.loc[:, "carried_ffe"] = -1.0
    services.calls[0].append("D")
    assert relay.tables.cargo.carried_ffe.min() == 0
    assert relay.tables.services.calls[0] == ["A", "B"]


def test_the_worth_is_found_once_and_only_where_it_is_shown(relay, monkeypatch, tmp_path):
    asked, worth_usd = [], explain.worth_usd
    monkeypatch.setattr(explain, "worth_usd", lambda found: asked.append(1) or worth_usd(found))
    _ = relay.summary(), relay._repr_html_(), relay.tables._repr_html_(), relay.tables.legs
    assert asked == []
    _ = relay.tables.services, relay.tables.services, relay.write_report(tmp_path / "report.html")
    assert asked == [1]


def test_pandas_and_matplotlib_are_loaded_only_for_a_frame_or_a_plot():
    script = """
import sys, lsndp
plan = lsndp.design(lsndp.read_instance("example"), iterations=100, threads=1)
plan.evaluation.summary(), plan._repr_html_(), plan.evaluation.tables._repr_html_()
lsndp.compare(plan, plan)._repr_html_()
assert not {"pandas", "matplotlib"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
