"""From a history in a file to a forecast, a proposal and a backtest."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import lsndp
from lsndp.formats.instances.writing import write_instance
from tests.builders import SHUTTLE_USD, SMALL, network, service, tiny_instance
from tests.cli.command import in_process, in_process_json
from tests.postgres import query

LINE = ("line", "--demand", "history.csv")
QUICK = ("--iterations", 600, "--threads", 1)


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    """A shuttle's cargo falls for good in the last three weeks, from 100 FFE to 10."""
    monkeypatch.chdir(tmp_path)
    write_instance(tiny_instance(fleet=[replace(SMALL, vessels=1)]), Path("line"))
    Path("line/instance.toml").unlink()
    lsndp.write_network(network(service("AB", 1)), "today.json")
    weeks = enumerate([98, 102, 99, 101, 9, 11, 10], 1)
    rows = "".join(f"2026-W{week:02},A,B,{ffe},1200\n" for week, ffe in weeks)
    Path("history.csv").write_text(
        f"week,origin,destination,ffe_per_week,revenue_usd_per_ffe\n{rows}"
    )


@pytest.mark.parametrize("out", ["next.csv", "next.xlsx"])
def test_a_forecast_is_a_feed(out):
    assert in_process_json("forecast", *LINE, "--out", out)["weeks"] == 7
    found = lsndp.read_instance("line", demand=out)
    assert (found.history, found.demands.ffe_per_week.tolist()) == (None, [pytest.approx(10)])


def test_a_proposal_has_its_tested_gain_and_is_written():
    found = in_process_json("propose", *LINE, "today.json", "--out", "next.json", *QUICK)
    assert (found["adopt"], found["changes"], lsndp.read_network("next.json")) == (
        True,
        1,
        network(),
    )
    assert found["gain_low_usd"] < SHUTTLE_USD - 10_000 < found["gain_high_usd"]
    again = in_process("propose", *LINE, "next.json", "--out", "later.json", *QUICK).stdout
    assert "No change is chosen" in again
    assert lsndp.read_network("later.json") == network()


def test_a_proposal_obeys_the_instances_locks_and_closures():
    propose = ("propose", *LINE, "today.json", "--out", "next.json", *QUICK)
    Path("line/instance.toml").write_text('[operations]\nlocked = ["A B"]')
    assert not in_process_json(*propose)["adopt"]
    Path("line/instance.toml").write_text('[operations]\nscenario = {close_ports = ["B"]}')
    assert len(in_process_json(*propose)["repairs"]) == 1


def test_a_backtest_gives_a_table_and_a_plot():
    outs = [word for name in ("a.png", "a.csv", "a.xlsx") for word in ("--out", name)]
    text = in_process("backtest", *LINE, "today.json", *QUICK, *outs).stdout
    assert "Never change  Follow the latest feed  Forecast and test" in text
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    tested = pd.read_csv("a.csv").query("policy == 'tested'")
    assert tested.changes.tolist() == [0, 0, 0, 1]
    assert tested.earned_usd.sum() == pytest.approx(SHUTTLE_USD - 10_000)
    assert len(pd.read_excel("a.xlsx", "policies")) == 3


def test_the_job_takes_a_history_at_its_level(store):
    assert in_process_json("load", *LINE, "today.json")["profit_usd"] == pytest.approx(
        10_000 - SHUTTLE_USD
    )
    assert query(store.database.url, "select lanes, round(offered_ffe) from feed_history") == [
        (1, 10)
    ]
    dear = Path("history.csv").read_text().replace(",1200\n", ",2400\n", 6)
    Path("dear.csv").write_text(dear)
    refused = in_process("load", "line", "today.json", "--demand", "dear.csv", status=1)
    assert "a mean rate of 2,400" in str(refused.exception)
    Path("history.csv").write_text(Path("history.csv").read_text().replace("2026-W03", "soon"))
    (problem,) = in_process_json("validate", *LINE, status=1)["problems"]
    assert problem["line"] == 4
