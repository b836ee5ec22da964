"""What a disruption costs and what acting gains, with no database."""

import csv
from pathlib import Path

import openpyxl
import pytest

from lsndp import Scenario, design, evaluate, read_instance, read_network
from lsndp.formats.instances.sources import bundled_network
from tests.cli.command import in_process, in_process_json

TODAY = bundled_network("regional")
MERIDIAN = Path(__file__).parents[1] / "cases" / "meridian"
QUICK = ("--iterations", 1000, "--threads", 1, "--max-changes", 2)
SCENARIOS = {"=fuel $1$": "bunker_usd_per_tonne = 900", "strike": 'close_ports = ["{port}"]'}


@pytest.fixture(scope="module")
def today():
    return evaluate(read_instance("regional"), read_network(TODAY))


@pytest.fixture
def port(today):
    return today.network.services[0].calls[1]


@pytest.fixture
def files(port, tmp_path):
    for name, text in SCENARIOS.items():
        (tmp_path / f"{name}.toml").write_text(text.format(port=port))
    return [tmp_path / f"{name}.toml" for name in SCENARIOS]


def repaired(today, scenario):
    return design(today.instance.under(scenario), start_from=today.network, search=False).evaluation


def test_a_redesign_under_a_disruption_gives_three_figures(today, port, tmp_path):
    asked = ("design", "regional", "--start-from", TODAY, "--close-port", port, *QUICK)
    asked += ("--out", tmp_path / "new.json")
    found, after = in_process_json(*asked), repaired(today, Scenario(close_ports=port))

    profits = [today.profit_usd, after.profit_usd, found["profit_usd"]]
    assert [stage["profit_usd"] for stage in found["stages"]] == pytest.approx(profits)
    assert found["stages"][1]["profit_before_penalty_usd"] == pytest.approx(
        after.profit_usd + after.costs.penalty_usd
    )
    expected = [today.expected_profit_usd, after.expected_profit_usd, found["expected_profit_usd"]]
    assert [stage["expected_profit_usd"] for stage in found["stages"]] == pytest.approx(expected)
    assert found["disruption_cost_usd"] == pytest.approx(expected[0] - expected[1])
    assert found["gain_usd"] == pytest.approx(expected[2] - expected[1])
    cash_usd = found["gain_usd"] + found["costs"]["penalty_usd"] - after.costs.penalty_usd
    assert found["gain_cash_usd"] == pytest.approx(cash_usd)
    text = in_process(*asked).stdout
    assert f"The disruption costs {found['disruption_cost_usd']:,.0f} USD a week (" in text
    assert (
        f"The redesign gains {found['gain_usd']:,.0f} USD a week ({cash_usd:,.0f} in cash" in text
    )


def test_scenarios_are_put_side_by_side(today, port, files, tmp_path):
    outs = [tmp_path / f"all.{suffix}" for suffix in ("xlsx", "csv", "svg")]
    flags = [word for out in outs for word in ("--out", out)]
    rows = in_process_json("compare", "regional", TODAY, *files, *flags)["scenarios"]

    others = Scenario(bunker_usd_per_tonne=900), Scenario(close_ports=port)
    profits = [today.profit_usd, *(repaired(today, each).profit_usd for each in others)]
    assert [row["scenario"] for row in rows] == ["No disruption", *SCENARIOS]
    assert [row["profit_usd"] for row in rows] == pytest.approx(profits)
    fuel_usd = today.costs.sailing_fuel_usd + today.costs.idle_fuel_usd
    rise = 900 / today.instance.parameters.bunker_usd_per_tonne - 1
    assert profits[0] - profits[1] == pytest.approx(rise * fuel_usd)
    expected = [row["expected_profit_usd"] for row in rows]
    assert rows[1]["disruption_cost_usd"] == pytest.approx(expected[0] - expected[1])
    assert 0 < rows[1]["disruption_cost_usd"] - rise * fuel_usd < rise * today.recovery_fuel_usd
    assert [(bool(row["repairs"]), row["gain_usd"]) for row in rows[1:]] == [(0, None), (1, None)]
    sheet = openpyxl.load_workbook(outs[0]).worksheets[0]
    assert (sheet["A3"].value, sheet["A3"].data_type) == ("=fuel $1$", "s")
    assert [cell.value for cell in sheet["D"][1:]] == pytest.approx(profits)
    table = csv.DictReader(outs[1].read_text("utf-8-sig").splitlines())
    assert [float(row["profit_usd"]) for row in table] == pytest.approx(profits)
    assert all(f"{usd:,.0f}" in outs[2].read_text("utf-8") for usd in profits)


def test_an_option_on_more_vessels_shows_no_loss(tmp_path):
    """Searched apart, the two differ by luck, and with this seed the option comes out behind."""
    (option := tmp_path / "plus2.toml").write_text('vessels = {"5500TEU" = 2}')
    limits = ("--max-changes", 3, "--change-cost", 10_000, "--lock", "BBX-partner")
    asked = ("compare", MERIDIAN / "line", MERIDIAN / "today.xlsx", option, *limits)
    asked += ("--iterations", 1000, "--threads", 1, "--seed", 1)
    rows = base, more = in_process_json(*asked)["scenarios"]

    assert more["redesigned_profit_usd"] >= base["redesigned_profit_usd"] > base["profit_usd"]
    assert all(1 <= row["changes"] <= 3 for row in rows)
    cash_usd = more["redesigned_profit_before_penalty_usd"] - more["profit_before_penalty_usd"]
    assert more["gain_cash_usd"] == pytest.approx(cash_usd)
    lines = in_process(*asked).stdout.splitlines()
    (at,) = (at for at, line in enumerate(lines) if line.startswith("Gain from the redesign"))
    for line, key in zip(lines[at:], ("gain_usd", "gain_cash_usd"), strict=False):
        assert line.split()[-2:] == [f"{row[key]:,.0f}" for row in rows]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (["--out", "all.docx"], "all.docx: the name must end in one of .xlsx"),
        (["typo.toml"], "typo.toml: unknown port 'XXXXX'"),
        (["none.toml"], "none.toml: there is already a scenario of this name"),
    ],
)
def test_a_mistake_is_refused_with_its_file(more, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("none.toml").write_text("format = 1")
    Path("typo.toml").write_text('close_ports = ["XXXXX"]')
    refused = in_process("compare", "regional", TODAY, "none.toml", *more, status=1)
    assert message in str(refused.exception)
