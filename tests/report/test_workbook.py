"""``lsndp export`` of a network, and its workbook."""

import csv
import json
import subprocess
from dataclasses import replace

import openpyxl
import pytest

from lsndp import Network, Scenario, Service, design, evaluate, read_instance, read_network
from lsndp.formats.instances.sources import bundled_network
from lsndp.report.workbook import write_workbook
from tests.builders import SMALL, network, service, tiny_instance, with_ports
from tests.cli.command import in_process, in_process_json
from tests.report.timetabled import timetabled_relay

AEX = "service,vessel_class,vessels,rotation\nAEX,Mainliner_4500,10,Shanghai - Rotterdam\n"


@pytest.fixture
def written(tmp_path):
    def written(evaluation):
        write_workbook(tmp_path / "book.xlsx", evaluation)
        assert read_network(tmp_path / "book.xlsx", evaluation.instance) == evaluation.network
        return openpyxl.load_workbook(tmp_path / "book.xlsx")

    return written


def body(sheet):
    """The header, which is the last of the frozen rows, and the rows under it."""
    return list(sheet.values)[int(sheet.sheet_view.pane.ySplit) - 1 :]


def test_a_pro_forma_has_each_call_with_its_times_and_its_leg(written):
    """The times are worked out beside the network. 60 FFE of the vessel's 100 sail from A to B."""
    sheet = written(timetabled_relay())["1 West"]
    header, *calls = body(sheet)
    assert header == (
        *("Port", "Port name", "Arrival (UTC)", "Departure (UTC)"),
        *("Arrival (days)", "Departure (days)", "Via", "Distance (nautical miles)"),
        *("Leg time (hours)", "Speed (knots)", "Load (FFE)", "Utilisation (%)"),
    )
    assert calls == [
        ("A", "Port A", "Tue 06:00", "Wed 06:00", 0, 1, "open", 720, 48, 15, 60, 0.6),
        ("B", "Port B", "Fri 06:00", "Sat 06:00", 3, 4, "open", 720, 72, 10, 0, 0),
        ("A", "Port A", "Tue 06:00", None, 7, *[None] * 7),
    ]
    assert [cell.number_format for cell in sheet[5][7:]] == ["#,##0", *["#,##0.0"] * 3, "0%"]


def test_a_pro_forma_without_a_timetable_has_days_and_says_what_is_left(written):
    """At its least speed of 10 knots a leg takes 3 days, so two vessels have 6 days to spare."""
    sheet = written(evaluate(tiny_instance(), network(service("AB", 2))))["1 pro forma"]
    assert [call[2:4] for call in body(sheet)] == [
        ("Arrival (days)", "Departure (days)"), (0, 1), (4, 5), (8, None),
    ]  # fmt: skip
    assert "back 6.0 days before its next voyage" in sheet["A3"].value


def test_the_matrices_have_every_pair_and_the_cargo(written):
    """From C a vessel leaves at hour 258 and is at B at 318.

    The next for A that is 48 hours away leaves at 462 and arrives at 534, after 11.5 days.
    """
    book = written(timetabled_relay())
    assert body(book["quickest transit"]) == [
        ("From \\ to (days)", "Port A", "Port B", "Port C"),
        ("Port A", None, 2, 7.5),
        ("Port B", 3, None, 2.5),
        ("Port C", 11.5, 2.5, None),
    ]
    assert [row[1:] for row in body(book["cargo transit"])[1:]] == [
        (None, None, 7.5), (None,) * 3, (None,) * 3,
    ]  # fmt: skip


def test_the_results_are_those_of_the_tables_with_names_and_units(written):
    found = timetabled_relay()
    book = written(found)
    account = {label: usd for label, usd, _ in body(book["summary"])}
    assert account["Profit"] == pytest.approx(found.profit_usd)
    header, *rows = body(book["services"])
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert columns["Worth (USD per week)"] == pytest.approx(list(found.tables.services.worth_usd))
    assert body(book["legs"])[1][:2] == body(book["timetable"])[1][:2] == (1, "West")
    assert "1 West, 2" in body(book["paths"])[1]
    for sheet in book:
        assert sheet.sheet_view.pane.state == "frozen"
        assert all(cell.font.bold for cell in sheet[int(sheet.sheet_view.pane.ySplit)])


def test_users_text_stays_text_and_makes_a_legal_sheet_name(written):
    names = ["=SUM(A1)", "'[a/b]:*?\\'", "x" * 100, "x" * 99, "network"]
    line = tiny_instance(fleet=[replace(SMALL, name="{=1+1}", vessels=5)])
    services = [Service("{=1+1}", "AB", 1, name=name) for name in names]
    book = written(evaluate(with_ports(line, "AB", name="=2+2"), Network(services)))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {"=SUM(A1)", "{=1+1}", "=2+2", "=2+2 (A)"} <= {cell.value for cell in cells}
    assert book.sheetnames[4:7] == ["1 =SUM(A1)", "2 __a_b______", "3 " + "x" * 29]


def test_a_network_with_no_services_has_a_workbook(written):
    assert "cargo" in written(evaluate(tiny_instance(), Network())).sheetnames


def test_a_network_is_exported_with_no_database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LSNDP_WORKSPACE", "workspace")
    (tmp_path / "now.csv").write_text(AEX)
    flags = ("--close-canal", "suez")
    expected = in_process_json("evaluate", "example", "now.csv", *flags)
    for name, *table in (["a.xlsx"], ["a.json"], ["a.csv", "--table", "network"]):
        found = in_process_json("export", "example", "now.csv", "--out", name, *table, *flags)
        again = in_process_json("evaluate", "example", name, *flags)
        assert found["profit_usd"] == again["profit_usd"] == expected["profit_usd"]
    assert body(openpyxl.load_workbook("a.xlsx")["changes"])[1][2] == expected["repairs"][0]

    in_process("export", "example", "now.csv", "--out", "legs.csv", "--table", "legs")
    with (tmp_path / "legs.csv").open(encoding="utf-8-sig") as file:
        assert [leg["via"] for leg in csv.DictReader(file)] == ["suez", "suez"]
    in_process("export", "example", "now.csv", "--out", "a.geojson")
    legs = json.loads((tmp_path / "a.geojson").read_bytes())["features"][15:]
    assert [leg["properties"]["service_name"] for leg in legs] == ["AEX", "AEX"]
    in_process("export", "example", "now.csv", "--out", "services.csv")
    for arguments, cause in (
        (("evaluate", "example", "services.csv"), "is a table of results"),
        (("export", "example", "now.csv", "--out", "a.xlsx", "--table", "legs"), "for a .csv"),
        (("export", "example", "now.csv", "--out", "a.xlsx", "--design", 1), "a published design"),
        (("export", "example", "--out", "a.xlsx", *flags), "name a network file"),
    ):
        assert cause in str(in_process(*arguments, status=1).exception)
    assert not (tmp_path / "workspace").exists()


@pytest.mark.slow
def test_a_workbook_that_libreoffice_has_saved_is_the_same_network(soffice, tmp_path):
    regional, example = read_instance("regional"), read_instance("example")
    odd = Network([Service("Mainliner_4500", ("CNSHA", "NLRTM"), 10, name="=1+1")])
    effort = {"iterations": 3000, "threads": 1}
    cases = {
        "scheduled": evaluate(regional, read_network(bundled_network("regional"))),
        "timed": design(example.with_rules("timed"), **effort).evaluation,
        "relaxed": design(example.with_rules("relaxed"), **effort).evaluation,
        "named": design(example, start_from=odd, locked=[1], **effort).evaluation,
        "closed": design(example.under(Scenario(close_canals=["suez"])), **effort).evaluation,
    }
    for name, found in cases.items():
        write_workbook(tmp_path / f"{name}.xlsx", found)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved"]
    files = [f"{name}.xlsx" for name in cases]
    subprocess.run([*command, *files], cwd=tmp_path, check=True, timeout=600)
    for name, found in cases.items():
        again = read_network(tmp_path / "saved" / f"{name}.xlsx", found.instance)
        assert again == found.network, name
        assert evaluate(found.instance, again).profit_usd == pytest.approx(
            found.profit_usd, abs=0.01
        )
