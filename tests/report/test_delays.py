"""Delays in the tables, the text, the workbook and the report.

Only A's calls overrun, and only the leg from A has no buffer. So 40 FFE for C miss the partner at B
if the overrun passes the 10 hours to spare, and are then 100 hours past their limit.
"""

from dataclasses import replace
from math import exp

import openpyxl
import pytest

from lsndp import Network, evaluate
from lsndp.report.document import as_json
from lsndp.report.export import export_evaluation
from tests.builders import service, tiny_instance, with_limits, with_ports
from tests.carrier_line import LINK
from tests.report.browser import rows, text

MISSED, LATE = 0.4 * exp(-10 / 18), 0.4 * exp(-24 / 18)
LATENESS_USD = 40 * MISSED * 100 * 100 / 24
CALM = replace(
    with_limits(tiny_instance([("A", "C", 40, 2000)], rules="scheduled"), 222),
    partners=(replace(LINK, start_hour=98),),
)
NETWORK = Network((service("AB", 2, hours=(36, 252), start_hour=0),), (LINK.name,))


@pytest.fixture(scope="module")
def found():
    return evaluate(with_ports(CALM, "A", delay_chance=0.4), NETWORK)


def test_each_table_has_its_part_of_the_whole(found):
    services, calls = found.tables.service_delays, found.tables.call_delays
    assert list(services.lateness_usd) == pytest.approx([LATENESS_USD / 2] * 2)
    assert list(services.cargo_on_time) == pytest.approx([1 - MISSED] * 2)
    assert services.arrivals_on_time.isna().tolist() == [False, True]
    assert (list(calls.port), list(calls.buffer_hours)) == (["A", "B"], [0, 216])
    assert list(calls.arrivals_on_time) == pytest.approx([1, 1 - LATE])
    (lane,), (connection,) = found.tables.lane_delays.values, found.tables.connections.values
    assert list(lane) == pytest.approx(["A", "C", 40, 1 - MISSED, 100 * MISSED, LATENESS_USD])
    assert list(connection) == pytest.approx([1, "B", 1, 2, 2, 1, 40, 10, MISSED, 40 * MISSED])
    assert found.tables.account.expected_profit_usd[0] == pytest.approx(
        found.profit_usd - LATENESS_USD
    )


def test_the_text_and_the_workbook_show_them(found, tmp_path):
    lines = [" ".join(line.split()) for line in found.summary().splitlines()]
    assert "On time 94.7% of arrivals, and 77.0% of cargo" in lines
    assert f"B 1 2 {LINK.name} 10 40 23.0%" in lines
    assert lines[-1] == f"Expected profit, USD per week {found.profit_usd - LATENESS_USD:,.0f}"
    export_evaluation(found, tmp_path / "all.xlsx", None)
    book = openpyxl.load_workbook(tmp_path / "all.xlsx")
    summary = {row[0]: row[1] for row in book["summary"].values}
    assert (summary["Lateness"], summary["Cargo on time"]) == pytest.approx(
        (-LATENESS_USD, 100 * (1 - MISSED))
    )
    assert {"service_delays", "call_delays", "lane_delays", "connections"} < set(book.sheetnames)


def test_the_report_shows_them(show, found):
    page = show(found)
    assert text(page, "#profit") == text(page, "#expected") == f"{found.expected_profit_usd:,.0f}"
    assert rows(page, "#connections tbody") == [
        ["Port B", "Service 1", LINK.name, "10", "40.0", "23.0%", "9.2"]
    ]
    assert page.locator("#assumed").count() == 0


def test_with_delays_off_only_the_report_shows_how_the_network_would_fare(show):
    calm, usual = (evaluate(CALM.with_parameters(delay_chance=p), NETWORK) for p in (0, 0.4))
    assert calm.tables.connections.empty
    assert "expected_profit_usd" not in as_json(calm)
    page = show(calm)
    assert "if 40% of calls overran, by 18 hours" in text(page, "#assumed")
    assert text(page, "#profit") == f"{calm.profit_usd:,.0f}"
    assert text(page, "#expected") == f"{usual.expected_profit_usd:,.0f}"
    assert text(page, "#punctual").startswith("94.7% of arrivals would be on time")
