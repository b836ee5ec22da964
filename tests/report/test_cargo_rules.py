"""The optional rules on cargo in the report and the workbook.

``tests/results/every_rule.py`` has the figures.
"""

import csv

import openpyxl
import pytest

from lsndp import evaluate, read_network
from lsndp.report.export import export_evaluation
from lsndp.report.html import Baseline
from lsndp.report.scenarios import write_tables
from lsndp.results.scenarios import Response
from tests.builders import network, service, tiny_instance
from tests.report.browser import labels, pick, rows, text
from tests.results.every_rule import EARLIER, FORMULA, INSTANCE, NETWORK, PARTNER, SCRIPT

MINUS = "\N{MINUS SIGN}"
WORDS = ("empt", "reefer", "plug", "crane", "customer", "partner", "surplus", "stay", "moves")


@pytest.fixture(scope="module")
def found():
    return evaluate(INSTANCE, NETWORK)


@pytest.fixture(scope="module")
def plain():
    return evaluate(tiny_instance([("A", "B", 130, 2000)]), network(service("AB", 1)))


def cells(path):
    return [cell for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row]


def test_the_report_shows_boxes_margins_customers_partners_and_stays(show, found):
    page = show(found, Baseline("today", evaluate(INSTANCE, EARLIER), []))

    assert (text(page, "#count"), text(page, "#edits")) == ("2", "0 calls added, dropped or moved")
    assert [row[:5] for row in rows(page, "#customers tbody")] == [
        [SCRIPT, "40.0", "10.0", "25.0%", "25.0%"],
        [FORMULA, "25.0", "20.0", "0%", "80.0%"],
        ["No customer", "107.0", "12.0", "9.3%", "11.2%"],
    ]
    assert "Port B 22.0 0.0 16.0 38.0 0.0 -700 -200" in text(page, "#boxes")
    assert "Port A Port B 12.0 500 300 -700 -400 100 1,000" in text(page, "#margins")
    assert text(page, ".reasons") == (
        "No crane time 88 FFE No plug 30 FFE Cabotage 7 FFE Too many transshipments 5 FFE"
    )
    assert page.locator("#difference ins").all_text_contents() == ["8 hours", "40 hours"]
    assert page.locator("#map .route.partner").count() == 1

    pick(page, "#empties")
    assert labels(page) == ["Port A +38", f"Port B {MINUS}22", f"Port C {MINUS}16"]
    assert page.locator(".route.picked title").all_text_contents() == [
        "Service 1: 38 FFE of empties",
        f"{PARTNER}: 16 FFE of empties",
    ]
    pick(page, "#service-1")
    assert rows(page, "#picked tbody")[0][1:3] == ["8", "80 of 80"]
    assert "One more move would earn USD 600 (100 in cash)" in text(page, "#picked")
    pick(page, "#service-3")
    assert "They cost 5,720 USD a week" in text(page, "#picked")
    pick(page, "#lane-0-1")
    assert text(page, "#picked").count(SCRIPT) == 1
    assert page.title() != "run"


def test_a_workbook_and_a_csv_file_keep_names_as_text(found, tmp_path):
    book, table, scenarios = (tmp_path / name for name in ("a.xlsx", "a.csv", "scenarios.xlsx"))
    export_evaluation(found, book, None)
    export_evaluation(found, table, "customers")
    write_tables([Response("base", "", found, [])], scenarios)

    assert read_network(book, INSTANCE) == found.network
    assert {"customers", "empties", "boxes", "margins"} <= {
        *openpyxl.load_workbook(book).sheetnames
    }
    assert {SCRIPT, FORMULA, PARTNER, "no plug"} <= {cell.value for cell in cells(book)}
    assert {PARTNER, 5720} <= {cell.value for cell in cells(scenarios)}
    assert "f" not in {cell.data_type for cell in cells(book) + cells(scenarios)}
    names = [row[0] for row in csv.reader(table.read_text("utf-8-sig").splitlines())]
    assert names == ["customer", SCRIPT, f"'{FORMULA}", ""]


def test_an_instance_with_no_such_rule_has_no_section_or_column_for_one(show, plain, tmp_path):
    page = show(plain)
    pick(page, "#service-1")
    export_evaluation(plain, tmp_path / "a.xlsx", None)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    del book["notes"]
    shown = f"{text(page, 'body')} {[list(sheet.values) for sheet in book]} {book.sheetnames}"
    assert not [word for word in WORDS if word in shown.lower()]
